"""What the pvpython tests share."""
import sys
import unittest

from paraview import servermanager, simple
from vtkmodules.util.numpy_support import vtk_to_numpy

QUICK = dict(Model="ELBGK", Resolution=10, Length=4e-6, Knudsen=0.02, PressureRatio=1.001,
             Threads=1)


def source(**properties):
    return simple.ELBMSource(**{**QUICK, **properties})


def output(proxy):
    proxy.UpdatePipeline()
    return proxy.GetClientSideObject().GetOutputDataObject(0)


def status(proxy):
    proxy.UpdatePipeline()
    return str(proxy.Status)


def cells(proxy, name):
    return vtk_to_numpy(output(proxy).GetCellData().GetArray(name)).copy()


def column(proxy, name):
    return vtk_to_numpy(output(proxy).GetColumnByName(name)).copy()


def field(proxy, name):
    return servermanager.Fetch(proxy).GetFieldData().GetAbstractArray(name).GetValue(0)


def edited(proxy, script):
    """A copy of the proxy's image, changed by a script that sees it as `image`."""
    image = output(proxy).NewInstance()
    image.DeepCopy(output(proxy))
    script(image)
    producer = simple.PVTrivialProducer()
    producer.GetClientSideObject().SetOutput(image)
    producer.WholeExtent = image.GetExtent()
    return producer


def save(path, proxy, **properties):
    """Saves as SaveData does, and returns the Status and the Warnings."""
    writer = simple.CreateWriter(str(path), proxy, **properties)
    writer.UpdatePipeline()
    return str(writer.Status), str(writer.Warnings)


def main():
    result = unittest.main(argv=sys.argv[:1], exit=False, verbosity=2).result
    if result.skipped and len(result.skipped) >= result.testsRun:
        sys.exit(77)
    sys.exit(0 if result.wasSuccessful() else 1)
