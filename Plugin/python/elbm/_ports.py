"""The keyword Ports as the proxy's text, and a result's ports as dictionaries."""
from collections.abc import Mapping
from typing import Any

import numpy

from ._errors import Error
from ._stored import Arrays

PREFIX = "Port"  # begins the names of the field data that have a value for each port


def text_of_ports(ports: Any) -> str:
    """A line for each port. The solver judges the keys and the values."""
    if ports is None or isinstance(ports, str):
        return ports or ""
    if numpy.iterable(ports) and not isinstance(ports, Mapping):
        ports = list(ports)
    if not isinstance(ports, list) or not all(isinstance(port, (Mapping, str)) for port in ports):
        raise TypeError(f"Ports = {ports!r} is no list of ports. Give a dict for each, such as "
                        "dict(Name='vent', At='+y', Pressure=1e5).")
    return "\n".join(port if isinstance(port, str) else _line_of(port) for port in ports)


def _line_of(port: Mapping[str, Any]) -> str:
    name = str(port.get("Name", ""))
    entries = {str(key): _words_of(value) for key, value in port.items()
               if key != "Name" and value is not None}
    for key, words in [("Name", name), *entries.items()]:
        if any(sign in key + words for sign in ("\n\r\0" if key == "Name" else "\n\r\0:=")):
            raise Error(f"Ports has {key} = {port[key]!r}, which cannot be read. Give a name on "
                        "one line, and plain numbers or words for the rest.")
    return f"{name}: " + ", ".join(f"{key} = {words}" for key, words in entries.items())


def _words_of(value: Any) -> str:
    return " ".join(str(each) for each in numpy.array(value, object).ravel().tolist())


def ports_in(field_data: Arrays) -> dict[str, dict[str, Any]]:
    columns = {name.removeprefix(PREFIX): values.tolist() for name, values in field_data.items()
               if name.startswith(PREFIX)}
    return {name: {key: values[row] for key, values in columns.items() if key != "Name"}
            for row, name in enumerate(columns.get("Name", []))}
