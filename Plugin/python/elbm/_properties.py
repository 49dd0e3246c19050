"""From keywords to a proxy's properties, with the checks that ParaView leaves out."""
import difflib
import numbers
import os
from typing import Any

import numpy
from paraview import servermanager

from ._errors import Error, printable
from ._ports import text_of_ports
from ._text import native

_MOST_INT = 2 ** 31 - 1


def names_of(proxy: Any) -> list[str]:
    """The properties that a script can set."""
    targets = {name: proxy.GetProperty(name).SMProperty for name in proxy.ListProperties()}
    return [name for name, target in targets.items() if not target.GetInformationOnly()
            and target.GetClassName() != "vtkSMProperty"]  # which is a button


def assign(proxy: Any, properties: dict[str, Any]) -> None:
    known = names_of(proxy)
    # CopyFrom sets the others, and must not undo a keyword.
    for name, value in sorted(properties.items(), key=lambda each: each[0] != "CopyFrom"):
        if name not in known:
            raise TypeError(f"{proxy.GetXMLName()} has no property {printable(name)}. "
                            + _hint(name, known))
        value = text_of_ports(value) if name == "Ports" else value
        if name == "MovingBody" and isinstance(value, numbers.Integral):
            value = str(value)
        setattr(proxy, name, _converted(name, proxy.GetProperty(name), value))


def allow_three_scales() -> None:
    """Lets the plugin's proxies take a Scale for each axis. It must still read as one number."""
    assign_all = servermanager.VectorProperty.SetData

    def resized(target: Any, values: Any) -> None:
        if (target.SMProperty.GetXMLName() == "Scale"
                and target.SMProperty.GetParent().GetXMLName().startswith("ELBM")):
            count = len(values) if hasattr(values, "__len__") else 1
            if count in (1, 3):
                target.SMProperty.SetNumberOfElements(count)
        assign_all(target, values)

    servermanager.VectorProperty.SetData = resized


def _hint(name: str, known: list[str]) -> str:
    lowered = {each.lower(): each for each in known}
    close = difflib.get_close_matches(name.lower().replace("_", ""), lowered, n=1, cutoff=0.75)
    return f"Did you mean {lowered[close[0]]}?" if close else f"It has {', '.join(known)}."


def _converted(name: str, target: Any, value: Any) -> Any:
    kind = target.SMProperty
    is_list = kind.GetRepeatable() and kind.IsA("vtkSMDoubleVectorProperty")
    if not is_list and (not kind.IsA("vtkSMVectorProperty") or kind.GetRepeatable()):
        return [native(value)] if isinstance(value, (bytes, os.PathLike)) else value
    is_text = isinstance(value, (str, bytes))
    value = sorted(value) if isinstance(value, (set, frozenset)) else value
    values = [value] if is_text else numpy.array(value, object).ravel().tolist()
    counts = (1, 3) if name == "Scale" else (len(target),)
    if not is_list and len(values) not in counts:
        raise TypeError(f"{name} = {value!r} has {len(values)} value(s). "
                        f"Give {' or '.join(map(str, counts))}.")
    return [_element(name, target, each) for each in values]


def _element(name: str, target: Any, value: Any) -> str | bytes | float:
    if target.SMProperty.IsA("vtkSMStringVectorProperty"):
        if not isinstance(value, (str, bytes, os.PathLike)):
            raise TypeError(f"{name} = {value!r} is not a text. Give a string.")
        is_path = target.SMProperty.FindDomain("vtkSMFileListDomain") or name == "FileName"
        return native(value) if is_path or not isinstance(value, str) else str(value)
    if target.SMProperty.FindDomain("vtkSMEnumerationDomain"):
        if value not in target.Available:
            raise Error(f"{name} = {value!r} is not one of the choices. "
                        f"Choose from {', '.join(target.Available)}.")
        return str(value)
    if not isinstance(value, (numbers.Real, numpy.bool_)):
        raise TypeError(f"{name} = {value!r} is not a number. Give one, in SI.")
    number = float(value)
    if target.SMProperty.IsA("vtkSMDoubleVectorProperty"):
        return number
    if not number.is_integer() or abs(number) > _MOST_INT:
        raise Error(f"{name} = {value!r} is out of range. Give a whole number up to {_MOST_INT}.")
    return int(number)
