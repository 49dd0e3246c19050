"""The Debian package and cmake --install, unpacked outside the checkout and used from there."""
import re
import shutil
import subprocess
import tempfile
import unittest
from pathlib import Path

import elbm
from paraview import servermanager

from pages_support import BUILD, FOR_DEBIAN, FRESH, ROOT, WITH_MPI, blocks_of
from ranks_support import pvbatch_on_ranks
from support import main

MAIN_JOB = """
import elbm
from paraview import simple
flow = elbm.solve(Knudsen=0.1)
flow.save("seed/seed.sparta", ParticlesPerCell=1)
print("Q", flow.summary["Q"], "from", elbm.__file__)
"""

of_the_package = unittest.skipUnless(FOR_DEBIAN, "Only Debian's ParaView gets a package.")


class Installed(unittest.TestCase):
    @classmethod
    def setUpClass(cls):
        cls.folder = Path(cls.enterClassContext(tempfile.TemporaryDirectory())).resolve()
        cls.prefix = cls.folder / "root" / "usr"
        if FOR_DEBIAN:
            cls.output_of("cpack", "--config", BUILD / "CPackConfig.cmake", "-B", cls.folder)
            cls.deb, = cls.folder.glob("*.deb")
            cls.output_of("dpkg-deb", "--extract", cls.deb, "root")
            # ParaView looks beside its own program, so a copy there finds what the original would.
            for program in ("paraview", "pvbatch", "pvpython"):
                shutil.copy(shutil.which(program), cls.prefix / "bin")
        else:
            cls.output_of("cmake", "--install", BUILD, "--prefix", cls.prefix)
        (cls.folder / "job.py").write_text(MAIN_JOB)
        cls.flow_rate = elbm.solve(Knudsen=0.1).summary["Q"]

    @classmethod
    def output_of(cls, *command, **variables):
        environment = {name: value for name, value in FRESH.items() if name != "PV_PLUGIN_PATH"}
        run = subprocess.run(command, cwd=cls.folder, env={**environment, **variables},
                             capture_output=True, text=True, check=False)
        assert run.returncode == 0 and "ERR|" not in run.stderr, run.stdout + run.stderr
        return run.stdout

    def assert_runs_the_job(self, program, prefix, **variables):
        package = prefix / "lib/paraview-plugins/ELBM/python/elbm/__init__.py"
        self.assertIn(f"Q {self.flow_rate} from {package}",
                      self.output_of(program, "job.py", **variables))

    @of_the_package
    def test_scripts_find_the_package_with_no_variable_set(self):
        for program in ("pvpython", "pvbatch"):
            self.assert_runs_the_job(self.prefix / "bin" / program, self.prefix)
        self.assertTrue((self.folder / "seed" / "in.seed").exists())
        self.assertTrue((self.prefix / "lib/python3/dist-packages/elbm/py.typed").exists())

    @of_the_package
    def test_the_gui_finds_it_too(self):
        script = ROOT / "tests" / "gui" / "defaults.xml"
        log = self.folder / "plugins.log"
        self.output_of(self.prefix / "bin" / "paraview", "--dr", f"--test-script={script}",
                       "--exit", f"--log={log},INFO", PARAVIEW_LOG_PLUGIN_VERBOSITY="INFO")
        self.assertIn(f"{self.prefix}/bin/plugins/ELBM/ELBM.so", log.read_text())

    @of_the_package
    def test_the_package_names_what_it_needs(self):
        needs = self.output_of("dpkg-deb", "--field", self.deb, "Depends")
        for package in ("paraview (<<", "python3-paraview", "python3-numpy", "libtbb", "libhwy"):
            self.assertIn(package, needs)
        plugin = self.prefix / "lib/paraview-plugins/ELBM/ELBM.so"
        self.assertNotIn("PATH", self.output_of("readelf", "--dynamic", plugin))

    def test_another_prefix_under_destdir_says_what_to_set(self):
        said = self.output_of("cmake", "--install", BUILD, "--prefix", "/opt/my elbm",
                              DESTDIR=str(self.folder / "stage"))
        self.assertIn("/opt/my elbm/lib/paraview-plugins", said.split("PV_PLUGIN_PATH")[1])
        prefix = self.folder / "stage/opt/my elbm"
        self.assertEqual(sorted(each.name for each in prefix.iterdir()),
                         ["include", "lib", "share"])
        self.assert_runs_the_job("pvpython", prefix,
                                 PV_PLUGIN_PATH=str(prefix / "lib/paraview-plugins"))

    def test_the_public_headers_are_few_and_need_only_the_standard_library(self):
        headers = list((self.prefix / "include").rglob("*.h"))
        self.assertLess(len(headers), 20)
        for header in headers:
            self.assertNotRegex(header.read_text(), r"#include <(?![a-z_]+>)", header)
        self.output_of("c++", "-std=c++17", "-fsyntax-only", "-I", self.prefix / "include",
                       "-x", "c++", self.prefix / "include/elbm/Sweep.h", "-w")

    def test_the_five_line_project_links_the_solver(self):
        for block in blocks_of(ROOT / "docs" / "install.md"):
            if block.file:
                block.write_in(self.folder)
        self.output_of("cmake", "-S", "plates", "-B", "plates/build", "-G", "Ninja",
                       f"-DCMAKE_PREFIX_PATH={self.prefix}")
        self.output_of("cmake", "--build", "plates/build")
        printed = self.output_of(self.folder / "plates/build/plates")
        self.assertAlmostEqual(float(re.search(r"Q = (\S+)", printed)[1]), self.flow_rate, 4)


class Built(unittest.TestCase):
    def test_client_and_server_both_need_the_plugin(self):
        manager = servermanager.vtkSMProxyManager.GetProxyManager().GetPluginManager()
        plugins = manager.GetLocalInformation()
        index, = (k for k in range(plugins.GetNumberOfPlugins())
                  if plugins.GetPluginName(k) == "ELBM")
        self.assertTrue(plugins.GetRequiredOnClient(index))
        self.assertTrue(plugins.GetRequiredOnServer(index))

    @unittest.skipIf(WITH_MPI or not FOR_DEBIAN, "Needs a ParaView with MPI and a plugin without.")
    def test_without_mpi_several_ranks_are_refused(self):
        job = Path(self.enterContext(tempfile.TemporaryDirectory()), "job.py")
        job.write_text("from paraview import simple\nflow = simple.ELBMSource()\n"
                       "flow.UpdatePipeline()\n"
                       "print(flow.GetDataInformation().GetNumberOfCells(), 'cells:', flow.Status)")
        self.assertRegex(pvbatch_on_ranks(2, job),
                         r"\b0 cells: ParaView runs on 2 ranks.*-DELBM_MPI=ON")


if __name__ == "__main__":
    main()
