<ServerManagerConfiguration>
  <ProxyGroup name="filters">
    <ELBMCaseProxy name="ELBMSolver" class="vtkELBMSolver" label="ELBM Solver">
      <Documentation short_help="Solves for the flow of a gas in a drawing, a scan or a closed surface."
          long_help="Solves for the flow of a gas in a drawing, a scan or a closed surface.">
        The solver of ELBM Source, on your own geometry: a 2D or 3D image, or a closed surface with
        the gas inside or outside. Set Scale first, and press Estimate to see the
        size of the run. The output is an image in metres, like that of
        ELBM Source, in which the solid cells are hidden. Sealed pockets of gas are made solid.
      </Documentation>
      @Summary@
      @Geometry@
      @Case@
      @Motion@
      @LongRun@
      @Status@
      <Hints>
        <ShowInMenu category="Microflow"/>
        <LiveSource interval="20"/>
      </Hints>
    </ELBMCaseProxy>
  </ProxyGroup>
</ServerManagerConfiguration>
