"""The Word file being written: the pictures, links, bookmarks and lists that its text refers to, and its bytes."""

from datetime import datetime
from io import BytesIO
from itertools import count
from typing import Any
from zipfile import ZIP_DEFLATED, ZipFile, ZipInfo

from docx.document import Document as WordDocument
from docx.opc.constants import CONTENT_TYPE, RELATIONSHIP_TYPE
from docx.opc.packuri import PackURI
from docx.oxml import parse_xml
from docx.oxml.ns import qn
from docx.parts.numbering import NumberingPart

from reportgen.writers.word.markup import EMU_PER_TWIP, NAMESPACES, element, printable
from reportgen.writers.word.styles import Styles

LIST_INDENT = 300  # twips for each level
LIST_LEVELS = 9  # that Word has
_LONGEST_PROPERTY = 255
_WORD_2013 = 15  # without it, Word opens the file in compatibility mode


class Package:
    def __init__(self, document: WordDocument, languages: tuple[str, ...]) -> None:
        self.document = document
        self.styles = Styles(document, languages)
        self._bookmarks: dict[str, int] = {}  # by anchor
        self._placed: set[str] = set()
        self._drawing_ids = count(10_000)  # clear of those in a company's header
        self._bullets: int | None = None

    @property
    def text_width(self) -> int:
        """The width of the text, in twips."""
        section = self.document.sections[0]
        margins = (section.left_margin or 0) + (section.right_margin or 0) + (section.gutter or 0)
        return ((section.page_width or 0) - margins) // EMU_PER_TWIP

    @property
    def text_height(self) -> int:
        section = self.document.sections[0]
        margins = abs(section.top_margin or 0) + abs(section.bottom_margin or 0)
        return ((section.page_height or 0) - margins) // EMU_PER_TWIP

    def bookmark_name(self, anchor: str) -> str:
        """Word takes only 40 letters, digits and underscores. It hides a name that starts with an underscore."""
        return f"_Ref{self._bookmarks.setdefault(anchor, len(self._bookmarks) + 1):09}"

    def bookmarked(self, anchor: str, content: str) -> str:
        if not anchor or anchor in self._placed:
            return content
        self._placed.add(anchor)
        name = self.bookmark_name(anchor)
        number = self._bookmarks[anchor] + 10_000
        return element("bookmarkStart", id=number, name=name) + content + element("bookmarkEnd", id=number)

    def add_link(self, url: str) -> str:
        return self.document.part.relate_to(url, RELATIONSHIP_TYPE.HYPERLINK, is_external=True)

    def add_picture(self, content: bytes) -> tuple[str, int]:
        """The id of its relationship, and one for its drawing."""
        relationship, _ = self.document.part.get_or_add_image(BytesIO(content))
        return relationship, next(self._drawing_ids)

    def add_list(self, start: int | None) -> int:
        """The id of a numbering that counts from `start`, or of the bullets."""
        if start is None and self._bullets is not None:
            return self._bullets
        numbering = self._numbering()
        abstract_id = 1 + max(map(int, numbering.xpath("w:abstractNum/@w:abstractNumId")), default=0)
        levels = (_list_level(level, start) for level in range(LIST_LEVELS))
        (definition,) = self.parse(element("abstractNum", *levels, abstractNumId=abstract_id))
        numbering.insert_element_before(definition, "w:num", "w:numIdMacAtCleanup")
        list_id: int = numbering.add_num(abstract_id).numId
        if start is None:
            self._bullets = list_id
        return list_id

    def _numbering(self) -> Any:
        part = self.document.part
        if not any(each.reltype == RELATIONSHIP_TYPE.NUMBERING for each in part.rels.values()):
            assert part.package is not None
            empty = f"<w:numbering {NAMESPACES}/>".encode()
            added = NumberingPart.load(PackURI("/word/numbering.xml"), CONTENT_TYPE.WML_NUMBERING, empty, part.package)
            part.relate_to(added, RELATIONSHIP_TYPE.NUMBERING)
        return part.numbering_part.element

    def parse(self, xml: str) -> list[Any]:
        """Our XML as elements, in the document's styles."""
        root = parse_xml(f"<w:body {NAMESPACES}>{xml}</w:body>")
        self.styles.apply(root)
        return list(root)

    def set_body(self, xml: str, *, update_fields: bool) -> None:
        body = self.document.element.body
        body[:0] = self.parse(xml)
        placed = set(map(self.bookmark_name, self._placed))
        for link in body.xpath(".//w:hyperlink[@w:anchor]"):
            if link.get(qn("w:anchor")) not in placed:  # its step is left out at this level of detail
                for run in list(link):
                    link.addprevious(run)
                link.getparent().remove(link)
        mode = element(
            "compatSetting", name="compatibilityMode", uri="http://schemas.microsoft.com/office/word", val=_WORD_2013
        )
        settings = element("updateFields", val="true") if update_fields else ""
        settings += element("compat", mode) + '<m:mathPr><m:mathFont m:val="Cambria Math"/></m:mathPr>'
        self.document.settings.element.extend(self.parse(settings))

    def set_properties(self, created: datetime | None, **texts: str) -> None:
        properties = self.document.core_properties
        assert self.document.part.package is not None
        part: Any = self.document.part.package.part_related_by(RELATIONSHIP_TYPE.CORE_PROPERTIES)
        del part.element[:]  # python-docx has put the time and its own name there
        for name, text in texts.items():
            setattr(properties, name, printable(text)[:_LONGEST_PROPERTY])
        if created:
            properties.created = created

    def to_bytes(self) -> bytes:
        """Zipped again without the clock's time or the system's name, so that the bytes are the same each time."""
        self.document.save(saved := BytesIO())
        with ZipFile(saved) as source, ZipFile(result := BytesIO(), "w") as target:
            for name in source.namelist():
                entry = ZipInfo(name)
                entry.create_system = 0
                target.writestr(entry, source.read(name), ZIP_DEFLATED)
        return result.getvalue()


def _list_level(level: int, start: int | None) -> str:
    return element(
        "lvl",
        element("start", val=1 if start is None else start),
        element("numFmt", val="bullet" if start is None else "decimal"),
        element("lvlText", val="•" if start is None else f"%{level + 1}."),
        element("lvlJc", val="left"),
        element("pPr", element("ind", left=LIST_INDENT * (level + 1), hanging=LIST_INDENT)),
        ilvl=level,
    )
