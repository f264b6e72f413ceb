"""Adds the report's styles to a document. A style that it already has, by name, is used as it is."""

from collections.abc import Iterator
from typing import Any

from docx.document import Document as WordDocument
from docx.oxml import parse_xml
from docx.oxml.ns import qn

from reportgen.document.assets import TEMPLATES
from reportgen.messages import template

_VALUE = qn("w:val")
_ID = qn("w:styleId")
_USES = tuple(map(qn, ("w:pStyle", "w:rStyle", "w:tblStyle", "w:basedOn", "w:next")))
# What the schema puts after `w:lang`, with the extensions of later versions of Word.
_AFTER_LANGUAGE = "w:eastAsianLayout | w:specVanish | w:oMath | w:rPrChange | *[not(self::w:*)]"


class Styles:
    def __init__(self, document: WordDocument, languages: tuple[str, ...]) -> None:
        self._root = document.styles.element
        self.ids: dict[str, str] = {}  # ours to the document's: Word in Spanish calls Heading1 `Ttulo1`
        ours = parse_xml((TEMPLATES / "word-styles.xml").read_bytes())
        if self._root.find(qn("w:docDefaults")) is None:
            self._root.insert(0, ours.find(qn("w:docDefaults")))
        self._add_missing(ours.findall(qn("w:style")))
        self.proofing_tags = {language: self._proofing_tag(language) for language in languages}
        self._set_language(self.proofing_tags[languages[0]])

    def apply(self, root: Any) -> None:
        """Rewrites the ids of our styles, in XML that we wrote, to those of the document."""
        for use in root.iter(_USES):
            use.set(_VALUE, self.ids[use.get(_VALUE)])

    def counts_by_itself(self, ours: str) -> bool:
        """Whether a paragraph style has automatic numbers."""
        return any(style.xpath("w:pPr/w:numPr") for style in self._ancestry(ours))

    def font_size(self, ours: str) -> float:
        """The font size of a paragraph style, in points."""
        for style in self._ancestry(ours):
            if sizes := style.xpath("w:rPr/w:sz/@w:val"):
                return _points(sizes[0])
        return _points(next(iter(self._root.xpath("w:docDefaults//w:sz/@w:val")), "20"))

    def _ancestry(self, ours: str) -> Iterator[Any]:
        """A style, the one that it is based on, and so on."""
        by_id = {style.get(_ID): style for style in self._root.findall(qn("w:style"))}
        style = by_id.pop(self.ids[ours], None)
        while style is not None:
            yield style
            style = by_id.pop(style.basedOn_val, None)

    def _add_missing(self, ours: list[Any]) -> None:
        present = self._root.findall(qn("w:style"))
        by_name = {_key(style): style.get(_ID) for style in present}
        taken = {style.get(_ID) for style in present}
        missing = []
        for style in ours:
            own_id = style.get(_ID)
            found = by_name.get(_key(style))
            if found is None:
                found = own_id
                while found in taken:
                    found += "0"
                style.set(_ID, found)
                missing.append(style)
            self.ids[own_id] = found
        for style in missing:
            self.apply(style)
            self._root.append(style)

    def _proofing_tag(self, language: str) -> str:
        """A company's own variety of the language, such as es-MX, comes before ours."""
        theirs: list[str] = self._root.xpath("w:style[@w:default]//w:lang/@w:val")
        theirs += self._root.xpath("w:docDefaults//w:lang/@w:val")
        return next((tag for tag in theirs if tag.partition("-")[0] == language), template("docx.proofing", language))

    def _set_language(self, tag: str) -> None:
        normal = self._root.get_by_id(self.ids["Normal"]).get_or_add_rPr()
        for parent in [normal, *self._root.xpath("w:docDefaults/w:rPrDefault/w:rPr")]:
            if parent.find(qn("w:lang")) is None:
                mark = parent.makeelement(qn("w:lang"))
                later = parent.xpath(_AFTER_LANGUAGE)
                parent.insert(parent.index(later[0]) if later else len(parent), mark)
        for mark in self._root.iter(qn("w:lang")):
            mark.set(_VALUE, tag)


def _key(style: Any) -> tuple[str, str]:
    return style.get(qn("w:type"), "paragraph"), (style.name_val or "").casefold()


def _points(size: str) -> float:
    """Word writes half points, and the schema also allows `11pt`."""
    return float(size.removesuffix("pt")) if size.endswith("pt") else float(size) / 2
