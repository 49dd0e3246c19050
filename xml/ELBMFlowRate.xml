<ServerManagerConfiguration>
  <ProxyGroup name="filters">
    <ELBMSourceProxy name="ELBMFlowRate" class="vtkELBMFlowRate" label="ELBM Flow Rate">
      <Documentation short_help="Tabulates the flow through each section, and gives Q."
          long_help="Tabulates the flow through each section, and gives Q.">
        The table has a row for each section along the flow, with X (its coordinate), MassFlowRate, MeanPressure,
        MeanTemperature, VolumeFlowRate, Area and Knudsen. Its field data holds MassFlowRate,
        Porosity (without sealed pockets), SuperficialVelocity (over the whole section of the box,
        at the mean pressure) and, where a pressure drop drives the flow, Q, Conductance,
        Transmission and the apparent Permeability, which is based on that velocity. Under thermal
        creep Q is QT.
        In 2D, rates and areas are per metre of depth.
      </Documentation>
      @ResultInput@
      <ELBMSummaryProperty name="Summary" label="Summary" command="GetSummary"
          information_only="1" number_of_elements="1" default_values="" panel_visibility="default"
          si_class="vtkSIStringVectorProperty">
        <SimpleStringInformationHelper/>
        <Documentation>
          The main figures of the field data: MassFlowRate in kg/s (in 2D, per metre of depth),
          Permeability in m^2 and SuperficialVelocity in m/s.
        </Documentation>
        <Hints>
          <Widget type="one_liner_wrapped"/>
        </Hints>
      </ELBMSummaryProperty>
      @Status@
      <Hints>
        <ShowInMenu category="Microflow"/>
        <View type="XYChartView"/>
        <ChartDefaults x="X" series="MeanPressure" x_title="x (m)" y_title="Mean pressure (Pa)"/>
      </Hints>
    </ELBMSourceProxy>
  </ProxyGroup>
</ServerManagerConfiguration>
