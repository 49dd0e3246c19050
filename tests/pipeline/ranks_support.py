"""Starts a script under mpirun, as root or as a user, on however few cores."""
import subprocess
import unittest

from pages_support import FRESH, WITH_MPI


def mpirun(ranks, *arguments):
    """Runs pvbatch with the arguments, and returns what it printed. Without MPI, skips the test."""
    if not WITH_MPI:
        raise unittest.SkipTest("The plugin was built without MPI.")
    return pvbatch_on_ranks(ranks, *arguments)


def pvbatch_on_ranks(ranks, *arguments):
    command = ["mpirun", "--allow-run-as-root", "--oversubscribe", "--bind-to", "none",
               "--mca", "mpi_yield_when_idle", "1", "--mca", "btl", "self,vader",
               "--timeout", "500", "-np", str(ranks), "pvbatch", *map(str, arguments)]
    run = subprocess.run(command, stdout=subprocess.PIPE, stderr=subprocess.STDOUT, text=True,
                         stdin=subprocess.DEVNULL, env=FRESH, check=False)
    if run.returncode != 0 or "Traceback" in run.stdout:
        raise RuntimeError(f"{' '.join(command)} failed:\n{run.stdout[-4000:]}")
    return run.stdout
