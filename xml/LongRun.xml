<!-- How a flow is watched and kept. It continues the Run group of Case.xml. -->

<IntVectorProperty name="Frames" label="Frames"
    command="Set" initial_string="Frames"
    number_of_elements="1" default_values="100">
  <Documentation>
    The frames of an animation after the first, which shows the gas at rest. It ends sooner if it
    reaches Maximum Steps.
  </Documentation>
  <Hints>
    <PropertyWidgetDecorator type="GenericDecorator" mode="visibility" property="Run"
        value="2"/>
  </Hints>
</IntVectorProperty>
<IntVectorProperty name="StepsPerFrame" label="Steps Per Frame"
    command="Set" initial_string="StepsPerFrame"
    number_of_elements="1" default_values="100">
  <Documentation>
    The time steps from one frame of an animation to the next. Its times are in s.
  </Documentation>
  <Hints>
    <PropertyWidgetDecorator type="GenericDecorator" mode="visibility" property="Run"
        value="2"/>
  </Hints>
</IntVectorProperty>
<IntVectorProperty name="Live" label="Live"
    command="Set" initial_string="Live"
    number_of_elements="1" default_values="0">
  <BooleanDomain name="bool"/>
  <Documentation>
    Shows the flow while it is being solved, and keeps ParaView responsive. The run goes on while
    it, or a filter of it, is visible. A script always waits for the end.
  </Documentation>
  <Hints>
    <PropertyWidgetDecorator type="GenericDecorator" mode="visibility" property="Run"
        values="0 1"/>
  </Hints>
</IntVectorProperty>
<Property name="Pause" label="Pause" panel_widget="pause_livesource">
  <Documentation>Holds every live run until it is pressed again.</Documentation>
  <Hints>
    <PropertyWidgetDecorator type="GenericDecorator" mode="visibility" property="Run"
        values="0 1"/>
    <PropertyWidgetDecorator type="GenericDecorator" mode="visibility" property="Live"
        value="1"/>
  </Hints>
</Property>
<StringVectorProperty name="CheckpointFile" label="Checkpoint File"
    command="Set" initial_string="CheckpointFile"
    number_of_elements="1" default_values="">
  <FileListDomain name="files"/>
  <Documentation>
    The file that keeps the state of the run; empty keeps none. If it exists, the run resumes from
    it. A file of another case, or one that is no checkpoint, is refused and left as it is.
  </Documentation>
  <Hints>
    <AcceptAnyFile/>
    <FileChooser extensions="elbm" file_description="ELBM checkpoint"/>
  </Hints>
</StringVectorProperty>
<DoubleVectorProperty name="CheckpointInterval" label="Checkpoint Interval"
    command="Set" initial_string="CheckpointInterval"
    number_of_elements="1" default_values="300">
  <Documentation>
    The time on the clock from one save to the next, in s. A run is also saved when it ends or is
    cancelled.
  </Documentation>
  <Hints>
    <ShowComponentLabels><ComponentLabel component="0" label="(s)"/></ShowComponentLabels>
    <PropertyWidgetDecorator type="GenericDecorator" mode="visibility" property="CheckpointFile"
        value="" inverse="1"/>
  </Hints>
</DoubleVectorProperty>
<DoubleVectorProperty name="TimestepValues" information_only="1" repeatable="1"
    panel_visibility="never">
  <TimeStepsInformationHelper/>
  <Documentation>The times of an animation's frames, in s.</Documentation>
</DoubleVectorProperty>
<PropertyGroup label="Run">
  <Property name="Frames"/>
  <Property name="StepsPerFrame"/>
  <Property name="Live"/>
  <Property name="Pause"/>
  <Property name="CheckpointFile"/>
  <Property name="CheckpointInterval"/>
</PropertyGroup>
