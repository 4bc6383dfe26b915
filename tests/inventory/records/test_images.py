import io
import struct

import pytest
from django.core.files.uploadedfile import SimpleUploadedFile
from PIL import Image

from inventory.records.images import ImageError, preview

RED, BLUE, WHITE = (200, 30, 30), (30, 30, 200), (255, 255, 255)


def saved(image, form, **options):
    image.save(file := io.BytesIO(), form, **options)
    return file


def shown(file):
    return Image.open(io.BytesIO(preview(file, 480).jpeg))


def assert_turned(image):
    """The source is 128 by 64, red on the left and blue on the right, and marked to be turned clockwise."""
    assert image.size == (64, 128)
    assert image.getpixel((32, 20)) == pytest.approx(RED, abs=12)
    assert image.getpixel((32, 108)) == pytest.approx(BLUE, abs=12)


def test_a_heic_photo_is_kept_as_sent_and_shown_as_a_jpeg(api, client, owner, reference):
    content = (reference / "turned.heic").read_bytes()
    body = {"structure": "Bridge 1", "member": "G6", "date": "2020-01-01"}
    photo = api.post("photos/", body | {"file": SimpleUploadedFile("a", content)}, format="multipart").json()
    assert photo["content_type"] == "image/heic"
    assert api.get(f"photos/{photo['id']}/original/").getvalue() == content
    for query in ("", "?small=1"):
        jpeg = client.get(f"/photos/{photo['id']}/{query}").getvalue()
        assert_turned(Image.open(io.BytesIO(jpeg), formats=["JPEG"]))
    with pytest.raises(ImageError, match="whole"):
        preview(io.BytesIO(content[:-40]), 480)


@pytest.mark.parametrize("tag", [0x011A, 0x0128, 0x010F, 0x8769, 0x8825])
@pytest.mark.parametrize("kind", [2, 7, 11])
def test_a_tag_of_the_wrong_type_does_not_stop_a_photo_being_turned(tag, kind):
    image = Image.new("RGB", (128, 64), RED)
    image.paste(BLUE, (64, 0, 128, 64))
    tags = struct.pack("<HHII", 0x0112, 3, 1, 6) + struct.pack(
        "<HHI4s", tag, kind, 1 if kind == 11 else 4, b"abc"
    )
    exif = b"Exif\0\0II*\0" + struct.pack("<IH", 8, 2) + tags + bytes(4)
    assert_turned(shown(saved(image, "JPEG", exif=exif)))


@pytest.mark.parametrize(
    ("mode", "form", "options"),
    [
        ("RGBA", "PNG", {}),
        ("LA", "PNG", {}),
        ("P", "PNG", {"transparency": 0}),
        ("RGB", "PNG", {"transparency": (0, 0, 0)}),
        ("RGBA", "WEBP", {}),
    ],
)
def test_what_is_transparent_is_shown_white(mode, form, options):
    assert shown(saved(Image.new(mode, (40, 40)), form, **options)).getpixel((5, 5)) == WHITE


def test_the_strips_of_a_large_image_join_without_a_seam():
    small = shown(saved(Image.new("L", (3001, 2003), 100), "PNG"))
    assert small.width == 480
    assert small.convert("L").getextrema() == (100, 100)


def test_a_png_that_would_fill_the_memory_is_refused_before_it_is_decoded():
    header = saved(Image.new("1", (10_400, 10_400)), "PNG").getvalue()[:100]
    with pytest.raises(ImageError, match="10,400 × 10,400 pixels it is above the 64 megapixels"):
        preview(io.BytesIO(header), 480)
