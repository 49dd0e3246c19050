<ServerManagerConfiguration>
  <ProxyGroup name="filters">
    <ELBMSourceProxy name="ELBMDSMCSeed" class="vtkELBMDSMCSeed" label="ELBM DSMC Seed">
      <Documentation short_help="Adds the velocity distribution from which DSMC can start."
          long_help="Adds the velocity distribution from which DSMC can start.">
        Adds each cell's anisotropic Gaussian: NumberDensity, SeedCovariance (P / rho) and
        SeedPrecision, its inverse. Where P is not positive definite, its viscous part is scaled
        down and SeedLimited is 1.
      </Documentation>
      @ResultInput@
      @Status@
      <Hints>
        <ShowInMenu category="Microflow"/>
      </Hints>
    </ELBMSourceProxy>
  </ProxyGroup>
</ServerManagerConfiguration>
