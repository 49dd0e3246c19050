"""Argon through a micro-channel: the flow, its flow rate, Knudsen numbers and a DSMC seed.

Usage: ./dev python examples/channel.py FOLDER
"""
import sys
from pathlib import Path

from paraview import servermanager, simple

from common import show_speed

folder = Path(sys.argv[1] if len(sys.argv) > 1 else ".")
folder.mkdir(parents=True, exist_ok=True)

flow = simple.ELBMSource(Gas="Argon", Height=2e-6, Length=12e-6, Resolution=30,
                         Conditions="Pressures", InletPressure=2.2e5, OutletPressure=2e5)
flow.UpdatePipeline()
if str(flow.Status):  # pvpython raises nothing when a source fails
    sys.exit(str(flow.Status))

summary = servermanager.Fetch(simple.ELBMFlowRate(Input=flow)).GetFieldData()
for name, unit in (("Knudsen", ""), ("Q", ""), ("MassFlowRate", " kg/s per metre of depth")):
    print(f"{name} = {summary.GetArray(name).GetValue(0):.5g}{unit}")

seed = simple.ELBMDSMCSeed(Input=simple.ELBMKnudsen(Input=flow))
simple.SaveData(str(folder / "channel.vti"), seed)

view = show_speed(flow, [1200, 380])
simple.SetProperties(view, CameraParallelScale=2e-6,
                     CameraFocalPoint=[6e-6, 0.3e-6, 0], CameraPosition=[6e-6, 0.3e-6, 3e-5])
simple.SaveScreenshot(str(folder / "channel.png"), view)
