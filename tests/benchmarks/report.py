"""Runs the benchmarks in turns, so that a noisy machine treats them alike, and prints ratios."""
import json
import subprocess
import sys
from collections import defaultdict
from pathlib import Path
from statistics import median

ROUNDS = 5


def run(program, pattern="."):
    printed = subprocess.run([program, "--benchmark_format=json", f"--benchmark_filter={pattern}"],
                             capture_output=True, text=True, check=True).stdout
    entries = json.loads(printed)["benchmarks"]
    for entry in entries:
        if entry.get("error_occurred"):
            sys.exit(f"{entry['name']}: {entry['error_message']}")
    return {entry["name"].replace("/real_time", ""): entry for entry in entries}


def lattice(programs):
    rates = defaultdict(list)
    for turn in range(ROUNDS):
        ours = run(programs / "lattice_benchmark", "steps" if turn == 0 else "steps/.*channel")
        for name, entry in {**ours, **run(programs / "palabos_benchmark")}.items():
            rates[name].append(entry["items_per_second"] / 1e6)
    print("Million updates a second (median; _1 and _2 count the threads)")
    for name, values in rates.items():
        print(f"  {name:28}{median(values):8.1f}")
    print(f"Ratios on 1101 x 45 (median of {ROUNDS} rounds, then the least and the greatest)")
    for label, over, under in [("over Palabos BGK", "steps/channel_1", "palabos/bgk"),
                               ("over Palabos entropic", "steps/channel_1", "palabos/entropic"),
                               ("two threads over one", "steps/channel_2", "steps/channel_1")]:
        ratios = [a / b for a, b in zip(rates[over], rates[under])]
        print(f"  {label:28}{median(ratios):8.2f}  {min(ratios):.2f} to {max(ratios):.2f}")
    memory, = run(programs / "lattice_benchmark", "memory").values()
    print(f"  {'memory over populations':28}{memory['ratio']:8.2f}")


def kinetic(programs):
    groups = defaultdict(list)
    for name, entry in run(programs / "kinetic_benchmark", "^kinetic").items():
        groups[name.split("/")[1]].append(entry)
    print("Whole solves on two threads: the most sweeps, and the least and greatest seconds")
    for name, entries in groups.items():
        seconds = [entry["real_time"] / 1e9 for entry in entries]
        sweeps = max(entry.get("steps", 0) for entry in entries)
        print(f"  {name:28}{int(sweeps) or '':>5}  {min(seconds):.2f} to {max(seconds):.2f}")


def models(programs):
    print("Each model on two threads: seconds, and the error of Q against linearised BGK")
    for name, entry in run(programs / "kinetic_benchmark", "^models").items():
        error = f"{entry['error']:+10.2%}" if "error" in entry else ""
        print(f"  {' '.join(name.split('/')[1:3]):44}{entry['real_time'] / 1e9:8.3f}{error}")


SUITES = {"lattice": lattice, "kinetic": kinetic, "models": models}

if __name__ == "__main__":
    for suite in sys.argv[2:] or SUITES:
        SUITES[suite](Path(sys.argv[1]))
