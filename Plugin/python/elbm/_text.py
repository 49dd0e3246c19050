"""Paths and texts in any encoding, on their way to VTK.

VTK's wrappers take bytes as they are and a str as UTF-8. A str that has no UTF-8, as os.listdir
gives for a name in another encoding, makes them abort the process.
"""
import os
from typing import Any, TypeAlias

from paraview import servermanager

from ._errors import Error

AnyPath: TypeAlias = str | bytes | os.PathLike[Any]


def native(path: AnyPath) -> bytes:
    """The name as the file system has it."""
    try:
        name = os.fsencode(path)
    except UnicodeEncodeError:
        name = b"\0"
    if b"\0" in name:
        raise Error(f"{os.fspath(path)!a} has a character that no name can have. Leave that out.")
    return name


def guard_properties() -> None:
    """Has every proxy of the session pass such a str on as bytes, the user's own proxies too."""
    convert = servermanager.VectorProperty.ConvertValue

    def guarded(target: Any, value: Any) -> Any:
        if isinstance(value, str):
            try:
                value.encode("utf-8")
            except UnicodeEncodeError:
                return native(value)
        return convert(target, value)

    servermanager.VectorProperty.ConvertValue = guarded
