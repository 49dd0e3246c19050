"""Each page's Python blocks and commands run, in their order, in a copy of the checkout.

standins/ says how the slow commands and those that need root are cut down.
"""
import contextlib
import os
import re
import shutil
import subprocess
import tempfile
import unittest
from pathlib import Path

from elbm._update import logged_errors
from paraview import simple
from PIL import Image

from geometry_support import box, drawing, stl
from pages_support import BUILD, FOR_DEBIAN, FRESH, PAGES, ROOT, WITH_MPI, blocks_of
from support import main

SPARTA = os.environ.get("SPARTA")


class Pages(unittest.TestCase):
    @classmethod
    def setUpClass(cls):
        cls.stamps = cls.enterClassContext(tempfile.TemporaryDirectory())

    def enter_copy(self):
        folder = Path(self.enterContext(tempfile.TemporaryDirectory()), "checkout")
        shutil.copytree(ROOT, folder, ignore=lambda parent, names: [
            name for name in names if name == ".git"
            or Path(parent, name, "CMakeCache.txt").exists()])
        self.enterContext(contextlib.chdir(folder))
        Path("build").symlink_to(BUILD)
        Path("dev").rename("dev.whole")
        standins = folder / "tests" / "pipeline" / "standins"
        (standins / "dev").rename("dev")
        if SPARTA:
            (standins / "spa_serial").symlink_to(shutil.which(SPARTA))
        self.environment = {
            **FRESH, "PATH": f"{standins}:{FRESH['PATH']}", "HOME": str(folder / "home"),
            "STAMPS": self.stamps, "OMPI_ALLOW_RUN_AS_ROOT": "1",
            "OMPI_ALLOW_RUN_AS_ROOT_CONFIRM": "1", "OMPI_MCA_rmaps_base_oversubscribe": "1"}
        # The user's own files, as the pages call them.
        Image.fromarray(255 - 255 * drawing()).save("device.png")
        simple.Delete(stl(Path("manifold.stl"), box((0, 0, 0), (4e-3, 4e-3, 1e-3))))
        Path("script.py").write_text("import elbm; print(elbm.solve(Resolution=8))")
        return folder

    def run_commands(self, text):
        if "spa_serial" in text and not SPARTA:
            print("The variable SPARTA names no program, so its line is skipped.")
            text = re.sub(r".*spa_serial.*", "", text)
        if not WITH_MPI:
            text = re.sub(r".*mpirun .*", "", text)
        if not FOR_DEBIAN:
            text = re.sub(r".*\./dev (?!demo|gui|python|build).*|.*apt install.*", "", text)
        run = subprocess.run(["bash", "-euo", "pipefail", "-c", text], env=self.environment,
                             stdout=subprocess.PIPE, stderr=subprocess.STDOUT, text=True,
                             stdin=subprocess.DEVNULL, check=False)
        self.assertEqual(run.returncode, 0, f"{text}\n{run.stdout[-4000:]}")
        self.assertNotIn("ERR|", run.stdout, text)

    def clear_pipeline(self):
        for proxy in [*reversed(simple.GetSources().values()), *simple.GetViews()]:
            simple.Delete(proxy)

    def run_page(self, page):
        folder = self.enter_copy()
        self.addCleanup(self.clear_pipeline)
        names = {}
        for block in blocks_of(page):
            with self.subTest(line=block.line), logged_errors() as errors:
                if block.file:
                    block.write_in(folder)
                elif block.language == "python":
                    exec(compile("\n" * block.line + block.text, page, "exec"), names)
                elif block.language == "sh":
                    self.run_commands(block.text)
                else:
                    self.assertEqual(block.language, "text", "Mark a block as python, sh or text.")
                warned = [each for each in errors if "ResultWarning" in each]
                self.assertEqual(errors, warned if "# warns" in block.text else [])
                self.assertEqual(bool(warned), "# warns" in block.text)

    def test_links_lead_somewhere(self):
        for page in PAGES:
            for path, anchor in re.findall(r"\]\((?!http)([^)#]*)#?([^)]*)\)", page.read_text()):
                target = page.parent / path if path else page
                self.assertTrue(target.exists(), f"{page.name}: {path}")
                if anchor:
                    headings = re.findall(r"^#+ (.*)", target.read_text(), re.M)
                    self.assertIn(anchor, [re.sub(r"[^\w -]", "", each).lower().replace(" ", "-")
                                           for each in headings], page.name)


for each in PAGES:
    if any(blocks_of(each)):
        setattr(Pages, "test_" + each.stem.replace("-", "_"),
                lambda self, page=each: self.run_page(page))

if __name__ == "__main__":
    main()
