<ServerManagerConfiguration>
  <ProxyGroup name="sources">
    <ELBMSourceProxy name="ELBMKnudsenSweep" class="vtkELBMKnudsenSweep" label="ELBM Knudsen Sweep">
      <Documentation short_help="Tabulates the flow rate Q against the Knudsen number."
          long_help="Tabulates the flow rate Q against the Knudsen number.">
        Solves the case at a range of Knudsen numbers. The table has Knudsen, the solved Q, and two
        curves for endless plates: QAsymptotic, Cercignani's expansion for small Kn and diffuse
        walls, and QReference, the linearised BGK equation at the same accommodation.
      </Documentation>
      @Sweep@
      @Shape@
      @Case@
      @Status@
      <Hints>
        <ShowInMenu category="Microflow"/>
      </Hints>
    </ELBMSourceProxy>
  </ProxyGroup>
</ServerManagerConfiguration>
