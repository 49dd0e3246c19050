"""What the tests of the DSMC export share."""
import subprocess
import tempfile
import unittest
from pathlib import Path

import numpy
from paraview import simple

from support import cells, field, source

BOLTZMANN = 1.380649e-23
AVOGADRO = 6.02214076e23
COUETTE = dict(Drive="Wall", WallSpeed=100)
CUSTOM = dict(Gas="Custom", MolarMass=0.016, ReferenceViscosity=1.1e-5, ViscosityExponent=0.84,
              InternalDegreesOfFreedom=3, Temperature=350)


def seed(**properties):
    """A seed whose cells need no splitting, unless the properties say otherwise."""
    return simple.ELBMDSMCSeed(
        Input=source(**{"Knudsen": 0.25, "Length": 1e-6, "Width": 0.5e-6, **properties}))


def save(path, proxy, **properties):
    """Saves as SaveData does, and returns the Status and the Warnings."""
    writer = simple.CreateWriter(str(path), proxy, **properties)
    writer.UpdatePipeline()
    return str(writer.Status), str(writer.Warnings)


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

    def assert_close(self, value, expected, share):
        self.assertAlmostEqual(value / expected, 1, delta=share)
