<ServerManagerConfiguration>
  <ProxyGroup name="sources">
    <ELBMSourceProxy name="ELBMKnudsenSweep" class="vtkELBMKnudsenSweep" label="ELBM Knudsen Sweep">
      <Documentation short_help="Tabulates the flow rate Q against the Knudsen number."
          long_help="Tabulates the flow rate Q against the Knudsen number.">
        Solves the case at a range of Knudsen numbers. The table has Knudsen, the solved Q, and two
        curves for endless plates: QAsymptotic, Cercignani's expansion for small Kn and diffuse
        walls, and QReference, the linearised BGK equation at the same accommodation.
      </Documentation>
      <DoubleVectorProperty name="KnudsenRange" label="Knudsen Range" command="SetKnudsenRange"
          number_of_elements="2" default_values="0.01 10">
        <Documentation>The least and the greatest Knudsen number.</Documentation>
      </DoubleVectorProperty>
      <IntVectorProperty name="Samples" command="SetSamples"
          number_of_elements="1" default_values="13">
        <Documentation>The number of Knudsen numbers, evenly spaced in their logarithm.</Documentation>
      </IntVectorProperty>
      @Case@
      @Status@
      <Hints>
        <ShowInMenu category="Microflow"/>
      </Hints>
    </ELBMSourceProxy>
  </ProxyGroup>
</ServerManagerConfiguration>
