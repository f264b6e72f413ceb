"""A figure as an inline picture. An SVG becomes a PNG, since Word would set its letters in another font."""

from functools import lru_cache
from io import BytesIO

from docx.image.exceptions import UnrecognizedImageError

from reportgen.document.blocks import Figure
from reportgen.errors import Refusal
from reportgen.writers.markdown_text import one_line
from reportgen.writers.word.markup import EMU_PER_TWIP, element, escaped
from reportgen.writers.word.text import TextWriter

_TWIPS_PER_PIXEL = 15
_PIXELS_PER_INCH = 300
_PAGE_OF_ONE_SVG = b"""
#let (width, height) = (sys.inputs.width, sys.inputs.height).map(twips => int(twips) * 0.05pt)
#set page(width: width, height: height, margin: 0pt)
#set text(font: "Report Serif")
#image(bytes(sys.inputs.svg), format: "svg", width: width, height: height, fit: "contain")
"""


def inline_picture(text: TextWriter, figure: Figure, widest: int, tallest: int) -> str:
    """The figure at its own size, or as much smaller as it takes to fit these twips."""
    across, up = figure.size
    scale = min(_TWIPS_PER_PIXEL, widest / across, tallest / up)
    width = max(round(across * scale), _TWIPS_PER_PIXEL)
    height = max(round(up * scale), _TWIPS_PER_PIXEL)
    content = figure.file_content
    if figure.file.endswith(".svg"):
        try:
            content = _rasterized(content, width, height)
        except RuntimeError as error:
            raise Refusal("docx.picture_failed", name=figure.file, cause=one_line(str(error))) from None
    try:
        relationship, number = text.package.add_picture(content)
    except UnrecognizedImageError:  # python-docx knows a JPEG only by a JFIF or Exif header
        relationship, number = text.package.add_picture(_as_png(content))

    size = f'cx="{width * EMU_PER_TWIP}" cy="{height * EMU_PER_TWIP}"'
    name = f'name="{escaped(figure.file.rpartition("/")[2])}"'
    description = escaped(one_line(text.edition.text(figure.alt)))
    drawing = (
        f'<wp:inline><wp:extent {size}/><wp:docPr id="{number}" {name} descr="{description}"/>'
        '<wp:cNvGraphicFramePr><a:graphicFrameLocks noChangeAspect="1"/></wp:cNvGraphicFramePr>'
        '<a:graphic><a:graphicData uri="http://schemas.openxmlformats.org/drawingml/2006/picture"><pic:pic>'
        f'<pic:nvPicPr><pic:cNvPr id="{number}" {name}/><pic:cNvPicPr/></pic:nvPicPr>'
        f'<pic:blipFill><a:blip r:embed="{relationship}"/><a:stretch><a:fillRect/></a:stretch></pic:blipFill>'
        f'<pic:spPr><a:xfrm><a:off x="0" y="0"/><a:ext {size}/></a:xfrm>'
        '<a:prstGeom prst="rect"><a:avLst/></a:prstGeom></pic:spPr>'
        "</pic:pic></a:graphicData></a:graphic></wp:inline>"
    )
    return element("r", element("drawing", drawing))


@lru_cache(maxsize=64)
def _rasterized(svg: bytes, width: int, height: int) -> bytes:
    """The SVG as a PNG, made by Typst, which needs no system library, and with our fonts alone."""
    import typst

    from reportgen.writers.typst_pdf import report_fonts

    inputs = {"svg": svg.decode(), "width": str(width), "height": str(height)}
    png = typst.compile(
        _PAGE_OF_ONE_SVG, font_paths=report_fonts(), format="png", ppi=_PIXELS_PER_INCH, sys_inputs=inputs
    )
    assert isinstance(png, bytes)
    return png


def _as_png(content: bytes) -> bytes:
    from PIL import Image

    Image.open(BytesIO(content)).save(png := BytesIO(), "PNG")
    return png.getvalue()
