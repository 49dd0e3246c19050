"""The collision model against real gases: measurements, the Boltzmann equation and DSMC."""
import numpy

from page import ROOT, error, panels, reference, save, solve, table, worst

HARD_SPHERES = {0.1270: 2.3860, 0.5081: 1.5602, 1.270: 1.5148, 5.080: 1.7498, 25.40: 2.2958}


def measured():
    points = reference("helium.csv")
    kn = points["Kn"]
    ours = numpy.array([solve(Gas="Helium", Height=9.38e-6, Length=9.39e-3, PressureRatio=5,
                              Resolution=20, Knudsen=k).Q for k in kn])
    errors = ours / points["Q"] - 1
    rows = []
    for low, high in (0.035, 0.3), (0.3, 1), (1, 10), (10, 64), (0.035, 64):
        some = errors[(kn >= low) & (kn < high)]
        rows.append([f"{low} to {high}", len(some), f"{some.mean():+.1%}",
                     f"{(some**2).mean()**0.5:.1%}", f"{some.min():+.1%} to {some.max():+.1%}"])
    table("measured", ["Kn", "points", "mean error of Q", "rms", "range"], rows)

    spheres = {name: numpy.array([solve(Knudsen=k, Collision=name).Q for k in HARD_SPHERES])
               for name in ("Automatic", "Shakhov")}
    table("spheres", ["Kn", "Q of hard spheres", "`Automatic` (BGK)", "`Shakhov`"],
          [[k, exact, *(error(values[row], exact) for values in spheres.values())]
           for row, (k, exact) in enumerate(HARD_SPHERES.items())])

    figure, (values, misses) = panels(2)
    values.plot(kn, points["Q"], "o", markersize=3, label="Helium, measured")
    values.plot(kn, ours, "k-", label="Automatic")
    values.set(xscale="log", xlabel="Kn", ylabel="Q at a pressure ratio of 5")
    misses.plot(kn, 100 * errors, "o", markersize=3, label="Against helium")
    misses.plot(list(HARD_SPHERES), 100 * (spheres["Automatic"] / list(HARD_SPHERES.values()) - 1),
                "s-", label="Against hard spheres")
    misses.set(xscale="log", xlabel="Kn", ylabel="Error of Q (%)")
    save(figure, "helium.png")


def properties():
    known = numpy.genfromtxt(ROOT / "tests/data/gases.csv", delimiter=",", names=True, dtype=None,
                             encoding="ascii")
    rows = []
    for gas in dict.fromkeys(known["Gas"]):
        own = known[known["Gas"] == gas]
        cases = [dict(Gas=str(gas), Temperature=float(t), Knudsen=0.001)
                 for t in own["Temperature"]]
        viscosity = [-solve(**case, Drive="Wall").PressureTensor[..., 3].mean() * 1e-6 / 0.01
                     for case in cases]
        heated = [solve(**case, Drive="HeatTransfer") for case in cases]
        conductivity = [-each.HeatFlux[..., 1].mean() * 1e-6 / 0.1 for each in heated]
        rows.append([gas, f"{own['Temperature'][0]} to {own['Temperature'][-1]}",
                     worst(viscosity, own["Viscosity"]),
                     "no reference" if numpy.isnan(own["Conductivity"]).any()
                     else worst(conductivity, own["Conductivity"]),
                     worst([each.HeatCapacity * each.MolarMass / 8.314462618 for each in heated],
                           own["CpOverR"])])
    table("properties", ["gas", "K", "viscosity", "conductivity", "heat capacity"], rows)


def heat():
    rows = []

    def add(name, exact, measure, **case):
        rows.append([name, *(error(measure(solve(**case, Collision=collision)), exact)
                             for collision in ("Automatic", "Shakhov", "BGK"))])

    for gas, conductivity in dict(Argon=0.0177, Nitrogen=0.0260).items():
        add(f"{gas} sheared at 200 m/s, Kn 0.005: the rise at the centre, mu U^2 / (8 kappa)",
            200**2 / (8 * conductivity), lambda r: (r.Temperature.max() - 300) / r.Viscosity,
            Gas=gas, Temperature=300, Knudsen=0.005, Drive="Wall", WallSpeed=200)

    def flux(r):
        return (-r.HeatFlux[..., 1].mean() * r.MeanTemperature
                / (r.MeanPressure * r.v0 * r.TemperatureDifference))

    plates = dict(Gas="Nitrogen", Drive="HeatTransfer")
    add("Nitrogen between plates, Kn 10,000: the free-molecular flux", 1.5 / numpy.pi**0.5, flux,
        **plates, Knudsen=1e4)
    for kn, difference, exact, noise in reference("plates_sparta.csv"):
        add(f"The same at Kn {kn:g} and {difference:g} K apart: SPARTA, with a standard error of "
            f"{noise / exact:.1%}", exact, flux, **plates, Knudsen=float(kn),
            TemperatureDifference=float(difference))
    table("heat", ["case and reference", "`Automatic` (Rykov)", "`Shakhov`", "`BGK`"], rows)


SECTIONS = [measured, properties, heat]
