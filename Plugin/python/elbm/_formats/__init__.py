"""The files in which scans, drawings and CAD parts arrive, for elbm.solve and for ELBM Reader.

The plugin imports this folder on its own, also on a server. So it imports nothing of the package
around it, and nothing of ParaView but VTK's data and readers.
"""
import os
from collections.abc import Callable, Iterator, Sequence
from contextlib import contextmanager
from pathlib import Path
from typing import Any

from . import arrays, headers, pictures, raw, slices, sparta, surfaces, text, tiff
from .files import Refusal as Refusal
from .files import Request as Request
from .files import kind_of, printable
from .scan import MASK
from .scan import Scan as Scan

_PICTURES = {".tif": tiff.read, ".tiff": tiff.read,
             **dict.fromkeys(".bmp .gif .jpeg .jpg .pbm .pgm .png .ppm".split(), pictures.read)}
_SCANS: dict[str, Callable[[Path, Request], Scan]] = {
    **_PICTURES, ".npy": arrays.read_npy, ".npz": arrays.read_npz,
    ".mhd": headers.read_metaimage, ".mha": headers.read_metaimage,
    ".nrrd": headers.read_nrrd, ".nhdr": headers.read_nrrd,
    **dict.fromkeys((".raw", ".bin", ".ubc", ".vol"), raw.read),
    **dict.fromkeys((".csv", ".dat", ".tsv", ".txt"), text.read)}


def is_picture(path: Path) -> bool:
    return kind_of(path) in _PICTURES


def is_surface(path: Path) -> bool:
    return kind_of(path) in surfaces.KINDS


def is_scan(path: Path) -> bool:
    return kind_of(path) in _SCANS and not text.is_tecplot(path)


def is_known(path: Path) -> bool:
    """By its name alone."""
    return kind_of(path) in _SCANS or is_surface(path)


def scan_of_array(values: Any, request: Request) -> Scan:
    return Scan({MASK: arrays.samples_of(values, request)})


def scan_of_picture(picture: Any, request: Request) -> Scan:
    """Of a Pillow image's present frame."""
    with _naming(Path(os.fsdecode(getattr(picture, "filename", "") or "a picture"))):
        if picture.format != "MPO" and getattr(picture, "is_animated", False):
            request.warn("Input is a Pillow image of several frames, and only the present one was "
                         "read. For a stack, give the path of its file.")
        return pictures.scan_of(picture)


def files_of(paths: Sequence[Path], request: Request) -> list[Path]:
    """The files themselves, or those of a folder, in the order in which they are stacked."""
    with _naming(paths[0]):
        if len(paths) == 1 and paths[0].is_dir():
            return slices.in_folder(paths[0], (is_picture, is_scan, is_surface), request)
        return slices.in_order(paths, request)


def scan_in(files: Sequence[Path], request: Request) -> Scan:
    def read(path: Path) -> Scan:
        with _naming(path):
            if not is_scan(path):
                raise Refusal("It is no picture or volume of a known kind. Open it with "
                              "ParaView's own reader, or save it as a TIFF or an STL.")
            return _SCANS[kind_of(path)](path, request)

    if len(files) == 1:
        return read(files[0])
    with _naming(files[0].parent):
        return slices.stacked(files, read)


def surface_in(files: Sequence[Path]) -> Any:
    patches = []
    for path in files:
        with _naming(path):
            patches.append(surfaces.read(path))
    return surfaces.joined(patches)


def run_in(path: Path, request: Request) -> Any:
    """The means of a SPARTA run, as a result."""
    with _naming(path):
        return sparta.read(path, request)


def read_for_plugin(names: bytes, dimensions: tuple[int, int, int], sample_type: str,
                    byte_order: str) -> tuple[Any, str]:
    """The data and its warnings, or None and the refusal. Each name ends in a null."""
    request = Request(dimensions, sample_type, byte_order)
    try:
        files = files_of([Path(os.fsdecode(each)) for each in names.split(b"\0")[:-1]], request)
        with _naming(files[0]):
            data = (surface_in(files) if all(map(is_surface, files))
                    else run_in(files[0], request) if len(files) == 1 and sparta.is_run(files[0])
                    else scan_in(files, request).image())
    except Refusal as refusal:
        return None, printable(str(refusal))
    if not request.used and request != Request():
        request.warn("Dimensions, SampleType and ByteOrder are not used: they are for raw files.")
    return data, printable("\n".join(request.warnings))


@contextmanager
def _naming(path: Path) -> Iterator[None]:
    """Turns any failure into a refusal that names the file."""
    try:
        yield
        return
    except Refusal as refusal:
        if refusal.named:
            raise
        cause = str(refusal)
    except MemoryError:
        cause = "The memory ran out. Crop it, or close other programs."
    except (FileNotFoundError, PermissionError, IsADirectoryError, NotADirectoryError) as error:
        cause = f"{error.strerror}. Check the path."
    except Exception as error:  # the libraries raise many kinds for a damaged file
        detail = " ".join(str(error).split())[:160].rstrip(".") or type(error).__name__
        cause = f"It is cut short or damaged ({detail}). Copy it or save it again."
    raise Refusal(f"Input = {path} could not be read. {cause}", named=True) from None
