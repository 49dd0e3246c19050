"""The flow-rate figure of Ansumali et al., Q against Kn, beside the default model's curve.

Usage: ./dev python examples/flow_rate_figure.py FOLDER [POINTS_ACROSS]
"""
import sys
import warnings
from typing import Any

import elbm
from matplotlib.figure import Figure

from common import output_folder

folder = output_folder()
cells = int(sys.argv[2]) if len(sys.argv) > 2 else 45


def sweep(name: str, **properties: Any) -> Any:
    """Runs a sweep, saves it as a CSV file and returns its columns."""
    table = elbm.sweep(KnudsenRange=[0.01, 10], PressureRatio=1.0001, **properties)
    table.save(folder / name)
    return table.columns


warnings.filterwarnings("ignore", ".*range of ELBGK", elbm.ResultWarning)  # the figure shows that
# The paper's 1101 x 45 points, between vessels.
paper = sweep("flow_rate_paper.csv", Model="ELBGK", Samples=13, Resolution=cells,
              Length=1e-6 * round(1101 / 45 * cells) / cells, Ends="Vessels", Tolerance=1e-3)
right = sweep("flow_rate.csv", Samples=19, Length=1e-3)

figure = Figure(figsize=(7, 4.6), layout="tight")
axes = figure.subplots()
axes.plot(right["Knudsen"], right["QReference"], "k-", label="Linearised BGK")
axes.plot(right["Knudsen"], right["QAsymptotic"], "k:", label="Asymptote for small Kn")
axes.plot(paper["Knudsen"], paper["Q"], "s--", markersize=4, label="ELBGK, between vessels")
axes.plot(right["Knudsen"], right["Q"], "o", label="Model = Automatic")
axes.set(xscale="log", xlabel="Kn", ylabel="Q", xlim=(0.009, 11), ylim=(0, 19))
axes.grid(alpha=0.3)
axes.legend(loc="upper center")
figure.savefig(folder / "flow_rate.png", dpi=130)
