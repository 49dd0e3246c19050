<!-- The input of every filter that reads a result. -->
<InputProperty name="Input" command="SetInputConnection">
  <ProxyGroupDomain name="groups">
    <Group name="sources"/>
    <Group name="filters"/>
  </ProxyGroupDomain>
  <DataTypeDomain name="input_type">
    <DataType value="vtkImageData"/>
  </DataTypeDomain>
  <!-- A result, with its pressure tensor still on the cells. -->
  <ELBMResultDomain name="result" attribute_type="cell" number_of_components="6"/>
  <Documentation>An ELBM result, or a .vti file saved from one.</Documentation>
</InputProperty>
