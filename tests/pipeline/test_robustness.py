"""Random properties through the proxies, limits under a memory cap, and repeated runs."""
import ctypes
import gc
import os
import random
import resource
import unittest
import warnings

import elbm
import numpy
from paraview import simple

from geometry_support import UNSOLVED, drawing, image
from support import QUICK, main, source, status

ABSURD = [0, -1, 1e300, -1e300, 1e-300, numpy.nan, numpy.inf]
SENSIBLE = dict(Temperature=[5, 300, 4000], Knudsen=[1e-4, 0.02, 1, 500], Accommodation=[0, 0.5, 1],
                PressureRatio=[0.999, 1, 1.001, 3], InletPressure=[1e5, 1.001e5],
                OutletPressure=[1e5], WallSpeed=[-50, 0, 1], TemperatureDifference=[-1, 0, 2],
                Tolerance=[1e-12, 0.01], MaximumSteps=[1, 6], Velocities=[4], Threads=[1])
OF_A_SHAPE = dict(Height=[1e-6], Length=[1e-6, 2e-6], Width=[1e-6], Resolution=[2, 3])
OF_AN_INPUT = dict(Scale=[1e-7, 1e-3], ReferenceLength=[0, 1e-6], Threshold=[0.5])
OF_A_SURFACE = dict(Resolution=[3, 4], Padding=[0, 0.4])
CHOICES = ["Gas", "Conditions", "Drive", "Ends", "Model", "Collision", "WallScheme", "UnitMap",
           "Run", "Geometry", "SolidIs", "Thresholding", "GasIs", "Sides", "Response",
           "Precision"]


def random_solver(dice):
    kind = dice.randrange(3)
    if kind == 0:
        proxy, values = simple.ELBMSource(), OF_A_SHAPE
    elif kind == 1:
        shape = dice.choice([(4, 6), (2, 2), (2, 3, 4)])
        mask = numpy.reshape(dice.choices([0.0, 1.0], [4, 1], k=numpy.prod(shape)), shape)
        spacing = [dice.choice([1] * 20 + [-2, 0.3, 0, 1e-20, 1e20]) for _ in range(3)]
        proxy = simple.ELBMSolver(Input=image(mask, dice.random() < 0.5, spacing))
        values = OF_AN_INPUT
    else:
        proxy, values = simple.ELBMSolver(Input=simple.Box()), {**OF_AN_INPUT, **OF_A_SURFACE}
    for name, sensible in {**SENSIBLE, **values}.items():
        absurd = [0, -1, -2 ** 31] if name in ("MaximumSteps", "Velocities", "Threads",
                                               "Resolution") else ABSURD
        setattr(proxy, name, [dice.choice(absurd if dice.random() < 0.02 else sensible)
                              for _ in proxy.GetProperty(name)])
    for name in filter(proxy.ListProperties().__contains__, CHOICES):
        if dice.random() < 0.4:
            setattr(proxy, name, dice.choice(3 * proxy.GetProperty(name).Available + [99]))
    return proxy


def heap_bytes():
    class Heap(ctypes.Structure):
        _fields_ = [("counts", ctypes.c_size_t * 10)]

    library = ctypes.CDLL(None)
    library.mallinfo2.restype = Heap
    gc.collect()
    counts = library.mallinfo2().counts
    return counts[4] + counts[7]  # mapped, and in use


class Robustness(unittest.TestCase):
    def setUp(self):
        self.enterContext(warnings.catch_warnings())
        warnings.simplefilter("ignore", elbm.ResultWarning)

    def assert_finite(self, proxy):
        data = elbm.run(proxy).GetClientSideObject().GetOutputDataObject(0)
        arrays = data.GetRowData() if data.IsA("vtkTable") else data.GetCellData()
        for group in (arrays, data.GetFieldData()):
            for array in filter(None, map(group.GetArray, range(group.GetNumberOfArrays()))):
                self.assertTrue(numpy.isfinite(memoryview(array)).all(), array.GetName())

    def test_random_properties_give_a_finite_result_or_a_named_refusal(self):
        first = int(os.environ.get("ELBM_RANDOM_SEED", 0))
        count = max(int(os.environ.get("ELBM_RANDOM_CASES", 600)) // 10, 1)
        solved = 0
        for seed in range(first, first + count):
            with self.subTest(seed=seed):
                proxy = random_solver(random.Random(seed))
                try:
                    elbm.run(proxy)
                except elbm.Error as error:
                    self.assertRegex(str(error), f"^Input|({'|'.join(proxy.ListProperties())}) = ")
                else:
                    solved += 1
                    self.assert_finite(simple.ELBMFlowRate(Input=proxy))
                    self.assert_finite(simple.ELBMDSMCSeed(Input=simple.ELBMKnudsen(Input=proxy)))
            for each in reversed(simple.GetSources().values()):
                simple.Delete(each)
        self.assertGreaterEqual(solved, count // 5)

    def test_what_does_not_fit_under_a_memory_cap_is_refused(self):
        before = resource.getrlimit(resource.RLIMIT_AS)
        with open("/proc/self/statm") as sizes:
            held = int(sizes.read().split()[0]) * resource.getpagesize()
        resource.setrlimit(resource.RLIMIT_AS, (max(2 << 30, held + (1 << 28)), before[1]))
        self.addCleanup(resource.setrlimit, resource.RLIMIT_AS, before)
        for proxy in (source(Resolution=2500), source(Resolution=2500, Model="Kinetic"),
                      simple.ELBMKnudsenSweep(Geometry="Duct", Resolution=400, Ends="Reservoir"),
                      simple.ELBMSolver(Input=simple.Box(), Resolution=400, Scale=1e-6)):
            self.assertRegex(status(proxy), r"need .* GB of memory, and [0-2][.\d]* GB is")

    def assert_no_growth(self, run):
        for turn in range(10):
            run(turn)
        before = heap_bytes()
        for turn in range(100):
            run(turn)
        self.assertLess(heap_bytes() - before, 500e3)  # a result alone is over 40 kB

    def test_a_hundred_runs_of_a_pipeline_do_not_grow_the_process(self):
        for flow in (source(MaximumSteps=20), source(Model="Kinetic", MaximumSteps=2),
                     simple.ELBMSolver(Input=image(drawing()), **UNSOLVED)):
            end = simple.ELBMDSMCSeed(Input=simple.ELBMKnudsen(Input=flow))

            def run(turn):
                flow.Temperature = 300 + turn
                elbm.run(end)

            self.assert_no_growth(run)

    def test_a_hundred_calls_of_the_package_do_not_grow_the_process(self):
        self.assert_no_growth(lambda turn: elbm.solve(drawing(), **UNSOLVED) if turn % 2
                              else elbm.solve(**QUICK, MaximumSteps=20))


if __name__ == "__main__":
    main()
