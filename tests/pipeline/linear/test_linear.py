"""Slow flow: Response, the linear engine, the limits of a sweep, and the warning of inertia."""
import re
import tempfile
import unittest
import warnings
from pathlib import Path

import elbm
import numpy
from numpy.testing import assert_allclose, assert_array_equal
from paraview import simple

from geometry_support import image
from ranks_support import mpirun
from rocks_support import Pack, rock, spheres
from support import main

CELL = 1e-6
ROCK = rock((30, 30, 32), 0.4)  # just large enough for the linear engine at any Kn
SMALL_ROCK = rock((16, 16, 16), 0.4)
ARRAY = dict(Drive="Force", Sides="Symmetry")
SLIP = 1.0162  # of BGK on a diffuse wall


def quietly(function, *mask, **properties):
    with warnings.catch_warnings():
        warnings.simplefilter("ignore", elbm.ResultWarning)
        return function(*mask, Threads=1, **(dict(Scale=CELL) if mask else {}) | properties)


def solve(*mask, **properties):
    flow = quietly(elbm.solve, *mask, **properties)
    assert flow.summary["Converged"] or "MaximumSteps" in properties
    return flow


def permeability(mask, **properties):
    return solve(mask, **dict(Response="Linear") | properties).summary["Permeability"]


def warned(flow):
    return flow.summary.get("Warnings", "")


def departure(flow, name):
    values = numpy.asarray(flow.cells[name])[flow.cells["Solid"] == 0]
    return values if values.ndim > 1 else values - values.mean()


def distance(a, b):
    return numpy.linalg.norm(a - b) / numpy.linalg.norm(b)


class TheLinearEngine(unittest.TestCase):
    def test_sphere_arrays_have_the_permeability_of_zick_and_homsy(self):
        # J. Fluid Mech. 115, 13 (1982).
        for fraction, exact in (0.064, 0.076084), (0.125, 0.039850), (0.343, 0.00793):
            found = permeability(spheres(48, fraction), Knudsen=1e-5, **ARRAY)
            assert_allclose(found / (48 * CELL) ** 2, exact, rtol=0.012)

    def test_a_rarefied_sphere_array_has_that_of_ho_and_others(self):
        # Comput. Phys. Commun. 234, 14 (2019), table 3. The first is mostly Stokes flow with slip.
        for knudsen, exact in (0.01128, 0.01722), (0.1128, 0.03862):
            found = permeability(spheres(48, 0.25), Knudsen=knudsen, ReferenceLength=48 * CELL,
                                 Tolerance=1e-3, **ARRAY)
            assert_allclose(found / (48 * CELL) ** 2, exact, rtol=0.02)

    def test_steps_are_not_rough_to_molecules_in_free_flight(self):
        # Pack.diffusivity gives 3.02, with a standard error of 0.6%. Steps would pass 7% less.
        found = permeability(Pack(32, 4, 44, seed=2).mask(), Knudsen=1e4, ReferenceLength=CELL,
                             Drive="Force", Sides="Periodic", Tolerance=1e-3)
        assert_allclose(found / CELL ** 2 * 2 ** 0.5 / 1e4, 3.02, rtol=0.03)

    def test_a_rock_takes_few_sweeps_and_keeps_its_mass_at_any_knudsen_number(self):
        last = 0
        for knudsen in 1e-6, 0.02, 0.2, 0.4, 100:
            flow = solve(ROCK, Knudsen=knudsen, Response="Linear")
            self.assertLessEqual(flow.summary["Steps"], 35)
            flux = numpy.asarray(flow.cells["Density"] * flow.cells["Velocity"][..., 0])
            assert_allclose(flux.sum((0, 1)), flux.sum((0, 1)).mean(), rtol=2e-5)
            self.assertGreater(flow.summary["Permeability"], last)
            last = flow.summary["Permeability"]

    def test_its_fields_are_those_of_the_kinetic_engine(self):
        # On cells a sixth of the mean free path wide, and then in the slip regime.
        for knudsen in 0.5, 0.02:
            case = dict(Knudsen=knudsen, PressureRatio=1.0001, Sides="Symmetry", Tolerance=1e-3)
            mask = spheres(40, 0.25)
            linear = solve(mask, Response="Linear", **case)
            full = solve(mask, Response="Full", Velocities=4, Model="Kinetic", **case)
            assert_allclose(linear.summary["Permeability"], full.summary["Permeability"], rtol=0.03)
            for name in "Velocity", "Pressure":
                self.assertLess(distance(departure(linear, name), departure(full, name)), 0.05)
            for name, part in ("PressureTensor", slice(3, 6)), ("HeatFlux", slice(0, 3)):
                a, b = (departure(flow, name)[:, part] for flow in (linear, full))
                if name == "PressureTensor" or knudsen > 0.1:
                    self.assertLess(distance(a, b), 0.2, name)

    def test_developed_ends_are_those_of_the_mirrored_sample(self):
        mirrored = numpy.concatenate([ROCK, ROCK[..., ::-1]], 2)
        for knudsen in 1e-4, 1:
            case = dict(Knudsen=knudsen, ReferenceLength=4 * CELL, Tolerance=1e-3)
            assert_allclose(permeability(ROCK, **case),
                            permeability(mirrored, Drive="Force", **case), rtol=0.01)

    def test_the_permeability_is_a_symmetric_tensor_whichever_way_the_sample_lies(self):
        case = dict(Knudsen=1e-4, ReferenceLength=4 * CELL, Drive="Force", Sides="Periodic")
        tensor = numpy.array([solve(SMALL_ROCK, FlowAxis=axis, Response="Linear", **case)
                              .summary["PermeabilityVector"] for axis in "XYZ"])
        assert_allclose(tensor, tensor.T, atol=0.002 * tensor.max())
        assert_allclose(permeability(SMALL_ROCK.T, **case), tensor[2, 2], rtol=1e-4)
        self.assertGreater(abs(tensor - numpy.diag(tensor.diagonal())).max(), 0.01 * tensor.max())

    def test_cells_need_not_be_cubes(self):
        z, y, x = numpy.mgrid[:12, :24, :48] + 0.5
        mask = (x - 24) ** 2 + y * y + 4 * z * z < 48 ** 2 * (0.375 / (4 * numpy.pi)) ** (2 / 3)
        found = permeability(mask, Scale=[CELL, CELL, 2 * CELL], Knudsen=1e-5, **ARRAY)
        assert_allclose(found / (48 * CELL) ** 2, 0.039850, rtol=0.02)

    def test_a_checkpoint_resumes_on_any_ranks(self):
        case = dict(Knudsen=0.15, Response="Linear", Sides="Symmetry")  # which blends both flows
        whole = solve(ROCK, **case)
        with tempfile.TemporaryDirectory() as folder:
            file, mask = f"{folder}/run.elbm", f"{folder}/rock.vti"
            cut = solve(ROCK, CheckpointFile=file, MaximumSteps=8, **case)
            self.assertIn("has not converged", warned(cut))
            simple.SaveData(mask, image(ROCK.astype(numpy.float32), on_cells=True))
            log = mpirun(2, Path(__file__).with_name("linear_ranks.py"), mask, file)
            found = float(re.search(r"permeability (\S+) end", log)[1])
            assert_allclose(found, whole.summary["Permeability"], rtol=1e-5)
            again = solve(ROCK, CheckpointFile=file, **case)
            assert_allclose(again.summary["Permeability"], found, rtol=1e-12)
            with self.assertRaisesRegex(elbm.Error, "Response"):
                solve(ROCK, CheckpointFile=file, **case | dict(Response="Full", Model="Kinetic"))


class TheResponse(unittest.TestCase):
    def assert_scaled(self, names, strong, weak, *mask, **case):
        """The strong drive is a thousand times the weak one."""
        linear = solve(*mask, Response="Linear", **strong, **case)
        full = solve(*mask, Response="Full", **weak, **case)
        self.assertEqual((linear.summary["Response"], full.summary["Response"]), ("Linear", "Full"))
        for name in names:
            self.assertLess(distance(departure(linear, name), 1e3 * departure(full, name)), 3e-3)
        if "Velocity" not in names and case.get("Drive") != "HeatTransfer":
            assert_allclose(linear.summary["MassFlowRate"], 1e3 * full.summary["MassFlowRate"],
                            rtol=1e-3)
        return linear

    def test_linear_is_a_weak_drive_scaled_up(self):
        cavity = dict(Geometry="Cavity", Drive="Wall", Length=1e-6, Resolution=8)
        for model in "Kinetic", "ELBGK":
            self.assert_scaled(["Velocity", "Pressure"], dict(WallSpeed=100), dict(WallSpeed=0.1),
                               Model=model, Knudsen=0.05, **cavity)
        self.assert_scaled(["Velocity"], dict(WallSpeed=100), dict(WallSpeed=0.1), Run="Steps",
                           MaximumSteps=5, Knudsen=0.05, **cavity)
        warm = dict(TemperatureDifference=100), dict(TemperatureDifference=0.1)
        self.assert_scaled(["Temperature", "HeatFlux", "InternalTemperature"], *warm,
                           Drive="HeatTransfer", Gas="Nitrogen", Knudsen=0.1, Resolution=8)
        self.assert_scaled(["Temperature"], *warm, Drive="ThermalCreep", Knudsen=0.1, Resolution=8)
        for ends in "Developed", "Periodic", "Reservoir", "Vessels":
            self.assert_scaled(["Pressure"], dict(InletPressure=3e4, OutletPressure=1e4),
                               dict(InletPressure=20010, OutletPressure=19990), Ends=ends,
                               Conditions="Pressures", Resolution=5, Length=2e-6)

    def test_it_scales_ports_of_every_kind(self):
        tee = numpy.ones((12, 16), bool)
        tee[2:6] = tee[2:, 6:10] = False

        def ports(share):
            return dict(Ports=[dict(Name="in", At="-x", Pressure=1e5 + share * 1e4),
                               dict(Name="out", At="+x", Pressure=1e5 - share * 1e4),
                               dict(Name="tap", At="+y", MassFlowRate=-share * 1e-6)])

        flow = self.assert_scaled(["Pressure"], ports(1), ports(1e-3), tee, Scale=1e-7)
        assert_allclose(flow.ports["tap"]["MassFlowRate"], -1e-6, rtol=1e-4)
        assert_allclose(flow.ports["in"]["Pressure"], 1.1e5, rtol=1e-9)

    def test_it_gives_creeping_flow_where_the_full_one_would_be_too_fast(self):
        slit = numpy.ones((32, 24), bool)
        slit[10:22] = False
        with self.assertRaisesRegex(elbm.Error, "Reynolds number.*Response = Linear"):
            solve(slit, Knudsen=1e-6)
        flow = solve(slit, Knudsen=1e-6, Response="Linear")
        assert_allclose(flow.summary["Permeability"], 12 ** 3 / 12 / 32 * CELL ** 2, rtol=0.01)
        self.assertNotIn("Mach", warned(flow))

    def test_a_drive_that_would_empty_a_cell_says_so(self):
        flow = solve(Geometry="Cavity", Drive="Wall", Length=1e-6, Resolution=8, Knudsen=0.5,
                     WallSpeed=3000, Response="Linear")
        self.assertIn("to zero in", warned(flow))
        self.assertGreater(flow.cells["Pressure"].min(), 0)

    def test_automatic_is_linear_for_a_slow_flow_through_a_scan(self):
        automatic, linear = solve(ROCK, PressureRatio=1.005), solve(ROCK, Response="Linear")
        self.assertEqual(automatic.summary["Response"], "Linear")
        assert_allclose(automatic.summary["Permeability"], linear.summary["Permeability"],
                        rtol=1e-9)
        assert_array_equal(automatic.cells["Solid"], linear.cells["Solid"])
        for other in dict(PressureRatio=1.05), dict(Ends="Reservoir"), dict(Model="Thermal"):
            flow = solve(SMALL_ROCK[:8, :8, :8], MaximumSteps=1, **other)
            self.assertEqual(flow.summary["Response"], "Full")

    def test_a_warning_gives_what_inertia_changes(self):
        y, x = numpy.mgrid[:32, :32] + 0.5
        disc = numpy.hypot(x - 16, y - 16) < 8
        case = dict(Knudsen=0.01, Drive="Force", Sides="Periodic", Tolerance=1e-4)
        creeping = permeability(disc, **case)
        self.assertNotIn("Reynolds", warned(solve(disc, PressureRatio=1.005, **case)))
        for ratio in 1.016, 1.04:
            flow = solve(disc, PressureRatio=ratio, **case)
            change = 100 * (1 - flow.summary["Permeability"] / creeping)
            self.assertGreater(change, 1)
            said = re.search(r"Reynolds number of .* by about (\S+)%.*Response = Linear",
                             warned(flow))
            assert_allclose(float(said[1]), change, rtol=0.35)


class TheLimitsOfASweep(unittest.TestCase):
    def test_a_tube_has_its_closed_forms(self):
        z, y, _ = numpy.mgrid[:18, :18, :4] + 0.5
        tube = numpy.hypot(y - 9, z - 9) > 8
        diameter = 2 * CELL * numpy.sqrt((~tube[..., 0]).sum() / numpy.pi)
        flow = solve(tube, Knudsen=0.1).summary
        speed = numpy.sqrt(2 * 8.314462618 / flow["MolarMass"] * flow["MeanTemperature"])
        found = quietly(elbm.sweep, tube, KnudsenRange=[0.1, 0.1], Samples=1).summary
        assert_allclose(
            [found["IntrinsicPermeability"] / found["Porosity"], found["KlinkenbergFactor"],
             found["KnudsenDiffusivity"] / found["Porosity"]],
            [diameter ** 2 / 32, 8 * SLIP * flow["Viscosity"] * speed / diameter,
             2 * speed * diameter / (3 * numpy.sqrt(numpy.pi))], rtol=0.015)

    def test_plates_have_no_diffusivity_and_a_slip_that_follows_the_accommodation(self):
        found = quietly(elbm.sweep, numpy.zeros((8, 4), bool), KnudsenRange=[1e-3, 1e-3], Samples=1,
                        Accommodation=0.5, Response="Linear")
        self.assertNotIn("KnudsenDiffusivity", found.summary)
        assert_allclose(found.summary["IntrinsicPermeability"], (8 * CELL) ** 2 / 12, rtol=1e-4)
        # Loyalka's slip coefficient at that accommodation is 2.861.
        assert_allclose(found.summary["KlinkenbergFactor"] / found.columns["MeanPressure"][0],
                        6 * 2.861 * 1e-3, rtol=0.005)

    def test_they_are_the_ends_of_a_rocks_curve(self):
        sweep = quietly(elbm.sweep, ROCK, KnudsenRange=[2e-3, 200], Samples=2, Response="Linear",
                        Tolerance=1e-4)
        (dense, rare), (high, low) = sweep.columns["Permeability"], sweep.columns["MeanPressure"]
        limits = sweep.summary
        assert_allclose((dense / limits["IntrinsicPermeability"] - 1) * high,
                        limits["KlinkenbergFactor"], rtol=0.02)
        viscosity = solve(Resolution=4).summary["Viscosity"]
        assert_allclose(rare * low / viscosity, limits["KnudsenDiffusivity"], rtol=0.01)


if __name__ == "__main__":
    main()
