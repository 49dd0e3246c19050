"""One stage of an endless Knudsen pump, which moves gas with no moving part.

The walls warm along a narrow channel and cool along a wide one. Thermal creep is stronger in the
narrow one, so the gas flows towards its hot end. The pump curve is that of a stage between two
vessels, against a rising pressure at its outlet.

Usage: ./dev python examples/knudsen_pump.py FOLDER
"""
import elbm
import numpy
from matplotlib.figure import Figure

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

# The stage starts at the cold mouth of its narrow channel.
stage = dict(Scale=25e-9, WallTemperatureArray=numpy.roll(warmth, -16, 1), Temperature=300,
             Drive="PressureAndCreep", Ends="Vessels", InletPressure=flow.summary["MeanPressure"],
             Collision="Shakhov", Tolerance=1e-3)
loads = numpy.linspace(0, 2000, 3)
rates = [elbm.solve(numpy.roll(solid, -16, 1), OutletPressure=stage["InletPressure"] + load,
                    **stage).summary["MassFlowRate"] for load in loads]
print(f"The flow stops at {numpy.interp(0, rates[::-1], loads[::-1]):.0f} Pa")

figure = Figure(figsize=(5.5, 3.8), layout="tight")
axes = figure.subplots()
axes.plot(loads, rates, "o-")
axes.axhline(0, color="k", linewidth=0.8)
axes.set(xlabel="Outlet less inlet pressure (Pa)", ylabel="Mass flow (kg/s per m of depth)")
axes.grid(alpha=0.3)
figure.savefig(folder / "pump_curve.png", dpi=130)
