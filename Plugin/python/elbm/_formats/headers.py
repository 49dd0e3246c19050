"""MetaImage and NRRD volumes, which place the centre of their first sample.

VTK's readers of these take a short file's missing samples from memory, and read the header's
numbers in the user's locale.
"""
import bz2
import math
import os
import re
from collections.abc import Iterator
from dataclasses import dataclass
from pathlib import Path
from typing import IO, Any, cast

import numpy

from .files import (MOST_TEXT, Refusal, Request, filled, inflated, is_packed, mismatch,
                    require_memory, require_room, size_of)
from .scan import Scan
from .text import numbers_in

_MET_TYPES = {"CHAR": "i1", "UCHAR": "u1", "SHORT": "i2", "USHORT": "u2", "INT": "i4", "UINT": "u4",
              "LONG": "i4", "ULONG": "u4", "LONG_LONG": "i8", "ULONG_LONG": "u8", "FLOAT": "f4",
              "DOUBLE": "f8"}
_C_TYPES = {"char": 1, "short": 2, "int": 4, "longlong": 8}
_LONGEST_LINE = 1 << 16


@dataclass
class _Storage:
    """How the samples are kept."""

    kind: Any
    encoding: str  # raw, deflate, bzip2 or text
    files: list[Path]  # none if they follow the header
    skipped_bytes: int = 0  # -1 if they are the last bytes
    skipped_lines: int = 0


class _Fields(dict[str, str]):
    def __missing__(self, key: str) -> str:
        raise Refusal(f"Its header lacks {key!r}, so it is cut short or of another kind. Copy it "
                      "or save it again.")

    def numbers(self, keys: str, count: int, default: Any = None) -> Any:
        """Under the first of the keys that it has."""
        key = next((each for each in keys.split("|") if each in self), keys)
        if key not in self and default is not None:
            return numpy.array(default, float)
        words = self[key].split()
        try:
            if len(words) == count:
                return numpy.array([float(word.replace(",", ".")) for word in words])
        except ValueError:
            pass
        raise self.unfit(key)

    def whole(self, key: str, count: int = 1, default: Any = None) -> list[int]:
        values = self.numbers(key, count, default)
        if not (numpy.isfinite(values).all() and (values % 1 == 0).all()):
            raise self.unfit(key)
        return [int(each) for each in values]

    def unfit(self, key: str) -> Refusal:
        return Refusal(f"Its header has {key} = {self[key][:60]!a}, which is damaged or not "
                       "supported. Correct that, or save it as a TIFF.")


def _lines_of(file: IO[bytes]) -> Iterator[str]:
    while line := file.readline(_LONGEST_LINE):
        yield os.fsdecode(line).lstrip("\ufeff").strip()


def _opened(path: Path) -> IO[bytes]:
    if is_packed(path):
        raise Refusal("Its header cannot be read from a .gz. Unpack it.")
    size_of(path)
    return path.open("rb")


def read_metaimage(path: Path, _request: Request) -> Scan:
    with _opened(path) as file:
        fields = _Fields()
        for line in _lines_of(file):
            key, _, value = line.partition("=")
            fields[key.strip().lower()] = value.strip()
            if "elementdatafile" in fields:
                break
        [axes] = fields.whole("ndims")
        if axes not in (2, 3):
            raise fields.unfit("ndims")
        counts = fields.whole("dimsize", axes)
        code = _MET_TYPES.get(fields["elementtype"].upper().removeprefix("MET_"))
        if code is None:
            raise fields.unfit("elementtype")

        def says(key: str, default: str = "false") -> bool:
            if fields.get(key, default).lower() not in ("true", "false", "1", "0"):
                raise fields.unfit(key)
            return fields.get(key, default).lower() in ("true", "1")

        big = says("binarydatabyteordermsb") or says("elementbyteordermsb")
        encoding = ("deflate" if says("compresseddata") else
                    "raw" if says("binarydata", "true") else "text")
        source = fields["elementdatafile"]
        storage = _Storage(numpy.dtype((">" if big else "<") + code), encoding,
                           [] if source.upper() == "LOCAL" else _files(path, source, file, counts),
                           *fields.whole("headersize", 1, [0]))
        values = _samples(file, storage, counts, *fields.whole("elementnumberofchannels", 1, [1]))
    cosines = fields.numbers("transformmatrix|orientation|rotation", axes * axes,
                             numpy.eye(axes)).reshape(axes, axes)
    spacing = fields.numbers("elementspacing|elementsize", axes, [1] * axes)
    return _placed({"MetaImage": values}, cosines * spacing[:, None],
                   fields.numbers("offset|origin|position", axes, [0] * axes))


def read_nrrd(path: Path, _request: Request) -> Scan:
    with _opened(path) as file:
        lines = _lines_of(file)
        if not next(lines, "").startswith("NRRD"):
            raise Refusal("It does not begin like an NRRD file. Copy it or save it again.")
        fields = _Fields()
        for line in lines:
            key, _, value = line.partition(":")
            if not line.startswith("#") and not value.startswith("="):
                fields[key.lower().replace(" ", "")] = value.strip()
            if not line or fields.get("datafile", "").startswith("LIST"):
                break
        [axes] = fields.whole("dimension")
        counts = fields.whole("sizes", axes)
        vectors = re.findall(r"none|\([^)]*\)", fields.get("spacedirections", ""))
        kinds = fields.get("kinds", "domain").split() or ["domain"]
        coloured = int(axes == 4 or vectors[:1] == ["none"]
                       or kinds[0] not in ("domain", "space", "time", "none", "???"))
        if axes - coloured not in (2, 3):
            raise fields.unfit("dimension")
        encoding = {"raw": "raw", "gzip": "deflate", "gz": "deflate", "bzip2": "bzip2",
                    "bz2": "bzip2", "ascii": "text", "text": "text",
                    "txt": "text"}.get(fields["encoding"].lower())
        if encoding is None:
            raise fields.unfit("encoding")
        storage = _Storage(
            _nrrd_type(fields, encoding), encoding,
            _files(path, fields["datafile"], file, counts) if "datafile" in fields else [],
            *fields.whole("byteskip", 1, [0]), *fields.whole("lineskip", 1, [0]))
        values = _samples(file, storage, counts[coloured:], counts[0] if coloured else 1)

    def vector(key: str, text: str) -> list[float]:
        parts = text.strip("() ").split(",")
        if len(parts) not in (2, 3):
            raise fields.unfit(key)
        return [*map(float, parts), 0][:3]

    if "spacedirections" in fields:
        if len(vectors) != axes:
            raise fields.unfit("spacedirections")
        steps = numpy.array([vector("spacedirections", each) for each in vectors[coloured:]])
    else:
        steps = numpy.diag(numpy.nan_to_num(fields.numbers("spacings", axes, [1] * axes)[coloured:],
                                            nan=1, posinf=0, neginf=0))
    return _placed({"ImageFile": values}, steps,
                   vector("spaceorigin", fields.get("spaceorigin", "(0,0,0)")))


def _nrrd_type(fields: _Fields, encoding: str) -> Any:
    name = fields["type"].lower().replace(" ", "").removesuffix("_t")
    found = re.fullmatch(r"(u|unsigned|signed)?(?:int(8|16|32|64)|(char|short|int|longlong)(int)?)",
                         name)
    if found:
        size = int(found[2]) // 8 if found[2] else _C_TYPES[found[3]]
        kind = numpy.dtype(f"{'u' if name[0] == 'u' else 'i'}{size}")
    elif name in ("float", "double"):
        kind = numpy.dtype("f4" if name == "float" else "f8")
    else:
        raise fields.unfit("type")
    if kind.itemsize == 1 or encoding == "text":
        return kind
    if fields["endian"].lower() not in ("big", "little"):
        raise fields.unfit("endian")
    return kind.newbyteorder(">" if fields["endian"].lower() == "big" else "<")


def _files(header: Path, source: str, rest: IO[bytes], counts: list[int]) -> list[Path]:
    """One name, a LIST on the lines that follow, or a pattern with its first, last and step."""
    names = [source]
    if source.upper().split()[:1] == ["LIST"]:
        names = list(filter(None, _lines_of(rest)))
    elif found := re.fullmatch(r"([^%]*%\d{0,2}d[^%]*?) +(\d+) +(\d+) +(-?[1-9]\d*)( +\d)?",
                               source):
        first, last, step = map(int, found.groups()[1:4])
        numbers = range(first, last + (1 if step > 0 else -1), step)
        if len(numbers) != counts[-1] or len(numbers) > 1 << 20:
            raise mismatch(len(numbers), counts[-1], "files of slices")
        names = [found[1] % number for number in numbers]
    if not names:
        raise Refusal("Its header lists no data files, so it is cut short. Copy it again.")
    return [header.parent / name for name in names]


def _samples(header: IO[bytes], storage: _Storage, counts: list[int], components: int) -> Any:
    """Indexed [z, y, x, component]."""
    if not 1 <= components <= 4:
        raise Refusal(f"It has {components} values in each sample. Save one volume of it.")
    require_room(counts, components * storage.kind.itemsize)
    total = components * math.prod(counts)
    if total % max(len(storage.files), 1):
        raise mismatch(len(storage.files), counts[-1], "files of slices")
    parts = [] if storage.files else [_part(header, storage, total, False)]
    for path in storage.files:
        try:
            size_of(path)
            with path.open("rb") as file:
                parts.append(_part(file, storage, total // len(storage.files), is_packed(path)))
        except (Refusal, OSError) as error:
            cause = f"{error.strerror or error}." if isinstance(error, OSError) else error
            raise Refusal(f"Its data file is {path.name}. {cause}") from None
    values = parts[0] if len(parts) == 1 else numpy.concatenate(parts)
    return values.reshape(-1, counts[1], counts[0], components)


def _part(file: IO[bytes], storage: _Storage, count: int, packed: bool) -> Any:
    size, skipped = count * storage.kind.itemsize, storage.skipped_bytes
    for _ in range(storage.skipped_lines):
        if not file.readline(_LONGEST_LINE):
            break
    rest = os.fstat(file.fileno()).st_size - file.tell()
    encoding = "deflate" if packed and storage.encoding == "raw" else storage.encoding
    if not (0 <= skipped <= MOST_TEXT or (skipped == -1 and encoding == "raw")):
        raise Refusal(f"Its header skips {skipped} bytes, which cannot be. Correct that.")
    if encoding == "deflate":
        require_memory(skipped + size, "Its samples")
        return inflated(file, skipped + size)[skipped:].view(storage.kind)
    if encoding == "bzip2":
        require_memory(skipped + size, "Its samples")
        return filled(cast(IO[bytes], bz2.open(file)), skipped + size)[skipped:].view(storage.kind)
    file.seek(max(rest - size, 0) if skipped < 0 else skipped, os.SEEK_CUR)
    if encoding == "text":
        require_memory(6 * rest, "Its numbers")
        values = numbers_in(file.read().replace(b",", b" "))
        if values.size != count:
            raise mismatch(values.size, count, "values")
        return values
    if rest - max(skipped, 0) < size:
        raise mismatch(max(rest - max(skipped, 0), 0), size)
    return filled(file, size).view(storage.kind)


def _placed(arrays: dict[str, Any], steps: Any, first: Any) -> Scan:
    """The steps are a row for each axis, from one sample's centre to the next."""
    with numpy.errstate(all="ignore"):
        axes = numpy.zeros((3, 3))
        axes[:len(steps), :steps.shape[1]] = steps
        if len(steps) == 2:
            normal = numpy.cross(axes[0], axes[1])
            axes[2] = normal / numpy.linalg.norm(normal) * numpy.linalg.norm(axes[0])
        spacing = numpy.linalg.norm(axes, axis=1)
        direction = (axes / spacing[:, None]).T
        layers = len(next(iter(arrays.values())))
        corner = numpy.append(first, 0)[:3] - axes[:3 if layers > 1 else 2].sum(0) / 2
        if not (numpy.isfinite([*corner, *spacing, *direction.ravel()]).all()
                and abs(numpy.linalg.det(direction)) > 1e-3):
            raise Refusal("Its header gives the voxels no volume or no place. Correct its spacing, "
                          "directions and origin.")
    return Scan(arrays, spacing, direction, corner)
