"""Cases with ports, vessels and true walls, on several ranks, and SPARTA's way back."""
import re
import subprocess
import unittest
import warnings

import elbm
import numpy
from numpy.testing import assert_allclose, assert_array_equal
from paraview import simple

from dsmc_support import BOLTZMANN, LAUNCHING, SPARTA, FolderTest
from support import cells, field, main, status

QUICK = dict(Model="Kinetic", Velocities=4, MaximumSteps=2, Threads=1)
COUETTE = dict(Drive="Wall", WallSpeed=100, Knudsen=0.3, Length=1e-6, Resolution=8, Threads=1)
CREEP = dict(Drive="ThermalCreep", TemperatureDifference=100, Length=2e-6, Knudsen=0.4,
             Resolution=10, Collision="Shakhov", Threads=1)
TEE = dict(Scale=1e-7, Threads=1, Ports=[dict(Name="a", At="-x", Pressure=24e3),
                                         dict(Name="b", At="+x", Pressure=16e3),
                                         dict(Name="c", At="+y", Pressure=14e3)])

SIEVE = dict(Input=numpy.pad(numpy.ones((3, 4), bool), ((3, 4), (6, 6))), Scale=1e-7, Knudsen=1,
             Ends="Vessels", PressureRatio=1.6, Threads=1)


def tee():
    solid = numpy.ones((24, 32), bool)
    solid[:8] = solid[:, 12:20] = False
    return solid


def slanted():
    """A channel 12 cells wide at 30 degrees."""
    y, x = numpy.mgrid[:46, :48] + 0.5
    return abs((y - 2) * numpy.cos(numpy.pi / 6) - x / 2 - 6) > 6


class Case(FolderTest):
    def setUp(self):
        super().setUp()
        self.enterContext(warnings.catch_warnings())
        warnings.simplefilter("ignore")

    def save(self, flow, name="seed.sparta", **properties):
        with warnings.catch_warnings(record=True) as said:
            warnings.simplefilter("always")
            flow.save(self.root / name, **properties)
        return " ".join(str(each.message) for each in said)

    def lines(self, start):
        return re.findall(rf"^{start}.*", (self.root / "in.seed").read_text(), re.M)

    def surface(self, dimension):
        """Each element's type, corners in metres, and further values. It must be watertight."""
        rows = numpy.loadtxt(self.root / "seed.surf", skiprows=6)
        corners = rows[:, 2:2 + dimension ** 2].reshape(-1, dimension, dimension)
        ends = corners if dimension == 2 else numpy.concatenate(
            [corners, numpy.roll(corners, 1, 1)], 2)
        pairs = ((ends[:, 0], ends[:, 1]) if dimension == 2 else
                 (ends.reshape(-1, 6), numpy.roll(ends, 3, 2).reshape(-1, 6)))
        self.assertEqual(*(sorted(map(tuple, each)) for each in pairs))
        self.unit = 1e-6 if self.lines("# Lengths are in micrometres") else 1
        return rows[:, 1], corners * self.unit, rows[:, 2 + dimension ** 2:]


class Written(Case):
    def test_walls_that_are_alike_share_a_model(self):
        box = dict(Resolution=4, Length=1e-6, Knudsen=0.5, **QUICK)
        for case, count in ((dict(Geometry="Duct"), 1), (dict(Geometry="Tube"), 1),
                            (dict(Geometry="Cavity", Drive="Wall"), 2),
                            (dict(Geometry="Cavity", Drive="HeatTransfer"), 3)):
            said = self.save(elbm.solve(**box, **case), ParticlesPerCell=2)
            self.assertEqual(len(self.lines(r"surf_collide \w+ diffuse")), count, case)
            self.assertEqual("KOKKOS" in said, count > 2)

    def test_thin_gas_is_warned_of_with_its_number(self):
        said = self.save(elbm.solve(Knudsen=1, PressureRatio=100, Length=1e-4, Resolution=4))
        columns, rows = map(int, self.lines("create_grid")[0].split()[1:3])
        x = numpy.loadtxt(self.root / "seed.sparta", skiprows=9, usecols=2)
        last = (x > 1e-4 * (1 - 1 / 400)).sum() / (rows * columns / 400)
        self.assertAlmostEqual(float(re.search(r"a DSMC cell has (\S+) particles", said)[1]), last,
                               delta=0.25 * last)

    def test_an_end_feeds_the_fluxes_of_the_seeds_own_distribution(self):
        flow = elbm.solve(**{**CREEP, "TemperatureDifference": 10})
        self.save(flow, ParticlesPerCell=1)
        row = numpy.loadtxt(self.root / "seed.ends", skiprows=6, max_rows=12)[5]
        constant = BOLTZMANN * 6.02214076e23 / flow.summary["MolarMass"]
        face = {name: 1.5 * values[4, 0] - 0.5 * values[4, 1]
                for name, values in flow.cells.items() if name != "Solid"}

        def fluxes(density, temperature, speed, heat):
            """Of mass, momentum and energy, by quadrature of Grad's distribution along x."""
            v0 = (2 * constant * temperature) ** 0.5
            q = 0.8 * heat / (density * BOLTZMANN * temperature * v0)
            v = numpy.linspace(0, 9 * v0, 20001)
            c = (v - speed) / v0
            plain, across = (1 + q * c * (c * c - each) for each in (1.5, 0.5))
            carried = numpy.array([plain, v * plain, v * v * plain + v0 ** 2 * across])
            return (carried * v * numpy.exp(-c * c)).sum(1) * density

        state = (face["Pressure"] / (BOLTZMANN * face["Temperature"]), face["Temperature"],
                 face["Velocity"][0])
        wanted = fluxes(*state, face["HeatFlux"][0])
        self.assertLess(abs(fluxes(row[1], row[2], row[4], 0) / wanted - 1).max(),
                        0.1 * abs(fluxes(*state, 0) / wanted - 1).max())

    def test_a_tube_is_round_and_opens_into_a_vessel_and_a_vacuum(self):
        self.save(elbm.solve(Geometry="Tube", Length=1e-6, Resolution=8, Ends="Vessels",
                             Conditions="Pressures", InletPressure=7000, OutletPressure=0, **QUICK))
        types, corners, values = self.surface(3)
        inner = corners[(abs(corners[..., 0] - 5e-7) < 4e-7).all(1)]
        assert_allclose(numpy.hypot(*(inner[..., 1:] - 5e-7).T), 5e-7, rtol=0.01)
        places = numpy.loadtxt(self.root / "seed.sparta", skiprows=9)[:, 3:5] * self.unit
        self.assertLess(numpy.hypot(*(places - 5e-7).T).max(), 5.005e-7)
        pressures = (values[:, 0] * values[:, 1] * BOLTZMANN)[types == 2]
        assert_allclose(pressures, 7000 * (corners[types == 2, 0, 0] < 5e-7), atol=1e-3)
        self.assertEqual(len(self.lines("create_particles vessel")), 1)

    def test_a_stream_that_cannot_spread_fills_its_vessels(self):
        for sides in ("Periodic", "Wall"):
            flow = elbm.solve(**SIEVE, Sides=sides, Velocities=4, Tolerance=1e-2)
            self.save(flow, ParticlesPerCell=1)
            mass = flow.summary["MolarMass"] / 6.02214076e23
            words = numpy.array([line.split()[4:] for line in self.lines("mixture vessel")])
            carried = mass * words[:, 0].astype(float) * words[:, 4].astype(float) * 1e-6
            assert_allclose(carried, [flow.summary["MassFlowRate"] * (sides != "Wall")] * 2, 1e-3)

    def test_ports_have_their_areas_and_pressures(self):
        ports = [{**port, "Ends": "Reservoir"} for port in TEE["Ports"]]
        flow = elbm.solve(tee(), **{**TEE, **QUICK, "Ports": ports})
        self.save(flow)
        types, corners, values = self.surface(2)
        lengths = numpy.linalg.norm(corners[:, 1] - corners[:, 0], axis=1)
        for port in flow.ports.values():
            own = (types == 2) & numpy.isclose(values[:, 0] * values[:, 1] * BOLTZMANN,
                                               port["Pressure"])
            self.assert_close(lengths[own].sum(), 8e-7, 0.01)
            assert_allclose(corners[own].mean((0, 1)), port["Centre"][:2], atol=1e-9)
        self.assertIn("the Ports are walls", self.save(flow, "foam/case.foam"))

    def test_a_slope_is_smooth_and_each_wall_has_its_own_values(self):
        shares = numpy.where(numpy.indices((46, 48))[1] < 24, 0.6, 0.9)
        flow = elbm.solve(slanted(), Scale=1e-7, Knudsen=0.5, AccommodationArray=shares, **QUICK)
        self.save(flow)
        types, corners, _ = self.surface(2)
        sides = (corners[:, 1] - corners[:, 0])[types < 3]
        angles = numpy.degrees(numpy.arctan2(*sides.T[::-1])) % 180
        self.assertLess(numpy.average(abs(angles - 30), weights=numpy.hypot(*sides.T)), 4)
        self.assertEqual([line.split()[-1] for line in self.lines("surf_collide wall")],
                         ["0.6", "0.9"])
        self.assertLess(corners[types == 1, :, 0].max(), 24.6e-7)
        self.assertRegex(self.save(flow, "foam/case.foam"), "one accommodation.*staircase")

        open_side = numpy.zeros((6, 6), bool)
        open_side[0] = True
        self.save(elbm.solve(open_side, Scale=1e-7, Knudsen=1, WallTemperatureArray=300 + 5.0
                             * numpy.indices((6, 6))[0], **QUICK))
        types, corners, values = self.surface(2)
        assert_allclose(values[(types == 1) & (corners[:, :, 1] > 5.9e-7).all(1), 0], 325)

    def test_a_turned_case_is_the_same_case_turned(self):
        post = numpy.zeros((6, 9), bool)
        post[1:3, 3:5] = True
        for drive in ("Force", "PressureAndCreep"):
            texts = []
            for mask, axis in ((post, "X"), (post.T, "Y")):
                self.save(elbm.solve(mask, FlowAxis=axis, Drive=drive, Scale=1e-7, Knudsen=1,
                                     **QUICK))
                texts.append([self.lines("boundary")[0].split()[1:3],
                              "".join(self.lines("global field")).split()[4:6]])
                if drive != "Force":
                    ends = numpy.loadtxt(self.root / "seed.ends", skiprows=6, max_rows=8)
                    texts[-1].append(ends[:, [1, 2, 4 + (axis == "Y")]])
            self.assertEqual(texts[0][:2], [each[::-1] for each in texts[1][:2]])
        assert_allclose(texts[0][2], texts[1][2], rtol=1e-6)

    def test_an_allrun_of_the_users_own_stays(self):
        (self.root / "Allrun").write_text("mine")
        self.assertIn("Allrun is your own", self.save(elbm.solve(**COUETTE)))
        self.assertEqual((self.root / "Allrun").read_text(), "mine")


class WayBack(Case):
    def write_run(self, rows, step=10):
        """Rows of x and y in cells, n, u and T, and the volume in cells. Those at one place are the
        parts of a cell."""
        number = [row[:2] for row in rows].index
        name = re.search(r"v_volume_\w+", self.lines("dump more")[0])[0]
        for suffix, names, table in (
                ("flow", "id xc yc v_n v_u v_v v_w v_T",
                 [(number((x, y)), x * 1e-7, y * 1e-7, n, u, u / 2, -u / 4, t)
                  for x, y, n, u, t, _ in rows]),
                ("moments", f"id {name}" + " f" * 9,
                 [(number((x, y)), v * 1e-14, *[n * BOLTZMANN * t] * 3, *[u] * 6)
                  for x, y, n, u, t, v in rows])):
            (self.root / f"seed.{suffix}").write_text(
                f"ITEM: TIMESTEP\n{step}\nITEM: NUMBER OF CELLS\n{len(rows)}\nITEM: BOX BOUNDS\n"
                + "0 1\n" * 3 + f"ITEM: CELLS {names}\n"
                + "".join(" ".join(map(str, row)) + "\n" for row in table))

    def test_parts_are_merged_and_what_is_not_this_runs_is_refused(self):
        solid = numpy.zeros((4, 3), bool)
        solid[0] = True
        self.save(elbm.solve(solid, Scale=1e-7, Knudsen=1, **QUICK))
        rows = [(x + dx, y + 0.5, n, u, 300, 0.5) for x in range(3) for y in range(1, 4)
                for dx, n, u in ((0.25, 1e24, 40), (0.75, 3e24, 0))] + [(0.5, 0.5, 7e26, 9, 9, 0)]
        self.write_run(rows)
        flow = elbm.load(path := self.root / "seed.flow")
        mass = flow.summary["MolarMass"] / 6.02214076e23
        assert_array_equal(flow.cells["Solid"], solid)
        assert_allclose(flow.cells["Density"], 2e24 * mass * ~solid)
        assert_allclose(flow.cells["Temperature"][1:], 300 + 100 * 21 / 16 * mass / BOLTZMANN)
        assert_allclose([flow.summary["MassFlowRate"], flow.ports["inlet"]["MassFlowRate"]],
                        2e24 * mass * 10 * 3e-7)
        opened = simple.OpenDataFile(str(path))
        self.assertEqual(field(simple.ELBMFlowRate(Input=opened), "Q"), flow.summary["Q"])
        self.assertEqual(status(simple.ELBMKnudsen(Input=opened)), "")
        assert_allclose(cells(opened, "Velocity")[3:, 0], 10)

        self.assertIn("of an earlier run",
                      self.save(elbm.solve(solid, Scale=1e-7, Knudsen=2, **QUICK)))
        self.assertRaisesRegex(elbm.Error, "of another case", elbm.load, path)
        self.write_run(rows, step=0)
        self.assertRaisesRegex(elbm.Error, "holds no means", elbm.load, path)
        self.write_run(rows)
        path.write_bytes(path.read_bytes()[:-2])
        self.assertRaisesRegex(elbm.Error, "cut short", elbm.load, path)

    def test_the_run_ends_by_giving_each_cell_one_row(self):
        solid = numpy.zeros((4, 3), bool)
        solid[0] = True
        self.save(elbm.solve(solid, Scale=1e-7, Knudsen=1, **QUICK))
        [command] = self.lines("shell ")
        self.write_run([(x + 0.5, y + 0.5, n * (y > 0), u, t, volume * (y > 0))
                        for n, u, t, volume in ((1e24, 90, 280, 0.6), (3e24, -20, 350, 0.4))
                        for x in range(3) for y in range(4) if x > 0 or u > 0])
        before = elbm.load(path := self.root / "seed.flow")
        self.printed_by(*command.split()[1:])
        assert_array_equal(numpy.sort(numpy.loadtxt(path, skiprows=9)[:, 0]), range(12))
        after = elbm.load(path)
        for name in ("Density", "Temperature", "PressureTensor", "HeatFlux", "Velocity"):
            assert_allclose(after.cells[name], before.cells[name], 1e-5, err_msg=name)

        self.write_run([(0.5, 1.5, 1e24, 0, 300, 0.5)] * 2)
        path.write_text(edited := path.read_text().replace("v_T", "v_own"))
        self.printed_by(*command.split()[1:])
        self.assertEqual(path.read_text(), edited)
        self.assertEqual(list(self.root.glob("*.new")), [])


class DsmcFoam(Case):
    def test_two_ranks_keep_every_particle_and_a_new_save_sets_the_run_aside(self):
        flow = elbm.solve(**COUETTE)
        self.save(flow, "case.foam", Steps=2)
        self.assertRegex(self.printed_by("sh", "Allrun", "2", env=LAUNCHING), r"= 3200\n")
        self.assertRegex((self.root / "log.dsmcFoam").read_text(), r"nProcs *: 2")
        [time] = [each.name for each in self.root.glob("*e-*")]
        self.assertIn("earlier-run-1", self.save(flow, "case.foam", Steps=1))
        self.assertEqual(list(self.root.glob("*e-*")) + list(self.root.glob("processor*")), [])
        self.assertEqual(list(simple.OpenDataFile(str(self.root / "earlier-run-1/case.foam"))
                              .GetProperty("TimestepValues")), [float(time)])

        (self.root / "system/slabsDict").rename(self.root / "system/decomposeParDict")
        self.printed_by("sh", "-c", "blockMesh && decomposePar", env=LAUNCHING)
        for launcher in ("", "env -u OMPI_COMM_WORLD_RANK"):  # srun sets only PMIX_RANK
            self.assertRegex(self.printed_by(
                "sh", "-c", f"$MPIRUN -n 2 {launcher} dsmcFoam -parallel", env=LAUNCHING),
                r"dsmc particles *= 3200\n")

    def test_allrun_gives_the_ranks_a_library_that_conda_forges_build_misses(self):
        self.save(elbm.solve(**COUETTE), "case.foam", ParticlesPerCell=1)
        (library := self.root / "lib/mpich-3.3/libPstream.so").parent.mkdir(parents=True)
        library.touch()
        conda = {"MPIRUN": "echo", "FOAM_MPI": "sys-mpich", "FOAM_LIBBIN": self.root / "lib"}
        subprocess.run(["sh", self.root / "Allrun", "2"], capture_output=True, check=False,
                       env={**LAUNCHING, **conda})
        self.assertIn(f"env LD_PRELOAD={library} dsmcFoam -parallel",
                      (self.root / "log.dsmcFoam").read_text())


@unittest.skipUnless(SPARTA, "the variable SPARTA does not name a program")
class Sparta(Case):
    def run_case(self, flow, **properties):
        self.save(flow, **properties)
        self.table = self.run_sparta("seed")
        dump = (self.root / "seed.flow").read_text().rpartition("ITEM")[2].splitlines()[1:]
        self.assertEqual(len(dump), numpy.prod(
            [int(count) for count in self.lines("create_grid")[0].split()[1:]]))
        return elbm.load(self.root / "seed.flow")

    def test_creep_a_slope_and_a_tee_keep_the_solvers_flow(self):
        slope = dict(Input=slanted(), Scale=1e-7, Knudsen=0.5, Accommodation=0.8, PressureRatio=1.5)
        for case, steps, count, share in ((CREEP, 2000, 150, 0.12), (slope, 800, 25, 0.08),
                                          (dict(Input=tee(), **TEE), 1000, 50, 0.08)):
            flow = elbm.solve(**case)
            run = self.run_case(flow, Steps=steps, ParticlesPerCell=count)
            self.assert_close(run.summary["MassFlowRate"], flow.summary["MassFlowRate"], share)

    def test_vessels_between_periodic_sides_keep_the_solvers_flow(self):
        flow = elbm.solve(**SIEVE, Sides="Periodic")
        run = self.run_case(flow, Steps=400)
        self.assert_close(run.summary["MassFlowRate"], flow.summary["MassFlowRate"], 0.07)

    def test_rough_true_walls_keep_every_particle(self):
        for seed, sides in enumerate(("Wall", "Periodic", "Symmetry", "Wall", "Periodic")):
            mask = numpy.random.default_rng(seed).random((6, 7, 8)[seed % 2:]) < 0.25
            flow = elbm.solve(mask, Scale=1e-8, Knudsen=1, Accommodation=0.8, Sides=sides,
                              Drive="Force", **QUICK)
            run = self.run_case(flow, Steps=20, ParticlesPerCell=20)
            self.assertEqual(numpy.ptp(self.table["Np"]), 0)
            gas = ~flow.cells["Solid"]
            self.assert_close(run.cells["Density"][gas].mean(), flow.cells["Density"][gas].mean(),
                              0.03)

    def test_the_logs_stress_does_not_depend_on_the_particles(self):
        flow = elbm.solve(**{**COUETTE, "WallSpeed": 240})
        stresses = []
        for count in (2, 200):
            self.save(flow, ParticlesPerCell=count, Steps=60000 // count)
            script = self.root / "in.seed"
            script.write_text(re.sub(r"stats \d+", "stats 2", script.read_text()))
            stresses.append(self.run_sparta("seed")["c_pxy"].mean())
            script.unlink()
        self.assert_close(*stresses, 0.08)


if __name__ == "__main__":
    main()
