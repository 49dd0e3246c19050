<!-- What can be known of a case before it is solved. vtkSMELBMCaseProxy answers Estimate. -->
<ELBMSummaryProperty name="Summary" label="Summary" command="GetSummary" information_only="1"
    number_of_elements="1" default_values="" panel_visibility="default"
    si_class="vtkSIStringVectorProperty">
  <SimpleStringInformationHelper/>
  <Documentation>
    After a solve, the flow rate, Q and the pressures. Then the
    model, the Knudsen number, the cells and the memory of the run, with rough Mach and Reynolds
    numbers of its peak speed, as lines of "Name: value". Warnings, or why the case is refused,
    follow as paragraphs.
  </Documentation>
  <Hints>
    <Widget type="one_liner_wrapped"/>
  </Hints>
</ELBMSummaryProperty>
<Property name="Estimate" label="Estimate" panel_visibility="@estimate_visibility@">
  <Documentation>
    Brings Summary up to date with the properties, applied or not. It solves nothing.
  </Documentation>
</Property>
<!-- For the Python package, which knows of values that were given though they are the default. -->
<StringVectorProperty name="UnusedProperties" command="GetUnusedProperties" information_only="1"
    number_of_elements="1" default_values="" panel_visibility="never">
  <SimpleStringInformationHelper/>
  <Documentation>A line for each property that the case does not use, with its condition.</Documentation>
</StringVectorProperty>
