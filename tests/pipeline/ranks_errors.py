"""What test_ranks.py runs on every rank at once, so that each can tell what it saw."""
import json
import resource
import sys
from pathlib import Path

from paraview import servermanager, simple

# A Programmable Filter takes over the names save and source here, for numpy's.
from support import output, save as save_case, source as quick_source, status

FOLDER = Path(sys.argv[1])
RANK = servermanager.vtkProcessModule.GetProcessModule().GetPartitionId()

SPOIL_ON_ONE_RANK = f"""
image = self.GetOutputDataObject(0)
image.DeepCopy(self.GetInputDataObject(0, 0))
if {RANK} == 1:
    image.GetCellData().GetArray("Density").SetValue(0, -1)
"""


def short_of_memory(proxy):
    """The proxy's Status when the last rank may take only a little more."""
    usual = resource.getrlimit(resource.RLIMIT_AS)
    if RANK == 2:
        size = int(Path("/proc/self/statm").read_text().split()[0]) * resource.getpagesize()
        resource.setrlimit(resource.RLIMIT_AS, (size + 200_000_000, usual[1]))
    try:
        return status(proxy)
    finally:
        resource.setrlimit(resource.RLIMIT_AS, usual)


seen = {}
flow = quick_source(Knudsen=-1)
rate = simple.ELBMFlowRate(Input=flow)
seen["refused"] = [status(flow), status(rate)]
flow.Knudsen = 0.25
seen["mended"] = [status(flow), status(rate)]
seen["cells"] = output(flow).GetNumberOfCells()
seen["rows"] = output(rate).GetNumberOfRows()
seen["Q"] = output(rate).GetFieldData().GetArray("Q").GetValue(0)

spoiled = simple.ProgrammableFilter(Input=flow, Script=SPOIL_ON_ONE_RANK)
seen["spoiled"] = [status(simple.ELBMKnudsen(Input=spoiled)),
                   save_case(FOLDER / "spoiled/seed.sparta", spoiled)[0]]
seen["memory"] = short_of_memory(simple.ELBMDSMCParticles(Input=flow, ParticlesPerCell=50000))
seen["unwritable"] = save_case(FOLDER / "file/case.foam", flow)[0]
seen["afterwards"] = save_case(FOLDER / "afterwards/case.foam", flow, ParticlesPerCell=2)

cancelled = quick_source(Run="Steps", MaximumSteps=100000)
if RANK == 1:
    cancelled.GetClientSideObject().AddObserver(
        "ProgressEvent", lambda algorithm, event: algorithm.SetAbortExecute(1))
seen["cancelled"] = status(cancelled)
(FOLDER / f"seen{RANK}.json").write_text(json.dumps(seen))
