"""Opens the file that a report starts from: a company's, or a blank one, emptied of all but its look."""

import zlib
from copy import deepcopy
from io import BytesIO
from pathlib import Path
from zipfile import BadZipFile, ZipFile

import docx
from docx.document import Document as WordDocument
from docx.opc.constants import CONTENT_TYPE, RELATIONSHIP_TYPE
from docx.oxml.ns import qn
from docx.shared import Mm
from lxml import etree

from reportgen.errors import Place, Refusal
from reportgen.writers.templating import read_word_file

_PAPERS = {"A4": (210, 297), "letter": (215.9, 279.4)}  # mm
_TEXT_WIDTH = 170  # mm, as in the PDF
_TEMPLATE_TYPE = b"application/vnd.openxmlformats-officedocument.wordprocessingml.template.main+xml"
_KEPT_IN_PACKAGE = (RELATIONSHIP_TYPE.OFFICE_DOCUMENT, RELATIONSHIP_TYPE.CUSTOM_PROPERTIES)
_KEPT_PARTS = (
    RELATIONSHIP_TYPE.STYLES,
    RELATIONSHIP_TYPE.THEME,
    RELATIONSHIP_TYPE.NUMBERING,
    RELATIONSHIP_TYPE.FONT_TABLE,
)
_REFERENCES = (qn("w:headerReference"), qn("w:footerReference"))
_PAGE_SETTINGS = tuple(map(qn, ("w:pgSz", "w:pgMar", "w:pgBorders", "w:titlePg")))


def open_blank(paper: str) -> WordDocument:
    document = docx.Document()
    _empty(document)
    del document.styles.element[:]
    del document.part.numbering_part.element[:]
    _set_page(document, paper)
    document.sections[0].different_first_page_header_footer = True
    return document


def open_house_file(path: Path, paper: str) -> WordDocument:
    try:
        document = docx.Document(BytesIO(_as_document(read_word_file(path))))
        _empty(document)
        section = document.sections[0]
        if None in (section.page_width, section.page_height, section.left_margin, section.right_margin):
            _set_page(document, paper)
    except (BadZipFile, zlib.error, etree.XMLSyntaxError, AttributeError, KeyError, RuntimeError, ValueError):
        raise Refusal("docx.not_a_document", Place(str(path))) from None
    return document


def _as_document(content: bytes) -> bytes:
    """A .dotx differs from a .docx only in the type that it declares, which python-docx refuses."""
    with ZipFile(BytesIO(content)) as source, ZipFile(copy := BytesIO(), "w") as target:
        for name in source.namelist():
            part = source.read(name)
            if name == "[Content_Types].xml":
                part = part.replace(_TEMPLATE_TYPE, CONTENT_TYPE.WML_DOCUMENT_MAIN.encode())
            target.writestr(name, part)
    return copy.getvalue()


def _empty(document: WordDocument) -> None:
    """The document's text, comments, author and settings must not end up in a report. The last section's page stays."""
    has_even_pages = document.settings.odd_and_even_pages_header_footer
    body = document.element.body
    section = body.get_or_add_sectPr()
    # A section without a header of its own has that of the one before.
    everywhere = (child for each in body.iter(qn("w:sectPr")) for child in each.iterchildren(_REFERENCES))
    references = {(child.tag, child.get(qn("w:type"))): child for child in everywhere}
    page = [child for child in section if child.tag in _PAGE_SETTINGS]
    section[:] = [*map(deepcopy, references.values()), *page]
    body[:] = [section]

    part = document.part
    referred_to = {reference.get(qn("r:id")) for reference in references.values()}
    for key, relationship in list(part.rels.items()):
        if relationship.reltype not in _KEPT_PARTS and key not in referred_to:
            del part.rels[key]
    assert part.package is not None
    for key, relationship in list(part.package.rels.items()):
        if relationship.reltype not in _KEPT_IN_PACKAGE:
            del part.package.rels[key]
    del document.settings.element[:]  # python-docx has just made a new part, with its own defaults
    document.settings.odd_and_even_pages_header_footer = has_even_pages


def _set_page(document: WordDocument, paper: str) -> None:
    width, height = _PAPERS[paper]
    section = document.sections[0]
    section.page_width = Mm(width)
    section.page_height = Mm(height)
    section.left_margin = section.right_margin = Mm((width - _TEXT_WIDTH) / 2)
    section.top_margin = section.bottom_margin = Mm(19)
    section.header_distance = section.footer_distance = Mm(10)
    section.gutter = Mm(0)
