"""Slanted and curved walls, the ray effect, throats and FlowRateError, against known answers."""
import tempfile
import unittest
from pathlib import Path

import elbm
import numpy
from numpy.testing import assert_allclose

from geometry_support import box
from support import main
from walls.walls_support import (
    PIXEL, PLATES_Q, TUBE_Q, between_chambers, centres, collisionless_cavity, difference,
    grey_channel, heated_cavity, lid_cavity, on_surface, slit, solve, stl_tube, tilted,
    turning_ring, with_blind_chamber, with_true_q)


def straight(**case):
    return solve(Drive="Force", Length=1e-6, **case).summary["Q"]


class SlantedWalls(unittest.TestCase):
    def test_a_tilted_channel_has_the_flow_of_a_straight_one(self):
        for rise, run, knudsen, sigma in [(1, 1, 0.01, 1), (1, 1, 1, 1), (1, 1, 10, 1),
                                          (1, 3, 0.3, 1), (3, 4, 30, 1), (1, 1, 0.1, 0.5),
                                          (1, 2, 1, 0.8)]:
            case = dict(Knudsen=knudsen, Accommodation=sigma)
            with self.subTest(rise=rise, run=run, **case):
                assert_allclose(tilted(20, rise, run, **case)["Q"], straight(**case),
                                rtol=0.02 if sigma == 1 else 0.03)

    def test_so_it_has_on_the_lattice(self):
        for rise, run, knudsen, sigma in [(1, 1, 0.001, 1), (1, 2, 0.01, 1), (1, 5, 0.01, 0.5)]:
            case = dict(Knudsen=knudsen, Accommodation=sigma, Model="ELBGK")
            with self.subTest(rise=rise, run=run, **case):
                assert_allclose(tilted(20, rise, run, **case)["Q"], straight(**case), rtol=0.015)

    def test_gas_turns_with_its_walls(self):
        for model, knudsen in [("Kinetic", 0.1), ("ELBGK", 0.01)]:
            with self.subTest(model=model):
                assert_allclose(turning_ring(12, Model=model, Knudsen=knudsen, Accommodation=0.5),
                                1, rtol=0.02)

    def test_each_wall_has_its_accommodation(self):
        """A mirror halves a channel of twice the width, whose Q on that width is then the same."""
        solid = numpy.pad(numpy.zeros((12, 4), bool), ((1, 1), (0, 0)), constant_values=True)
        sigma = numpy.ones(solid.shape)
        sigma[7:] = 0
        flow = solve(solid, Scale=PIXEL, AccommodationArray=sigma, ReferenceLength=24 * PIXEL,
                     Knudsen=0.1)
        assert_allclose(flow.summary["Q"], PLATES_Q[0.1], rtol=0.005)


class TrueWalls(unittest.TestCase):
    def test_a_tube_from_a_surface_has_the_published_flow(self):
        for knudsen, q in TUBE_Q.items():
            with self.subTest(knudsen=knudsen):
                found = stl_tube(16, Knudsen=knudsen)
                assert_allclose([found["Q"], found["True Q"]], q, rtol=0.015)

    def test_a_surface_between_the_cells_faces_keeps_its_place(self):
        """Two slabs leave a gap of 9.4 cells. One of 10 would pass 16 to 20% more."""
        slabs = numpy.concatenate([box((0, 0, 0), (4, 1.2, 2)), box((0, 10.6, 0), (4, 12, 2))])
        for model, knudsen in [("Kinetic", 0.1), ("ELBGK", 0.002)]:
            with self.subTest(model=model):
                found = on_surface(slabs, GasIs="Outside", Padding=[0, 0, 0], Resolution=12,
                                   Sides="Periodic", Drive="Force", Model=model, Knudsen=knudsen,
                                   ReferenceLength=9.4e-6).summary
                assert_allclose(with_true_q(found, 9.4e-6 * 2e-6, 9.4e-6)["True Q"],
                                PLATES_Q[knudsen], rtol=min(0.03, 2 * found["FlowRateError"]))

    def test_grey_values_place_a_wall_between_the_pixels(self):
        for width, knudsen in [(10.7, 0.01), (13.4, 1)]:
            with self.subTest(width=width):
                assert_allclose(grey_channel(width, Knudsen=knudsen)["True Q"], PLATES_Q[knudsen],
                                rtol=0.02)

    def test_a_checkpoint_of_walls_that_lie_elsewhere_is_refused(self):
        with tempfile.TemporaryDirectory() as folder:
            case = dict(Knudsen=0.1, CheckpointFile=str(Path(folder, "run.elbm")))
            first = grey_channel(10.7, **case)
            self.assertEqual(grey_channel(10.7, **case)["Q"], first["Q"])
            with self.assertRaisesRegex(elbm.Error, "walls lie elsewhere"):
                grey_channel(10.8, ReferenceLength=10.7 * PIXEL, **case)


class Rays(unittest.TestCase):
    def test_a_cavity_without_collisions_has_the_exact_velocity(self):
        self.assertLess(difference(lid_cavity(24, Knudsen=1e4), collisionless_cavity(24)), 0.02)

    def test_a_heated_cavity_has_the_flow_of_a_fine_set(self):
        for knudsen in (1, 10):
            with self.subTest(knudsen=knudsen):
                self.assertLess(difference(heated_cavity(20, Knudsen=knudsen),
                                           heated_cavity(20, Knudsen=knudsen, Velocities=24)), 0.1)


class Throats(unittest.TestCase):
    AT_ONE_BAR = dict(Conditions="Pressures", InletPressure=101335, Tolerance=1e-4)

    def test_slits_of_two_and_three_cells_have_poiseuilles_flow(self):
        for cells in (2, 3):
            for model in ("Automatic", "ELBGK"):
                with self.subTest(cells=cells, model=model):
                    assert_allclose(slit(cells, Knudsen=1e-3, Model=model)["Q"], PLATES_Q[0.001],
                                    rtol=0.05)

    def test_a_blind_chamber_changes_neither_the_flow_nor_the_gap(self):
        alone, blind = (solve(with_blind_chamber(side), Scale=1.5e-7, **self.AT_ONE_BAR).summary
                        for side in (0, 200))
        assert_allclose([blind["MassFlowRate"], blind["Knudsen"]],
                        [alone["MassFlowRate"], alone["Knudsen"]], rtol=0.01)

    def test_a_throats_corners_are_resolved_in_a_dense_gas(self):
        for scale in 6e-7, 6e-6:  # Kn 0.02 and 0.002
            coarse, fine = (solve(between_chambers(24, parts), Scale=scale / parts, **more,
                                  **self.AT_ONE_BAR).summary["MassFlowRate"]
                            for parts, more in ((1, {}), (5, dict(Model="Kinetic"))))
            assert_allclose(coarse, fine, rtol=0.015)

    def test_the_throat_chooses_the_model_and_the_warning(self):
        device = between_chambers(400)
        self.assertEqual(solve(device, Scale=6e-8, MaximumSteps=1, **self.AT_ONE_BAR)
                         .summary["Model"], "Kinetic")
        forced = solve(between_chambers(160), Scale=6e-8, Model="ELBGK", **self.AT_ONE_BAR)
        self.assertIn("in the narrow places", forced.summary["Warnings"])


class ErrorBar(unittest.TestCase):
    def check(self, found, exact):
        true = abs(found["Q"] / exact - 1)
        self.assertTrue(true / 2 < found["FlowRateError"] < 5 * true,
                        (true, found["FlowRateError"]))
        return found.get("Warnings", "")

    def test_it_follows_the_cells(self):
        for model in ("Kinetic", "ELBGK"):
            self.check(solve(Knudsen=0.002, Resolution=8, Model=model).summary, PLATES_Q[0.002])
        self.assertRegex(self.check(tilted(5, 1, 2, Knudsen=0.1), PLATES_Q[0.1]),
                         "FlowRateError.*finer image")

    def test_it_follows_the_velocities(self):
        self.assertRegex(self.check(tilted(12, 1, 1, Knudsen=10, Velocities=6, Model="Kinetic"),
                                    PLATES_Q[10]), "FlowRateError.*Velocities = 0")

    def test_it_follows_the_iteration(self):
        x, y = centres(16, 16)
        case = dict(shape=(abs(x - 8) < 4) & (abs(y - 8) < 4), Scale=PIXEL, Knudsen=5,
                    Ends="Periodic", Sides="Periodic")
        true, rough = (solve(Tolerance=each, **case).summary for each in (1e-5, 0.1))
        self.assertGreater(rough["FlowRateError"], abs(rough["Q"] / true["Q"] - 1) / 2)
        self.assertGreater(rough["FlowRateError"], 2 * true["FlowRateError"])

    def test_only_a_steady_flow_rate_has_one(self):
        closed = numpy.pad(numpy.zeros((6, 6), bool), 1, constant_values=True)
        lid = numpy.zeros((8, 8, 2))
        lid[-1, 1:-1, 0] = 1
        for case in (dict(Run="Steps", MaximumSteps=2, Resolution=6),
                     dict(Drive="HeatTransfer", Resolution=6),
                     dict(shape=closed, Scale=PIXEL, Drive="Wall", WallVelocityArray=lid)):
            self.assertNotIn("FlowRateError", solve(Knudsen=0.1, **case).summary)
        sweep = elbm.sweep(Samples=2, Length=1e-3, Resolution=8, Threads=1)
        self.assertTrue((sweep.columns["FlowRateError"] > 0).all())


if __name__ == "__main__":
    main()
