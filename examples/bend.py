"""Nitrogen through a double bend that is drawn in a PNG, black on white.

Usage: ./dev python examples/bend.py FOLDER
"""
import elbm
import numpy
from matplotlib.image import imsave

from common import output_folder, report, save_picture

folder = output_folder()
paper = numpy.zeros((52, 100))
paper[34:50, :58] = paper[2:50, 42:58] = paper[2:18, 42:] = 1  # a white channel, 16 pixels wide
imsave(folder / "drawing.png", paper, cmap="gray")

flow = elbm.solve(folder / "drawing.png", SolidIs="Dark", Scale=0.25e-6, Gas="Nitrogen",
                  Conditions="Pressures", InletPressure=1.02e5, OutletPressure=1e5)
report(flow, "ReferenceLength", "Knudsen", "MassFlowRate")
flow.save(folder / "bend.vti")
save_picture(flow.to_proxy(), folder / "bend.png")
