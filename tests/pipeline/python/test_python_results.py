"""The Python package's studies and pictures, and its results in pickles, files and states."""
import copy
import multiprocessing
import os
import pickle
import resource
import signal
import tempfile
import unittest
import warnings
from pathlib import Path
from unittest import mock

import elbm
import numpy
from elbm import _transfer
from matplotlib import pyplot
from numpy.testing import assert_allclose, assert_array_equal
from paraview import simple, smstate

from geometry_support import UNSOLVED, drawing, shaped
from support import field, main

SMALL = dict(Resolution=6, Threads=1)
PRESSURES = dict(SMALL, InletPressure=2000, OutletPressure=1000)


def solved_at(knudsen):
    return elbm.solve(Knudsen=knudsen, **SMALL)


class Case(unittest.TestCase):
    def setUp(self):
        self.folder = Path(self.enterContext(tempfile.TemporaryDirectory()))
        self.enterContext(warnings.catch_warnings())
        warnings.simplefilter("ignore", elbm.ResultWarning)

    def assert_same(self, flow, other):
        self.assertEqual(flow.summary, other.summary)
        for part in ("cells", "sections", "history", "x", "y", "z"):
            numpy.testing.assert_equal(getattr(flow, part), getattr(other, part))


class Studies(Case):
    def test_each_row_is_a_solve(self):
        for name, values in (("Gas", ["Helium", "Air"]), ("Height", [2e-6, 1e-6]),
                             ("Accommodation", numpy.array([0.5, 1]))):
            study = elbm.study(name, iter(values), **PRESSURES)
            assert_array_equal(study.columns[name], values)
            self.assertEqual(list(study.columns["MassFlowRate"]), [
                elbm.solve(**PRESSURES, **{name: each}).summary["MassFlowRate"] for each in values])
            self.assertEqual(study.summary["InletPressure"], 2000)

    def test_a_studied_pressure_implies_its_conditions(self):
        study = elbm.study("InletPressure", [1.2e5, 1.3e5], **SMALL)
        assert_allclose(study.columns["PressureDrop"], [1.2e5 - 101325, 1.3e5 - 101325])

    def test_what_a_sample_lacks_is_nan(self):
        study = elbm.study("Drive", ["Wall", "Pressure"], **SMALL)
        assert_array_equal(numpy.isnan(study.columns["Q"]), [True, False])
        self.assertEqual(study.to_proxy().GetDataInformation().GetNumberOfRows(), 2)

    def test_a_warning_or_a_failure_names_its_sample(self):
        with self.assertWarnsRegex(elbm.ResultWarning, "^At MaximumSteps = 2: .* not converged"):
            elbm.study("MaximumSteps", [2, 10000], **SMALL)
        with self.assertRaisesRegex(elbm.Error, "^At Height = -1") as caught:
            elbm.study("Height", [1e-6, -1], **SMALL)
        assert_array_equal(caught.exception.finished.columns["Height"], [1e-6])

    def test_a_slip_is_found_before_any_solve(self):
        self.enterContext(mock.patch("elbm._study.flow_of", side_effect=AssertionError))
        for name, values, kind, cause in (("Gas", ["Air", "helium"], elbm.Error, "'helium' is not"),
                                          ("Gas", "Air", TypeError, "not a list"),
                                          ("Gas", [], elbm.Error, "empty"),
                                          ("Hight", [1], TypeError, "Did you mean Height"),
                                          ("Resolution", [4], TypeError, "both studied and given")):
            with self.subTest(cause), self.assertRaisesRegex(kind, cause):
                elbm.study(name, values, **SMALL)


class Keeping(Case):
    def test_a_copy_is_whole_and_can_be_saved_and_shown(self):
        flow = elbm.solve(drawing(), **UNSOLVED)
        flow.save(self.folder / "flow.vti")
        for other in (pickle.loads(pickle.dumps(flow)), copy.deepcopy(flow),
                      elbm.load(self.folder / "flow.vti")):
            self.assert_same(other, flow)
            assert_array_equal(shaped(other.to_proxy(), "Velocity"), flow.cells["Velocity"])
            other.save(self.folder / "other.vti")
            self.assert_same(elbm.load(self.folder / "other.vti"), flow)
        sweep = elbm.sweep(Samples=2, **SMALL)
        numpy.testing.assert_equal(pickle.loads(pickle.dumps(sweep)).columns, sweep.columns)

    def test_workers_return_flows_and_errors(self):
        with multiprocessing.get_context("fork").Pool(1) as pool:
            self.assert_same(pool.apply_async(solved_at, [0.1]).get(200), solved_at(0.1))
            with self.assertRaisesRegex(elbm.Error, "Knudsen = -1"):
                pool.apply_async(solved_at, [-1]).get(200)

    def test_sections_keep_every_digit(self):
        flow = elbm.solve(InletPressure=101335, OutletPressure=101325, **SMALL)
        flow.save(self.folder / "sections.csv")
        saved = numpy.genfromtxt(self.folder / "sections.csv", delimiter=",", names=True)
        numpy.testing.assert_equal({name: saved[name] for name in saved.dtype.names}, flow.sections)
        self.assertTrue((numpy.diff(saved["MeanPressure"]) < 0).all())

    def test_a_failed_save_names_its_cause_and_leaves_the_earlier_file(self):
        flow, sweep = solved_at(0.1), elbm.sweep(Samples=2, **SMALL)
        self.addCleanup(signal.signal, signal.SIGXFSZ,
                        signal.signal(signal.SIGXFSZ, signal.SIG_IGN))
        limits = resource.getrlimit(resource.RLIMIT_FSIZE)
        for result, name in ((flow, "a.vti"), (flow, "a.csv"), (sweep, "b.csv")):
            (self.folder / name).write_text("earlier")
            with self.assertRaisesRegex(elbm.Error, f"{name} could not be written. File too large"):
                resource.setrlimit(resource.RLIMIT_FSIZE, (100, limits[1]))
                try:
                    result.save(self.folder / name)
                finally:
                    resource.setrlimit(resource.RLIMIT_FSIZE, limits)
        self.assertEqual([each.read_text() for each in self.folder.iterdir()], ["earlier"] * 3)

    def test_a_save_keeps_a_link_and_a_mode(self):
        target, link = self.folder / "kept.csv", self.folder / "link.csv"
        target.touch(0o600)
        link.symlink_to(target)
        solved_at(0.1).save(link)
        self.assertEqual((link.is_symlink(), target.stat().st_mode & 0o777), (True, 0o600))
        self.assertIn("MeanPressure", target.read_text())

    def test_what_cannot_be_loaded_is_named(self):
        solved_at(0.1).save(self.folder / "cut.vti")
        os.truncate(self.folder / "cut.vti", 9000)
        simple.SaveData(str(self.folder / "other.vti"), simple.Wavelet(), DataMode="Binary")
        for name, cause in (("none.vti", "No such file"), ("cut.vti", "could not be read"),
                            ("other.vti", "no ELBM result"), ("run.elbm", "CheckpointFile")):
            with self.subTest(name), self.assertRaisesRegex(elbm.Error, f"{name}.*{cause}"):
                elbm.load(self.folder / name)


class States(Case):
    def reloaded(self, flow, kind):
        simple.ResetSession()
        simple.ELBMFlowRate(registrationName="rate", Input=flow.to_proxy())
        simple.SaveState(str(self.folder / "state.pvsm"))
        script = smstate.get_state()
        simple.ResetSession()
        if kind == "py":
            exec(script, {})
        else:
            simple.LoadState(str(self.folder / "state.pvsm"))
        return simple.FindSource("rate")

    def test_a_result_comes_back(self):
        flow = solved_at(0.3)
        for kind in ("pvsm", "py"):
            self.assertEqual(field(elbm.run(self.reloaded(flow, kind)), "Q"), flow.summary["Q"])

    def test_the_scripts_own_names_stay(self):
        before = dict(globals())
        for result in (solved_at(0.3), elbm.sweep(Samples=1, **SMALL)):
            self.assertGreater(result.to_proxy().GetDataInformation().GetMemorySize(), 0)
        self.assertEqual(set(globals()) - {"__warningregistry__"},
                         set(before) - {"__warningregistry__"})

    def test_a_large_result_names_the_way_round(self):
        self.enterContext(mock.patch.object(_transfer, "_MOST_IN_A_STATE", 0))
        flow = solved_at(0.3)
        assert_array_equal(shaped(flow.to_proxy(), "Velocity"), flow.cells["Velocity"])
        with self.assertWarnsRegex(elbm.ResultWarning, "state will not hold .* .vti"):
            rate = self.reloaded(flow, "pvsm")
        with self.assertRaisesRegex(elbm.Error, "too large for the state"):
            elbm.run(rate)


class Pictures(Case):
    def tearDown(self):
        pyplot.close("all")

    def test_a_flow_is_upright_with_its_units_and_without_its_solids(self):
        flow = elbm.solve(drawing(), **{**UNSOLVED, "Scale": 1e-7, "MaximumSteps": 20})
        panel, bar = flow.plot().axes
        picture, solid = panel.images[0], flow.cells["Solid"]
        assert_array_equal(picture.get_array().mask, solid)
        assert_allclose(picture.get_array()[~solid],
                        numpy.linalg.norm(flow.cells["Velocity"][~solid], axis=-1))
        assert_allclose(picture.get_extent(), [0, 3.7, 0, 2.1], atol=1e-9)
        self.assertEqual((picture.origin, panel.get_xlabel(), bar.get_ylabel()),
                         ("lower", "x (µm)", "Speed (m/s)"))
        self.assertAlmostEqual(panel.get_box_aspect(), 21 / 37)
        assert_array_equal(flow.plot("MeanPressure").axes[0].lines[0].get_ydata(),
                           flow.sections["MeanPressure"])
        self.assertRaisesRegex(elbm.Error, "Choose from .*Pressure", flow.plot, "P")
        self.assertRaisesRegex(elbm.Error, "0 to 2", flow.plot, "Velocity", 3)

    def test_a_long_channel_is_stretched_and_says_so(self):
        panel = elbm.solve(Length=1e-2, Knudsen=0.5, **SMALL).plot().axes[0]
        self.assertEqual((panel.get_box_aspect(), panel.get_title(), panel.get_xlabel()),
                         (0.25, "y stretched 2,500 times", "x (mm)"))

    def test_a_3d_flow_is_cut_where_there_is_gas(self):
        mask = numpy.ones((9, 6, 8), bool)
        mask[1:3, 1:5] = False
        along, across, _ = elbm.solve(mask, **UNSOLVED).plot("Pressure").axes
        assert_array_equal(along.images[0].get_array().mask, mask[2])
        assert_array_equal(across.images[0].get_array().mask, mask[..., 4].T)

    def test_sweeps_and_studies(self):
        sweep = elbm.sweep(Samples=3, **SMALL)
        panel, = sweep.plot().axes
        assert_array_equal(panel.lines[0].get_data(), [sweep.columns[k] for k in ("Knudsen", "Q")])
        self.assertEqual(panel.get_xscale(), "log")
        panel = elbm.study("Gas", ["Helium", "Air"], **PRESSURES).plot().axes[-1]
        self.assertEqual([each.get_text() for each in panel.get_xticklabels()], ["Helium", "Air"])
        self.assertIn("kg/s per m", panel.get_ylabel())
        panel, = elbm.study("Height", [2e-6, 1e-6], **PRESSURES).plot("Permeability").axes
        self.assertEqual((panel.get_xlabel(), panel.get_ylabel(), list(panel.lines[0].get_xdata())),
                         ("Height (m)", "Permeability (m²)", [1e-6, 2e-6]))


if __name__ == "__main__":
    main()
