"""What the tests of the DSMC export share."""
import os
import re
import subprocess
import tempfile
import unittest
from pathlib import Path

import numpy
from paraview import simple

from pages_support import FRESH
from support import cells, field, save, source

SPARTA = os.environ.get("SPARTA", "")
ENVIRONMENT = {"WM_PROJECT_DIR": "/usr/share/openfoam", **os.environ}
SPARTA_RANKS = os.environ.get("SPARTA_RANKS", "1")
LAUNCHING = {**FRESH, "WM_PROJECT_DIR": ENVIRONMENT["WM_PROJECT_DIR"],
             "MPIRUN": "mpirun --allow-run-as-root --oversubscribe --mca mpi_yield_when_idle 1"}
BOLTZMANN = 1.380649e-23
AVOGADRO = 6.02214076e23
COUETTE = dict(Drive="Wall", WallSpeed=100)
CUSTOM = dict(Gas="Custom", MolarMass=0.016, ReferenceViscosity=1.1e-5, ViscosityExponent=0.84,
              InternalDegreesOfFreedom=3, Temperature=350)


def seed(**properties):
    """A seed whose cells need no splitting, unless the properties say otherwise."""
    return simple.ELBMDSMCSeed(
        Input=source(**{"Knudsen": 0.25, "Length": 1e-6, "Width": 0.5e-6, **properties}))


def mean_velocity(proxy):
    return numpy.average(cells(proxy, "Velocity")[:, 0], weights=cells(proxy, "Density"))


def collision_rate(proxy):
    """The collisions a second of a variable hard sphere that has the solver's viscosity."""
    omega = field(proxy, "ViscosityExponent")
    return (30 / (5 - 2 * omega) / (7 - 2 * omega)
            * field(proxy, "MeanPressure") / field(proxy, "Viscosity"))


class FolderTest(unittest.TestCase):
    def setUp(self):
        self.root = Path(self.enterContext(tempfile.TemporaryDirectory()))

    def saved(self, name, proxy, **properties):
        """Saves under the root, and returns the Warnings."""
        status, warnings = save(self.root / name, proxy, **properties)
        self.assertEqual(status, "")
        return warnings

    def printed_by(self, *command, **options):
        run = subprocess.run(command, stdout=subprocess.PIPE, stderr=subprocess.STDOUT, text=True,
                             check=False, **{"cwd": self.root, **options})
        self.assertEqual(run.returncode, 0, run.stdout[-2000:])
        return run.stdout

    def run_foam(self):
        """Runs the saved case, and returns a reader of the numbers in its log."""
        self.printed_by("blockMesh", env=ENVIRONMENT)
        log = self.printed_by("dsmcFoam", env=ENVIRONMENT)
        return lambda label: numpy.array(
            re.findall(rf"^ *{label} *= \(?([-+.e\d]+)", log, re.M), float)

    def run_sparta(self, name, *options):
        """Runs the saved case, which must read every particle. Returns the columns of the log."""
        self.script = (self.root / f"in.{name}").read_text()
        self.assertIn("grid/check", self.script)  # which ends the run if it fails
        self.log = self.printed_by("sh", "Allrun", SPARTA_RANKS, *options, env=LAUNCHING).replace(
            "WARNING: Could not acquire nearby ghost cells", "")  # until the grid is balanced
        if "read_particles" in self.script:
            count = len((self.root / f"{name}.sparta").read_bytes().splitlines()) - 9
            self.assertIn(f"Read {count} particles out of {count}\n", self.log)
        lines = re.search(r"^Step .*?(?=^Loop time)", self.log, re.M | re.S)[0].splitlines()
        return numpy.genfromtxt(lines, names=True)

    def assert_close(self, value, expected, share):
        self.assertAlmostEqual(value / expected, 1, delta=share)
