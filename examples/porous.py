"""A porous sample of random grains, read as a raw scan: its flow and its Klinkenberg curve.

Usage: ./dev python examples/porous.py FOLDER
"""
import elbm
import numpy
from matplotlib.figure import Figure
from paraview import simple

from common import output_folder, report, save_picture

folder = output_folder()
size, radius = 72, 7.5
y, x = numpy.mgrid[:size, :size]
random = numpy.random.default_rng(3)
distance = numpy.full((size, size), numpy.inf)  # from the nearest grain's centre, round the box
for cx, cy in random.uniform(0, size, (300, 2)):
    if distance[int(cy), int(cx)] > 2 * radius + 5:
        dx, dy = ((offset + size / 2) % size - size / 2 for offset in (x - cx, y - cy))
        distance = numpy.minimum(distance, numpy.hypot(dx, dy))
grey = numpy.where(distance < radius, 180, 60) + random.normal(0, 10, distance.shape)
grey.astype(numpy.uint8).tofile(folder / "scan.raw")

scan = simple.ImageReader(FileNames=[str(folder / "scan.raw")], DataScalarType="unsigned char",
                          DataExtent=[0, size - 1, 0, size - 1, 0, 0])
sample = dict(Input=scan, Scale=20e-9, Drive="Force", Sides="Periodic", Model="Kinetic",
              Tolerance=1e-4)
flow = elbm.solve(Knudsen=0.1, **sample)
report(flow, "Threshold", "ReferenceLength", "Porosity", "Permeability")
flow.save(folder / "porous.vti")
save_picture(flow.to_proxy(), folder / "porous.png")

sweep = elbm.sweep(KnudsenRange=[0.05, 0.8], Samples=3, **sample)
sweep.save(folder / "klinkenberg.csv")
figure = Figure(figsize=(6, 4), layout="tight")
axes = figure.subplots()
axes.plot(1e5 / sweep.columns["MeanPressure"], sweep.columns["Permeability"], "o-")
axes.set(xlabel="1 / mean pressure (1/bar)", ylabel="Apparent permeability (m²)", xlim=0, ylim=0)
axes.grid(alpha=0.3)
figure.savefig(folder / "klinkenberg.png", dpi=130)
