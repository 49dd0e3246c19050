"""The Python package's keywords, and one answer in whatever session and folder it runs."""
import contextlib
import inspect
import os
import re
import shutil
import subprocess
import tempfile
import typing
import unittest
import warnings
from pathlib import Path
from unittest import mock

import elbm
import numpy
from elbm import _properties, _update
from paraview import servermanager, simple
from PIL import Image

from geometry_support import UNSOLVED, box, drawing, stl
from pages_support import FRESH, ROOT
from support import main

SMALL = dict(Resolution=6, Threads=1)
PLUGIN = Path(elbm.__file__).parents[2]
LATIN = os.fsdecode(b"D\xfcse")


def with_warnings(function, *arguments, **properties):
    with warnings.catch_warnings(record=True) as caught:
        warnings.simplefilter("always")
        result = function(*arguments, **properties)
    return result, [str(each.message) for each in caught if each.category is elbm.ResultWarning]


class Case(unittest.TestCase):
    def setUp(self):
        self.enterContext(contextlib.chdir(self.enterContext(tempfile.TemporaryDirectory())))
        self.enterContext(warnings.catch_warnings())
        warnings.simplefilter("ignore", elbm.ResultWarning)


class Keywords(Case):
    def test_each_property_is_in_the_signature_the_hints_and_the_help(self):
        for function, source in ((elbm.solve, simple.ELBMSource()),
                                 (elbm.study, simple.ELBMSource()),
                                 (elbm.sweep, simple.ELBMKnudsenSweep())):
            parameters, hints = inspect.signature(function).parameters, function.__annotations__
            self.assertIn("Scale", parameters)
            for name in _properties.names_of(source):
                target = source.GetProperty(name)
                if target.SMProperty.IsA("vtkSMVectorProperty") and (
                        function is not elbm.sweep or name != "Knudsen"):
                    self.assertEqual(list(numpy.ravel(parameters[name].default)), list(target))
                    # CopyFrom offers the solvers that the pipeline happens to hold.
                    choices = [] if name == "CopyFrom" else getattr(target, "Available", [])
                    self.assertEqual(list(typing.get_args(hints[name]))[:len(choices)], choices)
                    self.assertRegex(function.__doc__, rf"\n( *){name} = .*\n\1    \w")
        self.assertIn(f"project(ELBM VERSION {elbm.__version__} ",
                      (ROOT / "CMakeLists.txt").read_text())
        self.assertIn("Height: float = 1e-06", (PLUGIN / "python/elbm/__init__.pyi").read_text())

    def test_pressures_imply_their_conditions(self):
        pressures = dict(SMALL, InletPressure=2000, OutletPressure=1000, Length=1e-3)
        flow, doubts = with_warnings(elbm.solve, **pressures)
        self.assertEqual((flow.summary["MeanPressure"], doubts), (1500, []))
        sweep = dict(Samples=2, KnudsenRange=[1, 2])
        numpy.testing.assert_array_equal(
            elbm.sweep(**sweep, **pressures).columns["MassFlowRate"],
            elbm.sweep(**sweep, PressureRatio=2, Length=1e-3, **SMALL).columns["MassFlowRate"])

    def test_an_unused_keyword_is_named_even_at_its_default(self):
        for function, properties, doubt in (
                (elbm.solve, dict(InletPressure=2e5), "OutletPressure is its default of 101325"),
                (elbm.solve, dict(InletPressure=2e3, OutletPressure=1e3, Knudsen=0.01),
                 "Knudsen = 0.01 is not used: it needs Conditions = Knudsen"),
                (elbm.solve, dict(Conditions="Knudsen", OutletPressure=101325),
                 "OutletPressure = 101325 is not used: it needs Conditions = Pressures"),
                (elbm.solve, dict(WallSpeed=1), "WallSpeed = 1 is not used: it needs Drive = Wall"),
                (elbm.solve, dict(WallSpeed=2), "WallSpeed = 2 is not used: it needs Drive = Wall"),
                (elbm.sweep, dict(Samples=1, Knudsen=0.01), "Knudsen = 0.01 is not used")):
            doubts = with_warnings(function, **SMALL, **properties)[1]
            self.assertEqual("\n".join(doubts).count(doubt), 1, doubts)

    def test_a_keyword_holds_over_what_is_copied(self):
        simple.ELBMSource(registrationName="panel", Gas="Helium", Accommodation=0.9)
        sweep = elbm.sweep(Gas="Air", CopyFrom="panel", Samples=1, **SMALL)
        same = elbm.sweep(Gas="Air", Accommodation=0.9, Samples=1, **SMALL)
        self.assertEqual(sweep.columns["MassFlowRate"], same.columns["MassFlowRate"])

    def test_defaults_saved_in_the_gui_are_left_out_or_named(self):
        def answers():
            return (elbm.solve(Knudsen=0.1, **SMALL).summary,
                    elbm.solve(Gas="Argon", **SMALL).summary,
                    elbm.solve(drawing(), **UNSOLVED).summary)

        before = answers()
        settings = servermanager.vtkSMSettings.GetInstance()
        self.addCleanup(settings.ClearAllSettings)
        settings.SetProxySettings(simple.ELBMSource(Gas="Helium", Conditions="Pressures").SMProxy)
        settings.SetSetting(".filters.ELBMSolver.Accommodation", 0.5)
        self.assertEqual(answers(), before)
        doubts = with_warnings(elbm.run, simple.ELBMSource(Gas="Air", **SMALL))[1]
        self.assertRegex(doubts[0], "has Conditions = 'Pressures', .*as in the defaults .* --dr")


class Names(Case):
    def test_a_folder_in_another_encoding(self):
        os.mkdir(LATIN)
        stl(Path("box.stl"), box((0, 0, 0), (6, 4, 4)))
        shutil.move("box.stl", LATIN)
        Image.fromarray(255 * drawing()).save(f"{LATIN}/a.png")
        self.assertEqual(elbm.solve(f"{LATIN}/box.stl", Resolution=4, **UNSOLVED).x.size, 6)
        self.assertEqual(elbm.solve(os.fsencode(f"{LATIN}/a.png"), **UNSOLVED).x.size, 37)
        flow = elbm.solve(Drive="Wall", Knudsen=0.5, CheckpointFile=f"{LATIN}/run.elbm", **SMALL)
        flow.save(f"{LATIN}/a.vti")
        flow.save(Path(LATIN, "a/seed.sparta"), ParticlesPerCell=1)
        elbm.run(simple.ELBMSPARTAWriter(Input=elbm.load(f"{LATIN}/a.vti").to_proxy(),
                                         FileName=f"{LATIN}/b/seed.sparta", ParticlesPerCell=1))
        for name in ("run.elbm", "a/in.seed", "b/in.seed"):
            self.assertTrue(Path(LATIN, name).exists(), name)

    def test_a_refusal_can_be_printed(self):
        flow = elbm.solve(**SMALL)
        for name, shown in ((LATIN, r"D\xfcse"), ("a\0b", r"a\x00b"), ("\ud800", r"\ud800")):
            for call, suffix in ((elbm.solve, "stl"), (elbm.solve, "png"), (elbm.load, "vti"),
                                 (flow.save, "vti"), (flow.save, "csv"),
                                 (lambda path: elbm.solve(CheckpointFile=path, **SMALL), "elbm")):
                with self.assertRaisesRegex(elbm.Error, re.escape(f"{shown}/none.{suffix}")):
                    call(f"{name}/none.{suffix}")


class Loading(Case):
    def test_however_the_plugin_was_loaded(self):
        shutil.copytree(PLUGIN, f"{LATIN}/ELBM", ignore=shutil.ignore_patterns("*.a", "vtk"))
        expected = repr(elbm.solve(**SMALL))
        for opening, folder in (
                (f"from paraview.simple import *; LoadPlugin({str(PLUGIN / 'ELBM.so')!a}, "
                 "ns=globals())", ""),
                (f"import sys; sys.path.append({str(PLUGIN / 'python')!a})", ""),
                ("", os.path.abspath(LATIN))):
            run = subprocess.run(
                ["pvpython", "-c", f"{opening}\nimport elbm; print(elbm.solve(**{SMALL}))"],
                env={**FRESH, "PV_PLUGIN_PATH": folder}, capture_output=True, check=False)
            self.assertIn(expected.encode(), run.stdout, run.stderr)


class Server(Case):
    """A pvserver listens on every interface, so these take a server's routes in this process."""

    def setUp(self):
        super().setUp()
        self.local = elbm.solve(drawing(), **UNSOLVED)
        self.enterContext(mock.patch("elbm._proxies.is_remote", return_value=True))

    def test_data_is_sent(self):
        flow = elbm.solve(drawing(), **UNSOLVED)
        numpy.testing.assert_equal(flow.cells, self.local.cells)
        flow.save("a/seed.sparta", ParticlesPerCell=1, CellSize=100)
        self.assertTrue(Path("a/in.seed").exists())
        with mock.patch("elbm._transfer._MOST_TO_A_SERVER", 0):
            self.assertRaisesRegex(elbm.Error, "too much to send .* .vti", flow.to_proxy)

    def test_a_refusal_opens_with_its_cause_though_the_log_is_not_muted(self):
        self.enterContext(mock.patch.object(_update, "muted", contextlib.nullcontext))
        with self.assertRaisesRegex(elbm.Error, r"^Knudsen = -1 is out of range\. [^.]*\.$"):
            elbm.solve(Knudsen=-1)


if __name__ == "__main__":
    main()
