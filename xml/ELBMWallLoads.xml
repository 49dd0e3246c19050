<ServerManagerConfiguration>
  <ProxyGroup name="filters">
    <ELBMSourceProxy name="ELBMWallLoads" class="vtkELBMWallLoads" label="ELBM Wall Loads">
      <Documentation short_help="Shows the traction and heat flux on the walls, and sums them for each body."
          long_help="Shows the traction and heat flux on the walls, and sums them for each body.">
        Walls is a surface with Traction (Pa, the pressure included), WallHeatFlux (into the wall)
        and Body, the row in the table. Bodies is that table, with Name, Force, Torque (about Centre),
        HeatFlow, Centre and Area. In 2D these are per metre of depth.
      </Documentation>
      @ResultInput@
      @Status@
      <OutputPort name="Walls" index="0"/>
      <OutputPort name="Bodies" index="1"/>
      <Hints>
        <ShowInMenu category="Microflow"/>
        <View type="SpreadSheetView" port="1"/>
      </Hints>
    </ELBMSourceProxy>
  </ProxyGroup>
</ServerManagerConfiguration>
