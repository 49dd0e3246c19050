<StringVectorProperty name="MovingBody" label="Moving Body"
    command="Set" initial_string="MovingBody"
    number_of_elements="1" default_values="">
  <Documentation>
    The body that moves as a whole, in place of the top wall: a solid's number from 1, in the order
    of their centres along x, or a wall of the box such as +y. ELBM Wall Loads lists them.
  </Documentation>
  <Hints>
    <PropertyWidgetDecorator type="GenericDecorator" mode="visibility" property="Drive"
        values="2 6"/>
  </Hints>
</StringVectorProperty>
<DoubleVectorProperty name="BodyVelocity" label="Body Velocity"
    command="Set" initial_string="BodyVelocity"
    number_of_elements="3" default_values="0 1 0">
  <Documentation>
    The velocity of the moving body's centre, in m/s; of an oscillation, the greatest.
  </Documentation>
  <Hints>
    <ShowComponentLabels>
      <ComponentLabel component="0" label="x (m/s)"/>
      <ComponentLabel component="1" label="y (m/s)"/>
      <ComponentLabel component="2" label="z (m/s)"/>
    </ShowComponentLabels>
    <PropertyWidgetDecorator type="GenericDecorator" mode="visibility" property="Drive"
        values="2 6"/>
  </Hints>
</DoubleVectorProperty>
<DoubleVectorProperty name="BodySpin" label="Body Spin"
    command="Set" initial_string="BodySpin"
    number_of_elements="3" default_values="0 0 0">
  <Documentation>
    The angular velocity of the moving body about its centre, in rad/s.
  </Documentation>
  <Hints>
    <ShowComponentLabels>
      <ComponentLabel component="0" label="x (rad/s)"/>
      <ComponentLabel component="1" label="y (rad/s)"/>
      <ComponentLabel component="2" label="z (rad/s)"/>
    </ShowComponentLabels>
    <PropertyWidgetDecorator type="GenericDecorator" mode="visibility" property="Drive"
        values="2 6"/>
  </Hints>
</DoubleVectorProperty>
<PropertyGroup label="Moving Body">
  <Property name="MovingBody"/>
  <Property name="BodyVelocity"/>
  <Property name="BodySpin"/>
</PropertyGroup>
