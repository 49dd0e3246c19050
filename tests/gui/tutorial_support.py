"""Follows docs/tutorial.md in the real GUI, with the settings that its table gives."""
import re
from pathlib import Path

from paraview import simple

DOCS = Path(__file__).resolve().parents[2] / "docs"
PAGE, DRAWING = DOCS / "tutorial.md", DOCS / "images" / "device.png"


def settings():
    """The rows of the page's table, as a property's name and a number or a choice."""
    rows = re.findall(r"^\| \*([\w ]+)\* \| `(.+?)` \|", PAGE.read_text(), re.M)
    return {label.replace(" ", ""): float(value) if value[0].isdigit() else value
            for label, value in rows}


def solve_in(gui):
    """Gives the player the steps up to the streamlines."""
    # ParaView asks for a reader only if it has a second one for a PNG.
    gui.open(DRAWING, "PNG Series Reader" if hasattr(simple, "GDALRasterReader") else None)
    gui.apply()
    gui.create("Filters", "ELBMSolver")
    gui.show_advanced()
    for name, value in settings().items():
        (gui.type if isinstance(value, float) else gui.choose)(name, value)
    gui.show_advanced(False)
    gui.apply()
    gui.expect_drawn("Surface", "Velocity")
    gui.note("summary", "GetActiveSource().Summary")
    gui.photograph("speed")

    gui.create("Filters", "CellDataToPointData", "Alphabetical")
    gui.apply()
    gui.create("Filters", "StreamTracer", "Alphabetical")
    gui.apply()


def analyse_in(gui):
    """Gives it the steps that follow those of solve_in."""
    gui.python("Hide(); Hide(FindSource('CellDatatoPointData1'))")

    gui.select("ELBMSolver1")
    gui.create("Filters", "ELBMKnudsen")
    gui.apply()
    gui.expect_drawn("Surface", "LocalKnudsen")
    gui.photograph("knudsen")

    gui.select("ELBMSolver1")
    gui.create("Filters", "ELBMFlowRate")
    gui.apply()
    gui.note("rate", "GetActiveSource().Summary")
    gui.photograph("rate")

    gui.select("ELBMSolver1")
    gui.create("Filters", "ELBMGeometrySweep")
    gui.choose("CopyFrom", "ELBMSolver1")
    gui.type("KnudsenRange", 0.1)
    gui.type("KnudsenRange", 1.0, "DoubleLineEdit1")
    gui.type("Samples", 2)
    gui.type("Temperature", 295.0)  # an edit after the copy must hold
    gui.apply()
    gui.note("warmth", "GetActiveSource().Temperature")
    gui.note("sweep", "servermanager.Fetch(GetActiveSource()).GetColumnByName('MassFlowRate')"
                      ".GetRange()")
    gui.photograph("sweep")

    gui.select("ELBMSolver1")
    gui.choose("Ends", "Reservoir")
    gui.apply()
    gui.begin_saving("seed.sparta")
    gui.type("ParticlesPerCell", 20)
    gui.type("Steps", 300)
    gui.end_saving()
