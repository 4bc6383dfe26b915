"""Checks and keeps the photos of an inspection."""

import datetime
import io
from typing import NamedTuple

from django.core.files.uploadedfile import UploadedFile
from django.http import FileResponse

from assessment.inputs.problems import InputError, Problem, cause_of
from assessment.messages import message
from inventory.importing.sessions import name_of
from inventory.models import Member, Membership
from inventory.models.imports import Photo
from inventory.records import images
from inventory.records.changes import changing
from inventory.system import files

MAX_BYTES = 40_000_000
_THUMBNAIL_SIDE, _VIEWED_SIDE = 480, 2560
_PRIVATE = {"Cache-Control": "private, no-cache"}


class Kept(NamedTuple):
    digest: str
    thumbnail: str
    content_type: str
    caption: str


def keep_photo(upload: UploadedFile, caption: str = "") -> Kept:
    """Raises InputError unless the content, whatever its name, is a whole image."""
    if (upload.size or 0) > MAX_BYTES:
        cause = message("photo.too_large", "a photo may be at most 40 MB")
        raise InputError([Problem(cause, name_of(upload))])
    try:
        small, content_type = images.preview(upload, _THUMBNAIL_SIDE)
    except images.ImageError as error:
        raise InputError([Problem(cause_of(error), name_of(upload))]) from None
    return Kept(files.keep(upload.chunks()), files.keep([small]), content_type, caption or name_of(upload))


def attach(kept: Kept, member: Member, date: datetime.date, by: Membership) -> Photo:
    defaults = kept._asdict() | {"organisation": by.organisation, "uploaded_by": by.user}
    photo: Photo = Photo.objects.update_or_create(
        member=member, date=date, digest=kept.digest, defaults={"retired_in": None}, create_defaults=defaults
    )[0]
    return photo


def withdraw(photo: Photo, by: Membership) -> None:
    """Stops a photo from being shown or served. Its file stays."""
    logged = message(
        "audit.photo_withdrawn",
        "Withdrew a photo of {member} on {date}",
        member=photo.member,
        date=photo.date,
    )
    with changing(by.organisation, by.user, logged) as edit:
        Photo.objects.filter(pk=photo.pk).update(retired_in=edit.revision)


def viewable(photo: Photo) -> FileResponse:
    """Serves the original, or a JPEG of it if it is HEIC, which most browsers cannot show."""
    if photo.content_type != "image/heic":
        return served(photo)
    with files.path_of(photo.digest).open("rb") as original:
        jpeg = io.BytesIO(images.preview(original, _VIEWED_SIDE).jpeg)
    return FileResponse(jpeg, content_type="image/jpeg", filename=f"photo-{photo.pk}.jpeg", headers=_PRIVATE)


def served(photo: Photo, small: bool = False) -> FileResponse:
    digest, content_type = (photo.thumbnail, "image/jpeg") if small else (photo.digest, photo.content_type)
    name = f"photo-{photo.pk}.{content_type.removeprefix('image/')}"
    return FileResponse(
        files.path_of(digest).open("rb"), content_type=content_type, filename=name, headers=_PRIVATE
    )
