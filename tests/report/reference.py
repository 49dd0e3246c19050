"""Writes the tables of docs/reference.md from the table of properties and the proxies' XML.

usage: reference.py BUILD_FOLDER
"""
import json
import re
import sys
from pathlib import Path
from xml.etree import ElementTree

PAGE = Path(__file__).resolve().parents[2] / "docs" / "reference.md"


def table_in(build):
    return json.loads((build / "Plugin" / "properties.json").read_text())


def proxies_in(build):
    """For each proxy, the XML elements of the properties that hold a user's value."""
    return {path.stem: {element.get("name"): element
                        for element in ElementTree.parse(path).find("ProxyGroup/*")
                        if element.tag.endswith("VectorProperty") and element.get("command")
                        and not element.get("information_only")}
            for path in sorted((build / "Plugin").glob("ELBM*.xml"))
            if path.stem not in ("ELBMReader", "ELBMStoredData")}  # which solve nothing


def default_of(row, proxy):
    return row["default_for_input" if "Scale" in proxy else "default"]


def values_of(row, element):
    if row["type"] == "choice":
        return ", ".join(f"`{entry.get('text')}`" for entry in element.iter("Entry"))
    if row["type"] == "bool":
        return "0, 1"
    if row["greatest"] == 1e300:
        return ""
    return f"{row['least']:g} to {row['greatest']:g} {row['unit']}".strip()


def markdown(build):
    """A table for each proxy, without the rows that an earlier one has."""
    table, proxies = table_in(build), proxies_in(build)
    seen, tables = set(), {}
    for name in ("ELBMSource", "ELBMSolver", "ELBMKnudsenSweep", "ELBMSPARTAWriter"):
        lines = ["| property | default | values | used with | meaning |", "|---|---|---|---|---|"]
        for key, element in proxies[name].items():
            row = table[key]
            default = default_of(row, proxies[name])
            if (key, default) not in seen:
                seen.add((key, default))
                meaning = " ".join(element.findtext("Documentation").split())
                lines.append(f"| `{key}` | {default} | {values_of(row, element)} | {row['when']} "
                             f"| {meaning} |")
        tables[name] = "\n".join(lines)
    return tables


def regenerated(build):
    text = PAGE.read_text()
    for name, table in markdown(build).items():
        text, found = re.subn(f"(<!-- properties of {name} -->\n)(\\|.*\n)*",
                              lambda match: f"{match[1]}{table}\n", text)
        assert found == 1, f"{PAGE} has no place for the properties of {name}"
    return text


if __name__ == "__main__":
    PAGE.write_text(regenerated(Path(sys.argv[1])))
