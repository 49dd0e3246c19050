<!-- What every proxy tells a script after it has run. pvpython would not offer these as
     attributes if their panel_visibility were "never". -->
<StringVectorProperty name="Status" command="GetStatus" information_only="1"
    number_of_elements="1" default_values="" panel_visibility="advanced">
  <SimpleStringInformationHelper/>
  <Documentation>Empty after success, else the text of the error.</Documentation>
</StringVectorProperty>
<StringVectorProperty name="Warnings" command="GetWarnings" information_only="1"
    number_of_elements="1" default_values="" panel_visibility="advanced">
  <SimpleStringInformationHelper/>
  <Documentation>What to know before trusting the output, a line each.</Documentation>
</StringVectorProperty>
