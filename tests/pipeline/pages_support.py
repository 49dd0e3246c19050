"""The code that README.md and docs/ show."""
import os
import re
from dataclasses import dataclass
from pathlib import Path

ROOT = Path(__file__).resolve().parents[2]
BUILD = Path(os.environ["PV_PLUGIN_PATH"]).parents[1]
PAGES = [ROOT / "README.md", *sorted((ROOT / "docs").glob("*.md"))]
# Whether the plugin was built with MPI, and for Debian's ParaView, which alone ./dev serves.
WITH_MPI = os.environ.get("ELBM_MPI", "1") == "1"
FOR_DEBIAN = (BUILD / "CPackConfig.cmake").exists()

# MPI marks the environment of a process that has started it, and mpirun refuses to run in that.
FRESH = {name: value for name, value in os.environ.items()
         if not name.startswith(("OMPI_", "ORTE_", "PMIX_"))}


@dataclass
class Block:
    language: str
    line: int
    text: str

    @property
    def file(self):
        """A block whose first line is a comment with only a file's name is that file."""
        named = re.match(r"(?:#|//) ([\w/-]+\.\w+)\n", self.text)
        return named and named[1]

    def write_in(self, folder):
        (folder / self.file).parent.mkdir(parents=True, exist_ok=True)
        (folder / self.file).write_text(self.text)


def blocks_of(page):
    """The fenced blocks, and the ./dev commands that are quoted in the text, in their order."""
    text = page.read_text()
    quoted = r"`((?:\w+=\S+\s+)*\./dev\s[^`]+)`"
    for found in re.finditer(r"^ *```(\w*)\n(.*?)^ *```$|" + quoted, text, re.M | re.S):
        line = text.count("\n", 0, found.start()) + 1
        if found[3]:
            yield Block("sh", line, re.sub(r"\[[A-Z]+\]", "", " ".join(found[3].split())))
        else:
            yield Block(found[1], line, found[2])
