"""Cuts the fonts of a PDF down to the glyphs that it shows.

WeasyPrint would do this with HarfBuzz where that is installed and with fontTools elsewhere, and the bytes differ.
So it is asked for whole fonts, and its `finisher` option brings them here.
"""

import io
from collections.abc import Collection, Mapping
from typing import Any

_TABLES_THAT_DRAW = {"head", "hhea", "maxp", "hmtx", "loca", "glyf", "cvt ", "fpgm", "prep", "OS/2", "name", "CFF "}
_ENTRIES_IN_A_BLOCK = 100  # the most that a CMap allows


def referenced(pdf: Any, reference: bytes) -> Any:
    return pdf.objects[int(reference.split()[0])]


def subset_fonts(document: Any, pdf: Any) -> None:
    import pydyf

    dictionaries = [item for item in pdf.objects if isinstance(item, dict) and item.get("Subtype") == "/Type0"]
    for dictionary in dictionaries:
        fonts = [font for font in document.fonts.values() if font.name == dictionary["BaseFont"]]
        texts = {glyph: text for font in fonts for glyph, text in font.to_unicode.items()}
        widths = {glyph: width for font in fonts for glyph, width in font.widths.items()}
        referenced(pdf, dictionary["ToUnicode"]).stream = _unicode_map(texts)

        descendant = referenced(pdf, dictionary["DescendantFonts"][0])
        descendant["W"] = pydyf.Array()
        for glyph, width in sorted(widths.items()):
            descendant["W"].extend([glyph, pydyf.Array([width])])

        descriptor = referenced(pdf, descendant["FontDescriptor"])
        file = referenced(pdf, descriptor.get("FontFile2") or descriptor["FontFile3"])
        content, has_cff_outlines = _subset(fonts[0].file_content, fonts[0].index, texts.keys())
        file.stream = [content]
        if has_cff_outlines:  # WeasyPrint takes a collection of such fonts for TrueType
            file.extra = {"Subtype": "/OpenType"}
            descendant["Subtype"] = "/CIDFontType0"
            descriptor["FontFile3"] = descriptor.pop("FontFile2", None) or descriptor["FontFile3"]
        else:
            file.extra = {"Length1": len(content)}


def _subset(content: bytes, index: int, glyphs: Collection[int]) -> tuple[bytes, bool]:
    """A font in which each glyph keeps its number, and whether its outlines are CFF rather than TrueType."""
    from fontTools.ttLib import TTFont

    font = TTFont(io.BytesIO(content), fontNumber=index, recalcTimestamp=False, recalcBBoxes=False)
    order = font.getGlyphOrder()
    names = {order[glyph] for glyph in (0, *glyphs) if glyph < len(order)}
    for tag in set(font.keys()) - _TABLES_THAT_DRAW - {"GlyphOrder", "CFF2", "cmap", "post"}:
        del font[tag]
    has_cff_outlines = "glyf" not in font
    if has_cff_outlines:
        _subset_cff(font, names)
    else:
        _subset_truetype(font, names)
    font["head"].modified = font["head"].created  # unpacking a WOFF font stamps it with the clock
    buffer = io.BytesIO()
    font.save(buffer)
    return buffer.getvalue(), has_cff_outlines


def _subset_truetype(font: Any, names: set[str]) -> None:
    """Empties the other glyphs. fontTools' subsetter is slower, and writes dozens of lines in a host program's log."""
    from fontTools.ttLib.tables._g_l_y_f import Glyph

    outlines = font["glyf"]
    kept = set(names)
    waiting = list(names)
    while waiting:
        components = set(outlines[waiting.pop()].getComponentNames(outlines)) - kept
        kept |= components
        waiting += components
    for name in set(font.getGlyphOrder()) - kept:
        outlines[name] = Glyph()


def _subset_cff(font: Any, names: set[str]) -> None:
    from fontTools.subset import Options, Subsetter

    subsetter = Subsetter(Options(retain_gids=True, hinting=False, desubroutinize=True, notdef_outline=True))
    subsetter.populate(glyphs=names)
    subsetter.subset(font)


def _unicode_map(texts: Mapping[int, str]) -> list[str]:
    """What each glyph stood for in the text. The map of a whole font would lose ligatures, and confuse µ with μ."""
    lines = [
        "/CIDInit /ProcSet findresource begin 12 dict begin begincmap",
        "/CIDSystemInfo << /Registry (Adobe) /Ordering (UCS) /Supplement 0 >> def",
        "/CMapName /Adobe-Identity-UCS def /CMapType 2 def",
        "1 begincodespacerange",
        "<0000> <ffff>",
        "endcodespacerange",
    ]
    entries = [f"<{glyph:04x}> <{text.encode('utf-16-be').hex()}>" for glyph, text in sorted(texts.items())]
    for start in range(0, len(entries), _ENTRIES_IN_A_BLOCK):
        block = entries[start : start + _ENTRIES_IN_A_BLOCK]
        lines += [f"{len(block)} beginbfchar", *block, "endbfchar"]
    return [*lines, "endcmap CMapName currentdict /CMap defineresource pop end end"]
