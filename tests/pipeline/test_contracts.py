"""Inputs that change in time, groups of results, and results that were cropped or transformed."""
import gc
import json
import re
import tempfile
import unittest
from pathlib import Path

import numpy
from numpy.testing import assert_allclose
from paraview import simple
from PIL import Image

from contracts_support import (SLITS, VALVE_GAPS, blocks, crop, figures, report, series, slit,
                               write_inputs)
from geometry_support import image, solver
from ranks_support import mpirun
from support import edited, main, output, save, source, status

FILTERS = ("ELBMFlowRate", "ELBMKnudsen", "ELBMDSMCSeed", "ELBMDSMCParticles")
WRITTEN = ("seed.sparta", "case.foam")
STEADY = dict(Run="Steady", MaximumSteps=100000, Knudsen=0.01)


def at(proxy, time):
    proxy.UpdatePipeline(time)
    return proxy.GetClientSideObject().GetOutputDataObject(0)


def measured(proxy):
    rate = simple.ELBMFlowRate(Input=proxy)
    return figures(output(rate)), str(rate.Warnings)


class InFolder(unittest.TestCase):
    def setUp(self):
        folder = tempfile.TemporaryDirectory()
        self.addCleanup(folder.cleanup)
        self.folder = Path(folder.name)


class Series(InFolder):
    def setUp(self):
        super().setUp()
        write_inputs(self.folder)

    def test_the_filters_downstream_follow_each_grid(self):
        flow = solver(series(self.folder, "valve_*.stl"), Resolution=4)
        rate = simple.ELBMFlowRate(Input=simple.ELBMKnudsen(Input=flow))
        points = simple.CellDatatoPointData(Input=simple.ExtractSubset(
            Input=simple.Calculator(Input=flow, Function="1"), VOI=[2, 32, 0, 4, 0, 16]))
        sums = simple.IntegrateVariables(Input=flow)
        for time in (0, 1, 2, 1, 0):
            gap = VALVE_GAPS[time]
            self.assertEqual(at(rate, time).GetNumberOfRows(), 16 / gap)
            self.assertEqual(at(points, time).GetExtent(), (2, 16 / gap, 0, 4, 0, 8 / gap))
            assert_allclose(at(sums, time).GetCellData().GetArray("Volume").GetValue(0),
                            8e-21 * gap, 1e-6)

    def test_each_picture_of_a_series_is_read_whole(self):
        paths = [str(self.folder / f"slit_{step}.png") for step in range(3)]
        for path, (length, gap, _) in zip(paths, SLITS):
            Image.fromarray(slit(length, gap)).save(path)
        images = series(self.folder, "slit_*.vti")
        images.UpdatePipeline(1)  # with the first file's grid
        pictures = simple.PNGSeriesReader(FileNames=paths, ReadAsImageStack=0)
        for reader in (images, pictures):
            rate = simple.ELBMFlowRate(Input=solver(reader))
            for time in (1, 2, 0):
                length, gap, pixel = SLITS[time]
                size = 1e-7 * (pixel if reader is images else 1)
                found = figures(at(rate, time))
                assert_allclose([found[name] for name in ("Length", "ReferenceLength", "Porosity")],
                                [length * size, gap * size, gap / (gap + 2)])

    def test_a_crop_of_a_series_may_overhang_a_step(self):
        part = simple.ExtractSubset(Input=series(self.folder, "slit_*.vti"),
                                    VOI=[0, 13, 0, 10, 0, 0])
        flow = solver(part)
        for time, cells in ((0, 12 * 8), (2, 8 * 6), (1, 14 * 11), (2, 8 * 6)):
            self.assertEqual(at(flow, time).GetNumberOfCells(), cells)

    def test_a_saved_series_keeps_every_cell_and_reads_back(self):
        flow = solver(series(self.folder, "slit_*.vti"))
        derived = simple.Calculator(Input=solver(series(self.folder, "slit_*.vti")),
                                    AttributeType="Cell Data", Function="1")
        for name, proxy in (("saved", flow), ("derived", derived)):
            writer = simple.CreateWriter(str(self.folder / f"{name}.vti"), proxy)
            writer.GetProperty("WriteTimeSteps").SetData(1)
            writer.UpdatePipeline()
            rate = simple.ELBMFlowRate(Input=series(self.folder, f"{name}_*.vti"))
            for time, (length, gap, _) in enumerate(SLITS):
                self.assertEqual(at(rate, time).GetNumberOfRows(), length)
                self.assertAlmostEqual(figures(at(rate, time))["Porosity"], gap / (gap + 2))
                self.assertEqual(str(rate.Warnings), "")

    def test_the_sweep_solves_each_step(self):
        sweep = simple.ELBMGeometrySweep(Input=series(self.folder, "slit_*.vti"), Scale=1e-7,
                                         Model="ELBGK", KnudsenRange=[0.02, 0.02], Samples=1)
        for time, (_, gap, pixel) in enumerate(SLITS):
            assert_allclose(figures(at(sweep, time))["ReferenceLength"], 1e-7 * gap * pixel)

    def test_a_step_that_cannot_be_read_reaches_status(self):
        flow = solver(series(self.folder, "slit_*.vti"))
        (self.folder / "slit_1.vti").write_text("no image")
        for time, cells in ((0, 12 * 8), (1, 0), (2, 8 * 6)):
            self.assertEqual(at(flow, time).GetNumberOfCells(), cells)
            self.assertEqual("Input" in str(flow.Status), cells == 0)

    def test_an_animation_needs_an_input_that_is_held_at_one_time(self):
        slits = series(self.folder, "slit_*.vti")
        movie = dict(Run="Animation", Frames=2, StepsPerFrame=1, MaximumSteps=2)
        self.assertIn("Force Time", status(solver(slits, **movie)))
        flow = solver(simple.ForceTime(Input=slits, ForcedTime=1, IgnorePipelineTime=1), **movie)
        last = at(flow, flow.TimestepValues[-1])
        self.assertEqual((last.GetNumberOfCells(), figures(last)["Steps"]), (16 * 11, 2))

    def test_deleted_filters_are_left_alone_and_one_that_is_moved_here_follows(self):
        flow = solver(series(self.folder, "valve_*.stl"), Resolution=4)
        moved = simple.Calculator(Input=simple.Wavelet(), Function="1")
        last = simple.CellDatatoPointData(Input=moved)
        moved.Input = flow
        for time in (1, 2, 0):
            for _ in range(5):
                simple.Delete(simple.Calculator(Input=flow, Function="1"))
            gc.collect()
            self.assertEqual(at(last, time).GetExtent()[1], 16 / VALVE_GAPS[time])

    def test_two_ranks_agree_with_one(self):
        simple.SaveData(str(self.folder / "group.vtm"),
                        simple.GroupDatasets(Input=[source(), source(Resolution=6)]),
                        DataMode="Binary")
        mpirun(2, Path(__file__).with_name("contracts_support.py"), self.folder)
        alone = json.loads(json.dumps(report(self.folder)))
        for name, found in json.loads((self.folder / "report.json").read_text()).items():
            self.assertEqual(found, alone[name], name)
        self.assertEqual(*[(self.folder / on / "seed.sparta").read_text().count("\n")
                           for on in ("on1", "on2")])


class Groups(InFolder):
    def test_each_block_gets_its_own_answer(self):
        flows = [source(), crop(source(Resolution=6, Knudsen=0.01), x=(0, 9))]
        for kind in ("MultiBlockDataSet", "PartitionedDataSet", "PartitionedDataSetCollection"):
            with self.subTest(kind=kind):
                group = simple.GroupDatasets(Input=flows, OutputType="vtk" + kind)
                rate = simple.ELBMFlowRate(Input=simple.ELBMDSMCSeed(Input=group))
                assert_allclose([figures(table)["Knudsen"] for table in blocks(output(rate))],
                                [0.02, 0.01], 1e-3)
                self.assertEqual(str(rate.Summary).count("Q"), 2)
                self.assertRegex(str(rate.Warnings), "^Block 1.*cropped")

    def test_an_unfit_block_is_named_wherever_it_stands(self):
        flow = source()
        for place, inputs in enumerate(([simple.Wavelet(), flow], [flow, simple.Sphere()])):
            for name in (*FILTERS, "ELBMResidualHistory"):
                proxy = getattr(simple, name)(Input=simple.GroupDatasets(Input=inputs))
                self.assertRegex(status(proxy), f"^Block {place}")
                self.assertEqual(blocks(output(proxy)), [])

    def test_a_writer_takes_one_block_and_refuses_two(self):
        flows = [source(Knudsen=0.25, Length=length) for length in (1e-6, 2e-6)]
        for name in WRITTEN:
            path = self.folder / name[:4] / name
            self.assertIn("2 blocks", save(path, simple.GroupDatasets(Input=flows))[0])
            self.assertFalse(path.parent.exists())
            self.assertEqual(save(path, simple.GroupDatasets(Input=flows[:1]))[0], "")
            self.assertTrue(path.exists())

    def test_the_solver_drops_no_block(self):
        mask = image(slit(8, 4))
        self.assertEqual(output(solver(simple.GroupDatasets(Input=[mask]))).GetNumberOfCells(), 48)
        for cause, other in (("several parts", image(slit(8, 5))),
                             ("vtkTable", simple.ELBMFlowRate(Input=source()))):
            self.assertIn(cause, status(solver(simple.GroupDatasets(Input=[mask, other]))))


class Pieces(InFolder):
    def test_each_half_of_a_stepped_slit_has_the_permeability_of_its_gap(self):
        mask = numpy.ones((20, 120), numpy.uint8)
        mask[2:18, :60] = mask[6:14, 60:] = 0
        for drive in (dict(), dict(Drive="Force"), dict(Ends="Periodic"), dict(Ends="Reservoir")):
            flow = solver(image(mask), ReferenceLength=8e-7, **STEADY, **drive)
            for x, gap in (((20, 40), 16), ((75, 105), 8)):
                with self.subTest(drive=drive, gap=gap):
                    found, warnings = measured(crop(flow, x=x))
                    kn = 0.01 * 8 / gap  # with the lattice's slip, of first and second order
                    slip = 1 + 6 * 1.5 ** 0.5 * kn + 12 * kn ** 2
                    assert_allclose(found["Permeability"], gap ** 3 / 12 / 20 * 1e-14 * slip, 0.02)
                    assert_allclose(found["Q"], (gap / 8) ** 2 / (6 * 0.01) * slip, 0.02)
                    self.assertAlmostEqual(found["Porosity"], gap / 20)
                    self.assertIn("cropped along x", warnings)

    def test_a_piece_has_its_own_ends_and_exports_them(self):
        flow = source(Knudsen=0.05, PressureRatio=1.02)
        whole, _ = measured(flow)
        piece = crop(flow, x=(10, 20))
        found, _ = measured(piece)
        # An isothermal slip flow has (p + a)^2 linear in x, which is nearly a line at this ratio.
        ends = whole["InletPressure"] - whole["PressureDrop"] * numpy.array([0.25, 0.5])
        near = dict(rtol=0, atol=0.01 * whole["PressureDrop"])
        assert_allclose([found["InletPressure"], found["OutletPressure"]], ends, **near)
        assert_allclose(found["Length"], 1e-6)
        for table in (found, figures(output(simple.ELBMKnudsen(Input=piece)))):
            assert_allclose(table["Knudsen"], 0.05 * whole["MeanPressure"] / ends.mean(), 2e-4)
        self.assertEqual(save(self.folder / "seed.sparta", piece, CellSize=5)[0], "")
        stated = re.search(r"(\S+) Pa at the inlet and (\S+) Pa",
                           (self.folder / "in.seed").read_text())
        assert_allclose([float(each) for each in stated.groups()], ends, **near)

    def test_a_piece_has_its_own_temperatures(self):
        thermal = dict(Model="Kinetic", Velocities=4, Knudsen=0.5, Temperature=300)
        flow = source(Drive="ThermalCreep", TemperatureDifference=4, **thermal)
        found, _ = measured(crop(flow, x=(0, 10)))
        assert_allclose([found["MeanTemperature"], found["TemperatureDifference"]], [298.5, 1],
                        atol=0.01)
        assert_allclose(found["Q"], measured(flow)[0]["Q"], 0.01)
        flow = source(Drive="HeatTransfer", TemperatureDifference=4, **thermal)
        low, high = (measured(crop(flow, y=y))[0] for y in ((0, 5), (5, 10)))
        self.assertLess(low["MeanTemperature"], 299.7)
        assert_allclose(low["MeanTemperature"] + high["MeanTemperature"], 600, atol=0.02)
        self.assertNotIn("TemperatureDifference", low)

    def test_a_piece_with_no_gradient_has_no_q(self):
        flow = solver(image(slit(12, 6)), **STEADY)
        for cause, piece in (("one section", crop(flow, x=(3, 4))),
                             ("no gas", crop(flow, y=(0, 1)))):
            found, warnings = measured(piece)
            self.assertFalse({"Q", "Permeability", "PressureDrop"} & set(found))
            self.assertIn(cause, warnings)

    def test_a_cut_side_and_a_sample_rate_are_warned_of(self):
        flow = source()
        half, warnings = measured(crop(flow, y=(0, 5)))
        assert_allclose(half["Permeability"], measured(flow)[0]["Permeability"], 1e-6)
        self.assertIn("no wall", warnings)
        self.assertIn("Sample Rate", measured(crop(flow, SampleRateJ=2))[1])

    def test_what_is_no_longer_a_result_is_refused(self):
        flow = source()
        duct = source(Geometry="Duct", Resolution=4, Length=1e-6)
        for cause, unfit in {
                "no longer the image": simple.Threshold(Input=flow),
                "along x": crop(flow, x=(3, 3)),
                "along z": crop(duct, z=(2, 2)),
                "rescaled": edited(flow, lambda i: i.SetSpacing(1e-10, 1e-10, 1e-10)),
                "turned": edited(flow, lambda i: i.SetDirectionMatrix(0, -1, 0, 1, 0, 0, 0, 0, 1)),
                "cell array": simple.PassArrays(Input=flow, CellDataArrays=["Velocity"]),
        }.items():
            for name in FILTERS:
                with self.subTest(cause=cause, name=name):
                    self.assertIn(cause, status(getattr(simple, name)(Input=unfit)))


if __name__ == "__main__":
    main()
