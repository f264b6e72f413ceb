"""A page of a PDF as an SVG or a PNG. PDFium prepares the file, and Typst draws the page."""

import base64
import io
import math
import re
import threading
from collections import Counter
from pathlib import Path
from tempfile import TemporaryDirectory
from typing import Literal
from xml.etree.ElementTree import Element, fromstring, tostring

from reportgen.errors import Refusal
from reportgen.svg.elements import NUMBER, XLINK, pixels, svg_tag

_HREF = f"{{{XLINK}}}href"
_SOURCE = '#set page(width: auto, height: auto, margin: 0pt)\n#image("drawing.pdf", page: {page})'
_THINNEST_LINE = 1 / 2000  # of the page's longer side: about 0.1 mm in the report
_RASTER_PIXELS = 3600  # along the longer side: over 450 to the inch in the report
_RASTER_PPI = 400
_ONE_AT_A_TIME = threading.Lock()  # PDFium is not safe in threads


class PdfPage:
    def __init__(self, content: bytes, page: int, name: str) -> None:
        self._content = _as_printed(content, page, name)
        self._page = page
        self._name = name
        self._svg = fromstring(self._convert("svg"))
        self._longer_side = max(pixels(self._svg.attrib[side]) for side in ("width", "height")) * 72 / 96  # points

    def svg(self) -> bytes | None:
        """None if the page uses masks, patterns or blending, which the report's PDF would not draw truly."""
        image = self._svg.find(".//{*}image")
        if image is None or not image.get(_HREF, "").startswith("data:image/svg+xml;base64,"):
            return None
        content = base64.b64decode(image.attrib[_HREF].partition(",")[2])
        if re.search(rb"<mask|<pattern|<filter|mix-blend-mode", content):
            return None
        root = fromstring(content)
        _shorten_references(root)
        _widen_hairlines(root, self._longer_side * _THINNEST_LINE)
        root.set("width", self._svg.attrib["width"])
        root.set("height", self._svg.attrib["height"])
        root.set("style", "background-color:#ffffff")  # or black lines would be lost on a dark screen
        return tostring(root, encoding="unicode").encode()

    def png(self) -> bytes:
        return self._convert("png", min(_RASTER_PPI, _RASTER_PIXELS * 72 / self._longer_side))

    def _convert(self, kind: Literal["svg", "png"], ppi: float | None = None) -> bytes:
        import typst

        with TemporaryDirectory() as folder:
            Path(folder, "drawing.pdf").write_bytes(self._content)
            source = Path(folder, "page.typ")
            source.write_text(_SOURCE.format(page=self._page), encoding="utf-8")
            try:
                return typst.compile(source, root=Path(folder), format=kind, ppi=ppi, ignore_system_fonts=True)
            except typst.TypstError:
                raise Refusal("drawing.pdf_unreadable", name=self._name) from None


def _as_printed(content: bytes, number: int, name: str) -> bytes:
    """The file, with the page's stamps and mark-ups made part of it. Typst would leave them out."""
    import pypdfium2

    buffer = io.BytesIO()
    try:
        with _ONE_AT_A_TIME, pypdfium2.PdfDocument(content) as document:
            if number > len(document):
                raise Refusal("drawing.no_such_page", name=name, page=number, count=len(document))
            pypdfium2.raw.FPDFPage_Flatten(document[number - 1], pypdfium2.raw.FLAT_PRINT)
            document.save(buffer, flags=pypdfium2.raw.FPDF_REMOVE_SECURITY)
    except pypdfium2.PdfiumError:
        raise Refusal("drawing.pdf_unreadable", name=name) from None
    return buffer.getvalue()


def _shorten_references(root: Element) -> None:
    """WeasyPrint searches from the top for each id. So definitions go first, and one used once is put in place."""
    uses = Counter(node.get(_HREF) for node in root.iter())
    definitions = [child for child in root if svg_tag(child) == "defs"]
    single: dict[str, Element] = {}
    for defs in definitions:
        single |= {f"#{node.get('id')}": node for node in defs if uses[f"#{node.get('id')}"] == 1}
        defs[:] = [node for node in defs if f"#{node.get('id')}" not in single]
    for node in list(root.iter()):
        _inline(node, single)
    root[:] = definitions + [child for child in root if svg_tag(child) != "defs"]


def _inline(node: Element, single: dict[str, Element]) -> None:
    if svg_tag(node) == "use" and node.get(_HREF) in single:
        definition = single.pop(node.attrib.pop(_HREF))
        del definition.attrib["id"]
        node.tag = "g"
        node.append(definition)
        for inner in list(definition.iter()):
            _inline(inner, single)


def _widen_hairlines(root: Element, thinnest: float) -> None:
    """CAD programs give lines a width of zero, which a PDF viewer shows as one pixel and an SVG viewer not at all."""
    for node in root.iter():
        if node.get("stroke", "none") == "none":
            continue
        scale = _scale(node.get("transform", ""))
        if scale and float(node.get("stroke-width", 1)) * scale < thinnest:
            node.set("stroke-width", f"{thinnest / scale:.4g}")


def _scale(transform: str) -> float:
    numbers = [float(number) for number in re.findall(NUMBER, transform)]
    if transform.startswith("matrix"):
        return math.sqrt(abs(numbers[0] * numbers[3] - numbers[1] * numbers[2]))
    if transform.startswith("scale"):
        return math.sqrt(abs(numbers[0] * numbers[-1]))
    return 1
