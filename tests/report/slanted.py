"""Slanted and curved walls, cavities without the ray effect, and throats."""
import sys

import numpy

from page import ROOT, error, panels, save, table, worst

sys.path.append(str(ROOT / "tests" / "pipeline"))
from walls import walls_support as shapes  # noqa: E402

SLOPES = ((1, 1), (3, 4), (1, 2), (1, 5))


def tilted():
    columns = [dict(Knudsen=kn) for kn in (0.01, 0.1, 1, 10, 30)]
    columns += [dict(Knudsen=kn, Accommodation=0.5) for kn in (0.01, 0.1, 1)]
    columns += [dict(Knudsen=kn, Model="ELBGK") for kn in (0.001, 0.01)]
    straight = [shapes.solve(Drive="Force", Length=1e-6, **case).summary["Q"] for case in columns]
    table("tilted", ["slope", "Kn 0.01", "0.1", "1", "10", "30", "accommodation 0.5: Kn 0.01",
                     "0.1", "1", "`ELBGK`: Kn 0.001", "0.01"],
          [[f"{rise} in {run}", *(error(shapes.tilted(20, rise, run, **case)["Q"], q)
                                  for case, q in zip(columns, straight))]
           for rise, run in SLOPES])


def curved():
    rows = [[f"A tube from an STL, 16 cells across, Kn {kn}", "Sharipov's Q",
             error(shapes.stl_tube(16, Knudsen=kn)["True Q"], q)]
            for kn, q in shapes.TUBE_Q.items()]
    widths, knudsens = (8.3, 10.7, 13.4), (0.01, 1)
    rows.append(["Blurred scans of channels 8.3, 10.7 and 13.4 pixels wide, Kn 0.01 and 1",
                 "`channel.csv`",
                 worst([shapes.grey_channel(width, Knudsen=kn)["True Q"] / shapes.PLATES_Q[kn]
                        for width in widths for kn in knudsens], [1] * 6)])
    for model, knudsens in (("Kinetic", (0.01, 0.1, 1)), ("ELBGK", (0.001, 0.01))):
        ratios = [shapes.turning_ring(20, Model=model, Knudsen=kn, Accommodation=sigma)
                  for kn in knudsens for sigma in (1, 0.5, 0.1)]
        rows.append([f"Gas between cylinders that turn as one, 20 cells apart: `{model}`, Kn "
                     f"{knudsens[0]} to {knudsens[-1]}, accommodation 0.1 to 1",
                     "The walls' speed", worst(ratios, numpy.ones(len(ratios)))])
    table("curved", ["case", "reference", "largest error"], rows)


def rays():
    free = shapes.difference(shapes.lid_cavity(45, Knudsen=1e4), shapes.collisionless_cavity(45))
    rows = [["A sliding lid, Kn 10,000", "The exact solution without collisions", f"{free:.1%}"]]
    figure, plots = panels(2)
    places = (numpy.arange(40) + 0.5) / 40
    for axes, kn in zip(plots, (1, 10)):
        u, fine = (shapes.heated_cavity(40, Knudsen=kn, Velocities=count) for count in (0, 32))
        rows.append([f"A hot wall, Kn {kn}", "`Velocities = 32`",
                     f"{shapes.difference(u, fine):.1%}"])
        for field, colour, label in ((fine, "0.75", "Velocities = 32"), (u, "C0", "Default")):
            axes.streamplot(places, places, field[..., 0], field[..., 1], color=colour,
                            linewidth=0.8, arrowsize=0.6)
            axes.plot([], [], color=colour, label=label)
        axes.set(title=f"Kn {kn}", aspect="equal", xlabel="x / H", ylabel="y / H")
    save(figure, "heated_cavity.png")
    table("rays", ["square cavity", "reference", "error of the velocity (L2)"], rows)


def throats():
    def flow(solid, scale, **more):
        return shapes.solve(solid, Scale=scale, Conditions="Pressures", InletPressure=101335,
                            Tolerance=1e-4, **more).summary["MassFlowRate"]

    rows = [[f"A slit of {cells} cells, Kn 0.001", "`channel.csv`",
             error(shapes.slit(cells, Knudsen=1e-3)["Q"], shapes.PLATES_Q[0.001])]
            for cells in (2, 3)]
    for scale, kn in ((1.5e-7, 0.06), (1e-9, 10)):
        alone, *others = (flow(shapes.with_blind_chamber(side), scale) for side in (0, 20, 200))
        rows.append([f"A channel of 8 cells at Kn {kn}, with a blind chamber of 20 or 200",
                     "The channel alone", worst(others, [alone] * 2)])
    for scale, kn in ((6e-6, 0.002), (6e-7, 0.02), (6e-8, 0.2)):
        fine = flow(shapes.between_chambers(120, 6), scale / 6, Model="Kinetic",
                    Velocities=12 if kn > 0.1 else 0)
        rows.append([f"A throat of 6 x 60 cells at Kn {kn}, between chambers of 120",
                     "`Kinetic` on cells a sixth as wide",
                     error(flow(shapes.between_chambers(120), scale), fine)])
    table("throats", ["case", "reference", "error of the mass flow"], rows)


SECTIONS = [tilted, curved, rays, throats]
