"""ELBGK against the closed forms of its own model, continuum solutions and the paper's figure."""
import numpy

from page import along, error, panels, reference, save, solve, table, worst


def closed_form(kn):
    return 1 / (6 * kn) + 1.5 ** 0.5 + 2 * kn


def elbgk(**properties):
    return solve(Model="ELBGK", **properties)


def closed_forms():
    kn = numpy.array([0.001, 0.01, 0.1, 1])
    forced = [elbgk(Drive="Force", Knudsen=k).Q for k in kn]
    pressed = [elbgk(Knudsen=k, Length=30e-6).Q for k in kn]
    stress = [elbgk(Drive="Wall", Knudsen=k).PressureTensor[22, 0, 3] for k in kn]
    coarse, fine = (elbgk(Knudsen=0.05, Resolution=n, Tolerance=1e-8).Q - closed_form(0.05)
                    for n in (20, 40))
    ratio = elbgk(Knudsen=0.05, Length=30e-6, PressureRatio=2).Q
    lid = 0.05 * elbgk(Drive="Wall").v0
    cavity = elbgk(Geometry="Cavity", Drive="Wall", Knudsen=0.001, WallSpeed=lid, Resolution=65)
    ghia = along(cavity.Velocity[:, 32, 0] / lid, [0.1016, 0.2813, 0.4531, 0.6172, 0.8516, 0.9531])
    ghia -= [-0.06434, -0.15662, -0.21090, -0.13641, 0.23151, 0.68717]
    odd = numpy.arange(1, 99, 2.0)
    series = (1 - 192 / numpy.pi ** 5 * (numpy.tanh(odd * numpy.pi / 2) / odd ** 5).sum()) / 0.006
    table("lattice", ["quantity", "reference", "largest error"], [
        ["Q, force-driven, Kn 0.001 to 1", "1/(6 Kn) + sqrt(3/2) + 2 Kn",
         worst(forced, closed_form(kn))],
        ["Q, pressure-driven, L/H 30, Kn 0.001 to 1", "The same", worst(pressed, closed_form(kn))],
        ["Order of convergence in space, 20 to 40 cells", "2",
         f"{abs(numpy.log2(coarse / fine) - 2):.3f}"],
        ["Couette stress, Kn 0.001 to 1", "mu U / (H (1 + sqrt(6) Kn))",
         worst(stress, -22.3e-6 * 0.01 / 1e-6 / (1 + 6 ** 0.5 * kn))],
        ["Q at pressure ratio 2, Kn 0.05, L/H 30", "The closed form integrated over the pressure",
         error(ratio, 1 / 0.3 + 1.5 ** 0.5 + 0.15 * numpy.log(2))],
        ["Cavity at Re 100, Kn 0.001, 65 cells", "Ghia, Ghia and Shin (1982)",
         f"{numpy.abs(ghia).max():.3f} lid speeds"],
        ["Q of a square duct, Kn 0.001", "The no-slip series, which leaves out about 1% of slip",
         error(elbgk(Geometry="Duct", Drive="Force", Knudsen=0.001).Q, series)]])


def paper():
    exact = reference("channel.csv")
    kn = [0.001, 0.003, 0.01, 0.03, 0.1, 0.15, 0.2, 0.25, 0.3, 0.35, 0.4, 0.5, 1, 3, 10, 30]
    figure, (axes,) = panels(1)
    axes.plot(exact["Kn"], exact["Q"], "k-", label="Linearised BGK")
    shown = [0.01, 0.1, 1, 3, 10, 30]
    rows = []
    on_nodes = dict(Resolution=44, Length=1101e-6 / 44, WallScheme="OnNode")
    for ends, unit_map, grid in [("Vessels", "Isothermal", dict(Length=1101e-6 / 45)),
                                 *((ends, unit_map, on_nodes) for ends in ("Reservoir", "Developed")
                                   for unit_map in ("Adiabatic", "Isothermal"))]:
        q = {k: elbgk(Knudsen=k, Ends=ends, UnitMap=unit_map, Tolerance=1e-4, **grid).Q for k in kn}
        axes.plot(kn, list(q.values()), ".-", label=f"{ends}, {unit_map}")
        least = min(kn, key=q.get)
        rows.append([f"{ends}, {unit_map}", *(f"{q[k]:.2f}" for k in shown),
                     f"{q[least]:.2f} at {least}"])
    rows.append(["Linearised BGK", *(f"{exact['Q'][exact['Kn'] == k][0]:.2f}" for k in shown),
                 "1.54 at 0.93"])
    axes.set(xscale="log", yscale="log", xlabel="Kn", ylabel="Q", xlim=(0.001, 30))
    save(figure, "paper.png")
    table("paper", ["Ends, UnitMap", *(f"Kn {k}" for k in shown), "minimum"], rows)


SECTIONS = [closed_forms, paper]
