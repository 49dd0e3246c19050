"""Series, groups and pieces of results, for test_contracts.py. Run under pvbatch, it prints what
the filters make of them."""
import json
import sys
from pathlib import Path

import numpy
from paraview import servermanager, simple
from vtkmodules.vtkIOXML import vtkXMLImageDataWriter

from geometry_support import box, image, solver, stl
from support import output, save, source

# The length and the gap, in pixels, and the size of a pixel. A later step is larger, then smaller.
SLITS = [(12, 6, 1), (16, 9, 2), (8, 4, 3)]
VALVE_GAPS = [1, 2, 0.5]


def slit(length, gap):
    mask = numpy.full((gap + 2, length), 255, numpy.uint8)
    mask[1:-1] = 0
    return mask


def write_inputs(folder):
    for step, (length, gap, pixel) in enumerate(SLITS):
        writer = vtkXMLImageDataWriter()
        writer.SetInputData(output(image(slit(length, gap), spacing=[pixel] * 3)))
        writer.SetFileName(str(folder / f"slit_{step}.vti"))
        writer.SetDataModeToAscii()
        writer.Write()
    for step, gap in enumerate(VALVE_GAPS):
        stl(folder / f"valve_{step}.stl", box((0, 0, 0), (4, gap, 2)))


def series(folder, pattern):
    return simple.OpenDataFile([str(path) for path in sorted(folder.glob(pattern))])


def crop(flow, x=None, y=None, z=None, **more):
    flow.UpdatePipeline()
    whole = flow.GetDataInformation().GetExtent()
    return simple.ExtractSubset(
        Input=flow, VOI=[*(x or whole[:2]), *(y or whole[2:4]), *(z or whole[4:])], **more)


def figures(table):
    data = table.GetFieldData()
    arrays = (data.GetArray(k) for k in range(data.GetNumberOfArrays()))
    return {array.GetName(): array.GetTuple1(0) for array in arrays
            if array and array.GetNumberOfTuples() == 1}


def blocks(group):
    leaf = group.NewIterator()
    found = []
    while not leaf.IsDoneWithTraversal():
        found.append(leaf.GetCurrentDataObject())
        leaf.GoToNextItem()
    return found


def report(folder):
    """What must not depend on the number of ranks."""
    def rates(proxy, time=0):
        rate = simple.ELBMFlowRate(Input=proxy)
        rate.UpdatePipeline(time)
        data = rate.GetClientSideObject().GetOutputDataObject(0)
        tables = blocks(data) if data.IsA("vtkCompositeDataSet") else [data]
        names = ("Q", "Porosity", "Length", "Height", "InletPressure", "Knudsen")
        return [str(rate.Status), str(rate.Warnings),
                [f"{figures(table).get(name, 0):.5g}" for table in tables for name in names]]

    found = {}
    for name, pattern in (("slit", "slit_*.vti"), ("valve", "valve_*.stl")):
        flow = simple.ELBMKnudsen(Input=solver(series(folder, pattern), Resolution=4))
        found[name] = [rates(flow, time) for time in range(3)]
    flows = [source(registrationName=f"flow{cells}", Resolution=cells) for cells in (10, 6)]
    found["piece"] = rates(crop(flows[0], x=(3, 17), y=(0, 7)))
    group = simple.GroupDatasets(Input=flows)
    found["group"] = rates(simple.ELBMKnudsen(Input=group))
    wavelet = simple.Wavelet(registrationName="waves")
    found["unfit"] = rates(simple.GroupDatasets(Input=[wavelet, flows[0]]))
    found["file"] = rates(simple.OpenDataFile(str(folder / "group.vtm")))
    ranks = servermanager.vtkProcessModule.GetProcessModule().GetNumberOfLocalPartitions()
    found["saves"] = [save(folder / f"on{ranks}" / "seed.sparta", each, CellSize=50)
                      for each in (group, simple.GroupDatasets(Input=flows[:1]))]
    return found


if __name__ == "__main__":
    Path(sys.argv[1], "report.json").write_text(json.dumps(report(Path(sys.argv[1]))))
