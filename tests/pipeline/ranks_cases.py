"""What test_ranks.py runs on each number of ranks. It leaves its results in a folder, beside the
inputs."""
import json
import sys
from pathlib import Path

from paraview import servermanager, simple
from vtkmodules.util.numpy_support import vtk_to_numpy

from support import save

STEPS = dict(Run="Steps", MaximumSteps=31)
STEADY = dict(Run="Steady", Tolerance=1e-7)
LATTICE = dict(Model="ELBGK", Knudsen=0.03, PressureRatio=1.002)
KINETIC = dict(Model="Kinetic", Velocities=4, Knudsen=0.5, PressureRatio=1.002)
SHAPES = {
    "channel": dict(Resolution=7, Length=3.3e-6),
    "periodic": dict(Resolution=5, Length=2.2e-6, Ends="Periodic"),
    "duct": dict(Geometry="Duct", Resolution=3, Length=1.4e-6, Ends="Reservoir"),
    "cavity": dict(Geometry="Cavity", Drive="Wall", Resolution=9, Length=1.2e-6),
    "fewer_layers_than_ranks": dict(Resolution=2, Length=1e-6, Drive="Force"),
    "posts": dict(Input="posts.vti", Ends="Periodic", Sides="Periodic"),
    "grains": dict(Input="grains.vti", Drive="Force"),
}
SOLVES = {f"{shape}_{engine['Model']}_{run['Run']}": {**SHAPES[shape], **engine, **run}
          for shape in SHAPES for engine in (LATTICE, KINETIC) for run in (STEPS, STEADY)}
SOLVES["duct_Kinetic_Steady"].update(Geometry="Tube", Resolution=5, Ends="Developed")
PORTS = "At = -x, Pressure = 1.002e5\nAt = +x, Pressure = 1e5\nAt = +y, MassFlowRate = -1e-9"
for model in ("ELBGK", "Kinetic"):
    SOLVES[f"vessels_{model}_Steady"] = dict(SHAPES["channel"], Ends="Vessels", Model=model,
                                             Knudsen=0.05, PressureRatio=1.002, **STEADY)
    SOLVES[f"turned_{model}_Steady"] = dict(SOLVES[f"posts_{model}_Steady"], FlowAxis="Y",
                                            Ends="Developed")
    SOLVES[f"ports_{model}_Steady"] = dict(Input="posts.vti", Ports=PORTS, Model=model, **STEADY)
SOLVES["vacuum_Kinetic_Steady"] = dict(Geometry="Tube", Length=0.5e-6, Resolution=6, Ends="Vessels",
                                       Knudsen=0.5, PressureRatio=1e9, **STEADY)
SOLVES["oscillation_Kinetic_Steady"] = dict(Input="posts.vti", Drive="Oscillation", MovingBody="2",
                                            Frequency=1e8, Knudsen=0.5, Velocities=4, **STEADY)
for slow in ("duct_Kinetic_Steps", "grains_Kinetic_Steps"):
    SOLVES[slow]["MaximumSteps"] = 3
SPREADS = ("whole", "first", "last", "shared")

# A source that ignores the request, and puts a file's data on the ranks in one of those ways.
SPREAD_SCRIPT = """
from vtkmodules.vtkIOGeometry import vtkSTLReader
from vtkmodules.vtkIOXML import vtkXMLImageDataReader
from vtkmodules.vtkParallelCore import vtkMultiProcessController
controller = vtkMultiProcessController.GetGlobalController()
rank, count = controller.GetLocalProcessId(), controller.GetNumberOfProcesses()
path, spread = {path!r}, {spread!r}
reader = vtkSTLReader() if path.endswith("stl") else vtkXMLImageDataReader()
reader.SetFileName(path)
if spread == "shared" and path.endswith("vti"):
    reader.UpdatePiece(rank, count, 1)
else:
    reader.Update()
data = reader.GetOutput()
if spread == "shared" and path.endswith("stl"):
    data.BuildCells()
    for cell in range(data.GetNumberOfCells()):
        if cell % count != rank:
            data.DeleteCell(cell)
    data.RemoveDeletedCells()
if rank == {{"first": 0, "last": count - 1}}.get(spread, rank):
    self.GetOutputDataObject(0).ShallowCopy(data)
"""


def spread_source(path, spread):
    return simple.ProgrammableSource(
        OutputDataSetType="vtkPolyData" if path.suffix == ".stl" else "vtkImageData",
        Script=SPREAD_SCRIPT.format(path=str(path), spread=spread))


def flow_of(folder, properties):
    if "Input" not in properties:
        return simple.ELBMSource(**properties)
    mask = simple.OpenDataFile(str(folder.parent / properties["Input"]))
    return simple.ELBMSolver(**{**properties, "Input": mask, "Scale": 1e-7})


def numbers(proxy):
    """The columns and the field data of a table, as a script on the first rank gets them."""
    table = servermanager.Fetch(proxy)
    arrays = [data.GetArray(k) for data in (table.GetFieldData(), table.GetRowData())
              for k in range(data.GetNumberOfArrays())]
    return {"rows": proxy.GetDataInformation().GetNumberOfRows(),
            **{array.GetName(): vtk_to_numpy(array).tolist() for array in arrays if array}}


def analyse(folder, flow, export=False):
    """Applies every filter, and saves what it gives."""
    folder.mkdir()
    seed = simple.ELBMDSMCSeed(Input=simple.ELBMKnudsen(Input=flow))
    simple.SaveData(str(folder / "fields.pvti"), seed)
    particles = simple.ELBMDSMCParticles(Input=seed, ParticlesPerCell=9)
    simple.SaveData(str(folder / "particles.pvtp"), particles)
    report = numbers(simple.ELBMFlowRate(Input=flow))
    report["Status"] = str(getattr(flow, "Status", "")) + str(seed.Status) + str(particles.Status)
    report["BodyForce"] = [
        vtk_to_numpy(array).tolist() for array in
        [flow.GetClientSideObject().GetOutputDataObject(0).GetFieldData().GetArray("BodyForce")]
        if array]
    if export:
        report["saves"] = [save(folder / "case" / name, seed, ParticlesPerCell=20, Steps=3, **more)
                           for name, more in [("seed.sparta", {}), ("case.foam", {}),
                                              ("cells.sparta", dict(Form="Cells"))]]
    (folder / "report.json").write_text(json.dumps(report))


def apply_paraviews_filters(folder, flow):
    """Some of them ask for ghost cells, which ours must then neither count nor get wrong."""
    rarefied = simple.ELBMKnudsen(Input=flow)
    points = simple.CellDatatoPointData(Input=rarefied, PieceInvariant=1)
    simple.SaveData(str(folder / "points.pvti"), points)
    analyse(folder / "ghosts", rarefied)
    analyse(folder / "subset", simple.ExtractSubset(Input=flow, VOI=[1, 6, 0, 11, 0, 0]))
    cut = simple.Slice(Input=points)
    cut.SliceType.Normal = [0.3, 1, 0]
    sums = simple.IntegrateVariables(Input=cut)
    length = servermanager.Fetch(sums).GetPointData().GetArray("GradientKnudsen").GetValue(0)
    (folder / "slice.json").write_text(json.dumps(length))
    view = simple.CreateRenderView(ViewSize=[200, 100], OrientationAxesVisibility=0)
    simple.ColorBy(simple.Show(rarefied, view), ("CELLS", "Velocity", "X"))
    simple.ResetCamera(view)
    simple.SaveScreenshot(str(folder / "view.png"), view)


def run(folder):
    folder.mkdir()
    for name, properties in SOLVES.items():
        analyse(folder / name, flow_of(folder, properties), export=name == "posts_ELBGK_Steps")
    analyse(folder / "saved", simple.OpenDataFile(str(folder.parent / "saved.vti")), export=True)
    analyse(folder / "reread", simple.OpenDataFile(str(folder / "saved/fields.pvti")))
    analyse(folder / "tiny", simple.OpenDataFile(
        str(folder / "fewer_layers_than_ranks_ELBGK_Steps/fields.pvti")))
    apply_paraviews_filters(folder, flow_of(folder, SOLVES["posts_ELBGK_Steps"]))
    for name in ("grains.vti", "nozzle.stl"):
        for spread in SPREADS:
            simple.SaveData(str(folder / f"{name[:-4]}_{spread}.pvti"), simple.ELBMSolver(
                Input=spread_source(folder.parent / name, spread), Scale=1e-7, Resolution=9,
                **LATTICE, Run="Steps", MaximumSteps=1))
    swept = dict(KnudsenRange=[0.02, 1], Samples=3, Velocities=4)
    mask = simple.OpenDataFile(str(folder.parent / "posts.vti"))
    sweeps = [simple.ELBMKnudsenSweep(Resolution=7, Length=2e-6, **swept),
              simple.ELBMGeometrySweep(Input=mask, Scale=1e-7, Drive="Force", **swept)]
    for k, sweep in enumerate(sweeps):
        simple.SaveData(str(folder / f"sweep{k}.csv"), sweep, Precision=12)


if __name__ == "__main__":
    run(Path(sys.argv[1]))
