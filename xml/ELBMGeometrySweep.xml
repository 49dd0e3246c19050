<ServerManagerConfiguration>
  <ProxyGroup name="filters">
    <ELBMCaseProxy name="ELBMGeometrySweep" class="vtkELBMGeometrySweep" label="ELBM Geometry Sweep">
      <Documentation short_help="Tabulates a geometry's permeability and Q against the Knudsen number."
          long_help="Tabulates a geometry's permeability and Q against the Knudsen number.">
        Runs ELBM Solver at a range of Knudsen numbers. The table is that of ELBM Knudsen Sweep. Its
        apparent Permeability, which is based on the superficial velocity, against the inverse of
        MeanPressure is the Klinkenberg curve. The field data has that curve's limits, whatever the
        range: IntrinsicPermeability k0 in m^2 and KlinkenbergFactor b in Pa, for k = k0 (1 + b / p),
        and KnudsenDiffusivity in m^2/s, the limit of k p / mu.
      </Documentation>
      @Summary@
      @Sweep@
      @Geometry@
      @Case@
      @Status@
      <Hints>
        <ShowInMenu category="Microflow"/>
        <View type="XYChartView"/>
        <ChartDefaults x="Knudsen" series="Q" circles="Q" log="x"
            x_title="Knudsen number" y_title="Reduced flow rate Q"/>
      </Hints>
    </ELBMCaseProxy>
  </ProxyGroup>
</ServerManagerConfiguration>
