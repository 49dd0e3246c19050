<ServerManagerConfiguration>
  <ProxyGroup name="sources">
    <ELBMCaseProxy name="ELBMKnudsenSweep" class="vtkELBMKnudsenSweep" label="ELBM Knudsen Sweep">
      <Documentation short_help="Tabulates the flow rate Q against the Knudsen number."
          long_help="Tabulates the flow rate Q against the Knudsen number.">
        Solves the case at a range of Knudsen numbers. The table has Knudsen, the solved Q, and two
        curves for endless plates: QAsymptotic, Cercignani's expansion for small Kn and diffuse
        walls, and QReference, the linearised BGK equation at the same accommodation.
      </Documentation>
      @Summary@
      @Sweep@
      @Shape@
      @Case@
      @Status@
      <Hints>
        <ShowInMenu category="Microflow"/>
        <View type="XYChartView"/>
        <ChartDefaults x="Knudsen" series="Q" circles="Q" plates="QReference" log="x"
            x_title="Knudsen number" y_title="Reduced flow rate Q"/>
      </Hints>
    </ELBMCaseProxy>
  </ProxyGroup>
</ServerManagerConfiguration>
