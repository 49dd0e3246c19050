<ServerManagerConfiguration>
  <ProxyGroup name="writers">
    <ELBMWriterProxy name="ELBMSPARTAWriter" class="vtkELBMSPARTAWriter" label="ELBM SPARTA Writer"
        supports_parallel="1">
      <Documentation short_help="Writes a seed as a SPARTA case."
          long_help="Writes a seed as a SPARTA case.">
        Saving seed.sparta writes the particles there, and beside them the script in.seed and all
        that it reads. Run SPARTA in that folder with "-in in.seed".
      </Documentation>
      @ResultInput@
      <IntVectorProperty name="Form" label="Form"
          command="Set" initial_string="Form"
          number_of_elements="1" default_values="0">
        <EnumerationDomain name="enum">
          <Entry value="0" text="Particles"/>
          <Entry value="1" text="Cells"/>
        </EnumerationDomain>
        <Documentation>
          Particles writes every particle. Cells writes a row for each cell, from which SPARTA
          draws Maxwellians whatever the Distribution: a small file that keeps a molecule's
          internal energy, but has sampling noise and no viscous stress.
        </Documentation>
      </IntVectorProperty>
      @Sampling@
      @Export@
      @Status@
      <Hints>
        <WriterFactory extensions="sparta" file_description="SPARTA DSMC case"/>
      </Hints>
    </ELBMWriterProxy>
  </ProxyGroup>
</ServerManagerConfiguration>
