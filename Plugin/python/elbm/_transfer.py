"""Data between the script and the pipeline, which may be on a server or split over MPI ranks."""
from typing import Any

import numpy
from paraview import servermanager, simple
from vtkmodules.util.numpy_support import vtk_to_numpy
from vtkmodules.vtkCommonDataModel import vtkDataObject, vtkImageData

from . import _proxies
from ._errors import Error
from ._saving import xml_of

# Bytes of data. ParaView's panel can show a source's whole text, and is slow on a longer one.
_MOST_IN_A_STATE = 4 << 20
# Characters. A text goes to the server in one message.
_MOST_TO_A_SERVER = 256 << 20


def _process() -> Any:
    return servermanager.vtkProcessModule.GetProcessModule()


def on_first_rank() -> bool:
    """Only under pvbatch --symmetric do the others run the script too."""
    return bool(_process().GetPartitionId() == 0)


def producer_of(image_or_table: Any) -> Any:
    """A source whose output is that data."""
    if _proxies.is_remote():
        return _as_text(image_or_table)
    if _process().GetNumberOfLocalPartitions() > 1:
        return _keeping(image_or_table)
    proxy = _proxies.create("sources", "PVTrivialProducer")
    proxy.GetClientSideObject().SetOutput(image_or_table)
    if image_or_table.IsA("vtkImageData"):
        proxy.WholeExtent = image_or_table.GetExtent()
    return proxy


def lasting_producer_of(image_or_table: Any) -> tuple[Any, list[str]]:
    """One that a saved state brings back, or else a warning."""
    size = image_or_table.GetActualMemorySize() << 10
    if size <= _MOST_IN_A_STATE or _proxies.is_remote() or image_or_table.IsA("vtkTable"):
        return _as_text(image_or_table), []
    return _keeping(image_or_table), [
        f"A saved state will not hold this result of {size / 1e6:.1f} MB. For a state, save the "
        "result as a .vti and open that in place of to_proxy()."]


def _keeping(data: Any) -> Any:
    """The other ranks need an empty output of the same type, which a trivial producer lacks."""
    bare = data.NewInstance()
    if data.IsA("vtkImageData"):
        bare.CopyStructure(data)
    proxy = _proxies.blank("sources", "ELBMStoredData")
    proxy.GetClientSideObject().GetInformation().Set(vtkDataObject.DATA_OBJECT(), data)
    return _proxies.initialise(proxy, {"Text": xml_of(bare)})


def _as_text(data: Any) -> Any:
    text = xml_of(data)
    if len(text) > _MOST_TO_A_SERVER:
        raise Error(f"The data takes {len(text) / 1e6:.0f} MB, which is too much to send to the "
                    "server. Save it as a .vti there, and open that.")
    return _proxies.create("sources", "ELBMStoredData", Text=text)


def fetch(proxy: Any) -> Any:
    """The whole output of a proxy that is up to date. It outlives the proxy."""
    pieces = simple.FetchData(proxy, GatherOnAllRanks=_process().GetSymmetricMPIMode(),
                              SkipEmptyDataSets=1)
    first = pieces[min(pieces)]  # which has all the rows of a table
    if first.IsA("vtkStructuredPoints"):  # as an image arrives from another process
        return _joined(list(pieces.values()), proxy.GetDataInformation())
    whole = first.NewInstance()
    whole.ShallowCopy(first)
    return whole


def _joined(pieces: list[Any], information: Any) -> Any:
    whole = vtkImageData()
    whole.ShallowCopy(pieces[0])
    counts = numpy.max([piece.GetExtent()[1::2] for piece in pieces], axis=0)
    whole.SetExtent(0, counts[0], 0, counts[1], 0, counts[2])
    # The pieces' own spacing and origin have only six digits left.
    sizes = [whole.GetFieldData().GetArray(name).GetValue(0)
             for name in ("Length", "Height", "Width")]
    spacing = numpy.array([size / count if count else sizes[1] / counts[1]
                           for size, count in zip(sizes, counts)])
    whole.SetSpacing(spacing)
    if information.GetNumberOfCells() > 0:  # in symmetric mode it tells of this rank's alone
        whole.SetOrigin(information.GetBounds()[::2] - spacing * information.GetExtent()[::2])
    for group, count in (("CellData", whole.GetNumberOfCells()),
                         ("PointData", whole.GetNumberOfPoints())):
        arrays = getattr(whole, f"Get{group}")()
        for model in [arrays.GetArray(index) for index in range(arrays.GetNumberOfArrays())]:
            name = model.GetName()
            array = model.NewInstance()
            array.SetName(name)
            array.SetNumberOfComponents(model.GetNumberOfComponents())
            array.CopyComponentNames(model)
            array.SetNumberOfTuples(count)
            arrays.AddArray(array)  # in the place of the model
            for piece in pieces:
                _values(whole, group, name)[_place(piece, group)] = _values(piece, group, name)
    return whole


def _place(image: Any, group: str) -> tuple[slice, ...]:
    """The indices of its cells or points along z, y and x. A result's extent starts at 0."""
    extent, more = image.GetExtent(), group == "PointData"
    return tuple(slice(extent[k], max(extent[k + 1] + more, extent[k] + 1)) for k in (4, 2, 0))


def _values(image: Any, group: str, name: str) -> Any:
    shape = [span.stop - span.start for span in _place(image, group)]
    return vtk_to_numpy(getattr(image, f"Get{group}")().GetArray(name)).reshape(*shape, -1)
