<ServerManagerConfiguration>
  <ProxyGroup name="writers">
    <ELBMWriterProxy name="ELBMFoamWriter" class="vtkELBMFoamWriter" label="ELBM Foam Writer"
        supports_parallel="1">
      <Documentation short_help="Writes a seed as a dsmcFoam case."
          long_help="Writes a seed as a dsmcFoam case.">
        Saving case.foam writes a whole case into its folder. Run blockMesh there, then dsmcFoam.
        dsmcFoam has no pressure boundary and no body force, so those drives are left out, with a
        warning.
      </Documentation>
      @ResultInput@
      @Sampling@
      @Export@
      @Status@
      <Hints>
        <WriterFactory extensions="foam" file_description="dsmcFoam case"/>
      </Hints>
    </ELBMWriterProxy>
  </ProxyGroup>
</ServerManagerConfiguration>
