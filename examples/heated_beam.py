"""The Knudsen force on a heated beam: the gas pushes it away from the cold substrate.

Usage: ./dev python examples/heated_beam.py FOLDER
"""
import elbm
import numpy

from common import output_folder, save_picture

folder = output_folder()
y, x = numpy.mgrid[:36, :64] + 0.5
beam = (abs(x - 32) < 12) & (y > 6) & (y < 10)

flow = elbm.solve(beam, Scale=0.5e-6, Gas="Nitrogen", Drive="HeatTransfer", Temperature=300,
                  WallTemperatureArray=numpy.where(beam, 320, 290), Knudsen=0.5,
                  ReferenceLength=3e-6, Tolerance=1e-4)
row = list(flow.bodies["Name"]).index("1")
print(f"Force = {flow.bodies['Force'][row, 1]:.5g}")  # N per m of the beam, upwards
print(f"HeatFlow = {flow.bodies['HeatFlow'][row]:.5g}")  # W per m, into it
flow.save(folder / "heated_beam.vti")
save_picture(flow.to_proxy(), folder / "heated_beam.png")
