"""Data between the script and the pipeline, which may be split over MPI ranks."""
from typing import Any

import numpy
from paraview import servermanager, simple
from vtkmodules.util.numpy_support import vtk_to_numpy
from vtkmodules.vtkCommonDataModel import vtkImageData

from . import _proxies
from ._errors import Error


def _process() -> Any:
    return servermanager.vtkProcessModule.GetProcessModule()


def on_first_rank() -> bool:
    """Only under pvbatch --symmetric do the others run the script too."""
    return bool(_process().GetPartitionId() == 0)


def producer_of(image_or_table: Any) -> Any:
    """A source whose output is that data."""
    if servermanager.ActiveConnection.IsRemote():
        raise Error("Arrays cannot be sent to a remote server. Use files and proxies there.")
    is_image = image_or_table.IsA("vtkImageData")
    if _process().GetNumberOfLocalPartitions() == 1:
        proxy = _proxies.create("sources", "PVTrivialProducer")
        proxy.GetClientSideObject().SetOutput(image_or_table)
        if is_image:
            proxy.WholeExtent = image_or_table.GetExtent()
        return proxy
    # The other ranks need an empty output of the same type, which only this source gives them.
    proxy = _proxies.create(
        "sources", "ProgrammableSource", OutputDataSetType=image_or_table.GetClassName(),
        Script="if hasattr(self, 'kept'): self.GetOutputDataObject(0).ShallowCopy(self.kept)",
        ScriptRequestInformation=(
            "self.GetOutputInformation(0).Set(self.GetExecutive().WHOLE_EXTENT(), "
            f"{image_or_table.GetExtent()}, 6)" if is_image else ""))
    if on_first_rank():
        proxy.GetClientSideObject().kept = image_or_table
    return proxy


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
    for index in range(whole.GetCellData().GetNumberOfArrays()):
        model = whole.GetCellData().GetArray(index)
        array = model.NewInstance()
        array.SetName(model.GetName())
        array.SetNumberOfComponents(model.GetNumberOfComponents())
        array.CopyComponentNames(model)
        array.SetNumberOfTuples(whole.GetNumberOfCells())
        whole.GetCellData().AddArray(array)  # in the place of the model
        for piece in pieces:
            _cells(whole, array.GetName())[_place(piece)] = _cells(piece, array.GetName())
    return whole


def _place(image: Any) -> tuple[slice, ...]:
    """Its cells' indices along z, y and x. A result's extent starts at 0."""
    extent = image.GetExtent()
    return tuple(slice(extent[k], max(extent[k + 1], extent[k] + 1)) for k in (4, 2, 0))


def _cells(image: Any, name: str) -> Any:
    shape = [span.stop - span.start for span in _place(image)]
    return vtk_to_numpy(image.GetCellData().GetArray(name)).reshape(*shape, -1)
