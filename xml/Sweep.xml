<!-- The Knudsen numbers of a sweep. -->
<StringVectorProperty name="CopyFrom" label="Copy From" number_of_elements="1"
    default_values="None">
  <ELBMSolverListDomain name="solvers"/>
  <Documentation>
    Choose an ELBM Source or Solver of the pipeline to copy its gas, geometry, drive and method
    here, once. Of its pressures the sweep takes the ratio.
  </Documentation>
</StringVectorProperty>
<DoubleVectorProperty name="KnudsenRange" label="Knudsen Range"
    command="Set" initial_string="KnudsenRange"
    number_of_elements="2" default_values="0.01 10">
  <Documentation>The least and the greatest Knudsen number.</Documentation>
</DoubleVectorProperty>
<IntVectorProperty name="Samples"
    command="Set" initial_string="Samples"
    number_of_elements="1" default_values="13">
  <Documentation>The number of Knudsen numbers, evenly spaced in their logarithm.</Documentation>
</IntVectorProperty>
<PropertyGroup label="Sweep">
  <Property name="CopyFrom"/>
  <Property name="KnudsenRange"/>
  <Property name="Samples"/>
</PropertyGroup>
