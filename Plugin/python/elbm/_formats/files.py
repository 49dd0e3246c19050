"""What the formats share: refusals, limits, and the reading of bytes."""
import gzip
import math
import os
import resource
import stat
import zlib
from collections.abc import Sequence
from dataclasses import dataclass, field
from pathlib import Path
from typing import IO, Any, cast

import numpy

MOST_SAMPLES = 2 ** 31  # about 1290^3
MOST_TEXT = 2 ** 31  # bytes of a text or a surface, once unpacked
# The import holds each sample's brightness as a double, its phase and its cell.
_BYTES_TO_IMPORT = 10
_CHUNK = 1 << 20


class Refusal(Exception):
    """Why a file cannot be read, and the remedy."""

    def __init__(self, text: str, named: bool = False) -> None:
        super().__init__(text)
        self.named = named  # whether the text names the file


@dataclass
class Request:
    """The properties of ELBM Reader, and the warnings that come back."""

    dimensions: tuple[int, ...] = (0, 0, 0)
    sample_type: str = "Automatic"
    byte_order: str = "Automatic"
    used: bool = field(default=False, compare=False)
    warnings: list[str] = field(default_factory=list, compare=False)

    def warn(self, text: str) -> None:
        if text not in self.warnings:
            self.warnings.append(text)


def printable(text: str) -> str:
    """With what is not UTF-8 escaped, and no null, so that C++ can take it."""
    coded = text.replace("\0", "\\x00").encode("utf-8", "surrogateescape")
    return coded.decode("utf-8", "backslashreplace")


def is_packed(path: Path) -> bool:
    return path.suffix.lower() == ".gz"


def kind_of(path: Path) -> str:
    """The suffix, or that before .gz."""
    return (Path(path.stem) if is_packed(path) else path).suffix.lower()


def by(counts: Sequence[Any]) -> str:
    return " x ".join(map(str, counts))


def _proc_bytes(name: str, key: str) -> float | None:
    try:
        with open(name, encoding="ascii", errors="replace") as lines:
            return next(1024.0 * int(line.split()[1]) for line in lines if line.startswith(key))
    except (OSError, StopIteration):
        return None


def _available_memory() -> float:
    room = _proc_bytes("/proc/meminfo", "MemAvailable:") or math.inf
    for limit, key in ((resource.RLIMIT_AS, "VmSize:"), (resource.RLIMIT_DATA, "VmData:")):
        if (most := resource.getrlimit(limit)[0]) != resource.RLIM_INFINITY:
            room = min(room, most - (_proc_bytes("/proc/self/status", key) or 0))
    for name in ("/sys/fs/cgroup/memory.max", "/sys/fs/cgroup/memory/memory.limit_in_bytes"):
        try:
            room = min(room, int(Path(name).read_text("ascii")))
        except (OSError, ValueError):
            pass
    return max(room, 0)


def require_memory(needed: float, cause: str) -> None:
    if needed > 64 * _CHUNK and needed > (room := _available_memory()):
        raise Refusal(f"{cause} need {needed / 1e9:.3g} GB of memory, and {room / 1e9:.3g} GB is "
                      "available. Crop it or thin it out first.")


def require_room(counts: Sequence[int], bytes_per_sample: int) -> None:
    """Judges the size that a header states, along x, y and z, before anything is allocated."""
    if min(counts, default=0) < 1:
        raise Refusal(f"It has {by(counts) or 'no'} samples, so it is empty. Save it again.")
    samples = math.prod(map(int, counts))
    if samples > MOST_SAMPLES:
        raise Refusal(f"Its {by(counts)} samples are over the limit of {MOST_SAMPLES:,}. Crop it "
                      "or thin it out first.")
    # VTK takes a copy.
    require_memory(samples * (2 * bytes_per_sample + _BYTES_TO_IMPORT), f"Its {by(counts)} samples")


def size_of(path: Path) -> int:
    status = path.stat()
    if not stat.S_ISREG(status.st_mode):
        raise Refusal("It is not an ordinary file. Check the path.")
    return status.st_size


def opened(path: Path) -> IO[bytes]:
    """Unpacks a .gz as it is read."""
    size_of(path)
    return cast(IO[bytes], gzip.open(path)) if is_packed(path) else path.open("rb")


def unpacked_size(path: Path) -> int:
    """Of a .gz, as its last four bytes state it: for its last member, and modulo 2^32."""
    if not is_packed(path) or size_of(path) < 4:
        return size_of(path)
    with path.open("rb") as file:
        file.seek(-4, os.SEEK_END)
        return int.from_bytes(file.read(), "little")


def contents_of(path: Path, copies: int) -> bytes:
    """A file that states no size of its own, and whose parsing takes that many times its bytes."""
    def require(size: int) -> None:
        if size > MOST_TEXT:
            raise Refusal(f"It holds over {MOST_TEXT:,} bytes, which is the limit, or it is cut "
                          "short. Coarsen it, or copy it again.")
        require_memory(copies * size, f"Its {size:,} bytes")

    # Deflate packs 1032 to 1 at best. A greater size is the last bytes of a file that was cut.
    if (stated := unpacked_size(path)) <= 1032 * size_of(path):
        require(stated)
    chunks: list[bytes] = []
    with opened(path) as file:
        while chunk := file.read(16 * _CHUNK):
            chunks.append(chunk)
            require(sum(map(len, chunks)))
    return b"".join(chunks)


def mismatch(held: int | str, wanted: int, unit: str = "bytes of samples") -> Refusal:
    short = isinstance(held, int) and held < wanted
    return Refusal(f"It holds {held} {unit}, where its stated size needs {wanted}. So it is "
                   f"{'cut short' if short else 'too long'}, or that size or its type is wrong. "
                   "Copy it again, or correct them.")


def filled(file: IO[bytes], size: int, whole: bool = True) -> Any:
    """The next bytes as an array. If they are the whole, nothing but a line's end may follow."""
    data = numpy.empty(size, numpy.uint8)
    held = 0
    while held < size and (chunk := file.read(min(_CHUNK, size - held))):
        data[held:held + len(chunk)] = numpy.frombuffer(chunk, numpy.uint8)
        held += len(chunk)
    if held < size:
        raise mismatch(held, size)
    if whole and file.read(3) not in (b"", b"\n", b"\r\n"):  # which also has a .gz check its sum
        raise mismatch("more", size)
    return data


def inflated(file: IO[bytes], size: int) -> Any:
    """The same for a zlib or gzip stream. No more than the size is ever unpacked."""
    data = numpy.empty(size, numpy.uint8)
    held = 0
    stream = zlib.decompressobj(zlib.MAX_WBITS | 32)
    while not stream.eof:
        packed = stream.unconsumed_tail or file.read(_CHUNK)
        chunk = stream.decompress(packed, _CHUNK)
        if not packed and not chunk and not stream.eof:
            raise Refusal("Its compressed samples are cut short. Copy it again.")
        if held + len(chunk) > size:
            raise mismatch("more", size)
        data[held:held + len(chunk)] = numpy.frombuffer(chunk, numpy.uint8)
        held += len(chunk)
    if held < size:
        raise mismatch(held, size)
    return data
