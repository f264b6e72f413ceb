"""Tables, and the borderless ones that set blocks side by side."""

from collections.abc import Sequence

from reportgen.writers.column_widths import column_extent, column_widths, extent
from reportgen.writers.runs import Cells, set_apart
from reportgen.writers.word.markup import Property, element, paragraph, properties
from reportgen.writers.word.text import TextWriter

_ALIGNMENTS = {"l": None, "c": "center", "r": "right"}
_CELL_MARGINS = 170  # twips, of both sides, with some to spare
_WIDER_FONT = 1.06  # widths are measured in the PDF's font, and Word's may be wider
_SHORT_TABLE = 6  # rows that are kept on one page
# Word joins two tables that touch, and a cell must end with a paragraph.
GAP = paragraph("TableGap")


def data_table(
    text: TextWriter, head: Cells, rows: Sequence[tuple[str, Cells]], align: str, room: int, style: str = ""
) -> str:
    """Each row comes with its anchor. `room` is in twips."""
    styles = style.split()
    head = [set_apart(cell, ["second"]) for cell in head]
    stacked = ["second", "default"] if "numbers" in styles else []
    rows = [(anchor, [set_apart(cell, stacked) for cell in cells]) for anchor, cells in rows]

    size = text.package.styles.font_size("TableText")
    columns = []
    for index, heading in enumerate(head):
        extents = [extent(heading, bold=True), *(extent(cells[index]) for _, cells in rows)]
        columns.append(column_extent(extents, _CELL_MARGINS, 20 * size * _WIDER_FONT))
    if "narrow" in styles:
        room = min(room, max(room // 2, round(sum(column.most for column in columns))))
    widths = column_widths(columns, room)
    scale = min(1.0, room / sum(widths))
    # Where even the longest words do not fit, smaller type keeps a number on one line.
    half_points = str(max(int(2 * size * scale), 10)) if scale < 0.99 else None
    twips = [int(width * scale) for width in widths]

    def line(cells: Cells, paragraph_style: str, anchor: str, keeps_next: bool) -> list[str]:
        written = []
        for index, (content, width, side) in enumerate(zip(cells, twips, align, strict=True)):
            inner = text.write(content, half_points)
            if index == 0:
                inner = text.package.bookmarked(anchor, inner)
            written.append(cell(width, paragraph(paragraph_style, inner, keepNext=keeps_next, jc=_ALIGNMENTS[side])))
        return written

    lines = [row(line(head, "TableHeading", "", bool(rows)), cantSplit=True, tblHeader=True)]
    for number, (anchor, cells) in enumerate(rows, 1):
        keeps_next = number < len(rows) and (len(rows) <= _SHORT_TABLE or number in (1, len(rows) - 1))
        lines.append(row(line(cells, "TableText", anchor, keeps_next), cantSplit=True))
    return table("ReportTable", twips, lines)


def side_by_side(widths: Sequence[int], contents: Sequence[str], *, is_one_piece: bool) -> str:
    alignment = "center" if is_one_piece else None
    cells = [cell(width, content or GAP, vAlign=alignment) for width, content in zip(widths, contents, strict=True)]
    return table("LayoutTable", widths, [row(cells, cantSplit=is_one_piece)])


def table(style: str, widths: Sequence[int], rows: Sequence[str]) -> str:
    settings = element(
        "tblPr",
        element("tblStyle", val=style),
        element("tblW", w=sum(widths), type="dxa"),
        element("tblLayout", type="fixed"),
        element("tblLook", val="0620", firstRow=1, noHBand=1, noVBand=1),
    )
    grid = element("tblGrid", *(element("gridCol", w=width) for width in widths))
    return element("tbl", settings, grid, *rows) + GAP


def row(cells: Sequence[str], **formatting: Property) -> str:
    return element("tr", properties("trPr", formatting), *cells)


def cell(width: int, content: str, **formatting: Property) -> str:
    return element("tc", properties("tcPr", {"tcW": {"w": width, "type": "dxa"}, **formatting}), content)
