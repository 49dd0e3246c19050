<StringVectorProperty name="Ports" label="Ports"
    command="Set" initial_string="Ports"
    number_of_elements="1" default_values="" panel_visibility="@ports_visibility@">
  <Documentation>
    In place of Flow Axis and the two pressures, a line for each port, such as "supply: At = 0 4 4,
    Pressure = 2e5". At is a point near the opening in the input's units, a face of the box from -x
    to +z, or the number that ELBM Geometry shows. A port has one of Pressure (Pa), MassFlowRate
    (kg/s into the device) and PumpingSpeed (m^3/s), and may have its own Temperature and Ends. Any
    other opening is a wall.
  </Documentation>
  <Hints>
    <Widget type="multi_line"/>
    <WidgetHeight number_of_rows="3"/>
  </Hints>
</StringVectorProperty>
