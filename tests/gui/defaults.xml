<?xml version="1.0" ?>
<!-- Sources > Microflow > ELBM Source, then Apply: a surface coloured by the velocity. -->
<pqevents>
  <pqevent object="pqClientMainWindow/menubar" command="activate" arguments="menuSources"/>
  <pqevent object="pqClientMainWindow/menubar/menuSources/Microflow" command="activate"
      arguments="ELBMSource"/>
  <pqevent object="pqClientMainWindow/propertiesDock/propertiesPanel/Accept" command="activate"
      arguments=""/>
  <pqcheck object="pqClientMainWindow/variableToolbar/displayColor/Variables"
      property="currentText" arguments="Velocity"/>
  <pqcheck object="pqClientMainWindow/representationToolbar/displayRepresentation/comboBox"
      property="currentText" arguments="Surface"/>
</pqevents>
