"""Geometry from files: which process reads them, and with what."""
import os
from collections.abc import Iterator
from contextlib import contextmanager
from pathlib import Path
from typing import Any

import paraview
from paraview import servermanager

from . import _formats, _proxies
from ._errors import Error
from ._formats.surfaces import decimal_points
from ._text import native
from ._update import logged_errors


def paths_in(geometry: Any) -> list[Path]:
    """Those of a path or of a list of paths; none of anything else."""
    given = geometry if isinstance(geometry, (list, tuple)) else [geometry]
    if not all(isinstance(each, (str, bytes, os.PathLike)) for each in given):
        return []
    return [Path(os.fsdecode(native(each))) for each in given]


@contextmanager
def refusals_as_errors() -> Iterator[None]:
    try:
        yield
    except _formats.Refusal as refusal:
        raise Error(f"{'' if refusal.named else 'Input cannot be solved. '}{refusal}") from None


def source_of(paths: list[Path], request: _formats.Request) -> Any:
    """A Scan that was read in this process, or else a reader."""
    if _proxies.is_remote():
        here = all(map(_formats.is_picture, paths))
        ours = len(paths) > 1 or not paths[0].suffix or _formats.is_known(paths[0])
    else:
        paths = _formats.files_of(paths, request)
        here = any(map(_formats.is_scan, paths))
        ours = len(paths) > 1 or _formats.is_surface(paths[0])
    if here:
        return _formats.scan_in(_formats.files_of(paths, request), request)
    if ours:
        return _proxies.create("sources", "ELBMReader", FileNames=list(map(native, paths)))
    return _paraviews_reader(paths[0])


def _paraviews_reader(path: Path) -> Any:
    """The one that OpenDataFile would pick."""
    session = _proxies.connection().Session
    factory = servermanager.vtkSMProxyManager.GetProxyManager().GetReaderFactory()
    if factory.GetNumberOfRegisteredPrototypes() == 0:
        factory.UpdateAvailableReaders()
    if not factory.TestFileReadability(native(path), session):
        raise _unreadable(path, "It is missing, or may not be opened"
                          + (" on the server." if _proxies.is_remote() else "."))
    if not factory.CanReadFile(native(path), session):
        raise Error(f"Input = {path} is of no kind that ParaView reads, or its head is damaged. "
                    "Give an image or a surface, such as a PNG, a TIFF, a .npy, a .raw or an STL.")
    prototype = servermanager.ProxyManager().GetPrototypeProxy(factory.GetReaderGroup(),
                                                               factory.GetReaderName())
    reader = _proxies.blank("sources", paraview.make_name_valid(prototype.GetXMLLabel()))
    key = servermanager.vtkSMCoreUtilities.GetFileNameProperty(prototype)
    # The reader of .vtk files only warns when the data ends early, and goes on.
    with (logged_errors() as errors, logged_errors("WarningEvent") as doubts,
          decimal_points()):
        _proxies.initialise(reader, {key: path}).UpdatePipeline()
    errors += [each for each in doubts if "Error reading" in each]
    if errors:
        raise _unreadable(path, errors[0])
    return reader


def _unreadable(path: Path, cause: str) -> Error:
    return Error(f"Input = {path} could not be read. {cause} Check the path, or save it again.")
