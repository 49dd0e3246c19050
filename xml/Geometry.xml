<!-- The user's own geometry. -->

<InputProperty name="Input" command="SetInputConnection">
  <ProxyGroupDomain name="groups">
    <Group name="sources"/>
    <Group name="filters"/>
  </ProxyGroupDomain>
  <DataTypeDomain name="input_type">
    <DataType value="vtkImageData"/>
    <DataType value="vtkPolyData"/>
    <DataType value="vtkUnstructuredGrid"/>
    <DataType value="vtkStructuredGrid"/>
    <DataType value="vtkRectilinearGrid"/>
  </DataTypeDomain>
  <Documentation>
    An image, each sample of which becomes a cell, or a closed surface. The two faces of the box
    across Flow Axis are the inlet and the outlet, unless there are Ports.
  </Documentation>
</InputProperty>
<DoubleVectorProperty name="Scale" label="Scale"
    command="Set" initial_string="Scale"
    number_of_elements="1" default_values="1">
  <Documentation>
    The metres in a unit of the input: 1e-3 for a part drawn in millimetres, or the size of a
    pixel for an image whose spacing is 1.
  </Documentation>
  <Hints>
    <ShowComponentLabels><ComponentLabel component="0" label="(m per unit)"/></ShowComponentLabels>
  </Hints>
</DoubleVectorProperty>
<DoubleVectorProperty name="Stretch" label="Stretch"
    command="Set" initial_string="Stretch"
    number_of_elements="3" default_values="1 1 1"
    panel_visibility="advanced">
  <Documentation>
    Factors on Scale along x, y and z, as for a scan whose slices lie further apart than its
    pixels. With the package elbm, Scale itself also takes three values.
  </Documentation>
</DoubleVectorProperty>
<StringVectorProperty name="MaskArray" label="Mask Array"
    command="Set" initial_string="MaskArray"
    number_of_elements="1" default_values="Automatic">
  <ArrayListDomain name="array_list" none_string="Automatic">
    <RequiredProperties>
      <Property name="Input" function="Input"/>
    </RequiredProperties>
  </ArrayListDomain>
  <Documentation>
    The point or cell array of an image that tells solid from gas. Colours count by their
    luminance. Automatic takes an array named Solid, else the active scalars, else the first.
  </Documentation>
  <Hints>
    <PropertyWidgetDecorator type="InputDataTypeDecorator" mode="visibility"
        name="vtkPolyData" exclude="1"/>
  </Hints>
</StringVectorProperty>
<IntVectorProperty name="SolidIs" label="Solid Is"
    command="Set" initial_string="SolidIs"
    number_of_elements="1" default_values="0">
  <EnumerationDomain name="enum">
    <Entry value="0" text="Bright"/>
    <Entry value="1" text="Dark"/>
  </EnumerationDomain>
  <Documentation>
    Which samples of an image are solid: the Bright ones, above the threshold (1 in a 0/1 mask),
    or the Dark ones.
  </Documentation>
  <Hints>
    <PropertyWidgetDecorator type="InputDataTypeDecorator" mode="visibility"
        name="vtkPolyData" exclude="1"/>
  </Hints>
</IntVectorProperty>
<IntVectorProperty name="Thresholding" label="Thresholding"
    command="Set" initial_string="Thresholding"
    number_of_elements="1" default_values="0">
  <EnumerationDomain name="enum">
    <Entry value="0" text="Automatic"/>
    <Entry value="1" text="Manual"/>
  </EnumerationDomain>
  <Documentation>
    Automatic finds the level that best parts the image into dark and bright, by Otsu's method
    without outliers.
    Manual uses Threshold. The output's field data holds the level that was used.
  </Documentation>
  <Hints>
    <PropertyWidgetDecorator type="InputDataTypeDecorator" mode="visibility"
        name="vtkPolyData" exclude="1"/>
  </Hints>
</IntVectorProperty>
<DoubleVectorProperty name="Threshold" label="Threshold"
    command="Set" initial_string="Threshold"
    number_of_elements="1" default_values="0.5">
  <Documentation>
    Under Thresholding = Manual, the samples above this value are bright.
  </Documentation>
  <Hints>
    <PropertyWidgetDecorator type="InputDataTypeDecorator" mode="visibility"
        name="vtkPolyData" exclude="1"/>
    <PropertyWidgetDecorator type="GenericDecorator" mode="visibility" property="Thresholding"
        value="1"/>
  </Hints>
</DoubleVectorProperty>
<DoubleVectorProperty name="GasLabels" label="Gas Labels"
    command="Append" clean_command="Clear" initial_string="GasLabels"
    repeat_command="1" number_of_elements_per_command="1" number_of_elements="0"
    panel_visibility="advanced">
  <Documentation>
    The values of a segmented image that are gas. They take the place of the threshold. In a
    picture with a palette they are its indices.
  </Documentation>
  <Hints>
    <PropertyWidgetDecorator type="InputDataTypeDecorator" mode="visibility"
        name="vtkPolyData" exclude="1"/>
  </Hints>
</DoubleVectorProperty>
<DoubleVectorProperty name="OutsideLabels" label="Outside Labels"
    command="Append" clean_command="Clear" initial_string="OutsideLabels"
    repeat_command="1" number_of_elements_per_command="1" number_of_elements="0"
    panel_visibility="advanced">
  <Documentation>
    The values of an image that lie outside the sample, as around a round core. They are solid,
    and count in neither the porosity nor the section.
  </Documentation>
  <Hints>
    <PropertyWidgetDecorator type="InputDataTypeDecorator" mode="visibility"
        name="vtkPolyData" exclude="1"/>
  </Hints>
</DoubleVectorProperty>
<DoubleVectorProperty name="Depth" label="Depth"
    command="Set" initial_string="Depth"
    number_of_elements="1" default_values="0">
  <Documentation>
    The depth to which a drawing is etched, between a floor and a lid. With 0 it is solved in 2D.
  </Documentation>
  <Hints>
    <PropertyWidgetDecorator type="InputDataTypeDecorator" mode="visibility"
        name="vtkPolyData" exclude="1"/>
    <ShowComponentLabels><ComponentLabel component="0" label="(m)"/></ShowComponentLabels>
  </Hints>
</DoubleVectorProperty>
<DoubleVectorProperty name="GasAt" label="Gas At"
    command="Append" clean_command="Clear" initial_string="GasAt"
    repeat_command="1" number_of_elements_per_command="1" number_of_elements="0"
    panel_visibility="advanced">
  <Documentation>
    The x, y and z of a point in the gas, in the input's own units. Only the region that holds it
    is solved, such as the bore of a part or a channel on a page with margins.
  </Documentation>
</DoubleVectorProperty>
<IntVectorProperty name="GasIs" label="Gas Is"
    command="Set" initial_string="GasIs"
    number_of_elements="1" default_values="0">
  <EnumerationDomain name="enum">
    <Entry value="0" text="Inside"/>
    <Entry value="1" text="Outside"/>
  </EnumerationDomain>
  <Documentation>
    Where the gas lies: Inside a surface (a manifold, whose flat caps at the ends of x become
    the inlet and the outlet) or Outside it (an obstacle).
  </Documentation>
  <Hints>
    <PropertyWidgetDecorator type="InputDataTypeDecorator" mode="visibility"
        name="vtkImageData" exclude="1"/>
  </Hints>
</IntVectorProperty>
<IntVectorProperty name="Resolution" label="Resolution"
    command="Set" initial_string="Resolution"
    number_of_elements="1" default_values="32">
  <Documentation>
    The number of cubic cells across a surface's extent in y.
  </Documentation>
  <Hints>
    <PropertyWidgetDecorator type="InputDataTypeDecorator" mode="visibility"
        name="vtkImageData" exclude="1"/>
  </Hints>
</IntVectorProperty>
<DoubleVectorProperty name="Padding" label="Padding"
    command="Set" initial_string="Padding"
    number_of_elements="3" default_values="1 0.5 0.5">
  <Documentation>
    The gas on each side of an obstacle along x, y and z, in multiples of the surface's extent
    in y. With 0 the box ends at the surface's bounds.
  </Documentation>
  <Hints>
    <PropertyWidgetDecorator type="InputDataTypeDecorator" mode="visibility"
        name="vtkImageData" exclude="1"/>
    <PropertyWidgetDecorator type="GenericDecorator" mode="visibility" property="GasIs"
        value="1"/>
  </Hints>
</DoubleVectorProperty>
<IntVectorProperty name="FlowAxis" label="Flow Axis"
    command="Set" initial_string="FlowAxis"
    number_of_elements="1" default_values="0">
  <EnumerationDomain name="enum">
    <Entry value="0" text="X"/>
    <Entry value="1" text="Y"/>
    <Entry value="2" text="Z"/>
  </EnumerationDomain>
  <Documentation>
    The input's axis along which the flow runs. It changes places with x in all that the other
    properties say. The result stays in the input's frame.
  </Documentation>
</IntVectorProperty>
<IntVectorProperty name="Sides" label="Sides"
    command="Set" initial_string="Sides"
    number_of_elements="1" default_values="0">
  <EnumerationDomain name="enum">
    <Entry value="0" text="Wall"/>
    <Entry value="1" text="Periodic"/>
    <Entry value="2" text="Symmetry"/>
  </EnumerationDomain>
  <Documentation>
    The faces of the box along the flow: walls, joined to the face opposite, or planes of
    symmetry.
  </Documentation>
</IntVectorProperty>
<DoubleVectorProperty name="ReferenceLength" label="Reference Length"
    command="Set" initial_string="ReferenceLength"
    number_of_elements="1" default_values="0"
    panel_visibility="advanced">
  <Documentation>
    The H of the Knudsen number and of Q, in m. With 0 it is the typical distance between facing
    walls, and the output's field data reports it.
  </Documentation>
  <Hints>
    <ShowComponentLabels><ComponentLabel component="0" label="(m)"/></ShowComponentLabels>
  </Hints>
</DoubleVectorProperty>
<StringVectorProperty name="WallVelocityArray" label="Wall Velocity Array"
    command="Set" initial_string="WallVelocityArray"
    number_of_elements="1" default_values="None"
    panel_visibility="advanced">
  <ArrayListDomain name="array_list" none_string="None">
    <RequiredProperties>
      <Property name="Input" function="Input"/>
    </RequiredProperties>
  </ArrayListDomain>
  <Documentation>
    A point or cell array with the walls' velocity, in m/s. It takes the place of Wall Speed.
  </Documentation>
</StringVectorProperty>
<StringVectorProperty name="WallTemperatureArray" label="Wall Temperature Array"
    command="Set" initial_string="WallTemperatureArray"
    number_of_elements="1" default_values="None"
    panel_visibility="advanced">
  <ArrayListDomain name="array_list" none_string="None">
    <RequiredProperties>
      <Property name="Input" function="Input"/>
    </RequiredProperties>
  </ArrayListDomain>
  <Documentation>
    A point or cell array with the walls' temperature, in K. It takes the place of Temperature
    Difference.
  </Documentation>
</StringVectorProperty>
<StringVectorProperty name="AccommodationArray" label="Accommodation Array"
    command="Set" initial_string="AccommodationArray"
    number_of_elements="1" default_values="None"
    panel_visibility="advanced">
  <ArrayListDomain name="array_list" none_string="None">
    <RequiredProperties>
      <Property name="Input" function="Input"/>
    </RequiredProperties>
  </ArrayListDomain>
  <Documentation>
    A point or cell array with each wall's accommodation, from 0 to 1. It takes the place of
    Accommodation.
  </Documentation>
</StringVectorProperty>
<PropertyGroup label="Geometry">
  <Property name="Scale"/>
  <Property name="Stretch"/>
  <Property name="MaskArray"/>
  <Property name="SolidIs"/>
  <Property name="Thresholding"/>
  <Property name="Threshold"/>
  <Property name="GasLabels"/>
  <Property name="OutsideLabels"/>
  <Property name="Depth"/>
  <Property name="GasAt"/>
  <Property name="GasIs"/>
  <Property name="Resolution"/>
  <Property name="Padding"/>
  <Property name="FlowAxis"/>
  <Property name="Sides"/>
  <Property name="ReferenceLength"/>
  <Property name="WallVelocityArray"/>
  <Property name="WallTemperatureArray"/>
  <Property name="AccommodationArray"/>
</PropertyGroup>
