"""Runs examples, by default all, and puts their pictures into docs/images/gallery.

Usage: ./dev python tests/report/gallery.py [EXAMPLE ...]
"""
import subprocess
import sys
import tempfile
from pathlib import Path

from PIL import Image

ROOT = Path(__file__).resolve().parents[2]
WIDTH, COLOURS = 640, 128

names = sys.argv[1:] or sorted({path.stem for path in ROOT.glob("examples/*.py")} - {"common"})
for name in names:
    with tempfile.TemporaryDirectory() as folder:
        subprocess.run(["pvpython", ROOT / "examples" / f"{name}.py", folder], check=True)
        # The first is an input, and the second has its full size on the page about DSMC.
        for path in Path(folder).glob("*.png"):
            if path.stem not in ("drawing", "dsmc_couette"):
                picture = Image.open(path).convert("RGB")
                picture.thumbnail((WIDTH, WIDTH), Image.LANCZOS)
                picture.quantize(COLOURS, dither=Image.NONE).save(
                    ROOT / "docs" / "images" / "gallery" / path.name, optimize=True)
