"""Slow flow through porous samples, and the estimate before a solve: `pvpython rocks.py [PARTS]`.

A part that ends in .npy is a mask to take in place of the generated rock, true in the solid.
"""
import ctypes
import re
import sys
import time
from pathlib import Path

import numpy
from paraview import servermanager, simple

from geometry_support import image
from ranks import resident
from rocks_support import rock, spheres

RESULT_BYTES = 15 * 8 + 2  # for each voxel: the six fields, Solid, and what hides the solids
SCAN = dict(Scale=5.345e-6, Gas="Nitrogen", Conditions="Pressures", Tolerance=1e-4)


def measure(mask, **properties):
    """The summary of a solve, with what it took and what its estimate said."""
    source = None if mask is None else image(mask.astype(numpy.uint8), on_cells=True)
    flow = (simple.ELBMSolver(Input=source, **dict(Scale=1e-6) | properties) if source
            else simple.ELBMSource(**properties))
    flow.Estimate()
    estimate = str(flow.Summary)
    rate = simple.ELBMFlowRate(Input=flow)
    ctypes.CDLL(None).malloc_trim(0)
    Path("/proc/self/clear_refs").write_text("5")  # which resets the peak
    before, wall, processor = resident("VmRSS"), time.perf_counter(), time.process_time()
    rate.UpdatePipeline()
    found = dict(seconds=time.perf_counter() - wall, processor=time.process_time() - processor,
                 bytes=resident("VmHWM") - before)
    if str(flow.Status):
        raise RuntimeError(str(flow.Status))
    data = servermanager.Fetch(rate).GetFieldData()
    found |= {name: data.GetAbstractArray(name).GetValue(0)
              for name in ("Model", "Steps", "Porosity", "Permeability", "FlowRateError")
              if data.HasArray(name)}
    size, unit, span, interval = re.search(r"Memory: (\S+) (.B)\nTime: about (\S+) (\w+)",
                                           estimate).groups()
    found["bytes foreseen"] = float(size) * {"MB": 1e6, "GB": 1e9}[unit]
    found["seconds foreseen"] = float(span) * {"s": 1, "min": 60, "h": 3600}[interval]
    for proxy in filter(None, (rate, flow, source)):
        simple.Delete(proxy)
    return found


def cost(label, mask, pressure, **properties):
    found = measure(mask, InletPressure=1.005 * pressure, OutletPressure=0.995 * pressure,
                    **SCAN, **properties)
    cells = found["Porosity"] * mask.size
    print(f"  {label:22}{pressure:8.0f}{cells:10.0f}{found['Steps']:6}{found['seconds']:8.1f}"
          f"{found['processor']:8.1f}{1e6 * found['processor'] / cells:8.1f}"
          f"{(found['bytes'] - RESULT_BYTES * mask.size) / cells:8.0f}"
          f"{found['Permeability']:12.4g}{found['bytes foreseen'] / found['bytes']:7.2f}")


def scan(mask):
    print("Nitrogen through a rock: Pa, gas cells, iterations, seconds of the clock and of the")
    print("processor, its microseconds and the bytes beyond the result for a gas cell, the")
    print("permeability, and the estimate of memory over the memory")
    mask = rock((200, 200, 200), 0.2, 3) if mask is None else mask
    for pressure in 1e5, 500:
        cost("Automatic", mask, pressure)
        cost("a tenth of it", mask[:93, :93, :93], pressure, Response="Linear")
    cost("Full, its 64^3 corner", mask[:64, :64, :64], 500, Response="Full")


def accuracy(_):
    print("A rock on its own cells and on a third their size: the permeability in the coarse")
    print("cells' areas and its FlowRateError, by the mean free path in those cells")
    for path in 1e-3, 0.1, 0.3, 1, 3, 30:
        line = f"  {path:6}"
        for finer, response in (1, "Linear"), (1, "Full"), (3, "Linear"):
            found = measure(rock((32, 32, 32), 0.35, finer=finer), Scale=1e-6 / finer, Knudsen=path,
                            ReferenceLength=1e-6, Drive="Force", Sides="Periodic", Tolerance=1e-3,
                            PressureRatio=1 + 1e-4 * min(path, 1), Response=response)
            line += (f"  {response} x {finer}: {1e12 * found['Permeability']:7.4f}"
                     f" {found.get('FlowRateError', numpy.nan):6.1%}")
        print(line, flush=True)


def estimates(_):
    print("The estimate before a solve on one thread: MB and seconds, and the estimates over them")
    flat, solid = rock((200, 200), 0.75, 4), rock((28, 28, 28), 0.4)
    slow, cavity = dict(PressureRatio=1.00001), dict(Geometry="Cavity", Drive="Wall", Length=1e-6)
    cases = {
        "duct": (None, dict(Geometry="Duct", Resolution=60, Knudsen=0.5)),
        "channel, reservoirs": (None, dict(Ends="Reservoir", Knudsen=0.1)),
        "channel, vessels": (None, dict(Ends="Vessels", Knudsen=0.1)),
        "tube, vessels": (None, dict(Geometry="Tube", Ends="Vessels", Knudsen=1, Length=2e-6)),
        "cavity": (None, dict(cavity, Resolution=96, Knudsen=0.1)),
        "cavity, nitrogen": (None, dict(cavity, Resolution=64, Gas="Nitrogen", WallSpeed=100)),
        "cavity, steps": (None, dict(cavity, Resolution=48, Knudsen=1, Run="Steps",
                                     MaximumSteps=9)),
        "lattice, cavity": (None, dict(cavity, Resolution=160, Knudsen=1e-3)),
        "lattice, fast cavity": (None, dict(cavity, Resolution=128, Knudsen=1e-3, WallSpeed=40,
                                            Model="ELBGK")),
        "lattice, reservoirs": (None, dict(slow, Model="ELBGK", Ends="Reservoir", Resolution=64)),
        "lattice, steps": (None, dict(slow, Model="ELBGK", Resolution=200, Run="Steps",
                                      MaximumSteps=300)),
        "drawing": (flat, dict(Knudsen=0.1)),
        "drawing, fast": (flat[:128, :128], dict(Knudsen=5e-3, PressureRatio=1.03,
                                                 Model="Kinetic")),
        "drawing, lattice": (flat, dict(slow, Knudsen=1e-3, Model="ELBGK")),
        "drawing, partly specular": (flat[:100, :100], dict(Knudsen=0.1, Accommodation=0.8)),
        "rock": (solid, dict(Knudsen=0.3, Response="Full")),
        "rock, lattice": (solid, dict(slow, Knudsen=1e-3, Model="ELBGK", Tolerance=1e-4)),
        "spheres": (spheres(32, 0.25), dict(Knudsen=0.1, Sides="Symmetry", Response="Full")),
        "spheres, linear": (spheres(64, 0.25), dict(Knudsen=0.2, Sides="Symmetry")),
        "spheres, Stokes": (spheres(96, 0.25), dict(Knudsen=1e-4, Response="Linear")),
    }
    for name, (mask, properties) in cases.items():
        found = measure(mask, Threads=1, **properties)
        print(f"  {name:26}{found['Model']:8}{found['Steps']:6}{found['bytes'] / 1e6:8.0f}"
              f"{found['bytes foreseen'] / found['bytes']:7.2f}{found['processor']:8.1f}"
              f"{found['seconds foreseen'] / found['processor']:7.2f}", flush=True)


if __name__ == "__main__":
    measure(None, Resolution=8)  # loads the code and starts the threads
    own = next((numpy.load(name) for name in sys.argv[1:] if name.endswith(".npy")), None)
    for part in scan, accuracy, estimates:
        if part.__name__ in sys.argv or len(sys.argv) == 1:
            part(own)
