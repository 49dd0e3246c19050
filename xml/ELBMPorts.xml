<ServerManagerConfiguration>
  <ProxyGroup name="filters">
    <ELBMSourceProxy name="ELBMPorts" class="vtkELBMPorts" label="ELBM Ports">
      <Documentation short_help="Tabulates the flow through each port."
          long_help="Tabulates the flow through each port.">
        The table has a row for each port, with Name, MassFlowRate (into the device), Pressure,
        Area, Temperature, Ends, Centre and the outward Normal. Without Ports these are the two
        ends. In 2D, flows and areas are per metre of depth.
      </Documentation>
      @ResultInput@
      @Status@
      <Hints>
        <ShowInMenu category="Microflow"/>
        <View type="SpreadSheetView"/>
      </Hints>
    </ELBMSourceProxy>
  </ProxyGroup>
</ServerManagerConfiguration>
