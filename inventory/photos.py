"""Checks and keeps the photos of an inspection."""

import datetime
import io
from typing import NamedTuple

from django.core.files.uploadedfile import UploadedFile
from django.http import FileResponse
from PIL import Image, ImageOps

from assessment.inputs.problems import InputError, Problem
from inventory import files
from inventory.importing.sessions import name_of
from inventory.models import Member, Membership
from inventory.models.imports import Photo
from inventory.records.changes import changing

MAX_BYTES, MAX_PIXELS = 40_000_000, 110_000_000
_TYPES = {"JPEG": "image/jpeg", "MPO": "image/jpeg", "PNG": "image/png", "WEBP": "image/webp"}


class Kept(NamedTuple):
    digest: str
    thumbnail: str
    content_type: str
    caption: str


def keep_photo(upload: UploadedFile, caption: str = "") -> Kept:
    """Raises InputError unless the content, whatever its name, is a whole image."""
    small = io.BytesIO()
    try:
        with Image.open(upload, formats=("JPEG", "PNG", "WEBP")) as image:
            if (upload.size or 0) > MAX_BYTES or image.width * image.height > MAX_PIXELS:
                raise ValueError
            content_type = _TYPES[image.format or ""]
            # Pillow cannot shrink 16-bit grey, and would clip it to white.
            shown = image.point(lambda level: level / 256).convert("L") if image.mode == "I;16" else image
            shown.thumbnail((480, 480))
            ImageOps.exif_transpose(shown).convert("RGB").save(small, "JPEG", quality=82)
    except (OSError, ValueError, SyntaxError, Image.DecompressionBombError):
        cause = "a photo must be a whole JPEG, PNG or WebP image of at most 40 MB and 110 megapixels"
        raise InputError([Problem(cause, name_of(upload))]) from None
    return Kept(
        files.keep(upload.chunks()), files.keep([small.getvalue()]), content_type, caption or name_of(upload)
    )


def attach(kept: Kept, member: Member, date: datetime.date, by: Membership) -> Photo:
    defaults = kept._asdict() | {"organisation": by.organisation, "uploaded_by": by.user}
    photo: Photo = Photo.objects.update_or_create(
        member=member, date=date, digest=kept.digest, defaults={"retired_in": None}, create_defaults=defaults
    )[0]
    return photo


def withdraw(photo: Photo, by: Membership) -> None:
    """It is no longer shown or served. Its file stays."""
    with changing(by.organisation, by.user, f"Withdrew a photo of {photo.member} on {photo.date}") as edit:
        Photo.objects.filter(pk=photo.pk).update(retired_in=edit.revision)


def served(photo: Photo, small: bool = False) -> FileResponse:
    digest, content_type = (photo.thumbnail, "image/jpeg") if small else (photo.digest, photo.content_type)
    name = f"photo-{photo.pk}.{content_type.removeprefix('image/')}"
    headers = {"Cache-Control": "private, no-cache"}
    return FileResponse(
        files.path_of(digest).open("rb"), content_type=content_type, filename=name, headers=headers
    )
