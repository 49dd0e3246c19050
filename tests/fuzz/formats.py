"""Feeds damaged files of every form to the readers, for that many seconds of processor time.

Each must give data or a refusal that names the file, and soon. A crash leaves its file in FOLDER.

    pvpython formats.py FOLDER SECONDS
"""
import resource
import sys
import time
from pathlib import Path

import numpy
from elbm import _formats
from PIL import Image

PIPELINE = Path(__file__).resolve().parents[1] / "pipeline"
sys.path += [str(PIPELINE), str(PIPELINE / "inputs")]
from forms_support import damaged, random_mask, surfaces, volumes  # noqa: E402
from geometry_support import box, drawing  # noqa: E402

SLOWEST = 10  # seconds for one file


def main(folder, seconds):
    folder.mkdir(parents=True)
    used = int(Path("/proc/self/statm").read_text().split()[0]) * resource.getpagesize()
    resource.setrlimit(resource.RLIMIT_AS, (used + 10 ** 9,) * 2)
    random = numpy.random.default_rng(0)
    Image.fromarray(255 * drawing()).save(folder / "a.png")
    forms = (*volumes(random_mask(random), folder), *surfaces(box((0, 0, 0), (4, 3, 2)), folder),
             folder / "a.png")
    # Beside each whole file, damaged ones that were still read, to be damaged further.
    kept = {path: [path.read_bytes()] for path in forms
            if isinstance(path, Path) and path.is_file()}
    tried = read = 0
    end = time.process_time() + seconds
    while time.process_time() < end:
        for path, parents in kept.items():
            contents = damaged(parents[random.integers(len(parents))], random)
            path.write_bytes(contents)
            start = time.process_time()
            data, said = _formats.read_for_plugin(bytes(path) + b"\0", (0, 0, 0), "Automatic",
                                                  "Automatic")
            assert data or f"{path.name} could not be read" in said, (path, said)
            assert time.process_time() - start < SLOWEST, path
            if data:
                parents[1:] = [*parents[1:][-20:], contents]
            tried, read = tried + 1, read + bool(data)
    print(f"{tried} damaged files of {len(kept)} forms: {read} were read, and the rest refused.")


if __name__ == "__main__":
    main(Path(sys.argv[1]), float(sys.argv[2]))
