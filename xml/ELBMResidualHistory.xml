<ServerManagerConfiguration>
  <ProxyGroup name="filters">
    <ELBMSourceProxy name="ELBMResidualHistory" class="vtkELBMResidualHistory"
        label="ELBM Residual History">
      <Documentation short_help="Tabulates how the run that made a result converged."
          long_help="Tabulates how the run that made a result converged.">
        The table has the columns Steps and Residual, the estimated relative distance from the
        steady state. The residual is 1 until enough is known. It follows a live run as it goes.
      </Documentation>
      @ResultInput@
      @Status@
      <Hints>
        <ShowInMenu category="Microflow"/>
        <View type="XYChartView"/>
        <ChartDefaults x="Steps" series="Residual" log="y" x_title="Steps" y_title="Residual"/>
      </Hints>
    </ELBMSourceProxy>
  </ProxyGroup>
</ServerManagerConfiguration>
