"""A drawing or a logo that the case names, checked and made safe to show."""

from __future__ import annotations

import base64
import io
import re
import warnings
from contextlib import suppress
from dataclasses import dataclass
from urllib.parse import unquote

from reportgen.case.model import Attachment
from reportgen.errors import Refusal
from reportgen.svg.warnings import is_markup

MAX_PIXELS = 50_000_000


@dataclass(frozen=True)
class Picture:
    content: bytes
    media_type: str
    suffix: str  # with its dot
    width: float  # in CSS pixels, 96 to the inch
    height: float


def data_url(media_type: str, content: bytes) -> str:
    return f"data:{media_type};base64,{base64.b64encode(content).decode()}"


def picture(attachment: Attachment, page: int = 1) -> Picture:
    """The content decides the kind of picture, whatever the file is called."""
    content = attachment.content
    name = attachment.name
    try:
        if content.lstrip(b"\xef\xbb\xbf \t\r\n").startswith(b"%PDF-"):
            return _pdf_page(content, page, name)
        if page != 1:
            raise Refusal("drawing.page_without_pdf", name=name, page=page)
        if content.startswith((b"\x89PNG", b"\xff\xd8\xff")):
            return _raster(content, name)
        if not is_markup(content):
            raise Refusal("output.picture_format", name=name)
        return _vector(content, name)
    except Refusal as refusal:
        raise refusal.at(attachment.place) from None


def _pdf_page(content: bytes, number: int, name: str) -> Picture:
    from reportgen.document.pdf_pages import PdfPage

    page = PdfPage(content, number, name)
    if svg := page.svg():
        with suppress(Refusal):  # too many shapes or pixels for an SVG
            return _vector(svg, name)
    return _raster(page.png(), name)


def _vector(content: bytes, name: str) -> Picture:
    from reportgen.svg.cleaning import clean_svg

    pixels = 0.0

    def embedded(url: str) -> str:
        nonlocal pixels
        match = re.fullmatch(r"data:[^,]*;base64,(.*)", url, re.DOTALL | re.IGNORECASE)
        try:
            inner = _raster(base64.b64decode(unquote(match[1]) + "==") if match else b"", name)
        except ValueError:
            raise Refusal("output.picture_damaged", name=name) from None
        pixels += inner.width * inner.height
        if pixels > MAX_PIXELS:
            raise Refusal("output.picture_pixels", name=name, limit=MAX_PIXELS // 10**6)
        return data_url(inner.media_type, inner.content)

    cleaned, width, height = clean_svg(content, name, embedded)
    return Picture(cleaned, "image/svg+xml", ".svg", width, height)


def _raster(content: bytes, name: str) -> Picture:
    from PIL import ExifTags, Image, ImageFile, ImageOps

    lenient = ImageFile.LOAD_TRUNCATED_IMAGES
    ImageFile.LOAD_TRUNCATED_IMAGES = False  # WeasyPrint turns it on
    try:
        with warnings.catch_warnings(action="ignore"):
            image: Image.Image = Image.open(io.BytesIO(content), formats=["PNG", "JPEG"])
            if image.width * image.height > MAX_PIXELS:
                raise Image.DecompressionBombError
            image.load()
            kind, suffix = ("PNG", ".png") if image.format == "PNG" else ("JPEG", ".jpg")
            # Not every viewer turns a photograph upright, PDF/A here takes no CMYK, and WeasyPrint clips 16-bit greys.
            if image.getexif().get(ExifTags.Base.Orientation, 1) != 1 or image.mode in ("CMYK", "I", "I;16"):
                image = ImageOps.exif_transpose(image)
                if image.mode == "CMYK":
                    image = image.convert("RGB")
                    image.info.pop("icc_profile", None)
                elif image.mode.startswith("I"):
                    image = image.point(lambda grey: grey / 256).convert("L")
                image.save(buffer := io.BytesIO(), kind, quality=92, icc_profile=image.info.get("icc_profile"))
                content = buffer.getvalue()
    except Image.DecompressionBombError:
        raise Refusal("output.picture_pixels", name=name, limit=MAX_PIXELS // 10**6) from None
    except (OSError, SyntaxError, ValueError, TypeError):  # Pillow raises all of these for damaged files
        raise Refusal("output.picture_damaged", name=name) from None
    finally:
        ImageFile.LOAD_TRUNCATED_IMAGES = lenient
    return Picture(content, f"image/{kind.lower()}", suffix, image.width, image.height)
