"""Argon through a round nozzle, from an STL of the gas's volume that is drawn in micrometres.

Usage: ./dev python examples/nozzle.py FOLDER
"""
import elbm
from paraview import simple

from common import output_folder, report, save_picture

folder = output_folder()
# The outline starts and ends on the axis, so the turned surface has a cap at each end.
outline = [(0, 0), (0, 4), (3, 4), (7, 2), (9, 2), (13, 4), (16, 4), (16, 0)]
line = simple.PolyLineSource(Points=[value for x, r in outline for value in (x, r, 0)])
turned = simple.RotationalExtrusion(Input=line, RotationAxis=[1, 0, 0], Resolution=48, Capping=0)
simple.SaveData(str(folder / "nozzle.stl"), simple.Triangulate(Input=turned))

flow = elbm.solve(folder / "nozzle.stl", GasIs="Inside", Scale=1e-6, Resolution=16,
                  ReferenceLength=4e-6, Knudsen=0.01, PressureRatio=1.003, Model="ELBGK",
                  Tolerance=1e-4)
report(flow, "Porosity", "MassFlowRate")
flow.save(folder / "nozzle.vti")
half = simple.ExtractSubset(Input=flow.to_proxy(), VOI=[0, 32, 0, 16, 0, 8])
save_picture(half, folder / "nozzle.png", turn=-25)
