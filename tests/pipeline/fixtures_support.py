"""The cases whose files tests/data keeps. Run as a script, it writes those of a new version."""
import sys
from pathlib import Path

from paraview import simple

CHANNEL = dict(Resolution=6, Length=2e-6, Knudsen=0.02, Model="ELBGK")
KINETIC = dict(Resolution=4, Length=1e-6, Knudsen=0.5, Model="Kinetic", Velocities=4)
# Each is stored short of its end.
CHECKPOINTS = {
    "lattice_steps": dict(CHANNEL, Run="Steps", MaximumSteps=20),
    "lattice_steady": dict(CHANNEL, Ends="Reservoir", Tolerance=0.1),
    "kinetic_steps": dict(KINETIC, Run="Steps", MaximumSteps=20),
    "kinetic_steady": dict(KINETIC, Geometry="Cavity", Drive="Wall", MaximumSteps=3),
}


def write(folder):
    folder.mkdir()  # the files of a version are never written again
    flow = simple.ELBMSource(**CHANNEL, Gas="Nitrogen", Accommodation=0.9)
    simple.ELBMFlowRate(Input=flow)
    simple.ELBMResidualHistory(Input=flow)
    seed = simple.ELBMDSMCSeed(Input=simple.ELBMKnudsen(Input=flow))
    simple.ELBMDSMCParticles(Input=seed, ParticlesPerCell=3)
    simple.ELBMKnudsenSweep(Resolution=8, KnudsenRange=[0.1, 1], Samples=2)
    box = simple.Box()
    for make in (simple.ELBMSolver, simple.ELBMGeometrySweep):
        own = make(Input=box, Scale=1e-6, Resolution=4, Knudsen=1, PressureRatio=1.001)
    own.Samples = 1
    simple.SaveState(str(folder / "state.pvsm"))
    simple.SaveData(str(folder / "result.vti"), flow)
    for name, case in CHECKPOINTS.items():
        simple.ELBMSource(**case, CheckpointFile=str(folder / f"{name}.elbm")).UpdatePipeline()


if __name__ == "__main__":
    write(Path(sys.argv[1]))
