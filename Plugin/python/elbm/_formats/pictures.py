"""Pictures that Pillow reads. They stand upright: the top row has the greatest y.

ParaView's own readers differ in which way is up, and end the process on a damaged file.
"""
import warnings
from collections.abc import Iterator
from contextlib import contextmanager
from pathlib import Path
from typing import Any

import numpy

from .files import Refusal, Request, opened, require_room
from .scan import MASK, PALETTE_INDEX, Scan

ORIENTATION = 274  # the tag, in TIFF and in Exif


def upright(stored: Any, orientation: int) -> Any:
    """From [..., row, column, component] as it is stored under that Orientation, to [..., y, x]."""
    if orientation in (5, 6, 7, 8):
        stored = stored.swapaxes(-3, -2)
    return stored[..., ::1 if orientation in (3, 4, 7, 8) else -1,
                  ::-1 if orientation in (2, 3, 6, 7) else 1, :]


@contextmanager
def pillow() -> Iterator[Any]:
    """Its module Image, with our limits in place of its own, and never filling in a cut file."""
    from PIL import Image, ImageFile

    before = Image.MAX_IMAGE_PIXELS, ImageFile.LOAD_TRUNCATED_IMAGES
    Image.MAX_IMAGE_PIXELS, ImageFile.LOAD_TRUNCATED_IMAGES = None, False
    try:
        with warnings.catch_warnings():
            warnings.simplefilter("ignore")
            yield Image
    finally:
        Image.MAX_IMAGE_PIXELS, ImageFile.LOAD_TRUNCATED_IMAGES = before


def stored_arrays(picture: Any) -> dict[str, Any]:
    """Indexed [row, column, component]."""
    require_room(picture.size, 8)
    picture.load()
    clear = picture.info.get("transparency")
    if picture.getbands() in (("I",), ("F",)):  # which a conversion would clip to 8 bits
        grey = numpy.asarray(picture)
        return {MASK: grey[..., None] if clear is None else numpy.stack(
            [grey, numpy.where(grey == clear, 0, 65535).astype(grey.dtype)], -1)}
    if picture.mode in ("1", "L") and clear is None:
        return {MASK: (numpy.asarray(picture) != 0 if picture.mode == "1"
                       else numpy.asarray(picture))[..., None]}
    arrays = {MASK: numpy.asarray(picture.convert("RGBA"))}
    if picture.mode == "P":
        arrays[PALETTE_INDEX] = numpy.asarray(picture)[..., None]
    return arrays


def scan_of(picture: Any) -> Scan:
    """Of a Pillow image's present frame. Pillow has turned a TIFF as it loaded it."""
    arrays = stored_arrays(picture)
    turned = picture.format == "TIFF" or (picture.format is None and "compression" in picture.info)
    orientation = 1 if turned else picture.getexif().get(ORIENTATION, 1)
    return Scan({name: upright(values, orientation)[None] for name, values in arrays.items()})


def read(path: Path, request: Request) -> Scan:
    with pillow() as library:
        with opened(path) as file:
            try:
                picture = library.open(file, formats=("PNG", "JPEG", "BMP", "GIF", "PPM", "TIFF"))
            except library.UnidentifiedImageError:
                raise Refusal("It is no picture, or its head is damaged. Save it again.") from None
            require_room(picture.size, 8)
            narrowed = len(picture.getbands()) > 1 and ";16" in str(picture.tile[0][3])
            picture.verify()  # a PNG's checksums, and its end
        with opened(path) as file, library.open(file) as picture:
            scan = scan_of(picture)
            # A JPEG's further frames are previews.
            if picture.format != "MPO" and getattr(picture, "is_animated", False):
                request.warn(f"{path.name} has several frames, and only the first was read. Save "
                             "a volume as a .tif or as a folder of slices.")
    if narrowed and picture.format == "PNG" and numpy.ptp(scan.arrays[MASK][..., :3]) < 32:
        request.warn(f"{path.name} has 16 bits in each colour. Only the upper 8 were read, and "
                     "they hardly vary. Save it in grey with no transparency, or as a TIFF.")
    return scan
