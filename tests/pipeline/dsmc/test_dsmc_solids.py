"""The geometry in the exported cases: SPARTA's surface as a file, and dsmcFoam's in a run."""
import collections
import re

import numpy
from paraview import simple

from dsmc_support import AVOGADRO, BOLTZMANN, ENVIRONMENT, LAUNCHING, FolderTest, seed
from solids_support import EDGE, assert_walls, carved, plates, random_cases, wall_faces
from support import cells, field, main, save


def area_vectors(points):
    """Of lines, which have one cell's depth, or of triangles."""
    first = points[:, 1] - points[:, 0]
    return numpy.cross(*(((0, 0, EDGE), first) if points.shape[1] == 2 else
                         (first, (points[:, 2] - points[:, 0]) / 2)))


class SpartaSurface(FolderTest):
    def surface(self, dimension):
        """The elements' types, points and temperatures, and the velocity of each type."""
        rows = numpy.loadtxt(self.root / "seed.surf", skiprows=6)
        numpy.testing.assert_array_equal(rows[:, 0], 1 + numpy.arange(len(rows)))
        points = numpy.zeros((len(rows), dimension, 3))
        points[..., :dimension] = rows[:, 2:-1].reshape(-1, dimension, dimension)
        self.script = (self.root / "in.seed").read_text()
        models = re.findall(r"s_wall \S+(?: translate (.*))?", self.script)
        velocities = numpy.array([(each or "0 0 0").split() for each in models], float)
        return points, rows[:, -1], velocities[rows[:, 1].astype(int) - 1]

    def assert_watertight(self, points):
        """SPARTA's rule: each joint is met once each way, or lies exactly on the box."""
        dimension = points.shape[1]
        box = numpy.array(re.search("create_box (.*)", self.script)[1].split(), float).reshape(3, 2)
        met = collections.defaultdict(list)
        for element in points.tolist():
            for k in range(dimension):
                joint = [tuple(each) for each in (element * 2)[k:k + dimension - 1]]
                met[tuple(sorted(joint))].append(k if dimension == 2 else joint[0] < joint[1])
        for joint, ways in met.items():
            on_box = len(ways) == 1 and (numpy.array(joint)[..., None] == box).all(0).any()
            self.assertTrue(sorted(ways) == [0, 1] or on_box, joint)

    def test_any_mask_gives_a_watertight_surface_on_its_walls(self):
        for mask, case in random_cases(1, 4):
            self.saved("seed.sparta", carved(mask, **case), ParticlesPerCell=1)
            points, temperatures, velocities = self.surface(mask.ndim)
            self.assert_watertight(points)
            vectors = area_vectors(points) / EDGE ** 2
            areas = numpy.linalg.norm(vectors, axis=1)
            self.assert_close(areas.sum(), wall_faces(mask, case["data"]["Sides"]), 1e-4)
            large = areas > 0.1
            normals = vectors[large] / areas[large, None]
            behind = assert_walls(mask, case, points[large].mean(1), normals, temperatures[large])
            numpy.testing.assert_allclose(
                velocities[large], case["velocity"][behind] * (1 - abs(normals)), atol=1e-9)

    def test_too_many_velocities_are_rounded(self):
        mask = numpy.indices((60, 60)).sum(0) % 2 == 0
        case = dict(origin=(0, 0, 0), temperature=numpy.full(mask.shape, 300),
                    velocity=numpy.random.default_rng(2).uniform(-9, 9, (60, 60, 3)))
        warnings = self.saved("seed.sparta", carved(mask, **case), ParticlesPerCell=1)
        self.assertIn("only slide", warnings)
        step = float(re.search(r"steps of (\S+) m/s", warnings)[1])
        self.assertLess(step, 1)
        points, _, velocities = self.surface(2)
        self.assertLessEqual(self.script.count("s_wall"), 2000)
        large = numpy.ptp(points, axis=1).max(1) > EDGE / 2
        cell = tuple((points[large].mean(1)[:, :2] // EDGE).astype(int).T)
        numpy.testing.assert_allclose(velocities[large, 2], case["velocity"][cell][:, 2],
                                      atol=0.53 * step)

    def test_a_graded_wall_is_a_surface_inside_the_box(self):
        start = seed(Drive="ThermalCreep", TemperatureDifference=40, Model="Kinetic")
        self.saved("seed.sparta", start)
        points, temperatures, _ = self.surface(2)
        self.assert_watertight(points)
        self.assertEqual(set(points[..., 1].round(9).flat), {0, 1e-6})
        numpy.testing.assert_allclose(temperatures, 273.15 + 40e6 * points[..., 0].mean(1),
                                      atol=2.01)

    def test_bad_geometry_is_refused_with_the_cause(self):
        mask = plates(2)
        for cause, proxy in {
                "Temperature = -1 and": carved(mask, temperature=-1),
                "Velocity = (0, nan, 0) in the solid": carved(mask, velocity=(0, numpy.nan, 0)),
                "begins at y = -50 m": carved(mask, origin=(0, -50, 0)),
                "along x": carved(mask, data=dict(Length=1e-6)),
                "in every cell": carved(mask | True)}.items():
            for name in ("seed.sparta", "case.foam"):
                self.assertIn(cause, save(self.root / name, proxy)[0])
        self.assertEqual(list(self.root.iterdir()), [])


class DsmcFoam(FolderTest):
    mesh = "constant/polyMesh"

    def run_case(self, start, steps=4, **properties):
        """Checks that the run has and keeps every particle, and returns a reader of its log."""
        self.saved("case.foam", start, Steps=steps, **properties)
        logged = self.run_foam()
        count = int(re.search(r"^\d+$", self.text("0/lagrangian/dsmc/U"), re.M)[0])
        self.assertEqual(list(logged("Number of dsmc particles")), [count] * steps)
        return logged

    def text(self, name):
        return (self.root / name).read_text()

    def listed(self, name, columns):
        body = re.search(r"^\d+\n\(\n(.*)^\)", self.text(f"{self.mesh}/{name}"), re.M | re.S)
        return numpy.array(re.sub(r"\d?\(|\)", " ", body[1]).split(), float).reshape(-1, columns)

    def walls(self, patch):
        """The centres and the area vectors of the patch's faces, as blockMesh has made them."""
        count, first = map(int, re.search(rf"\b{patch}\s*{{[^}}]*nFaces +(\d+);\s*startFace +(\d+)",
                                          self.text(f"{self.mesh}/boundary")).groups())
        points = self.listed("points", 3)[self.listed("faces", 4)[first:first + count].astype(int)]
        return points.mean(1), -2 * area_vectors(points[:, :3])

    def values(self, name, patch):
        body = re.search(patch + r" { type fixedValue; value nonuniform .*? \(\n(.*?)^\);",
                         self.text(f"0/{name}"), re.M | re.S)[1]
        return numpy.loadtxt(re.sub("[()]", "", body).splitlines())

    def assert_runs_with_its_walls(self, cases):
        for mask, case in cases:
            with self.subTest(shape=mask.shape, **case["data"]):
                self.run_case(carved(mask, **case), ParticlesPerCell=20)
                centres, vectors = self.walls("solid")
                areas = numpy.linalg.norm(vectors, axis=1)
                depth = EDGE if mask.ndim == 3 else numpy.ptp(self.listed("points", 3)[:, 2])
                self.assert_close(areas.sum() / EDGE / depth,
                                  wall_faces(mask, case["data"]["Sides"]), 1e-6)
                normals = vectors / areas[:, None]
                behind = assert_walls(mask, case, centres, normals,
                                      self.values("boundaryT", "solid"))
                numpy.testing.assert_allclose(self.values("boundaryU", "solid"),
                                              case["velocity"][behind] * (1 - abs(normals)),
                                              atol=1e-4)

    def test_any_mask_runs_with_every_particle_and_its_walls(self):
        self.assert_runs_with_its_walls(random_cases(3, 2))

    def test_many_blocks_get_a_finished_mesh_which_later_saves_replace(self):
        mask = numpy.random.default_rng(6).random((16, 15, 14)) < 0.6

        def assert_opens():
            opened = simple.OpenDataFile(str(self.root / "case.foam"))
            opened.MeshRegions = ["internalMesh"]
            opened.UpdatePipeline()
            self.assertEqual(opened.GetDataInformation().GetNumberOfCells(), (~mask).sum())
            self.assertGreater(opened.CellData["rhoNMean"].GetRange()[1], 0)

        self.saved("case.foam", carved(mask), Steps=4, ParticlesPerCell=5)
        self.printed_by("sh", "Allrun", "2", env=LAUNCHING)  # which counts the particles
        assert_opens()
        self.run_case(carved(mask), ParticlesPerCell=5)
        self.assertIn("Mesh OK", self.printed_by("checkMesh", "-time", "0", env=ENVIRONMENT))
        assert_opens()
        self.mesh = "0/polyMesh"
        self.assert_runs_with_its_walls(random_cases(7, 1))

    def test_solids_drag_and_warm_the_gas_unless_they_are_mirrors(self):
        for dimension, sides, accommodation in ((2, "Wall", 1), (3, "Symmetry", 0.8),
                                                (3, "Periodic", 0)):
            start = carved(plates(dimension), temperature=400, velocity=(200, 0, 0),
                           data=dict(Sides=sides), Accommodation=accommodation, Knudsen=0.5)
            logged = self.run_case(start, 160, ParticlesPerCell=(200, 50)[dimension - 2])
            mass = field(start, "MolarMass") / AVOGADRO
            speed, temperature = (200, 400) if accommodation else (0, 293.15)
            self.assertAlmostEqual(logged("Average linear momentum")[-40:].mean() / mass, speed,
                                   delta=15)
            self.assert_close(logged("Average linear kinetic energy")[-40:].mean(),
                              1.5 * BOLTZMANN * temperature + mass * speed ** 2 / 2, 0.05)

    def test_a_tube_holds_its_gas(self):
        start = seed(Geometry="Tube", Model="Diffusion", Length=3e-7)
        self.assert_close(self.run_case(start)("Mass in system")[0],
                          cells(start, "Density")[cells(start, "Solid") == 0].sum() * EDGE ** 3,
                          1e-6)

    def test_graded_walls_have_the_drives_temperatures(self):
        for geometry, drive, patch, axis in (
                ("Tube", "ThermalCreep", "solid", 0), ("Channel", "ThermalCreep", "yhi", 0),
                ("Cavity", "HeatTransfer", "xlo", 1), ("Duct", "HeatTransfer", "zhi", 1)):
            self.run_case(seed(Geometry=geometry, Drive=drive, TemperatureDifference=20,
                               Model="Automatic"), ParticlesPerCell=5)
            numpy.testing.assert_allclose(self.values("boundaryT", patch),
                                          283.15 + 20e6 * self.walls(patch)[0][:, axis], atol=0.6)


if __name__ == "__main__":
    main()
