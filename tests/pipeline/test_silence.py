"""No value is dropped in silence: it changes the output, or a warning or refusal names it."""
import os
import sys
import tempfile
import unittest
from pathlib import Path

import numpy
from elbm._update import muted
from paraview import simple
from vtkmodules.util.numpy_support import vtk_to_numpy

from geometry_support import image
from support import column, field, main, output

sys.path.append(str(Path(__file__).resolve().parents[1] / "report"))
import reference  # noqa: E402

BUILD = Path(os.environ["PV_PLUGIN_PATH"]).parents[1]
TABLE = reference.table_in(BUILD)
PROXIES = reference.proxies_in(BUILD)
# Where a tenth more than the present value would not do.
OTHER = dict(Velocities=5, InternalDegreesOfFreedom=2, Accommodation=0.9, ReferenceLength=2e-6,
             MaximumSteps=1, Tolerance=0.1, Live=1, Threads=1, MaskArray="other",
             WallVelocityArray="speed", WallTemperatureArray="warmth", Frames=2, StepsPerFrame=2,
             Conductivity=0.02, HeatCapacity=700, AccommodationArray="other",
             GasAt=[0.1, 0.1, 0.1], GasLabels=[0, 0.6], OutsideLabels=[0.6], Depth=3e-7,
             MovingBody="1", ModalMass=1e-9, BodySpin=[0, 0, 1],
             Ports="At = -x, Pressure = 1001\nAt = +x, Pressure = 1000")
# These say how a run is carried out, and must leave its output alone.
MANNER = {"Threads", "Live", "CheckpointFile"}
SMALL = dict(Knudsen=0.1, MaximumSteps=4)


def contents(proxy):
    """All that the proxy has solved, with the case as the field data says that it was solved."""
    data = output(proxy)
    arrays = data.GetRowData() if data.IsA("vtkTable") else data.GetCellData()
    fields = data.GetFieldData()
    return ([vtk_to_numpy(array).tobytes()
             for array in map(arrays.GetArray, range(arrays.GetNumberOfArrays())) if array],
            [array.GetValue(0)
             for array in map(fields.GetAbstractArray, range(fields.GetNumberOfArrays()))
             if array.GetName() != "Warnings"],
            list(getattr(proxy, "TimestepValues", [])))


def other_values(proxy, name):
    value = proxy.GetProperty(name)
    if TABLE[name]["choices"]:
        return [each for each in value.Available if each != str(value).strip("'")]
    if name in OTHER:
        return [OTHER[name]]
    numbers = [value.SMProperty.GetElement(k) for k in range(len(value))]
    return [[each + 1 if TABLE[name]["type"] == "int" else 1.25 * each for each in numbers]]


def grey_slit():
    grey = numpy.zeros((6, 6))
    grey[0] = grey[-1] = 1
    grey[1, 2] = 0.6
    return image(grey, other=grey[:, ::-1].copy(), warmth=290 + 5 * grey,
                 speed=numpy.dstack([grey, 0 * grey, 0 * grey]))


class EveryProperty(unittest.TestCase):
    def try_all(self, kind, alike, **base):
        """`alike` are the values that are heeded, and in this case come to the same."""
        base = {**SMALL, **base}
        # Heat does not matter in any of these, and none is a scan.
        alike = dict(dict(Collision="BGK", Response="Full"), **alike)
        if "Sweep" in kind:
            del base["Knudsen"]
        proxy = getattr(simple, kind)(**base)
        self.enterContext(muted(proxy))
        before = contents(proxy)
        self.assertEqual(str(proxy.Status), "")
        self.assertNotIn("not used", str(proxy.Warnings))
        for name in PROXIES[kind].keys() - MANNER:
            target = proxy.GetProperty(name).SMProperty
            kept = [target.GetElement(k) for k in range(target.GetNumberOfElements())]
            for value in other_values(proxy, name):
                setattr(proxy, name, value)
                if contents(proxy) == before and value != alike.get(name):
                    with self.subTest(base=base, name=name, value=value):
                        self.assertRegex(f"{proxy.Status} {proxy.Warnings}",
                                         f"{name} = .* is not used: it needs")
            target.SetNumberOfElements(len(kept))
            for k, each in enumerate(kept):
                target.SetElement(k, each)
            proxy.UpdateVTKObjects()

    def test_a_built_in_shape(self):
        self.try_all("ELBMSource", dict(Model="Kinetic"), Resolution=4, Length=2e-6)
        self.try_all("ELBMSource", dict(Model="Automatic"), Resolution=4, Length=2e-6,
                     Model="ELBGK", Drive="Wall", Run="Steps", Gas="Custom", Knudsen=1e-3)

    def test_an_oscillation(self):
        self.try_all("ELBMSource", dict(Model="Kinetic", Collision="Rykov"), Resolution=4,
                     Length=2e-6, Drive="Oscillation")

    def test_an_image(self):
        self.try_all("ELBMSolver", dict(Model="Kinetic"), Input=grey_slit(), Scale=1e-7)

    def test_a_surface(self):
        self.try_all("ELBMSolver", dict(Tolerance=0.1, GasAt=OTHER["GasAt"]), Input=simple.Box(),
                     Scale=1e-6, Resolution=3, Model="ELBGK", Drive="Force")

    def test_a_sweep(self):
        self.try_all("ELBMKnudsenSweep", dict(Model="Kinetic", Gas="Custom", Ends="Periodic"),
                     Resolution=4, Length=2e-6, Samples=2, KnudsenRange=[0.1, 0.2])


class Remarks(unittest.TestCase):
    def warnings(self, kind="ELBMSource", **properties):
        proxy = getattr(simple, kind)(**{"Resolution": 4, **properties})
        with muted(proxy):
            proxy.UpdatePipeline()
        self.assertEqual(str(proxy.Status), "")
        return str(proxy.Warnings)

    def test_a_value_in_another_unit_is_named(self):
        custom = dict(Gas="Custom")
        for given, said in (
                (dict(Temperature=20), "Temperature = 20 is in K.*solid.*293.15"),
                (dict(Temperature=100, Gas="CarbonDioxide"), "Temperature = 100 is in K.*solid"),
                (dict(Temperature=25, Gas="Helium"), "Temperature = 25 is in K. If.*298.15"),
                (dict(Height=1, Length=10), "Height = 1 is in metres"),
                (dict(Length=10), "Length = 10 is in metres"),
                (dict(Conditions="Pressures", InletPressure=2, OutletPressure=1), "A bar is 1e5"),
                (dict(custom, ReferenceViscosity=1.8e-4), "ReferenceViscosity = 0.00018 is in Pa"),
                (dict(custom, MolarMass=2.8e-4), "MolarMass = 0.00028 is in kg/mol")):
            with self.subTest(given):
                self.assertRegex(self.warnings(**given), said)

    def test_ordinary_values_draw_none(self):
        for given in (dict(), dict(Temperature=77, Gas="Nitrogen"), dict(Height=0.02, Length=1),
                      dict(Conditions="Pressures", InletPressure=200, OutletPressure=100,
                           Length=1e-2),
                      dict(Gas="Custom", MolarMass=0.146, ReferenceViscosity=1.5e-5)):
            self.assertEqual(self.warnings(**given), "", given)

    def test_pressures_that_are_used_in_part(self):
        given = dict(Conditions="Pressures", InletPressure=2e4, OutletPressure=1e4)
        self.assertIn("their mean, 15000 Pa", self.warnings(Drive="Wall", **given))
        self.assertIn("only their ratio",
                      self.warnings("ELBMKnudsenSweep", Samples=1, Length=1e-3, **given))

    def test_a_warning_follows_the_value_without_a_new_solve(self):
        with tempfile.TemporaryDirectory() as folder:
            flow = simple.ELBMSource(Resolution=4, CheckpointFile=folder + "/run.elbm")
            self.enterContext(muted(flow))
            flow.UpdatePipeline()
            flow.WallSpeed = 5
            self.assertIn("WallSpeed = 5 is not used: it needs Drive = Wall",
                          field(flow, "Warnings"))
            self.assertIn("\n\nWallSpeed = 5 is not used", str(flow.Summary))
            flow.WallSpeed = 1
            self.assertIsNone(output(flow).GetFieldData().GetAbstractArray("Warnings"))

    def test_the_summary_leads_with_the_answer(self):
        flow = simple.ELBMSource(Resolution=4, Conditions="Pressures", InletPressure=2e4,
                                 OutletPressure=1e4)
        rate = simple.ELBMFlowRate(Input=flow)
        rate.UpdatePipeline()
        lines = str(flow.Summary).splitlines()
        self.assertRegex(lines[2], r"Flow rate error: [0-9.]+%")
        self.assertRegex(lines[3], "Throughput: .* sccm, .* mbar l/s")
        self.assertEqual(
            [f"Mass flow rate: {field(rate, 'MassFlowRate'):.5g} kg/s per m of depth",
             f"Q: {field(rate, 'Q'):.5g}", "Inlet pressure: 20000 Pa", "Outlet pressure: 10000 Pa"],
            lines[:2] + lines[6:8])


class Copies(unittest.TestCase):
    def test_a_sweep_takes_a_solvers_settings(self):
        flow = simple.ELBMSolver(registrationName="slit", Input=grey_slit(), Scale=1e-7,
                                 Gas="Helium", MaskArray="other", Accommodation=0.9,
                                 Conditions="Pressures", InletPressure=5e5, OutletPressure=4.9e5)
        rate = simple.ELBMFlowRate(Input=flow)
        sweep = simple.ELBMGeometrySweep(Input=flow, Samples=1,
                                         KnudsenRange=[field(flow, "Knudsen")] * 2)
        sweep.CopyFrom = "slit"
        self.assertAlmostEqual(column(sweep, "MassFlowRate")[0] / field(rate, "MassFlowRate"), 1)
        self.assertEqual(sweep.CopyFrom, "None")
        self.assertNotIn("not used", str(sweep.Warnings))


if __name__ == "__main__":
    main()
