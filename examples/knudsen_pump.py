"""One stage of an endless Knudsen pump, which moves gas with no moving part.

The walls warm along a narrow channel and cool along a wide one. Thermal creep is stronger in the
narrow one, so the gas flows towards its hot end.

Usage: ./dev python examples/knudsen_pump.py FOLDER
"""
import numpy
from paraview import simple
from vtkmodules.util.numpy_support import numpy_to_vtk
from vtkmodules.vtkCommonDataModel import vtkImageData

from common import output_folder, report, run, save_picture

folder = output_folder()
y, x = numpy.mgrid[:28, :64] + 0.5
narrow = abs(x - 32) < 16
arrays = {"Solid": abs(y - 14) > numpy.where(narrow, 4, 12),
          "WallTemperature": numpy.interp(x, [16, 48], [280, 320], period=64)}
stage = vtkImageData()
stage.SetDimensions(65, 29, 1)
for name, values in arrays.items():
    array = numpy_to_vtk(values.astype(float).ravel(), deep=True)
    array.SetName(name)
    stage.GetCellData().AddArray(array)
source = simple.PVTrivialProducer(WholeExtent=stage.GetExtent())
source.GetClientSideObject().SetOutput(stage)

flow = run(simple.ELBMSolver(Input=source, Scale=25e-9, WallTemperatureArray="WallTemperature",
                             Temperature=300, Drive="ThermalCreep", Ends="Periodic", Knudsen=0.5,
                             ReferenceLength=200e-9, Collision="Shakhov", Tolerance=1e-4))
report(flow, "MeanPressure", "MassFlowRate")
simple.SaveData(str(folder / "knudsen_pump.vti"), flow)
save_picture(flow, folder / "knudsen_pump.png")
