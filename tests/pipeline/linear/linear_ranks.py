"""What test_linear.py runs on ranks: it prints the permeability of the mask in a file."""
import sys

from paraview import servermanager, simple

flow = simple.ELBMSolver(Input=simple.OpenDataFile(sys.argv[1]), Scale=1e-6, Knudsen=0.15,
                         Response="Linear", Sides="Symmetry", Threads=1,
                         CheckpointFile=sys.argv[2])
summary = servermanager.Fetch(simple.ELBMFlowRate(Input=flow)).GetFieldData()
print("permeability", summary.GetArray("Permeability").GetValue(0), "end")
