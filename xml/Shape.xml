<!-- The built-in shapes. -->

<IntVectorProperty name="Geometry" label="Geometry"
    command="Set" initial_string="Geometry"
    number_of_elements="1" default_values="0">
  <EnumerationDomain name="enum">
    <Entry value="0" text="Channel"/>
    <Entry value="1" text="Duct"/>
    <Entry value="2" text="Tube"/>
    <Entry value="3" text="Cavity"/>
  </EnumerationDomain>
  <Documentation>
    Channel is the gap between two plates, in 2D. Duct is a 3D rectangle, and Tube is round,
    with Height as its diameter. Cavity is a closed 2D box. The flow runs along x and the gap
    lies along y.
  </Documentation>
</IntVectorProperty>
<DoubleVectorProperty name="Height" label="Height"
    command="Set" initial_string="Height"
    number_of_elements="1" default_values="1e-6">
  <Documentation>
    The gap, along y, in m. It is the H of the Knudsen number and of Q.
  </Documentation>
  <Hints>
    <ShowComponentLabels><ComponentLabel component="0" label="(m)"/></ShowComponentLabels>
  </Hints>
</DoubleVectorProperty>
<DoubleVectorProperty name="Length" label="Length"
    command="Set" initial_string="Length"
    number_of_elements="1" default_values="10e-6">
  <Documentation>
    The extent along x, in m. ELBGK rounds it to whole cells; the other models stretch their
    cells to fit. Between Vessels, 0 is an orifice.
  </Documentation>
  <Hints>
    <ShowComponentLabels><ComponentLabel component="0" label="(m)"/></ShowComponentLabels>
  </Hints>
</DoubleVectorProperty>
<DoubleVectorProperty name="Width" label="Width"
    command="Set" initial_string="Width"
    number_of_elements="1" default_values="1e-6">
  <Documentation>
    The extent of a duct along z, in m. ELBGK rounds it to whole cells.
  </Documentation>
  <Hints>
    <ShowComponentLabels><ComponentLabel component="0" label="(m)"/></ShowComponentLabels>
    <PropertyWidgetDecorator type="GenericDecorator" mode="visibility" property="Geometry"
        values="1"/>
  </Hints>
</DoubleVectorProperty>
<IntVectorProperty name="Resolution" label="Resolution"
    command="Set" initial_string="Resolution"
    number_of_elements="1" default_values="45">
  <Documentation>
    The number of cells across Height.
  </Documentation>
</IntVectorProperty>
<PropertyGroup label="Geometry">
  <Property name="Geometry"/>
  <Property name="Height"/>
  <Property name="Length"/>
  <Property name="Width"/>
  <Property name="Resolution"/>
</PropertyGroup>
