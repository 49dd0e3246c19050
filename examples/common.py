"""What the examples share: a folder, a report and a picture."""
import sys
from pathlib import Path
from typing import Any

import elbm
from paraview import simple


def output_folder() -> Path:
    folder = Path(sys.argv[1] if len(sys.argv) > 1 else ".")
    folder.mkdir(parents=True, exist_ok=True)
    return folder


def report(flow: elbm.Flow, *names: str) -> None:
    """Prints figures of the flow, in SI."""
    for name in names:
        print(f"{name} = {flow.summary[name]:.5g}")


def assign(proxy: Any, **properties: Any) -> None:
    """ParaView 6 deprecates SetProperties, and 5.11 lacks its successor."""
    for name, value in properties.items():
        setattr(proxy, name, value)


def show_speed(proxy: Any, size: list[int]) -> Any:
    """Returns a new view of that many pixels, with the gas coloured by its speed."""
    view = simple.CreateRenderView(ViewSize=size, OrientationAxesVisibility=0,
                                   UseColorPaletteForBackground=0, Background=[1, 1, 1],
                                   CameraParallelProjection=1)
    display = simple.Show(proxy, view, Representation="Surface", Ambient=0.5, Diffuse=0.5,
                          LineWidth=2)
    place = "CELLS" if "Velocity" in proxy.CellData.keys() else "POINTS"
    simple.ColorBy(display, (place, "Velocity", "Magnitude"))
    colours = simple.GetColorTransferFunction("Velocity")
    colours.ApplyPreset("Viridis (matplotlib)", True)
    display.RescaleTransferFunctionToDataRange()
    display.SetScalarBarVisibility(view, True)
    assign(simple.GetScalarBar(colours, view), Title="Speed", ComponentTitle="(m/s)",
           Orientation="Horizontal", WindowLocation="Lower Center",
           TitleColor=[0, 0, 0], LabelColor=[0, 0, 0], RangeLabelFormat="%.2g")
    simple.Render(view)
    return view


def save_picture(proxy: Any, path: Path, turn: float = 0, walls: Any = None) -> None:
    """The speed of the gas, seen along z or from that many degrees aside, and any walls."""
    view = show_speed(proxy, [900, 560])
    if walls is not None:
        simple.Show(walls, view, ColorArrayName=["POINTS", ""], DiffuseColor=[0.85, 0.85, 0.85])
    view.GetActiveCamera().Azimuth(turn)
    view.GetActiveCamera().Elevation(turn / 2)
    simple.SaveScreenshot(str(path), view)
