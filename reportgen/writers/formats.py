"""The one table of the formats, and of the writer of each."""

from collections.abc import Callable, Collection
from dataclasses import dataclass

from reportgen.writers import html, pdf
from reportgen.writers.rendering import Document


@dataclass(frozen=True)
class Writer:
    write: Callable[[Document], bytes]
    other_names: str = ""  # by which --format also knows it
    is_default: bool = True


def _write_word(document: Document) -> bytes:
    from reportgen.writers import word  # python-docx is slow to import

    return word.write(document)


# By the suffix of the file.
WRITERS = {
    "pdf": Writer(pdf.write),
    "html": Writer(lambda document: html.page(document, screen=True).encode()),
    "md": Writer(lambda document: document.markdown.encode(), "markdown"),
    "docx": Writer(_write_word, "word", is_default=False),
}


def report_files(document: Document, formats: Collection[str]) -> dict[str, bytes]:
    """The data, the report in each of these formats, and the figures, by their paths in the report's folder."""
    files = {**document.data_files, **document.outline.files}
    for suffix in reversed(WRITERS):
        if suffix in formats:
            if suffix not in document.written:
                document.written[suffix] = WRITERS[suffix].write(document)
            files[f"{document.model.source.path.stem}.{suffix}"] = document.written[suffix]
    return files | {figure.file: figure.file_content for figure in document.outline.all_figures}
