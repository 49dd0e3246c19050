"""Writes the package's functions with every keyword spelt out, typed and explained.

usage: write_signatures.py VERSION INIT_PY FOLDER_OF_XML_AND_JSON OUTPUT...

The same text serves as __init__.pyi, for editors and type checkers, and as _signatures.py, from
which the functions take their signatures and help. It needs only the standard library.
"""
from __future__ import annotations

import ast
import json
import re
import sys
import textwrap
from pathlib import Path
from typing import Any
from xml.etree import ElementTree

# For each function, the proxies of a built-in shape and of an Input.
PROXIES = {"solve": ("ELBMSource", "ELBMSolver"),
           "study": ("ELBMSource", "ELBMSolver"),
           "sweep": ("ELBMKnudsenSweep", "ELBMGeometrySweep")}
SYMBOLS = {"metres": "m", "seconds": "s"}
NO_LIMIT = 1e300
# The row of a property that only the client has, such as CopyFrom.
CLIENT_ROW = {"type": "text", "default": "None", "default_for_input": "None", "when": "",
              "greatest": NO_LIMIT}

HEAD = """\
import os
from collections.abc import Iterable, Sequence
from typing import Any, Literal

from numpy.typing import ArrayLike, NDArray

from ._errors import Error as Error, ResultWarning as ResultWarning
from ._geometry import Geometry as _Geometry
from ._results import Flow as Flow, Sweep as Sweep
"""


def elements_of(xml: Path) -> dict[str, ElementTree.Element]:
    """The properties that hold a user's value."""
    return {element.attrib["name"]: element
            for element in ElementTree.parse(xml).iterfind("ProxyGroup/*/*")
            if element.tag.endswith("VectorProperty") and not element.get("information_only")}


def choices_of(element: ElementTree.Element) -> list[str]:
    return [entry.attrib["text"] for entry in element.iter("Entry")]


def type_of(row: dict[str, Any], element: ElementTree.Element) -> str:
    if row["type"] == "choice":
        return f"Literal{choices_of(element)}"
    if element.find("FileListDomain") is not None:
        return "str | bytes | os.PathLike[Any]"
    if element.get("name") == "Ports":
        return "str | Iterable[dict[str, Any]]"
    if row["type"] == "text":
        is_wall_array = row["default"] == "None" and row is not CLIENT_ROW
        return "str | ArrayLike" if is_wall_array else "str"
    if element.get("repeat_command") or element.get("name") == "Scale":
        return "ArrayLike"
    if element.get("number_of_elements", "1") != "1":
        return "Sequence[float] | NDArray[Any]"
    return str(row["type"])


def value_of(row: dict[str, Any], key: str) -> Any:
    if row["type"] in ("choice", "text"):
        return row[key]
    value = json.loads(row[key])
    if isinstance(value, list):
        return tuple(map(float, value))
    return {"bool": bool, "int": int, "float": float}[row["type"]](value)


def help_of(name: str, row: dict[str, Any], element: ElementTree.Element) -> str:
    parts = [" ".join(element.findtext("Documentation", "").split())]
    if row["type"] == "choice":
        parts.append(f"One of {', '.join(choices_of(element))}.")
    elif row["type"] != "bool" and row["greatest"] != NO_LIMIT:
        parts.append(f"From {row['least']:g} to {row['greatest']:g} {row['unit']}".strip() + ".")
    if row["when"]:
        parts.append(f"Used with {row['when']}.")
    if row["default_for_input"] != row["default"]:
        parts.append(f"With an Input the default is {row['default_for_input']}.")
    return f"{name} = {value_of(row, 'default')!r}\n" + textwrap.fill(
        " ".join(parts), 92, initial_indent="    ", subsequent_indent="    ")


def unit_of(row: dict[str, Any]) -> str:
    """Without the remarks in brackets."""
    return " ".join(SYMBOLS.get(word, word) for word in re.sub(r"\(.*\)", "", row["unit"]).split())


def spelt_out(function: ast.FunctionDef, folder: Path, table: dict[str, Any]) -> str:
    text = ast.get_docstring(function) or ""
    keywords = []
    if function.name in PROXIES:
        built_in, own = (elements_of(folder / f"{name}.xml") for name in PROXIES[function.name])
        function.args.kwarg = None
        keywords.append("*")
        text += "\n\nKeywords\n--------"
        for name, element in {**built_in, **{k: own[k] for k in own if k not in built_in}}.items():
            if element.get("panel_visibility") != "never":
                row = table.get(name, CLIENT_ROW)
                keywords.append(f"{name}: {type_of(row, element)} = {value_of(row, 'default')!r}")
                text += "\n" + help_of(name, row, element)
    arguments = ",\n    ".join([ast.unparse(function.args), *keywords])
    text = textwrap.indent(text.replace("\\", "\\\\").replace('"', '\\"'), "    ").lstrip()
    assert function.returns
    return (f"def {function.name}(\n    {arguments},\n) -> {ast.unparse(function.returns)}:\n"
            f'    """{text}\n    """\n')


def main(version: str, source: str, folder: str, *outputs: str) -> None:
    table = json.loads(Path(folder, "properties.json").read_text("utf-8"))
    module = ast.parse(Path(source).read_text("utf-8"))
    units = {name: unit_of(row) for name, row in table.items() if unit_of(row)}
    parts = [f'"""{ast.get_docstring(module)}\n"""\n# Written by the build. Do not edit.\n{HEAD}',
             f"__version__: str = {version!r}\n_UNITS: dict[str, str] = {units!r}\n"]
    for node in module.body:
        if isinstance(node, ast.Assign):  # __all__
            parts.append(ast.unparse(node) + "\n")
        elif isinstance(node, ast.FunctionDef):
            parts.append(spelt_out(node, Path(folder), table))
    for output in outputs:
        Path(output).parent.mkdir(parents=True, exist_ok=True)
        Path(output).write_text("\n\n".join(parts), "utf-8")


if __name__ == "__main__":
    main(*sys.argv[1:])
