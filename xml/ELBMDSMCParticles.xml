<ServerManagerConfiguration>
  <ProxyGroup name="filters">
    <ELBMSourceProxy name="ELBMDSMCParticles" class="vtkELBMDSMCParticles"
        label="ELBM DSMC Particles">
      <Documentation short_help="Draws DSMC particles from a seed."
          long_help="Draws DSMC particles from a seed.">
        Draws particles of equal weight, whose mean velocity and stress in each cell are the seed's
        own. The points have Velocity, and InternalEnergy in a molecular gas. ParticleWeight, in
        the field data, is the number of molecules that each stands for; in 2D per metre of depth.
        To run DSMC, save the seed itself as a SPARTA or dsmcFoam case.
      </Documentation>
      @ResultInput@
      @Sampling@
      @Status@
      <Hints>
        <ShowInMenu category="Microflow"/>
      </Hints>
    </ELBMSourceProxy>
  </ProxyGroup>
</ServerManagerConfiguration>
