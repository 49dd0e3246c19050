"""A saved result."""
import os
from pathlib import Path
from typing import Any

from vtkmodules.vtkIOXML import vtkXMLImageDataReader, vtkXMLPImageDataReader

from . import _formats, _proxies
from ._errors import Error
from ._results import Flow
from ._stored import Stored
from ._text import AnyPath, native
from ._transfer import fetch, producer_of
from ._update import logged_errors, update

_READERS = {".vti": vtkXMLImageDataReader, ".pvti": vtkXMLPImageDataReader}


def flow_in(path: AnyPath) -> tuple[Flow, list[str]]:
    """With the warnings of its solve."""
    request = _formats.Request()
    image = _image_in(os.fsdecode(path), request)
    rate = _proxies.create("filters", "ELBMFlowRate", Input=producer_of(image))
    try:
        doubts = update(rate)
    except Error as error:
        raise Error(f"{os.fsdecode(path)} holds no usable result. {error}") from None
    flow = Flow(Stored.of(image), Stored.of(fetch(rate)))
    return flow, flow.summary.get("Warnings", "").splitlines() + request.warnings + doubts


def _image_in(path: str, request: _formats.Request) -> Any:
    """It is read where Flow.save writes, which under a server is on the client."""
    if _formats.sparta.is_run(Path(path)):
        try:
            return _formats.run_in(Path(os.fsdecode(native(path))), request)
        except _formats.Refusal as refusal:
            raise Error(str(refusal).removeprefix("Input = ")) from None
    kind = _READERS.get(os.path.splitext(path)[1].lower())
    if kind is None:
        raise Error(f"{path} names no kind of file that holds a flow. Give a .vti or a .pvti, or "
                    "SPARTA's .flow. A checkpoint goes to solve(), as CheckpointFile.")
    try:
        open(native(path), "rb").close()
    except OSError as error:
        raise Error(f"{path} could not be read. {error.strerror}. Check the path.") from None
    reader = kind()
    reader.SetFileName(native(path))
    with logged_errors() as errors:
        reader.Update()
    image = reader.GetOutput()
    if errors or image.GetNumberOfCells() == 0:
        raise Error(f"{path} could not be read. {(errors or ['It has no cells.'])[0]} "
                    "Save it again, with Flow.save or with DataMode = Binary.")
    if not image.GetFieldData().HasArray("ELBMFormat"):
        raise Error(f"{path} is an image, but no ELBM result. Give it to solve() as the Input.")
    return image
