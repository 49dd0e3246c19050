<ServerManagerConfiguration>
  <ProxyGroup name="filters">
    <ELBMSourceProxy name="ELBMKnudsen" class="vtkELBMKnudsen" label="ELBM Knudsen">
      <Documentation short_help="Adds the mean free path and local Knudsen numbers."
          long_help="Adds the mean free path and local Knudsen numbers.">
        Adds the cell arrays MeanFreePath (mu sqrt(2RT) / p), LocalKnudsen (that over the gap),
        GradientKnudsen (that over the shortest length on which the flow changes) and Regime: 0
        continuum, 1 slip (from Kn 0.001), 2 transition (from 0.1), 3 free molecular (from 10).
        In your own geometry the gap is the local one: the diameter of the ball of gas that holds
        the cell and spans the passage.
      </Documentation>
      @ResultInput@
      @Status@
      <Hints>
        <ShowInMenu category="Microflow"/>
      </Hints>
    </ELBMSourceProxy>
  </ProxyGroup>
</ServerManagerConfiguration>
