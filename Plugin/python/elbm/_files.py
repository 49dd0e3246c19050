"""Geometry from files."""
import os
from pathlib import Path
from typing import Any

import numpy
import paraview
from paraview import servermanager

from . import _proxies
from ._errors import Error
from ._text import native
from ._update import logged_errors


def is_picture(path: Path) -> bool:
    return path.suffix.lower() in (".bmp", ".gif", ".jpeg", ".jpg", ".png", ".tif", ".tiff")


def pixels_of(path: Path) -> Any:
    """The picture, upright and indexed [page, y, x, component].

    ParaView's own readers differ in which way is up, and end the process on a damaged file.
    """
    from PIL import Image, ImageOps, ImageSequence

    def upright(page: Any) -> Any:
        page = ImageOps.exif_transpose(page)
        grey = page.getbands() in (("1",), ("L",), ("I",), ("F",))
        plain = grey and "transparency" not in page.info
        return numpy.atleast_3d(numpy.asarray(page if plain else page.convert("RGBA")))[::-1]

    name = os.fsdecode(native(path))
    try:
        with Image.open(name) as picture:
            # The further frames of other formats are previews or an animation.
            pages = ImageSequence.Iterator(picture) if picture.format == "TIFF" else [picture]
            return numpy.stack([upright(page) for page in pages])
    except Exception as error:  # Pillow raises many kinds
        raise _unreadable(path, f"{error}.") from None


def reader_of(path: Path) -> Any:
    """The reader that OpenDataFile would pick."""
    session = _proxies.connection().Session
    factory = servermanager.vtkSMProxyManager.GetProxyManager().GetReaderFactory()
    if factory.GetNumberOfRegisteredPrototypes() == 0:
        factory.UpdateAvailableReaders()
    if not factory.TestFileReadability(native(path), session):
        raise _unreadable(path, "It is missing, or may not be opened"
                          + (" on the server." if _proxies.is_remote() else "."))
    if not factory.CanReadFile(native(path), session):
        raise Error(f"Input = {path} is of no kind that ParaView reads. Give an image or a "
                    "surface, such as a PNG, a TIFF or an STL.")
    prototype = servermanager.ProxyManager().GetPrototypeProxy(factory.GetReaderGroup(),
                                                               factory.GetReaderName())
    reader = _proxies.blank("sources", paraview.make_name_valid(prototype.GetXMLLabel()))
    key = servermanager.vtkSMCoreUtilities.GetFileNameProperty(prototype)
    with logged_errors() as errors:
        _proxies.initialise(reader, {key: path}).UpdatePipeline()
    if errors:
        raise _unreadable(path, errors[0])
    return reader


def _unreadable(path: Path, cause: str) -> Error:
    return Error(f"Input = {path} could not be read. {cause} Check the path, or save it again.")
