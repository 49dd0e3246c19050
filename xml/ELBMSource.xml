<ServerManagerConfiguration>
  <ProxyGroup name="sources">
    <ELBMCaseProxy name="ELBMSource" class="vtkELBMSource" label="ELBM Source">
      <Documentation short_help="Solves for the flow of a gas in a micro-channel, duct, tube or cavity."
          long_help="Solves for the flow of a gas in a micro-channel, duct, tube or cavity.">
        Solves for the flow of a gas by the entropic lattice Boltzmann method. Every quantity is in
        SI. The output is an image with the cell arrays Density, Velocity, Pressure, Temperature,
        PressureTensor and Solid, and from the thermal models HeatFlux. Its field data holds
        Converged, Steps, Residual, Model and all that the Microflow filters need. For a long run,
        read the Summary first, then switch on Live and name a Checkpoint File.
      </Documentation>
      @Summary@
      @Shape@
      @Case@
      @LongRun@
      @Status@
      <Hints>
        <ShowInMenu category="Microflow"/>
        <LiveSource interval="20"/>
      </Hints>
    </ELBMCaseProxy>
  </ProxyGroup>
</ServerManagerConfiguration>
