<!-- The properties of both writers of DSMC cases. -->
<StringVectorProperty name="FileName"
    command="Set" initial_string="FileName"
    number_of_elements="1"
    panel_visibility="never">
  <Documentation>The case's main file. The others go into its folder.</Documentation>
</StringVectorProperty>
<DoubleVectorProperty name="CellSize" label="Cell Size"
    command="Set" initial_string="CellSize"
    number_of_elements="1" default_values="0.5">
  <Documentation>
    The longest edge of a DSMC cell, in mean free paths. Longer cells of the input are split, and
    particles are added if the parts would have fewer than 10 each.
  </Documentation>
  <Hints>
    <ShowComponentLabels><ComponentLabel component="0" label="(mean free paths)"/></ShowComponentLabels>
  </Hints>
</DoubleVectorProperty>
<IntVectorProperty name="Steps" label="Steps"
    command="Set" initial_string="Steps"
    number_of_elements="1" default_values="1000">
  <Documentation>The number of time steps that the case runs.</Documentation>
</IntVectorProperty>
<IntVectorProperty name="Overwrite" label="Overwrite"
    command="Set" initial_string="Overwrite"
    number_of_elements="1" default_values="0">
  <BooleanDomain name="bool"/>
  <Documentation>
    Replace files that were edited after they were saved, or that came from elsewhere. Unedited
    files of an earlier save are always replaced.
  </Documentation>
</IntVectorProperty>
