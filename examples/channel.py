"""Argon through a micro-channel: the flow, its flow rate, Knudsen numbers and a DSMC seed.

Usage: ./dev python examples/channel.py FOLDER
"""
import elbm
from paraview import simple

from common import assign, output_folder, show_speed

folder = output_folder()
flow = elbm.solve(Gas="Argon", Height=2e-6, Length=12e-6, Resolution=30,
                  Conditions="Pressures", InletPressure=2.2e5, OutletPressure=2e5)
for name, unit in (("Knudsen", ""), ("Q", ""), ("MassFlowRate", " kg/s per metre of depth")):
    print(f"{name} = {flow.summary[name]:.5g}{unit}")

seed = elbm.run(simple.ELBMDSMCSeed(Input=simple.ELBMKnudsen(Input=flow.to_proxy())))
simple.SaveData(str(folder / "channel.vti"), seed)

view = show_speed(seed, [1200, 380])
assign(view, CameraParallelScale=2e-6,
       CameraFocalPoint=[6e-6, 0.3e-6, 0], CameraPosition=[6e-6, 0.3e-6, 3e-5])
simple.SaveScreenshot(str(folder / "channel.png"), view)
