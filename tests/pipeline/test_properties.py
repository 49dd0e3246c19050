"""The table of properties, the proxies' XML and the reference page say the same."""
import json
import os
import sys
import unittest
from collections import ChainMap
from pathlib import Path

from paraview import servermanager, simple

from support import main

sys.path.append(str(Path(__file__).resolve().parents[1] / "report"))
import reference  # noqa: E402

BUILD = Path(os.environ["PV_PLUGIN_PATH"]).parents[1]
TABLE = reference.table_in(BUILD)
PROXIES = reference.proxies_in(BUILD)
TAGS = dict(float="Double", int="Int", bool="Int", choice="Int", text="String")


def numbers_in(text):
    return [float(word) for word in text.strip("[]").replace(",", " ").split()]


class Agreement(unittest.TestCase):
    def test_the_proxies_offer_the_tables_properties_and_no_others(self):
        self.assertEqual(set().union(*PROXIES.values()), set(TABLE))

    def test_each_element_has_its_rows_name_type_default_and_choices(self):
        for proxy_name, proxy in PROXIES.items():
            for name, element in proxy.items():
                with self.subTest(proxy=proxy_name, property=name):
                    row, given = TABLE[name], element.get("default_values", "")
                    default = reference.default_of(row, proxy)
                    self.assertEqual((element.get("command"), element.get("initial_string")),
                                     ("Append" if element.get("repeat_command") else "Set", name))
                    self.assertEqual(element.tag, TAGS[row["type"]] + "VectorProperty")
                    if row["type"] == "choice":
                        withheld = {"Input"} | ({"Animation"} if "Samples" in proxy else set())
                        self.assertEqual(
                            {int(each.get("value")): each.get("text")
                             for each in element.iter("Entry")},
                            {k: text for k, text in enumerate(row["choices"])
                             if text not in withheld})
                        self.assertEqual(row["choices"][int(given)], default)
                    elif row["type"] == "text":
                        self.assertEqual(given, default)
                    else:
                        self.assertEqual(numbers_in(given), numbers_in(default))

    def test_the_panel_shows_each_unit(self):
        symbols = {"metres": "m", "seconds": "s"}
        for name, element in ChainMap(*PROXIES.values()).items():
            unit = TABLE[name]["unit"].split(" ")[0]
            if TABLE[name]["type"] == "float" and unit not in ("", "(inlet", "times"):
                label = element.find("Hints/ShowComponentLabels/ComponentLabel").get("label")
                shown = label.split("(", 1)[-1].strip(")")
                self.assertEqual(shown.split()[0], symbols.get(unit, unit), name)

    def test_the_reference_page_is_up_to_date(self):
        self.maxDiff = None
        self.assertEqual(reference.PAGE.read_text(), reference.regenerated(BUILD),
                         "Run ./dev reference")

    def test_each_value_reaches_the_algorithm_which_prints_it(self):
        manager = servermanager.ProxyManager()
        for proxy_name, elements in PROXIES.items():
            proxy = next(manager.NewProxy(group, proxy_name)
                         for group in ("sources", "filters", "writers")
                         if manager.SMProxyManager.HasDefinition(group, proxy_name))
            for name in elements:
                with self.subTest(proxy=proxy_name, property=name):
                    row, target = TABLE[name], proxy.GetProperty(name)
                    count = target.GetNumberOfElements() or 2  # a list starts empty
                    value = dict(text="other", float=0.375).get(row["type"], 1)
                    for k in range(count):
                        target.SetElement(k, value)
                    proxy.UpdateVTKObjects()
                    shown = (row["choices"][1] if row["choices"] else
                             json.dumps([value] * count) if count > 1 else value)
                    self.assertIn(f" {name}: {shown}\n", str(proxy.GetClientSideObject()))
        self.assertIn("Status", str(simple.ELBMSource().SMProxy))


if __name__ == "__main__":
    main()
