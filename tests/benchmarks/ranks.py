"""Solves cases under `pvbatch --symmetric`. Each rank prints its seconds and bytes for each."""
import ctypes
import json
import os
import re
import time
from pathlib import Path

import numpy
from paraview import servermanager, simple

from geometry_support import image
from rocks_support import rock

LATTICE = dict(Model="ELBGK", Knudsen=0.01, PressureRatio=1.001)
KINETIC = dict(Model="Kinetic", Knudsen=0.2, Geometry="Cavity", Drive="Wall", Length=1e-6)
CASES = {
    "lattice, steps, 1101 x 45": dict(LATTICE, Length=1101 / 45 * 1e-6, Run="Steps",
                                      MaximumSteps=6000),
    "lattice, steps, 2048^2": dict(LATTICE, Resolution=2048, Length=1e-6, Knudsen=0.001,
                                   PressureRatio=1 + 1e-6, Run="Steps", MaximumSteps=150),
    "lattice, steps, 128^3": dict(LATTICE, Geometry="Duct", Resolution=128, Length=1e-6,
                                  PressureRatio=1 + 1e-5, Run="Steps", MaximumSteps=70),
    "lattice, steady, 256 x 64": dict(LATTICE, Resolution=64, Length=4e-6, Ends="Reservoir"),
    "kinetic, steps, 96^2": dict(KINETIC, Resolution=96, Run="Steps", MaximumSteps=5),
    "kinetic, steady, 192^2": dict(KINETIC, Resolution=192),
    "linear, Stokes, 100^3": dict(Input=100, Knudsen=1e-3, Response="Linear", Tolerance=1e-4),
    "linear, sweeps, 100^3": dict(Input=100, Knudsen=0.5, Response="Linear", Tolerance=1e-4),
}


def resident(key):
    return 1024 * int(re.search(rf"{key}:\s*(\d+)", Path("/proc/self/status").read_text())[1])


def measure(properties):
    """Returns the seconds, the process's peak, and what it held before."""
    controller = servermanager.vtkProcessModule.GetProcessModule().GetGlobalController()
    properties = dict(properties, Threads=2 // controller.GetNumberOfProcesses())
    if "Input" in properties:  # the side of a rock
        mask = image(rock((properties["Input"],) * 3, 0.25, 3).astype(numpy.uint8), on_cells=True)
        flow = simple.ELBMSolver(**dict(properties, Input=mask, Scale=1e-6))
    else:
        flow = simple.ELBMSource(**properties)
    rate = simple.ELBMFlowRate(Input=flow)
    ctypes.CDLL(None).malloc_trim(0)
    Path("/proc/self/clear_refs").write_text("5")  # which resets the peak
    before = resident("VmRSS")
    controller.Barrier()
    start = time.perf_counter()
    rate.UpdatePipeline()
    figures = time.perf_counter() - start, resident("VmHWM"), before
    if str(flow.Status):
        raise RuntimeError(str(flow.Status))
    simple.Delete(rate)
    simple.Delete(flow)
    return figures


if __name__ == "__main__":
    measure(dict(LATTICE, Resolution=8))  # loads the code and starts the threads
    measured = json.dumps({name: measure(case) for name, case in CASES.items()})
    os.write(1, f"\nmeasured {measured}\n".encode())  # in one piece, or the ranks would mix
