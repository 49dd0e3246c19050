"""A progress bar on the terminal."""
import os
import time
from typing import Any

import paraview

# ParaView replaces sys.stderr with an object whose isatty() does not describe it.
_STDERR = 2
_CLEAR = "\r\x1b[K"
_WIDTH = 30


def on_terminal() -> bool:
    return os.isatty(_STDERR) and not paraview.fromGUI and os.environ.get("TERM") != "dumb"


class ProgressBar:
    """An observer of an algorithm's progress. It leaves nothing on the screen."""

    def __init__(self, label: str) -> None:
        self._label = label
        self._start = time.monotonic()

    def __enter__(self) -> "ProgressBar":
        return self

    def __exit__(self, *_exception: object) -> None:
        os.write(_STDERR, _CLEAR.encode())

    def __call__(self, algorithm: Any, _event: str) -> None:
        share = algorithm.GetProgress()
        minutes, seconds = divmod(int(time.monotonic() - self._start), 60)
        done = "#" * round(share * _WIDTH)
        line = f"{self._label} [{done:<{_WIDTH}}] {share:4.0%} {minutes}:{seconds:02}"
        os.write(_STDERR, (_CLEAR + (line if share < 1 else "")).encode())
