"""SPARTA runs the exported geometries. The variable SPARTA names the program."""
import re
import unittest

import numpy

from dsmc_support import SPARTA, FolderTest, seed
from solids_support import EDGE, carved, plates, random_cases
from support import cells, main

FORMS = ("Particles", "Cells")


@unittest.skipUnless(SPARTA, "the variable SPARTA does not name a program")
class Sparta(FolderTest):
    def run_case(self, start, name="seed", **properties):
        """Checks that SPARTA has the gas's volume and every particle. Returns the log's columns."""
        self.saved(f"{name}.sparta", start, **properties)
        script = self.root / f"in.{name}"  # gets SPARTA's strictest check, at every step
        script.write_text(re.sub("grid/check .*", "grid/check 1 error outside yes",
                                 script.read_text()))
        table = self.run_sparta(name)
        script.unlink()
        flow = self.root / (re.sub("[*%]", "_", name) + ".flow")
        self.assertEqual(len(flow.read_text().rpartition("ITEM")[2].splitlines()) - 1,
                         int(re.search(r"Created (\d+) child grid", self.log)[1]))
        self.assertEqual(re.findall("WARNING: (?!Surface check found|Created unexp).*", self.log),
                         [])
        self.assert_close(float(re.search(r"(\S+) \S+ = cell-wise and global flow", self.log)[1]),
                          (cells(start, "Solid") == 0).sum()
                          * EDGE ** (2 if "dimension 2" in self.script else 3),
                          0.03 if "Tube" in self.script else 1e-4)  # which is the true circle
        return table

    def test_any_mask_runs_with_every_particle(self):
        for mask, case in random_cases(4, 4):
            for form in FORMS:
                with self.subTest(shape=mask.shape, form=form, **case["data"]):
                    table = self.run_case(carved(mask, **case), Form=form, Steps=40,
                                          ParticlesPerCell=100)
                    self.assertEqual(numpy.ptp(table["Np"]), 0)
                    self.assert_close(table["Np"][0], 100 * (~mask).sum(), 0.03)

    def test_open_ends_feed_the_cells_beside_a_wall_too(self):
        for k, (mask, case) in enumerate(random_cases(5, 2)):
            data = dict(Drive="Pressure", Ends=("Developed", "Reservoir")[k % 2], **case["data"])
            with self.subTest(shape=mask.shape, **data):
                table = self.run_case(carved(mask, data=data), Form=FORMS[k // 2 % 2], Steps=100,
                                      ParticlesPerCell=10000 // (~mask).sum())
                self.assert_close(table["Np"][50:].mean(), table["Np"][0], 0.03)

    def test_solids_drag_and_warm_the_gas_unless_they_are_mirrors(self):
        for dimension, sides, accommodation in ((2, "Wall", 1), (3, "Symmetry", 0.8),
                                                (3, "Periodic", 0)):
            start = carved(plates(dimension), temperature=400, velocity=(200, 0, 0),
                           data=dict(Sides=sides), Accommodation=accommodation, Knudsen=0.5)
            table = self.run_case(start, Steps=300, ParticlesPerCell=(400, 100)[dimension - 2])
            speed, kinetic = (200, 464) if accommodation else (0, 293.15)  # T + u u / 3 R
            self.assertAlmostEqual(table["c_u"][-30:].mean(), speed, delta=10)
            self.assert_close(table["c_t"][-30:].mean(), kinetic, 0.03)

    def test_a_force_and_creep_drive_the_solvers_flow(self):
        creep = dict(Drive="ThermalCreep", TemperatureDifference=200, Length=2e-6, Ends="Reservoir",
                     Collision="Shakhov")
        for case in (dict(Geometry="Tube", Drive="Force", PressureRatio=1.06, Length=2e-7), creep):
            start = seed(Model="Kinetic", Knudsen=0.4, **case)
            gas = cells(start, "Solid") == 0
            table = self.run_case(start, Steps=1000, ParticlesPerCell=50000 // gas.sum())
            self.assert_close(table["c_u"][20:].mean(), table["c_u"][0], 0.15)

    def test_graded_walls_hold_the_gradient_in_both_forms(self):
        for geometry, form in zip(("Cavity", "Duct"), FORMS[::-1]):
            start = seed(Geometry=geometry, Drive="HeatTransfer", TemperatureDifference=100,
                         Model="Kinetic", Length=4e-7, Width=4e-7)
            table = self.run_case(start, Form=form, Steps=200,
                                  ParticlesPerCell=20000 // len(cells(start, "Solid")))
            self.assertEqual(numpy.ptp(table["Np"]), 0)
            rows = numpy.loadtxt((self.root / "seed.flow").read_text().rsplit("ITEM", 1)[1]
                                 .splitlines()[1:])
            rows = rows[rows[:, -5] > 0]
            inside = (rows[:, 1:-5] > 0).all(1) & (rows[:, 1:-5] < (4e-7, 1e-6, 4e-7)[
                :rows.shape[1] - 6]).all(1)
            layers = cells(start, "Temperature").reshape(-1, 10, 4).mean((0, 2))
            self.assert_close(numpy.polyfit(rows[inside, 2], rows[inside, -1], 1)[0],
                              numpy.polyfit(numpy.arange(10) * EDGE, layers, 1)[0], 0.1)

    def test_a_files_name_stays_text(self):
        for name in ("l'eau #2 ${x} &", '"50%" *'):
            self.run_case(carved(plates(2)), name, Steps=2)


if __name__ == "__main__":
    main()
