"""What the package raises and warns."""
import warnings
from collections.abc import Iterable
from typing import Any


def printable(text: str | bytes) -> str:
    """With each byte that is not UTF-8 as \\xNN. ParaView's streams cannot print it otherwise."""
    if isinstance(text, str):
        try:
            text = text.encode("utf-8", "surrogateescape")
        except UnicodeEncodeError as error:
            text = error.object.encode("utf-8", "backslashreplace")
    return text.decode("utf-8", "backslashreplace")


class Error(RuntimeError):
    """A refused input or a failed run. The text names the property, its value and the remedy."""

    __module__ = "elbm"

    finished: Any = None
    """From study(), the Sweep of any samples before the one that failed."""

    def __init__(self, text: object = "") -> None:
        super().__init__(printable(str(text)))


class ResultWarning(UserWarning):
    """What to know before trusting a result, such as that it has not converged."""

    __module__ = "elbm"


def warn(doubts: Iterable[str]) -> None:
    """The warnings point at the caller of its caller."""
    for line in dict.fromkeys(doubts):
        warnings.warn(printable(line), ResultWarning, stacklevel=3)
