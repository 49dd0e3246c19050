"""Streamlines through an endless packing of spheres, of which one cubic cell is solved.

Usage: ./dev python examples/spheres.py FOLDER
"""
import elbm
import numpy
from paraview import simple

from common import output_folder, report, save_picture

folder = output_folder()
cells, radius, side = 24, 0.33, 10e-6  # the radius is a share of the side
offsets = abs((numpy.mgrid[:cells, :cells, :cells] + 0.5) / cells - 0.5)
to_centre, to_corner = (numpy.linalg.norm(each, axis=0) for each in (offsets, 0.5 - offsets))
solid = numpy.minimum(to_centre, to_corner) < radius

flow = elbm.solve(solid, Scale=side / cells, Drive="Force", Sides="Periodic", Model="ELBGK",
                  ReferenceLength=2 * radius * side, Knudsen=0.005, Tolerance=1e-4)
report(flow, "Porosity", "Permeability")
flow.save(folder / "spheres.vti")

points = elbm.run(simple.CellDatatoPointData(Input=flow.to_proxy()))
walls = simple.Contour(Input=points, ContourBy=["POINTS", "Solid"], Isosurfaces=[0.5])
near, far = 0.04 * side, 0.96 * side
seeds = simple.Plane(Origin=[0, near, near], Point1=[0, far, near], Point2=[0, near, far],
                     XResolution=8, YResolution=8)
lines = simple.StreamTracerWithCustomSource(Input=points, SeedSource=seeds,
                                            MaximumStreamlineLength=2 * side)
save_picture(lines, folder / "spheres.png", turn=-25, walls=walls)
