"""Makes the pictures of the Gallery, the Tutorial and the README, by default all.

Usage: ./dev python tests/report/gallery.py [EXAMPLE ... | tutorial]
"""
import subprocess
import sys
import tempfile
from pathlib import Path

from PIL import Image

ROOT = Path(__file__).resolve().parents[2]
IMAGES = ROOT / "docs" / "images"
sys.path.append(str(ROOT / "tests" / "gui"))
from player import Player  # noqa: E402
from tutorial_support import solve_in  # noqa: E402

# Of the screen: the Properties panel with the device beside it, and the device alone.
PANEL_AND_VIEW, VIEW = (0, 500, 1600, 1165), (380, 500, 1590, 1165)
# For the README: white streamlines from the inlet over the speed.
POSE = """
HideAll()
lines = FindSource('StreamTracer1')
SetProperties(lines.SeedType, Point1=[5e-8, 3.9e-7, 0], Point2=[5e-8, 7.85e-7, 0], Resolution=17)
SetProperties(lines, MaximumStreamlineLength=5e-6)
Show(lines, ColorArrayName=['POINTS', ''])
Show(FindSource('CellDatatoPointData1'), Ambient=1, Diffuse=0).SetScalarBarVisibility(
    GetActiveView(), True)
colours = GetColorTransferFunction('Velocity')
colours.ApplyPreset('Viridis (matplotlib)', True)
SetProperties(GetScalarBar(colours), Title='Speed', ComponentTitle='(m/s)', RangeLabelFormat='%.2g',
              Orientation='Horizontal', WindowLocation='Lower Center')
Render()  # the first resets the camera
SetProperties(GetActiveView(), OrientationAxesVisibility=0, CameraParallelScale=1.35e-6,
              CameraFocalPoint=[1.6375e-6, 9e-7, 0], CameraPosition=[1.6375e-6, 9e-7, 5e-6])
Render()
"""


def keep(path, target, width, part=None):
    picture = Image.open(path).convert("RGB").crop(part)
    picture.thumbnail((width, width), Image.LANCZOS)
    if part is None:  # a palette would band the colours of a whole screen
        picture = picture.quantize(255, Image.MAXCOVERAGE, dither=Image.NONE)
    picture.save(target, optimize=True)


def run_example(name, folder):
    subprocess.run(["pvpython", ROOT / "examples" / f"{name}.py", folder], check=True)
    # The first is an input, and the second has its full size on the page about DSMC.
    for path in folder.glob("*.png"):
        if path.stem not in ("drawing", "dsmc_couette"):
            keep(path, IMAGES / "gallery" / path.name, 640)


def photograph_tutorial(folder):
    gui = Player(folder)
    solve_in(gui)
    gui.python("Hide()")
    gui.select("ELBMSolver1")
    gui.create("Filters", "ELBMKnudsen")
    gui.apply()
    gui.photograph("knudsen")
    gui.select("ELBMSolver1")
    gui.python(f"exec({POSE!r})")
    gui.photograph("paraview")
    gui.play()
    keep(folder / "paraview.png", IMAGES / "paraview.png", 1600, PANEL_AND_VIEW)
    keep(folder / "speed.png", IMAGES / "tutorial_speed.png", 1600, PANEL_AND_VIEW)
    keep(folder / "knudsen.png", IMAGES / "tutorial_knudsen.png", 800, VIEW)


(IMAGES / "gallery").mkdir(exist_ok=True)
examples = {path.stem for path in ROOT.glob("examples/*.py")} - {"common"}
for each in sys.argv[1:] or [*sorted(examples), "tutorial"]:
    with tempfile.TemporaryDirectory() as scratch:
        if each == "tutorial":
            photograph_tutorial(Path(scratch))
        else:
            run_example(each, Path(scratch))
