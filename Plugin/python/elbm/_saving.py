"""Files that are written whole or not at all."""
import contextlib
import csv
import errno
import io
import os
import secrets
import shutil
from typing import Any

from vtkmodules.vtkIOXML import vtkXMLImageDataWriter, vtkXMLTableWriter

from ._errors import Error
from ._stored import Arrays
from ._text import AnyPath, native


def suffix_of(path: AnyPath, *known: str) -> str:
    suffix = os.path.splitext(os.fsdecode(path))[1].lower()
    if suffix not in known:
        raise Error(f"{os.fsdecode(path)} names no kind of file that holds this result. End it in "
                    f"{' or '.join(known)}.")
    return suffix


def xml_of(data: Any) -> str:
    """An image as a .vti, or a table as a .vtt. VTK's own writing of a file tells no cause."""
    writer = vtkXMLImageDataWriter() if data.IsA("vtkImageData") else vtkXMLTableWriter()
    writer.SetInputData(data)
    writer.SetDataModeToBinary()  # ParaView 5.11 may fail to read the appended mode
    writer.SetHeaderTypeToUInt64()
    writer.WriteToOutputStringOn()
    if not writer.Write():
        raise Error("The result could not be encoded. Close other programs to free memory.")
    return str(writer.GetOutputString())


def csv_of(columns: Arrays) -> str:
    """Each number reads back exactly. Components are named as by ParaView: Padding:0, ..."""
    plain = {name if values.ndim == 1 else f"{name}:{index}": component.tolist()
             for name, values in columns.items()
             for index, component in enumerate(values.reshape(len(values), -1).T)}
    text = io.StringIO()
    csv.writer(text, lineterminator="\n").writerows([list(plain), *zip(*plain.values())])
    return text.getvalue()


def write(path: AnyPath, text: str) -> None:
    target = os.path.realpath(native(path))  # so that a link stays one
    try:
        if os.path.exists(target) and not os.path.isfile(target):  # such as a pipe
            with open(target, "wb") as file:
                file.write(text.encode())
        else:
            _replace(target, text.encode())
    except OSError as error:
        raise Error(f"{os.fsdecode(path)} could not be written. {error.strerror}. Any earlier file "
                    "is as it was. Check the folder and the disk, and save again.") from None


def _replace(target: bytes, content: bytes) -> None:
    earlier = os.path.exists(target)
    if earlier and not os.access(target, os.W_OK):
        raise OSError(errno.EACCES, os.strerror(errno.EACCES))
    staged = os.path.join(os.path.dirname(target), f".elbm-{secrets.token_hex(6)}".encode())
    try:
        with open(staged, "xb") as file:
            if earlier:
                with contextlib.suppress(OSError):  # some file systems have no modes
                    shutil.copymode(os.fsdecode(target), os.fsdecode(staged))
            file.write(content)
            file.flush()
            os.fsync(file.fileno())
        os.replace(staged, target)
    finally:
        with contextlib.suppress(OSError):
            os.unlink(staged)
