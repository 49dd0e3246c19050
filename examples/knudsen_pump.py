"""One stage of an endless Knudsen pump, which moves gas with no moving part.

The walls warm along a narrow channel and cool along a wide one. Thermal creep is stronger in the
narrow one, so the gas flows towards its hot end.

Usage: ./dev python examples/knudsen_pump.py FOLDER
"""
import elbm
import numpy

from common import output_folder, report, save_picture

folder = output_folder()
y, x = numpy.mgrid[:28, :64] + 0.5
solid = abs(y - 14) > numpy.where(abs(x - 32) < 16, 4, 12)
warmth = numpy.interp(x, [16, 48], [280, 320], period=64)

flow = elbm.solve(solid, Scale=25e-9, WallTemperatureArray=warmth, Temperature=300,
                  Drive="ThermalCreep", Ends="Periodic", Knudsen=0.5, ReferenceLength=200e-9,
                  Collision="Shakhov", Tolerance=1e-4)
report(flow, "MeanPressure", "MassFlowRate")
flow.save(folder / "knudsen_pump.vti")
save_picture(flow.to_proxy(), folder / "knudsen_pump.png")
