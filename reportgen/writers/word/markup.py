"""WordprocessingML as strings. Word refuses properties that are out of the schema's order, so they are sorted here."""

import re
from collections.abc import Mapping
from html import escape

NAMESPACES = (
    'xmlns:w="http://schemas.openxmlformats.org/wordprocessingml/2006/main" '
    'xmlns:m="http://schemas.openxmlformats.org/officeDocument/2006/math" '
    'xmlns:r="http://schemas.openxmlformats.org/officeDocument/2006/relationships" '
    'xmlns:wp="http://schemas.openxmlformats.org/drawingml/2006/wordprocessingDrawing" '
    'xmlns:a="http://schemas.openxmlformats.org/drawingml/2006/main" '
    'xmlns:pic="http://schemas.openxmlformats.org/drawingml/2006/picture"'
)
TWIPS_PER_MM = 1440 / 25.4  # Word measures in twips, 20 to the point
EMU_PER_TWIP = 635  # and drawings in English Metric Units

_NOT_IN_XML = re.compile("[\x00-\x08\x0b\x0c\x0e-\x1f\ud800-\udfff\ufffe\uffff]")
_ORDER = {
    "pPr": ("pStyle", "keepNext", "pageBreakBefore", "numPr", "tabs", "spacing", "ind", "jc"),
    "rPr": ("rStyle", "b", "i", "strike", "noProof", "sz", "vertAlign", "lang"),
    "tcPr": ("tcW", "tcBorders", "shd", "vAlign"),
    "trPr": ("cantSplit", "trHeight", "tblHeader"),
}

# A property's value: whether it is on, its `w:val`, its attributes, or the XML of its children.
Property = bool | str | Mapping[str, object] | list[str] | None


def printable(text: str) -> str:
    return _NOT_IN_XML.sub("", text)


def escaped(text: str) -> str:
    return escape(printable(text))


def element(tag: str, *children: str, **attributes: object) -> str:
    """`tag` and the attributes are in the `w` namespace."""
    written = "".join(f' w:{name}="{escaped(str(value))}"' for name, value in attributes.items())
    return f"<w:{tag}{written}>{''.join(children)}</w:{tag}>"


_CONTROLS = {"\n": element("br"), "\t": element("tab")}


def properties(tag: str, values: Mapping[str, Property]) -> str:
    children = []
    for name in sorted(values, key=_ORDER[tag].index):
        value = values[name]
        if not value:
            continue
        if isinstance(value, bool):
            children.append(element(name))
        elif isinstance(value, str):
            children.append(element(name, val=value))
        elif isinstance(value, list):
            children.append(element(name, *value))
        else:
            children.append(element(name, **value))
    return element(tag, *children) if children else ""


def paragraph(style: str, *content: str, **formatting: Property) -> str:
    return element("p", properties("pPr", {"pStyle": style, **formatting}), *content)


def text_run(text: str, **formatting: Property) -> str:
    pieces = filter(None, re.split("([\n\t])", text))
    parts = [_CONTROLS.get(piece) or f'<w:t xml:space="preserve">{escaped(piece)}</w:t>' for piece in pieces]
    return element("r", properties("rPr", formatting), *parts) if parts else ""


def right_tab(position: int, leader: str = "none") -> str:
    return element("tab", val="right", leader=leader, pos=position)


def begin_field(instruction: str) -> str:
    """What follows, up to `END_FIELD`, is shown until the field is updated."""
    code = f'<w:instrText xml:space="preserve"> {escaped(instruction)} </w:instrText>'
    return _field_mark("begin") + element("r", code) + _field_mark("separate")


def _field_mark(kind: str) -> str:
    return element("r", element("fldChar", fldCharType=kind))


END_FIELD = _field_mark("end")


def field(instruction: str, shown: str = "") -> str:
    return begin_field(instruction) + shown + END_FIELD
