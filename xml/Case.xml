<!-- The properties of every proxy that solves a case.
     A decorator does nothing in a proxy that lacks its property. -->

<IntVectorProperty name="Gas" label="Gas"
    command="Set" initial_string="Gas"
    number_of_elements="1" default_values="0">
  <EnumerationDomain name="enum">
    <Entry value="0" text="Argon"/>
    <Entry value="1" text="Helium"/>
    <Entry value="2" text="Nitrogen"/>
    <Entry value="3" text="Air"/>
    <Entry value="4" text="Hydrogen"/>
    <Entry value="5" text="CarbonDioxide"/>
    <Entry value="6" text="Oxygen"/>
    <Entry value="7" text="Neon"/>
    <Entry value="8" text="Krypton"/>
    <Entry value="9" text="Xenon"/>
    <Entry value="10" text="Custom"/>
  </EnumerationDomain>
  <Documentation>
    The gas. A named one has its measured viscosity, conductivity and heat capacity at each
    temperature. Custom takes them from the properties that follow.
  </Documentation>
</IntVectorProperty>
<DoubleVectorProperty name="MolarMass" label="Molar Mass"
    command="Set" initial_string="MolarMass"
    number_of_elements="1" default_values="0.039948">
  <Documentation>
    The molar mass of a custom gas, in kg/mol.
  </Documentation>
  <Hints>
    <ShowComponentLabels><ComponentLabel component="0" label="(kg/mol)"/></ShowComponentLabels>
    <PropertyWidgetDecorator type="GenericDecorator" mode="visibility" property="Gas"
        value="10"/>
  </Hints>
</DoubleVectorProperty>
<DoubleVectorProperty name="ReferenceViscosity" label="Reference Viscosity"
    command="Set" initial_string="ReferenceViscosity"
    number_of_elements="1" default_values="22.3e-6">
  <Documentation>
    The viscosity of a custom gas at Reference Temperature, in Pa s.
  </Documentation>
  <Hints>
    <ShowComponentLabels><ComponentLabel component="0" label="(Pa s)"/></ShowComponentLabels>
    <PropertyWidgetDecorator type="GenericDecorator" mode="visibility" property="Gas"
        value="10"/>
  </Hints>
</DoubleVectorProperty>
<DoubleVectorProperty name="ReferenceTemperature" label="Reference Temperature"
    command="Set" initial_string="ReferenceTemperature"
    number_of_elements="1" default_values="293.15">
  <Documentation>
    The temperature at which Reference Viscosity holds, in K.
  </Documentation>
  <Hints>
    <ShowComponentLabels><ComponentLabel component="0" label="(K)"/></ShowComponentLabels>
    <PropertyWidgetDecorator type="GenericDecorator" mode="visibility" property="Gas"
        value="10"/>
  </Hints>
</DoubleVectorProperty>
<DoubleVectorProperty name="ViscosityExponent" label="Viscosity Exponent"
    command="Set" initial_string="ViscosityExponent"
    number_of_elements="1" default_values="0.81">
  <Documentation>
    The power of the temperature with which the viscosity of a custom gas grows: 0.5 for hard
    spheres, 1 for Maxwell molecules.
  </Documentation>
  <Hints>
    <PropertyWidgetDecorator type="GenericDecorator" mode="visibility" property="Gas"
        value="10"/>
  </Hints>
</DoubleVectorProperty>
<IntVectorProperty name="InternalDegreesOfFreedom" label="Internal Degrees Of Freedom"
    command="Set" initial_string="InternalDegreesOfFreedom"
    number_of_elements="1" default_values="0">
  <Documentation>
    The rotational degrees of freedom of a custom gas: 0 for atoms, 2 for linear molecules, 3
    for others.
  </Documentation>
  <Hints>
    <PropertyWidgetDecorator type="GenericDecorator" mode="visibility" property="Gas"
        value="10"/>
  </Hints>
</IntVectorProperty>
<DoubleVectorProperty name="Conductivity" label="Conductivity"
    command="Set" initial_string="Conductivity"
    number_of_elements="1" default_values="0">
  <Documentation>
    The thermal conductivity of a custom gas at Reference Temperature, in W/(m K). It grows with
    the temperature as the viscosity does. 0 takes it from kinetic theory.
  </Documentation>
  <Hints>
    <ShowComponentLabels><ComponentLabel component="0" label="(W/(m K))"/></ShowComponentLabels>
    <PropertyWidgetDecorator type="GenericDecorator" mode="visibility" property="Gas"
        value="10"/>
  </Hints>
</DoubleVectorProperty>
<DoubleVectorProperty name="HeatCapacity" label="Heat Capacity"
    command="Set" initial_string="HeatCapacity"
    number_of_elements="1" default_values="0">
  <Documentation>
    The heat capacity of a custom gas at constant pressure, in J/(kg K). 0 takes it from Internal
    Degrees Of Freedom.
  </Documentation>
  <Hints>
    <ShowComponentLabels><ComponentLabel component="0" label="(J/(kg K))"/></ShowComponentLabels>
    <PropertyWidgetDecorator type="GenericDecorator" mode="visibility" property="Gas"
        value="10"/>
  </Hints>
</DoubleVectorProperty>
<DoubleVectorProperty name="Temperature" label="Temperature"
    command="Set" initial_string="Temperature"
    number_of_elements="1" default_values="293.15">
  <Documentation>
    The mean temperature of the gas and the walls, in K.
  </Documentation>
  <Hints>
    <ShowComponentLabels><ComponentLabel component="0" label="(K)"/></ShowComponentLabels>
  </Hints>
</DoubleVectorProperty>
<PropertyGroup label="Gas">
  <Property name="Gas"/>
  <Property name="MolarMass"/>
  <Property name="ReferenceViscosity"/>
  <Property name="ReferenceTemperature"/>
  <Property name="ViscosityExponent"/>
  <Property name="InternalDegreesOfFreedom"/>
  <Property name="Conductivity"/>
  <Property name="HeatCapacity"/>
  <Property name="Temperature"/>
</PropertyGroup>

<IntVectorProperty name="Drive" label="Drive"
    command="Set" initial_string="Drive"
    number_of_elements="1" default_values="0">
  <EnumerationDomain name="enum">
    <Entry value="0" text="Pressure"/>
    <Entry value="1" text="Force"/>
    <Entry value="2" text="Wall"/>
    <Entry value="3" text="ThermalCreep"/>
    <Entry value="4" text="HeatTransfer"/>
    <Entry value="5" text="PressureAndCreep"/>
    <Entry value="6" text="Oscillation"/>
  </EnumerationDomain>
  <Documentation>
    What moves the gas. Pressure: the difference between inlet and outlet. Force: a body force
    of the same gradient, periodic in x. Wall: the top wall slides along x. ThermalCreep: the
    walls warm along x, between equal pressures. HeatTransfer: the top wall is warmer than the
    bottom. PressureAndCreep: the pressures and the walls' gradient together, as in a pump under
    load. Oscillation: walls vibrate at Frequency, and the gas damps them.
  </Documentation>
</IntVectorProperty>
<IntVectorProperty name="Conditions" label="Conditions"
    command="Set" initial_string="Conditions"
    number_of_elements="1" default_values="0">
  <EnumerationDomain name="enum">
    <Entry value="0" text="Knudsen"/>
    <Entry value="1" text="Pressures"/>
  </EnumerationDomain>
  <Documentation>
    How the pressures are given: by Knudsen and Pressure Ratio, or by Inlet Pressure and Outlet
    Pressure. A closed or periodic case runs at their mean.
  </Documentation>
</IntVectorProperty>
<DoubleVectorProperty name="Knudsen" label="Knudsen"
    command="Set" initial_string="Knudsen"
    number_of_elements="1" default_values="0.01" panel_visibility="@knudsen_visibility@">
  <Documentation>
    The Knudsen number mu sqrt(2RT) / (P H), where P is the mean of the inlet and outlet
    pressures. A sweep sets it itself.
  </Documentation>
  <Hints>
    <PropertyWidgetDecorator type="GenericDecorator" mode="visibility" property="Conditions"
        value="0"/>
  </Hints>
</DoubleVectorProperty>
<DoubleVectorProperty name="PressureRatio" label="Pressure Ratio"
    command="Set" initial_string="PressureRatio"
    number_of_elements="1" default_values="1.01">
  <Documentation>
    The inlet pressure over the outlet pressure.
  </Documentation>
  <Hints>
    <PropertyWidgetDecorator type="GenericDecorator" mode="visibility" property="Conditions"
        value="0"/>
    <PropertyWidgetDecorator type="GenericDecorator" mode="visibility" property="Drive"
        values="0 1 5"/>
  </Hints>
</DoubleVectorProperty>
<DoubleVectorProperty name="InletPressure" label="Inlet Pressure"
    command="Set" initial_string="InletPressure"
    number_of_elements="1" default_values="102325">
  <Documentation>
    The absolute pressure at the start of the flow's axis, in Pa.
  </Documentation>
  <Hints>
    <ShowComponentLabels><ComponentLabel component="0" label="(Pa)"/></ShowComponentLabels>
    <PropertyWidgetDecorator type="GenericDecorator" mode="visibility" property="Conditions"
        value="1"/>
  </Hints>
</DoubleVectorProperty>
<DoubleVectorProperty name="OutletPressure" label="Outlet Pressure"
    command="Set" initial_string="OutletPressure"
    number_of_elements="1" default_values="101325">
  <Documentation>
    The absolute pressure at the end of the flow's axis, in Pa. It is 0 for vacuum.
  </Documentation>
  <Hints>
    <ShowComponentLabels><ComponentLabel component="0" label="(Pa)"/></ShowComponentLabels>
    <PropertyWidgetDecorator type="GenericDecorator" mode="visibility" property="Conditions"
        value="1"/>
  </Hints>
</DoubleVectorProperty>
@Ports@
<IntVectorProperty name="Ends" label="Ends"
    command="Set" initial_string="Ends"
    number_of_elements="1" default_values="0">
  <EnumerationDomain name="enum">
    <Entry value="0" text="Developed"/>
    <Entry value="1" text="Reservoir"/>
    <Entry value="2" text="Periodic"/>
    <Entry value="3" text="Vessels"/>
  </EnumerationDomain>
  <Documentation>
    What lies beyond the inlet and the outlet. Developed holds the pressures at the end sections of
    a longer channel. Vessels are large and at rest, so the ends lose what a real device's do.
    Reservoir feeds in gas at rest at the end sections, which is a vessel only in free-molecular
    flow. Periodic joins the ends, with the pressure jump between them.
  </Documentation>
  <Hints>
    <PropertyWidgetDecorator type="GenericDecorator" mode="visibility" property="Drive"
        values="0 3 5 6"/>
    <PropertyWidgetDecorator type="GenericDecorator" mode="visibility" property="Geometry"
        value="3" inverse="1"/>
  </Hints>
</IntVectorProperty>
<DoubleVectorProperty name="WallSpeed" label="Wall Speed"
    command="Set" initial_string="WallSpeed"
    number_of_elements="1" default_values="1">
  <Documentation>
    The speed of the top wall along x, in m/s; of an oscillation, the greatest.
  </Documentation>
  <Hints>
    <ShowComponentLabels><ComponentLabel component="0" label="(m/s)"/></ShowComponentLabels>
    <PropertyWidgetDecorator type="GenericDecorator" mode="visibility" property="Drive"
        values="2 6"/>
    <PropertyWidgetDecorator type="GenericDecorator" mode="visibility" property="Sides"
        value="0"/>
    <PropertyWidgetDecorator type="GenericDecorator" mode="visibility" property="WallVelocityArray"
        value="None"/>
  </Hints>
</DoubleVectorProperty>
<IntVectorProperty name="WallMotion" label="Wall Motion"
    command="Set" initial_string="WallMotion"
    number_of_elements="1" default_values="0">
  <EnumerationDomain name="enum">
    <Entry value="0" text="Slide"/>
    <Entry value="1" text="Squeeze"/>
  </EnumerationDomain>
  <Documentation>
    How the top wall oscillates: it slides along x, or squeezes the gas along y. A channel is then
    periodic in x.
  </Documentation>
  <Hints>
    <PropertyWidgetDecorator type="GenericDecorator" mode="visibility" property="Drive"
        value="6"/>
  </Hints>
</IntVectorProperty>
<DoubleVectorProperty name="Frequency" label="Frequency"
    command="Set" initial_string="Frequency"
    number_of_elements="1" default_values="1e6">
  <Documentation>
    The frequency of the oscillation, in Hz.
  </Documentation>
  <Hints>
    <ShowComponentLabels><ComponentLabel component="0" label="(Hz)"/></ShowComponentLabels>
    <PropertyWidgetDecorator type="GenericDecorator" mode="visibility" property="Drive"
        values="6"/>
  </Hints>
</DoubleVectorProperty>
<DoubleVectorProperty name="ModalMass" label="Modal Mass"
    command="Set" initial_string="ModalMass"
    number_of_elements="1" default_values="0">
  <Documentation>
    The mass m of the mode, scaled to a greatest speed of 1, in kg; in 2D per metre of depth. It
    gives QualityFactor = 2 pi Frequency m / Damping.
  </Documentation>
  <Hints>
    <ShowComponentLabels><ComponentLabel component="0" label="(kg)"/></ShowComponentLabels>
    <PropertyWidgetDecorator type="GenericDecorator" mode="visibility" property="Drive"
        values="6"/>
  </Hints>
</DoubleVectorProperty>
<DoubleVectorProperty name="TemperatureDifference" label="Temperature Difference"
    command="Set" initial_string="TemperatureDifference"
    number_of_elements="1" default_values="1">
  <Documentation>
    How much warmer the walls are at the outlet than at the inlet (under creep), or the top
    wall than the bottom (HeatTransfer), in K. Temperature is their mean.
  </Documentation>
  <Hints>
    <ShowComponentLabels><ComponentLabel component="0" label="(K)"/></ShowComponentLabels>
    <PropertyWidgetDecorator type="GenericDecorator" mode="visibility" property="Drive"
        values="3 4 5"/>
    <PropertyWidgetDecorator type="GenericDecorator" mode="visibility" property="WallTemperatureArray"
        value="None"/>
  </Hints>
</DoubleVectorProperty>
<DoubleVectorProperty name="Accommodation" label="Accommodation"
    command="Set" initial_string="Accommodation"
    number_of_elements="1" default_values="1">
  <DoubleRangeDomain name="range" min="0" max="1"/>
  <Documentation>
    The share of the molecules that a wall sends back diffusely: 1 is fully diffuse, 0 a mirror.
  </Documentation>
  <Hints>
    <PropertyWidgetDecorator type="GenericDecorator" mode="visibility" property="AccommodationArray"
        value="None"/>
  </Hints>
</DoubleVectorProperty>
<PropertyGroup label="Flow">
  <Property name="Drive"/>
  <Property name="Conditions"/>
  <Property name="Knudsen"/>
  <Property name="PressureRatio"/>
  <Property name="InletPressure"/>
  <Property name="OutletPressure"/>
  <Property name="Ports"/>
  <Property name="Ends"/>
  <Property name="WallSpeed"/>
  <Property name="WallMotion"/>
  <Property name="Frequency"/>
  <Property name="ModalMass"/>
  <Property name="TemperatureDifference"/>
  <Property name="Accommodation"/>
</PropertyGroup>

<IntVectorProperty name="Model" label="Model"
    command="Set" initial_string="Model"
    number_of_elements="1" default_values="0">
  <EnumerationDomain name="enum">
    <Entry value="0" text="Automatic"/>
    <Entry value="1" text="ELBGK"/>
    <Entry value="2" text="Diffusion"/>
    <Entry value="3" text="Thermal"/>
    <Entry value="4" text="Kinetic"/>
  </EnumerationDomain>
  <Documentation>
    Automatic picks the cheapest model that is accurate for the case; the output names it. ELBGK
    is the isothermal lattice on 9 or 27 velocities, for slip flow. Diffusion (order 2) spreads
    density only. Thermal (order 4) adds temperature in slip flow. Kinetic holds at every
    Knudsen number.
  </Documentation>
</IntVectorProperty>
<IntVectorProperty name="Collision" label="Collision"
    command="Set" initial_string="Collision"
    number_of_elements="1" default_values="4">
  <EnumerationDomain name="enum">
    <Entry value="4" text="Automatic"/>
    <Entry value="0" text="BGK"/>
    <Entry value="1" text="QuasiChemical"/>
    <Entry value="2" text="Gradient"/>
    <Entry value="3" text="Shakhov"/>
    <Entry value="5" text="Rykov"/>
  </EnumerationDomain>
  <Documentation>
    All give the gas's viscosity. Rykov (Thermal and Kinetic) also gives its conductivity and heat
    capacity. Automatic takes that where heat matters, and else BGK, the quickest. Shakhov has a
    monatomic gas's conductivity, and the others two thirds of it. QuasiChemical and Gradient
    (ELBGK and Thermal) are the collisions that Ansumali et al. build on the H function alone.
  </Documentation>
</IntVectorProperty>
<IntVectorProperty name="Response" label="Response"
    command="Set" initial_string="Response"
    number_of_elements="1" default_values="0">
  <EnumerationDomain name="enum">
    <Entry value="0" text="Automatic"/>
    <Entry value="1" text="Linear"/>
    <Entry value="2" text="Full"/>
  </EnumerationDomain>
  <Documentation>
    Linear is the limit of a vanishing drive, scaled to the given one: creeping flow, with no
    inertia, expansion or viscous heating. It is by far the quickest and smallest way to solve a 3D
    scan. Full includes those effects. Automatic is Linear for a slow flow through a 3D input.
  </Documentation>
</IntVectorProperty>
<IntVectorProperty name="Velocities" label="Velocities"
    command="Set" initial_string="Velocities"
    number_of_elements="1" default_values="0" panel_visibility="advanced">
  <Documentation>
    The velocities of the Kinetic model on each side of zero along an axis, from 4 to 32. With 0
    they follow from the Knudsen number and the geometry, which slanted walls need.
  </Documentation>
  <Hints>
    <PropertyWidgetDecorator type="GenericDecorator" mode="visibility" property="Model"
        values="0 4"/>
  </Hints>
</IntVectorProperty>
<IntVectorProperty name="WallScheme" label="Wall Scheme"
    command="Set" initial_string="WallScheme"
    number_of_elements="1" default_values="0" panel_visibility="advanced">
  <EnumerationDomain name="enum">
    <Entry value="0" text="Halfway"/>
    <Entry value="1" text="OnNode"/>
  </EnumerationDomain>
  <Documentation>
    Where ELBGK's walls lie. Halfway, between nodes, is accurate to second order. OnNode is the
    rule of Ansumali et al., is less accurate, and makes Automatic pick ELBGK.
  </Documentation>
  <Hints>
    <PropertyWidgetDecorator type="GenericDecorator" mode="visibility" property="Model"
        values="0 1"/>
  </Hints>
</IntVectorProperty>
<IntVectorProperty name="UnitMap" label="Unit Map"
    command="Set" initial_string="UnitMap"
    number_of_elements="1" default_values="0" panel_visibility="advanced">
  <EnumerationDomain name="enum">
    <Entry value="0" text="Isothermal"/>
    <Entry value="1" text="Adiabatic"/>
  </EnumerationDomain>
  <Documentation>
    The speed of sound that ELBGK is matched to. Isothermal, sqrt(RT), is the consistent one.
    Adiabatic, sqrt(5RT/3), is that of Ansumali et al., overstates the slip, and makes Automatic
    pick ELBGK.
  </Documentation>
  <Hints>
    <PropertyWidgetDecorator type="GenericDecorator" mode="visibility" property="Model"
        values="0 1"/>
  </Hints>
</IntVectorProperty>
<IntVectorProperty name="Precision" label="Precision"
    command="Set" initial_string="Precision"
    number_of_elements="1" default_values="0" panel_visibility="advanced">
  <EnumerationDomain name="enum">
    <Entry value="0" text="Double"/>
    <Entry value="1" text="Single"/>
  </EnumerationDomain>
  <Documentation>
    The floating-point precision of the lattice's time steps. Single is nearly twice as fast and
    halves the populations' memory, and a slow flow keeps its digits. The result's arrays are
    double either way.
  </Documentation>
  <Hints>
    <PropertyWidgetDecorator type="GenericDecorator" mode="visibility" property="Model"
        values="0 1"/>
  </Hints>
</IntVectorProperty>
<PropertyGroup label="Method">
  <Property name="Model"/>
  <Property name="Collision"/>
  <Property name="Response"/>
  <Property name="Velocities"/>
  <Property name="WallScheme"/>
  <Property name="UnitMap"/>
  <Property name="Precision"/>
</PropertyGroup>

<IntVectorProperty name="Run" label="Run"
    command="Set" initial_string="Run"
    number_of_elements="1" default_values="0">
  <EnumerationDomain name="enum">
    <Entry value="0" text="Steady"/>
    <Entry value="1" text="Steps"/>
    @animation_entry@
  </EnumerationDomain>
  <Documentation>
    Steady runs to Tolerance, within Maximum Steps. Steps takes exactly Maximum Steps time steps
    from rest. @animation_help@
  </Documentation>
</IntVectorProperty>
<DoubleVectorProperty name="Tolerance" label="Tolerance"
    command="Set" initial_string="Tolerance"
    number_of_elements="1" default_values="1e-6" panel_visibility="advanced">
  <Documentation>
    The estimated relative distance from the steady state at which a run has converged.
  </Documentation>
  <Hints>
    <PropertyWidgetDecorator type="GenericDecorator" mode="visibility" property="Run"
        value="0"/>
  </Hints>
</DoubleVectorProperty>
<IntVectorProperty name="MaximumSteps" label="Maximum Steps"
    command="Set" initial_string="MaximumSteps"
    number_of_elements="1" default_values="2000000">
  <Documentation>
    The most time steps or sweeps that a run may take. Run = Steps takes them all.
  </Documentation>
</IntVectorProperty>
<IntVectorProperty name="Threads" label="Threads"
    command="Set" initial_string="Threads"
    number_of_elements="1" default_values="0" panel_visibility="advanced">
  <Documentation>
    The most threads to use; 0 uses every core. The result does not depend on it.
  </Documentation>
</IntVectorProperty>
<PropertyGroup label="Run">
  <Property name="Run"/>
  <Property name="Tolerance"/>
  <Property name="MaximumSteps"/>
  <Property name="Threads"/>
</PropertyGroup>
