<ServerManagerConfiguration>
  <ProxyGroup name="sources">
    <ELBMSourceProxy name="ELBMReader" class="vtkELBMReader" label="ELBM Reader">
      <Documentation short_help="Reads a scan, a drawing or a CAD surface for ELBM Solver."
          long_help="Reads a scan, a drawing or a CAD surface for ELBM Solver.">
        Reads pictures, TIFF stacks, slices, NumPy, raw, text, MetaImage and NRRD volumes, and STL,
        OBJ and PLY surfaces, with the same result as the Python package. Pictures are upright, and
        a file that is cut short is refused. The .flow file of a SPARTA case opens as a result.
      </Documentation>
      <StringVectorProperty name="FileNames" label="File Names" command="AddFileName"
          clean_command="RemoveAllFileNames" repeat_command="1" number_of_elements="0"
          animateable="0" panel_visibility="default">
        <FileListDomain name="files"/>
        <Documentation>
          A file or a folder, the slices of a volume, or the patches of a surface.
        </Documentation>
      </StringVectorProperty>
      <IntVectorProperty name="Dimensions" command="SetDimensions"
          number_of_elements="3" default_values="0 0 0">
        <Documentation>
          The samples of a raw or text file along x, y and z, of which x varies fastest. With 0 they
          come from its name, as in rock_400x400x200.raw.
        </Documentation>
      </IntVectorProperty>
      <StringVectorProperty name="SampleType" label="Sample Type" command="SetSampleType"
          number_of_elements="1" default_values="Automatic">
        <StringListDomain name="list">
          <String value="Automatic"/>
          <String value="uint8"/>
          <String value="int8"/>
          <String value="uint16"/>
          <String value="int16"/>
          <String value="uint32"/>
          <String value="int32"/>
          <String value="uint64"/>
          <String value="int64"/>
          <String value="float32"/>
          <String value="float64"/>
        </StringListDomain>
        <Documentation>
          The type of a raw file's samples. Automatic takes it from the file's name or size.
        </Documentation>
      </StringVectorProperty>
      <StringVectorProperty name="ByteOrder" label="Byte Order" command="SetByteOrder"
          number_of_elements="1" default_values="Automatic">
        <StringListDomain name="list">
          <String value="Automatic"/>
          <String value="LittleEndian"/>
          <String value="BigEndian"/>
        </StringListDomain>
        <Documentation>
          That of a raw file. Automatic takes it from the file's name. Otherwise it is little-endian,
          unless the other order gives a far smoother image.
        </Documentation>
      </StringVectorProperty>
      @Status@
      <Hints>
        <ShowInMenu category="Microflow"/>
        <!-- Only what no reader of ParaView's takes, so OpenDataFile picks what it always did. -->
        <ReaderFactory extensions="npy npz stl.gz obj.gz ply.gz raw.gz flow"
            file_description="ELBM Scans, Surfaces and SPARTA Runs"/>
      </Hints>
    </ELBMSourceProxy>
  </ProxyGroup>
</ServerManagerConfiguration>
