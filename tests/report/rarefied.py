"""The default model against solutions of the kinetic equations, a measurement and DSMC."""
import numpy

from page import along, error, panels, reference, save, solve, table, worst


def plates():
    exact, creep = reference("channel.csv"), reference("creep.csv")
    kn = exact["Kn"]
    couette = [solve(Drive="Wall", Knudsen=k) for k in kn]
    curves = {
        "Q": ([solve(Knudsen=k, Length=30e-6).Q for k in kn], exact["Q"]),
        "Q, accommodation 0.8": ([solve(Knudsen=k, Length=30e-6, Accommodation=0.8).Q for k in kn],
                                 exact["Q_accommodation_08"]),
        "Q, force-driven": ([solve(Knudsen=k, Drive="Force").Q for k in kn], exact["Q"]),
        "Couette stress": ([-r.PressureTensor[22, 0, 3] * r.v0 / (r.MeanPressure * r.WallSpeed)
                            for r in couette], exact["couette_shear"])}
    figure, (values, errors) = panels(2)
    for model in ("ELBGK", "Thermal"):
        values.plot(kn, [solve(Knudsen=k, Drive="Force", Model=model).Q for k in kn], "--",
                    label=model)
    values.plot(kn, exact["Q"], "k-", label="Linearised BGK")
    values.plot(kn, curves["Q"][0], "o", markersize=4, label="Automatic")
    values.set(xscale="log", xlabel="Kn", ylabel="Q", xlim=(0.01, 100), ylim=(0, 8))
    for name, (ours, theirs) in curves.items():
        errors.plot(kn, 100 * (ours / theirs - 1), ".-", label=name)
    errors.set(xscale="log", xlabel="Kn", ylabel="Error of Automatic (%)")
    save(figure, "plates.png")

    rows = [[name, "`channel.csv`, 31 values of Kn from 0.001 to 100", worst(*pair)]
            for name, pair in curves.items()]
    profile = solve(Drive="Wall", Knudsen=0.1).Velocity[:, 0, 0] / 0.01 - 0.5
    rows.append(["Couette profile, Kn 0.1", "Jiang and Luo (2016), 0.1 to 0.4 H from the centre",
                 worst(along(profile, [0.6, 0.7, 0.8, 0.9]),
                       [0.083561, 0.167349, 0.251811, 0.338368])])
    for collision in ("BGK", "Shakhov"):
        ours = [solve(Drive="ThermalCreep", Knudsen=k, Collision=collision).Q for k in creep["Kn"]]
        rows.append([f"Thermal creep QT, {collision}", "`creep.csv`, Kn 0.1 to 10",
                     worst(ours, creep[f"QT_{collision.lower()}"])])
    closed = [solve(Drive="ThermalCreep", Geometry="Cavity", Length=1e-3, Knudsen=k, Resolution=20,
                    Collision="Shakhov") for k in creep["Kn"]]
    rises = [numpy.log(r.Pressure[:, -1].mean() / r.Pressure[:, 0].mean())
             / numpy.log(r.Temperature[:, -1].mean() / r.Temperature[:, 0].mean()) for r in closed]
    rows.append(["Pressure rise in a closed channel, L/H 1000", "QT/Q of `creep.csv`",
                 worst(rises, creep["QT_shakhov"] / creep["Q_shakhov"])])
    heated = [solve(Drive="HeatTransfer", Collision="BGK", Knudsen=k) for k in (10, 1, 0.1)]
    fluxes = [-r.HeatFlux[22, 0, 1] * numpy.pi ** 0.5 * 293.15 / (r.MeanPressure * r.v0 * 0.1)
              for r in heated]
    rows.append(["Heat flux, BGK", "Published values, good to 1%, at Kn 0.1, 1 and 10",
                 worst(fluxes, [0.9352, 0.6405, 0.1767])])
    near = numpy.geomspace(0.8, 1.1, 33)
    least = min((solve(Knudsen=k).Q, k) for k in near)
    rows.append([f"The minimum: Q = {least[0]:.4f} at Kn {least[1]:.2f}", "1.5381 at Kn 0.933",
                 error(least[0], 1.5381)])
    table("plates", ["quantity", "reference", "largest error"], rows)


def ducts():
    cases = [("Square duct, BGK", dict(Geometry="Duct"), {10: 0.7935, 1: 0.7678, 0.1: 1.3175}),
             ("2:1 duct, BGK", dict(Geometry="Duct", Width=2e-6),
              {10: 1.0736, 1: 1.0427, 0.1: 1.9589}),
             ("Tube, Shakhov", dict(Geometry="Tube", Collision="Shakhov"),
              {5: 0.7051, 0.5: 0.7379, 0.05: 1.7875})]
    rows = []
    for name, properties, values in cases:
        for kn, exact in values.items():
            ours = solve(Knudsen=kn, **properties).Q
            rows.append([name, kn, f"{ours:.4f}", exact, error(ours, exact)])
    table("ducts", ["case", "Kn", "Q", "reference", "error"], rows)


def helium():
    rows = []
    for inlet, outlet, kelvin, measured in [(109825, 22633, 296.56, 2.11e-9),
                                            (56471, 11376.1, 295.74, 6.74e-10),
                                            (14218, 2889.5, 294.92, 8.6e-11)]:
        plates, duct = (solve(Gas="Helium", Conditions="Pressures", InletPressure=inlet,
                              OutletPressure=outlet, Temperature=kelvin, Geometry=geometry,
                              Height=9.38e-6, Width=492e-6, Length=9.39e-3)
                        for geometry in ("Channel", "Duct"))
        rows.append([inlet, outlet, f"{duct.Knudsen:.3f}", measured,
                     error(plates.MassFlowRate * 492e-6, measured),
                     error(duct.MassFlowRate, measured)])
    table("helium",
          ["inlet, Pa", "outlet, Pa", "Kn", "measured, kg/s", "as a Channel", "as a Duct"], rows)


def cavity():
    dsmc = reference("cavity_sparta.csv")
    velocity = solve(Geometry="Cavity", Drive="Wall", Knudsen=0.1, WallSpeed=100).Velocity / 100
    figure, (axes,) = panels(1)
    rows = []
    for name, label, ours in [("u_on_vertical", "u along y", velocity[:, 22, 0]),
                              ("v_on_horizontal", "v along x", velocity[22, :, 1])]:
        line, = axes.plot((numpy.arange(45) + 0.5) / 45, ours, label=label)
        axes.plot(dsmc["share"], dsmc[name], "o", color=line.get_color(), markersize=3,
                  label=f"{label}, SPARTA")
        rows.append([label, f"{numpy.abs(along(ours, dsmc['share']) - dsmc[name]).max():.1%}"])
    axes.set(xlabel="Position on the centre line, over H", ylabel="Velocity over the lid's")
    save(figure, "cavity.png")
    table("cavity", ["centre line", "largest difference over the lid's speed"], rows)


SECTIONS = [plates, ducts, helium, cavity]
