"""Runs the benchmarks in turns, so that a noisy machine treats them alike, and prints ratios."""
import contextlib
import functools
import json
import os
import re
import subprocess
import sys
import tempfile
from collections import defaultdict
from pathlib import Path
from statistics import median

ROUNDS = 5


@functools.cache
def build(program):
    subprocess.run(["ninja", "--quiet", "-C", program.parents[1], program.name], check=True)


def run(program, pattern=".", *options):
    build(program)
    printed = subprocess.run(
        [program, "--benchmark_format=json", f"--benchmark_filter={pattern}", *options],
        capture_output=True, text=True, check=True).stdout
    entries = json.loads(printed)["benchmarks"]
    for entry in entries:
        if entry.get("error_occurred"):
            sys.exit(f"{entry['name']}: {entry['error_message']}")
    return {entry["name"].replace("/real_time", ""): entry for entry in entries}


GRIDS = {"channel": "1101x45", "square": "2048x2048", "cube": "128x128x128"}
POROUS = {"channel": "discs", "cube": "spheres"}
OTHER_FLOWS = ["everyday", "fast", "section"]
LBMPY = {"bgk": ["SRT/aa", "SRT/pull", "SRT/nontemporal"],
         "single": ["SRT/aa/single", "SRT/pull/single"],
         "entropic": [f"TRT_KBC_N{model}/aa" for model in range(1, 5)] + ["TRT_KBC_N4/pull"]}
LATTICE_RATIOS = [
    ("One thread over lbmpy's entropic kernel",
     [(f"{grid}_1", f"lbmpy_entropic_{grid}") for grid in GRIDS]),
    ("One thread over lbmpy's plain BGK", [(f"{grid}_1", f"lbmpy_bgk_{grid}") for grid in GRIDS]),
    ("Two threads over their bandwidth limit",
     [("square_2", "limit_D2Q9_2"), ("cube_2", "limit_D3Q27_2")]),
    ("Two threads over one", [(f"{grid}_2", f"{grid}_1") for grid in GRIDS]),
    ("A gas cell among obstacles over the open grid",
     [(f"{name}_{drive}", f"{grid}_1") for grid, name in POROUS.items() for drive in (1, "slow")]),
    ("Single over Double", [(f"{grid}_single", f"{grid}_1") for grid in GRIDS]),
    ("Single over lbmpy's plain BGK in single precision",
     [(f"{grid}_single", f"lbmpy_single_{grid}") for grid in GRIDS]),
    ("The time of a gradient or a quasi-chemical step over BGK's",
     [(f"{grid}_1", f"{grid}_{kind}") for grid in POROUS for kind in ("gradient", "chemical")]),
    ("One thread over Palabos's plain BGK", [("channel_1", "palabos_bgk")]),
    ("One thread over Palabos's entropic dynamics", [("channel_1", "palabos_entropic")])]


def updates(program, pattern):
    return {re.sub("steps/|/iterations:1", "", name).replace("/", "_"): entry["items_per_second"]
            for name, entry in run(program, pattern, "--benchmark_min_time=0.3").items()}


def lbmpy(programs, grid, variants):
    """The fastest of the variants, and its rate."""
    home = programs.parent / "lbmpy"
    rates = json.loads(subprocess.run(
        [home / "bin/python", Path(__file__).with_name("lbmpy_benchmark.py"), home / "kernels",
         GRIDS[grid], *variants], stdout=subprocess.PIPE, text=True, check=True,
        env={**os.environ, "XDG_CACHE_HOME": str(home / "cache")}).stdout)
    return max(rates.items(), key=lambda item: item[1])


def lattice_round(programs, peers):
    """Each rate is taken next to those that it is compared with."""
    rates = updates(programs / "palabos_benchmark", ".")
    for grid in GRIDS:
        rates |= updates(programs / "lattice_benchmark", f"steps/{grid}_")
        for kind in LBMPY:
            rates[f"lbmpy_{kind}_{grid}"] = lbmpy(programs, grid, [peers[kind, grid]])[1]
        if grid in POROUS:
            rates |= updates(programs / "lattice_benchmark", f"steps/{POROUS[grid]}_")
        if grid == "square":
            for threads in 1, 2:
                doubles = max(updates(programs / "bandwidth_benchmark", f">/{threads}/").values())
                rates[f"limit_D2Q9_{threads}"] = doubles / 9
                rates[f"limit_D3Q27_{threads}"] = doubles / 27
    return rates


def lattice(programs):
    peers = {(kind, grid): lbmpy(programs, grid, variants)[0]
             for kind, variants in LBMPY.items() for grid in GRIDS}
    rounds = [lattice_round(programs, peers) for _ in range(ROUNDS)]
    rates = {name: median(turn[name] for turn in rounds) for name in rounds[0]}
    rates |= updates(programs / "lattice_benchmark", f"steps/({'|'.join(OTHER_FLOWS)})")
    variants = {f"lbmpy_{kind}_{grid}": variant for (kind, grid), variant in peers.items()}
    print("Million updates a second (median; _1 and _2 count the threads)")
    for name, rate in sorted(rates.items()):
        print(f"  {name:28}{rate / 1e6:8.1f}  {variants.get(name, '')}".rstrip())
    print(f"Ratios (median of {ROUNDS} rounds, then the least and the greatest)")
    for title, pairs in LATTICE_RATIOS:
        print(f"  {title}")
        for over, under in pairs:
            ratios = [turn[over] / turn[under] for turn in rounds]
            print(f"    {f'{over} / {under}':42}{median(ratios):8.2f}  "
                  f"{min(ratios):.2f} to {max(ratios):.2f}")
    others = run(programs / "lattice_benchmark", "memory|setUp|rounding").items()
    for title, kind, value in (
            ("Memory of a solve over the populations in double precision", "memory", "ratio"),
            ("Error of Q in single precision, by the Mach number", "rounding", "error"),
            ("Seconds to set up 100^3 cells of spheres, by the threads", "setUp", "real_time")):
        print(title)
        for name, entry in others:
            if name.startswith(kind):
                print(f"  {name.split('/')[1]:28}{entry[value]:8.3g}")


def kinetic(programs):
    groups = defaultdict(list)
    for name, entry in run(programs / "kinetic_benchmark", "^kinetic").items():
        groups[name.split("/")[1]].append(entry)
    print("Whole solves on two threads: the most iterations, and the range of the seconds")
    for name, entries in groups.items():
        seconds = [entry["real_time"] / 1e9 for entry in entries]
        sweeps = max(entry.get("steps", 0) for entry in entries)
        print(f"  {name:28}{int(sweeps) or '':>5}  {min(seconds):.2f} to {max(seconds):.2f}")


def steady(programs):
    print("ELBGK to 1e-6 on two threads: seconds, then those of time stepping to the same error")
    for name, entry in run(programs / "steady_benchmark").items():
        line = f"  {name.split('/')[1]:44}{entry['steady']:7.2f}"
        if "plain" in entry:
            line += (f"{entry['plain']:8.1f} s for {entry['steps']:.0f} steps, to"
                     f" {entry['error']:.1e}: {entry['plain'] / entry['steady']:.0f} times")
        print(line)


def models(programs):
    print("Each model on two threads: seconds, and the error of Q against linearised BGK")
    for name, entry in run(programs / "kinetic_benchmark", "^models").items():
        error = f"{entry['error']:+10.2%}" if "error" in entry else ""
        print(f"  {' '.join(name.split('/')[1:3]):44}{entry['real_time'] / 1e9:8.3f}{error}")


def gases(programs):
    program = programs / "kinetic_benchmark"
    names = ("Wall.*Automatic", "Wall.*BGK", "Heat.*Nitrogen", "Heat.*Argon")
    # Each has a process of its own, since the first solve in one pays for its memory's pages.
    rounds = [[entry for name in names for entry in run(program, f"^gases/{name}").values()]
              for _ in range(ROUNDS)]
    print(f"A cavity on one thread: ratios of CPU time and of memory (median of {ROUNDS} rounds)")
    for over in 0, 2:
        time, memory = (median(turn[over][key] / turn[over + 1][key] for turn in rounds)
                        for key in ("cpu_time", "bytes"))
        pair = " over ".join(entry["name"].split("/")[1] for entry in rounds[0][over:over + 2])
        print(f"  {pair:72}{time:6.2f}{memory:6.2f}")


def oscillation(programs):
    rounds = [[run(programs / "kinetic_benchmark", f"^beam/{drive}").popitem()[1]
               for drive in ("Oscillation", "Wall")] for _ in range(ROUNDS)]
    print(f"A beam on one thread: one frequency over the steady solve (median of {ROUNDS} rounds)")
    for name, key in (("CPU time", "cpu_time"), ("Memory", "bytes")):
        print(f"  {name:28}{median(over[key] / under[key] for over, under in rounds):6.2f}")


def scaling(programs):
    print("An array of discs at two sizes: gas cells, iterations, microseconds and bytes a cell")
    for name, entry in run(programs / "kinetic_benchmark", "^scaling").items():
        cells = entry["cells"]
        print(f"  {name.split('/')[1]:10}{cells:9.0f}{entry['steps']:8.0f}"
              f"{entry['real_time'] / 1e3 / cells:9.1f}{entry['bytes'] / cells:9.0f}")


def limits(programs):
    print("Milliseconds to the refusal past each limit, under a memory cap of 2 GB")
    for entry in run(programs / "limits_benchmark").values():
        print(f"  {entry['label']:28}{entry['real_time'] / 1e6:8.2f}")


def sparta_reading_rate(sparta):
    """Particles a second, by SPARTA's own clock around read_particles."""
    script = re.match(r".*read_particles[^\n]*\n", Path("in.seed").read_text(), re.S)[0]
    log = subprocess.run([sparta], input=script, capture_output=True, text=True, check=True).stdout
    count, seconds = re.search(r"Read (\d+) particles out of \1\s+CPU time = (\S+)", log).groups()
    return int(count) / float(seconds)


def dsmc(programs):
    sparta = os.environ.get("SPARTA")
    rates, memory = defaultdict(list), defaultdict(list)
    for name in 3 * ["sparta_1", "sparta_2", "foam_2"]:
        with tempfile.TemporaryDirectory(dir=programs) as folder, contextlib.chdir(folder):
            entry, = run(programs / "dsmc_benchmark", name).values()
            rates[name].append(entry["items_per_second"])
            memory[name].append(entry["megabytes"])
            if sparta and name == "sparta_1":
                rates["SPARTA reads"].append(sparta_reading_rate(sparta))
    print("Ten million particles (median of 3 rounds; _1 and _2 count the threads)")
    for name, values in rates.items():
        line = f"  {name:16}{median(values) / 1e6:6.2f} million a second"
        if name in memory:
            line += f"{max(memory[name]):6.1f} MB beyond the field"
        if sparta and name.startswith("sparta"):
            ratios = [a / b for a, b in zip(values, rates["SPARTA reads"])]
            line += f"{median(ratios):6.2f} times SPARTA ({min(ratios):.2f} to {max(ratios):.2f})"
        print(line)
    if not sparta:
        print("  SPARTA's reading was skipped: the variable SPARTA does not name a program")


def with_plugin(programs):
    """The environment of a script that loads the plugin, and the tests' helpers."""
    subprocess.run(["ninja", "--quiet", "-C", programs.parent, "ELBM"], check=True)
    here = Path(__file__).resolve().parent
    return {**os.environ, "PV_PLUGIN_PATH": str(programs.parent / "lib/paraview-plugins"),
            "PYTHONPATH": f"{here}:{here.parent / 'pipeline'}", "PYTHONDONTWRITEBYTECODE": "1"}


def on_rocks(part, programs):
    sys.stdout.flush()
    subprocess.run(["pvpython", Path(__file__).with_name("rocks.py"), part],
                   env=with_plugin(programs), check=True)


def on_ranks(programs, count):
    """For each case the seconds, the peak and the peak beyond ParaView's own, of the worst rank."""
    printed = subprocess.run(
        ["mpirun", "--allow-run-as-root", "--oversubscribe", "--bind-to", "none", "-np", str(count),
         "--mca", "mpi_yield_when_idle", "1",  # or a waiting rank starves the other on a busy core
         "pvbatch", "--symmetric", Path(__file__).with_name("ranks.py")],
        env=with_plugin(programs), stdout=subprocess.PIPE, text=True, check=True).stdout
    each = [json.loads(text) for text in re.findall(r"measured (\{.*?\})", printed)]
    return {name: [max(column) for column in zip(*(
        (seconds, peak, peak - before) for seconds, peak, before in (rank[name] for rank in each)))]
        for name in each[0]}


def ranks(programs):
    rounds = [(on_ranks(programs, 1), on_ranks(programs, 2)) for _ in range(3)]
    print("Two ranks of one thread against one process of two (median of 3 rounds). Memory is the")
    print("larger rank's peak, beyond what ParaView held before the solve, and then with that.")
    print(f"  {'':28}{'seconds':>8}{'speed':>7}{'(range)':>15}{'MB':>7}{'share':>7}{'with':>6}")
    for name in rounds[0][0]:
        speeds = [one[name][0] / two[name][0] for one, two in rounds]
        seconds, _, beyond = (median(one[name][k] for one, _ in rounds) for k in range(3))
        whole, share = (median(two[name][k] / one[name][k] for one, two in rounds) for k in (1, 2))
        print(f"  {name:28}{seconds:8.2f}{median(speeds):7.0%}{min(speeds):7.0%} to"
              f"{max(speeds):5.0%}{beyond / 1e6:7.0f}{share:7.0%}{whole:6.0%}")


SUITES = {"lattice": lattice, "steady": steady, "kinetic": kinetic, "models": models,
          "gases": gases, "oscillation": oscillation, "scaling": scaling, "dsmc": dsmc,
          "limits": limits, "ranks": ranks,
          **{part: functools.partial(on_rocks, part) for part in ("scan", "accuracy", "estimates")}}

if __name__ == "__main__":
    for suite in sys.argv[2:] or SUITES:
        SUITES[suite](Path(sys.argv[1]))
