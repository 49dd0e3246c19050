"""FlowRateError against the true error, over the page's cases and a seeded set of hard ones."""
import sys

import numpy

from page import ROOT, panels, reference, save, table

sys.path.append(str(ROOT / "tests" / "pipeline"))
from walls.walls_support import (  # noqa: E402
    PIXEL, PLATES, PLATES_Q, TUBE_Q, centres, solve, stl_tube, tilted)

FINER = 4  # times as many cells across, where only a finer solve gives the truth


def summary(mask=None, **properties):
    return solve(mask, **properties).summary


def against(exact, mask=None, **properties):
    """The true error of Q, and its estimate."""
    found = summary(mask, **properties)
    return found["Q"] / exact - 1, found["FlowRateError"]


def slanted(width, rise, run, kn, **properties):
    found = tilted(width, rise, run, Knudsen=kn, **properties)
    return found["Q"] / PLATES_Q[kn] - 1, found["FlowRateError"]


def against_finer(is_solid, nx, ny, gap, model, finest=None, **properties):
    """The mass flow through a shape, against that of the default model on finer cells."""
    def on(parts, **more):
        x, y = centres(parts * nx, parts * ny)
        return summary(is_solid(x / parts, y / parts), Scale=PIXEL / parts, Tolerance=1e-4,
                       ReferenceLength=gap * PIXEL, **properties, **more)
    found = on(1, Model=model)
    true = on(FINER, **finest or {})
    return found["MassFlowRate"] / true["MassFlowRate"] - 1, found["FlowRateError"]


def page_cases(_random):
    for kn, q, smooth in zip(PLATES["Kn"], PLATES["Q"], PLATES["Q_accommodation_08"]):
        yield against(q, Knudsen=kn)
        yield against(smooth, Knudsen=kn, Accommodation=0.8)
        yield against(q, Knudsen=kn, Drive="Force")
    for row in reference("creep.csv"):
        for collision in ("BGK", "Shakhov"):
            yield against(row[f"QT_{collision.lower()}"], Knudsen=row["Kn"], Drive="ThermalCreep",
                          TemperatureDifference=0.1, Collision=collision)
    for width, values in ((1e-6, (0.7935, 0.7678, 1.3175)), (2e-6, (1.0736, 1.0427, 1.9589))):
        for kn, q in zip((10, 1, 0.1), values):
            yield against(q, Geometry="Duct", Width=width, Knudsen=kn)
    for kn, q in TUBE_Q.items():
        yield against(q, Geometry="Tube", Knudsen=kn, Collision="Shakhov")
    for kn in (0.001, 0.01, 0.1, 1):
        yield against(PLATES_Q[kn], Knudsen=kn, Model="ELBGK")
    for run in (1, 2, 5):
        for kn in (0.01, 0.1, 1):
            yield slanted(20, 1, run, kn)


def some_knudsen(random, most):
    return random.choice([kn for kn in PLATES_Q if kn <= most])


def some_model(random, kn):
    return "ELBGK" if random.random() < 0.5 and kn <= 0.03 else "Automatic"


def coarse_plates(random):
    for _ in range(30):
        kn = some_knudsen(random, 100)
        model = some_model(random, kn)
        rough = [{}, {}, dict(Model="Kinetic", Velocities=4), dict(Tolerance=0.02)]
        yield against(PLATES_Q[kn], Knudsen=kn, Resolution=int(random.integers(4, 13)),
                      Drive=random.choice(["Pressure", "Force"]),
                      **{"Model": model, **rough[random.integers(4)]})


def tilted_channels(random):
    for _ in range(30):
        kn = some_knudsen(random, 10)
        rise, run = [(1, 1), (1, 2), (2, 3), (1, 3), (3, 4), (1, 5)][random.integers(6)]
        few = dict(Model="Kinetic", Velocities=6) if random.random() < 0.2 else {}
        yield slanted(random.uniform(5, 16), rise, run, kn,
                      **{"Model": some_model(random, kn), **few})


def tubes(random):
    for _ in range(12):
        kn, radius = random.choice(list(TUBE_Q)), random.uniform(3, 10)
        y, z = centres(24, 24) - 12 + random.random((2, 1, 1))
        section = numpy.hypot(y, z) > radius
        diameter = 2 * (numpy.count_nonzero(~section) / numpy.pi) ** 0.5
        yield against(TUBE_Q[kn], numpy.repeat(section[..., None], 4, 2), Scale=PIXEL, Knudsen=kn,
                      ReferenceLength=diameter * PIXEL, Collision="Shakhov")
    for _ in range(8):
        kn = random.choice(list(TUBE_Q))
        found = stl_tube(int(random.integers(6, 21)), Knudsen=kn)
        yield found["True Q"] / TUBE_Q[kn] - 1, found["FlowRateError"]


def curved_walls(random):
    for case in range(20):
        kn, pitch = some_knudsen(random, 2), int(random.integers(14, 29))
        size, shift = random.uniform(0.15, 0.35) * pitch, random.random(2)

        def post(x, y):
            return numpy.hypot(x - pitch / 2 + shift[0], y - pitch / 2 + shift[1]) < size

        def wave(x, y):
            middle = pitch * (0.5 + 0.08 * numpy.sin(2 * numpy.pi * (x + shift[0]) / pitch))
            return numpy.abs(y - middle + shift[1] - 0.5) > size

        yield against_finer(wave if case % 2 else post, pitch, pitch,
                            2 * size if case % 2 else pitch - 2 * size, some_model(random, kn),
                            Knudsen=kn, Ends="Periodic", Sides="Periodic")


def throats(random):
    for _ in range(16):
        kn = some_knudsen(random, 5)
        gap, length, low = (int(random.integers(*span)) for span in ((2, 10), (2, 16), (0, 8)))

        def orifice(x, y):
            return (x > 10) & (x < 10 + length) & ((y < low) | (y > low + gap))

        yield against_finer(orifice, 20 + length, 20, gap, some_model(random, kn), Knudsen=kn,
                            finest=dict(Model="Kinetic", Velocities=16) if kn > 0.05 else None)


FAMILIES = {"This page's plates, ducts, tube and tilted channels": page_cases,
            "Plates with 4 to 12 cells": coarse_plates,
            "Tilted channels of 5 to 16 cells": tilted_channels,
            "Tubes of 6 to 20 cells, as masks and as surfaces": tubes,
            "Posts and wavy channels": curved_walls,
            "Throats of 2 to 9 cells": throats}
SEED = 3


def error_bar():
    found = {name: 100 * numpy.abs(list(family(numpy.random.default_rng(SEED))))
             for name, family in FAMILIES.items()}
    figure, (axes,) = panels(1)
    figure.set_size_inches(6.4, 5.2)
    for name, pairs in found.items():
        axes.plot(pairs[:, 1], numpy.maximum(pairs[:, 0], 1e-4), "o", markersize=3.5, label=name)
    ends = numpy.array([1e-4, 300])
    axes.plot(ends, ends, "k-", linewidth=0.8, label="The estimate, and twice it")
    axes.plot(ends, 2 * ends, "k--", linewidth=0.8)
    axes.set(xscale="log", yscale="log", xlabel="FlowRateError (%)", ylabel="True error (%)",
             xlim=ends, ylim=(7e-5, 300))
    save(figure, "error_bar.png")
    found["All"] = numpy.concatenate(list(found.values()))
    table("error_bar", ["cases", "count", "true error under twice the estimate",
                        "median true error", "median estimate"],
          [[name, len(pairs), numpy.count_nonzero(pairs[:, 0] < 2 * pairs[:, 1]),
            *(f"{median:.2g}%" for median in numpy.median(pairs, axis=0))]
           for name, pairs in found.items()])


SECTIONS = [error_bar]
