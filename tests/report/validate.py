"""Regenerates the tables and plots of docs/validation.md; all of them, or the sections named."""
import sys

from vtkmodules.vtkCommonCore import vtkLogger

import error_bar
import forces
import gases
import lattice
import open_ends
import packs
import rarefied
import slanted
import voxels

vtkLogger.SetStderrVerbosity(vtkLogger.VERBOSITY_ERROR)  # models are run out of range on purpose
for section in (rarefied.SECTIONS + gases.SECTIONS + open_ends.SECTIONS + slanted.SECTIONS
                + voxels.SECTIONS + packs.SECTIONS + error_bar.SECTIONS + forces.SECTIONS
                + lattice.SECTIONS):
    if section.__name__ in sys.argv[1:] or not sys.argv[1:]:
        print(section.__name__, flush=True)
        section()
