"""Decodes a photo in bounded memory, and gives it upright and on white as a JPEG."""

import io
import math
import threading
from typing import IO, NamedTuple

import pi_heif
from PIL import ExifTags, Image, ImageOps

from assessment.messages import message

pi_heif.register_heif_opener(thumbnails=False, depth_images=False, aux_images=False)

MEGAPIXELS = {"image/jpeg": 110, "image/heic": 64, "image/png": 64, "image/webp": 25}
"""The most of each type. Only JPEG can be decoded at a smaller size, and WebP is held four times over."""
_TYPES = {
    "JPEG": "image/jpeg",
    "MPO": "image/jpeg",
    "HEIF": "image/heic",
    "PNG": "image/png",
    "WEBP": "image/webp",
}
_STRIP_PIXELS = 2_000_000
_decoding = threading.Lock()


class ImageError(Exception):
    """Its message says what is wrong with the file."""


class Preview(NamedTuple):
    jpeg: bytes
    source_type: str


def _on_white(image: Image.Image) -> Image.Image:
    if image.mode == "I;16":
        # Pillow would clip 16-bit grey to white.
        return image.point(lambda level: level / 256).convert("L").convert("RGB")
    if not image.has_transparency_data:
        return image.convert("RGB")
    return Image.alpha_composite(Image.new("RGBA", image.size, "white"), image.convert("RGBA")).convert("RGB")


def _shrunk(image: Image.Image, side: int) -> Image.Image:
    """Shrinks a strip at a time, since each conversion of the whole would be another copy of it."""
    image.draft(None, (side, side))
    image.load()
    factor = max(max(image.size) // (2 * side), 1)
    rows = factor * max(_STRIP_PIXELS // (image.width * factor), 1)
    small = Image.new("RGB", (math.ceil(image.width / factor), math.ceil(image.height / factor)))
    for top in range(0, image.height, rows):
        strip = image.crop((0, top, image.width, min(top + rows, image.height)))
        small.paste(_on_white(strip).reduce(factor), (0, top // factor))
    small.thumbnail((side, side))
    return small


def _orientation(image: Image.Image) -> int:
    """Cameras and editors write faulty EXIF, which is no reason to refuse the picture."""
    try:
        found = image.getexif().get(ExifTags.Base.Orientation)
    except Exception:
        return 1
    return int(found) if found and found in range(1, 9) else 1


def _preview(image: Image.Image, side: int) -> Preview:
    source_type = _TYPES[image.format or ""]
    if image.width * image.height > (most := MEGAPIXELS[source_type]) * 1e6:
        raise ImageError(
            message(
                "photo.too_many_megapixels",
                "at {width:,} × {height:,} pixels it is above the {most} megapixels that a photo of "
                "this type may have; save it smaller",
                width=image.width,
                height=image.height,
                most=most,
            )
        )
    small, jpeg = _shrunk(image, side), io.BytesIO()
    # No other tag is carried over, since Pillow fails on writing one of the wrong type.
    small.getexif()[ExifTags.Base.Orientation] = _orientation(image)
    ImageOps.exif_transpose(small).save(jpeg, "JPEG", quality=82)
    return Preview(jpeg.getvalue(), source_type)


def preview(file: IO[bytes], side: int) -> Preview:
    """Makes a JPEG of at most `side` pixels each way. Raises ImageError unless the file is a whole image."""
    try:
        with _decoding, Image.open(file, formats=("JPEG", "HEIF", "PNG", "WEBP")) as image:
            return _preview(image, side)
    except ImageError:
        raise
    except Image.DecompressionBombError:
        raise ImageError(
            message("photo.too_many_pixels", "it has too many pixels for a photo; save it smaller")
        ) from None
    except Exception as error:
        # Each decoder has errors of its own for a damaged file.
        raise ImageError(
            message("photo.not_an_image", "a photo must be a whole JPEG, HEIC, PNG or WebP image")
        ) from error
