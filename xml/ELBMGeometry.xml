<ServerManagerConfiguration>
  <ProxyGroup name="filters">
    <ELBMSourceProxy name="ELBMGeometry" class="vtkELBMGeometry" label="ELBM Geometry">
      <Documentation short_help="Shows the cells and the numbered openings, without solving."
          long_help="Shows the cells and the numbered openings, without solving.">
        The cells that ELBM Solver would make of the input, as an image in metres with the solids
        hidden. The array Opening numbers the places that a port could take, and Port those that
        the ports do take, in their order. Summary lists the openings.
      </Documentation>
      <ELBMSummaryProperty name="Summary" label="Summary" command="GetSummary"
          information_only="1" number_of_elements="1" default_values="" panel_visibility="default"
          si_class="vtkSIStringVectorProperty">
        <SimpleStringInformationHelper/>
        <Documentation>
          Each opening's number, its centre in the input's units, its area, and the port that
          takes it.
        </Documentation>
        <Hints>
          <Widget type="one_liner_wrapped"/>
        </Hints>
      </ELBMSummaryProperty>
      @Geometry@
      @Ports@
      @Status@
      <Hints>
        <ShowInMenu category="Microflow"/>
      </Hints>
    </ELBMSourceProxy>
  </ProxyGroup>
</ServerManagerConfiguration>
