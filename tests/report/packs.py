"""Free-molecular flow through packs of spheres, against molecules that fly among the true ones."""
import sys

from page import ROOT, error, table

sys.path.append(str(ROOT / "tests" / "pipeline"))
from rocks_support import Pack  # noqa: E402
from walls.walls_support import solve  # noqa: E402


def packs():
    rows = []
    for pack in Pack(32, 4, 44, seed=2), Pack(32, 5, 50, seed=1), Pack(40, 8, 30, seed=5):
        exact = pack.diffusivity(40000, 600)
        found = solve(pack.mask(), Scale=1e-6, Drive="Force", Sides="Periodic", Knudsen=1e4,
                      ReferenceLength=1e-6, Response="Linear", Tolerance=1e-3).summary
        rows.append([str(pack.radius), f"{found['Porosity']:.2f}", f"{exact:.3g}",
                     error(found["Permeability"] * 1e12 * 2 ** 0.5 / 1e4, exact),
                     f"{found['FlowRateError']:.1%}"])
    table("packs", ["radius, in cells", "porosity", "k p / mu, in cells times sqrt(RT)", "error",
                    "`FlowRateError`"], rows)


SECTIONS = [packs]
