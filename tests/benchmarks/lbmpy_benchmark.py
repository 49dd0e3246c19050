"""lbmpy's kernels on one thread, with no walls and no ends. Prints their updates a second as JSON.

usage: lbmpy_benchmark.py FOLDER CELLS VARIANT...

CELLS is like 2048x2048, and a variant like TRT_KBC_N4/aa: a method and a streaming pattern, with
/single after them for single precision. Each kernel is generated for that very grid and rate,
vectorised, compiled for this processor and kept in the folder. It is called without lbmpy's Python
wrapper, on aligned and padded arrays.
"""
import ctypes
import itertools
import json
import math
import subprocess
import sys
import time
from pathlib import Path

import numpy as np

SECONDS = 0.3
RATE = 1 / 1.05


def strides_of(cells, real):
    """In numbers, with a ghost layer: along each axis, and from one direction to the next."""
    line = 64 // real.itemsize
    strides = [1, math.ceil((cells[0] + 2) / line) * line]
    for count in cells[1:]:
        strides.append(strides[-1] * (count + 2))
    strides[-1] = math.ceil(strides[-1] / (64 * line)) * 64 * line + 7 * line
    return strides


def generate(library, cells, method, pattern, real):
    """The pattern "nontemporal" is "pull" with stores that bypass the cache."""
    import lbmpy
    import pystencils
    import sympy

    stencil = lbmpy.LBStencil("D2Q9" if len(cells) == 2 else "D3Q27")
    # Field.create_fixed_size ignores the strides that it is given, so a view describes them.
    strides = strides_of(cells, real)
    view = np.lib.stride_tricks.as_strided(
        np.empty(strides[-1] * stencil.Q, real), (*(count + 2 for count in cells), stencil.Q),
        [real.itemsize * stride for stride in strides])
    field, other = (pystencils.Field.create_from_numpy_array(name, view, index_dimensions=1)
                    for name in ("src", "dst"))
    collision = {"relaxation_rate": RATE} if method == "SRT" else {
        "relaxation_rates": [RATE, sympy.Symbol("free")], "entropic": True, "compressible": True,
        "zero_centered": False}
    bypass = pattern == "nontemporal"
    source = "#define RESTRICT __restrict__\n#define FUNC_PREFIX\n"
    for timestep in ["EVEN", "ODD"] if pattern == "aa" else ["BOTH"]:
        rule = lbmpy.create_lb_update_rule(
            lbm_config=lbmpy.LBMConfig(
                stencil=stencil, method=lbmpy.Method[method], **collision,
                streaming_pattern="pull" if bypass else pattern,
                timestep=lbmpy.advanced_streaming.Timestep[timestep]),
            lbm_optimisation=lbmpy.LBMOptimisation(
                symbolic_field=field, symbolic_temporary_field=other, cse_global=True))
        config = pystencils.CreateKernelConfig(
            target=pystencils.Target.auto_cpu(), ghost_layers=1, function_name=timestep.lower(),
            default_dtype=real.name)
        vectorize = config.cpu.vectorize
        vectorize.enable = vectorize.assume_inner_stride_one = True
        vectorize.assume_aligned = vectorize.use_nontemporal_stores = bypass
        kernel = pystencils.create_kernel(rule, config)
        source += "".join(f"#include {header}\n" for header in sorted(kernel.required_headers))
        source += f'extern "C" {{\n{kernel.get_c_code()}\n}}\n'
    subprocess.run(["g++", "-Ofast", "-march=native", "-shared", "-fPIC", "-include", "cstdint",
                    "-I", Path(pystencils.__file__).parent / "include", "-o", library,
                    "-x", "c++", "-"], input=source, text=True, check=True)


def populations(cells, real):
    """A gas nearly at rest, with the first node inside the ghost layer on a cache line."""
    speeds = sorted(sum(c) for c in itertools.product([1, 0, 1], repeat=len(cells)))
    size = strides_of(cells, real)[-1]
    line = 64 // real.itemsize
    array = np.empty(size * len(speeds) + line, real)
    array = array[(-array.ctypes.data // real.itemsize - 1) % line:][:size * len(speeds)]
    noise = np.random.default_rng(1).uniform(0.999, 1.001, size + len(speeds))
    for k, speed in enumerate(speeds):  # lbmpy's directions are in this order too
        weight = (2 / 3) ** len(cells) / 4 ** speed
        np.multiply(noise[k:k + size], weight, out=array[k * size:(k + 1) * size])
    return array


def rate(folder, cells, variant):
    method, pattern, *single = variant.split("/")
    real = np.dtype(np.float32 if single else np.float64)
    library = folder / f"{'x'.join(map(str, cells))}-{variant.replace('/', '-')}.so"
    if not library.exists():
        generate(library, cells, method, pattern, real)
    kernels = ctypes.CDLL(str(library))
    arrays = [populations(cells, real) for _ in range(1 if pattern == "aa" else 2)]
    fields = [ctypes.c_void_p(array.ctypes.data) for array in arrays]
    calls = ([(kernels.even, fields), (kernels.odd, fields)] if pattern == "aa" else
             [(kernels.both, fields), (kernels.both, fields[::-1])])
    steps, start = 0, time.perf_counter()
    while (seconds := time.perf_counter() - start) < SECONDS:
        for kernel, arguments in calls:
            kernel(*arguments)
        steps += len(calls)
    if not np.isfinite(arrays[0].sum()):
        sys.exit(f"{variant} diverged")
    return steps * math.prod(cells) / seconds


if __name__ == "__main__":
    kept = Path(sys.argv[1]).resolve()
    kept.mkdir(parents=True, exist_ok=True)
    grid = [int(count) for count in sys.argv[2].split("x")]
    print(json.dumps({variant: rate(kept, grid, variant) for variant in sys.argv[3:]}))
