<ServerManagerConfiguration>
  <ProxyGroup name="sources">
    <ELBMSourceProxy name="ELBMStoredData" class="vtkELBMStoredData" label="ELBM Stored Data">
      <Documentation short_help="Holds a result of the Python package."
          long_help="Holds a result of the Python package.">
        The source that to_proxy() of the Python package elbm adds to the pipeline. It has nothing
        to set.
      </Documentation>
      <StringVectorProperty name="Text" command="SetText" number_of_elements="1" default_values=""
          panel_visibility="advanced">
        <Documentation>The data, as the text of a VTK file.</Documentation>
        <Hints>
          <Widget type="multi_line"/>
          <NoDefault/>
        </Hints>
      </StringVectorProperty>
      @Status@
    </ELBMSourceProxy>
  </ProxyGroup>
</ServerManagerConfiguration>
