"""Several files as one input: their order, and the stacking of slices along z."""
import re
from collections import Counter
from collections.abc import Callable, Sequence
from pathlib import Path
from typing import Any

import numpy

from .files import Refusal, Request, by, require_room
from .scan import Scan


def _pattern_of(path: Path) -> str:
    return re.sub("[0-9]+", "0", str(path).lower())


def _numbers_of(path: Path) -> list[int]:
    return [int(each) for each in re.findall("[0-9]+", str(path))]


def in_order(paths: Sequence[Path], request: Request) -> list[Path]:
    """Names that differ only in their numbers go by those, so 2 comes before 10."""
    if len(set(map(_pattern_of, paths))) > 1 or len(set(paths)) < len(paths):
        return list(paths)
    ordered = sorted(paths, key=_numbers_of)
    numbers = [_numbers_of(path) for path in ordered]
    varying = [column for column in zip(*numbers) if len(set(column)) > 1]
    if len(varying) == 1:
        steps = [b - a for a, b in zip(varying[0], varying[0][1:])]
        for before, after, step in zip(ordered, ordered[1:], steps):
            if step != min(steps):
                request.warn(f"The files' numbers jump from {before.name} to {after.name}, so "
                             "slices may be missing. They were stacked with no gap.")
                break
    return ordered


def in_folder(folder: Path, kinds: Sequence[Callable[[Path], bool]],
              request: Request) -> list[Path]:
    """The largest series of numbered files, or else the patches of a surface (the last kind)."""
    files = sorted(each for each in folder.iterdir()
                   if not each.name.startswith(".") and each.is_file())
    patterns = Counter(_pattern_of(each) for each in files
                       if any(kind(each) for kind in kinds[:-1]))
    pattern, count = (patterns.most_common(1) or [("", 0)])[0]
    patches = list(filter(kinds[-1], files))
    if patches and count < 2:
        return patches
    if count < 2:
        raise Refusal("The folder has no numbered slices and no surfaces. Give one file, or a list "
                      "of slices in their order.")
    series = [each for each in files if _pattern_of(each) == pattern]
    if others := [each.name for each in files if _pattern_of(each) != pattern and kinds[0](each)]:
        request.warn(f"{len(series)} slices like {series[0].name} were read, and {len(others)} "
                     f"other picture(s) left out, first {others[0]}. To choose, give a list.")
    return in_order(series, request)


def stacked(files: Sequence[Path], read: Callable[[Path], Scan]) -> Scan:
    def form_of(scan: Scan) -> list[tuple[Any, ...]]:
        return [(name, each.shape, each.dtype.name) for name, each in scan.arrays.items()]

    def described(path: Path, scan: Scan) -> str:
        values = next(iter(scan.arrays.values()))
        return f"{path.name} has {by(scan.shape[::-1])} samples of {values.shape[3]} {values.dtype}"

    first = read(files[0])
    layers, rows, columns = first.shape
    require_room((columns, rows, layers * len(files)),
                 sum(each[0, 0, 0].nbytes for each in first.arrays.values()))
    arrays = {name: numpy.empty((layers * len(files), *each.shape[1:]), each.dtype)
              for name, each in first.arrays.items()}
    for index, path in enumerate(files):
        scan = read(path) if index else first
        if form_of(scan) != form_of(first):
            raise Refusal(f"Its slices differ: {described(path, scan)}, and "
                          f"{described(files[0], first)}. Save them alike.")
        for name, values in scan.arrays.items():
            arrays[name][layers * index:layers * (index + 1)] = values
    # A slice knows nothing of the next, so they lie a pixel's width apart.
    spacing = first.spacing if layers > 1 else first.spacing[[0, 1, 0]]
    return Scan(arrays, spacing, first.direction, first.corner)
