"""Runs of inline content as Word's runs, with their character styles, languages and links."""

from __future__ import annotations

from collections.abc import Sequence
from itertools import groupby

from reportgen.document.blocks import Bar, Inline
from reportgen.document.edition import Edition
from reportgen.writers.runs import Run, runs, set_apart
from reportgen.writers.word.markup import Property, element, paragraph, text_run
from reportgen.writers.word.package import Package

# A run has one character style in Word: the first of these that applies.
_CHARACTER_STYLES = {
    "pass": "Pass",
    "fail": "Fail",
    "given": "Given",
    "typed": "Typed",
    "code": "Typed",
    "source": "Source",
    "default": "Source",
    "number": "StepNumber",
    "second": "SecondLanguage",
}
_BAR_SPACES = 20


class TextWriter:
    def __init__(self, package: Package, edition: Edition) -> None:
        self.package = package
        self.edition = edition

    def heading(self, style: str, content: str, **formatting: Property) -> str:
        """The steps cite their chapter's number, so a company's headings must not count by themselves."""
        no_numbers = [element("numId", val=0)] if self.package.styles.counts_by_itself(style) else None
        return paragraph(style, content, numPr=no_numbers, **formatting)

    def inline(self, content: Inline | None, *, stacked: bool = False) -> str:
        """`stacked` puts the second language on a line of its own."""
        return self.write(set_apart(runs(content, self.edition), ["second"] if stacked else []))

    def write(self, content: Sequence[Run], half_points: str | None = None) -> str:
        parts = []
        for (anchor, url), group in groupby(content, lambda run: (run.anchor, run.url)):
            inner = "".join(self._run(run, half_points) for run in group)
            if anchor:
                inner = element("hyperlink", inner, anchor=self.package.bookmark_name(anchor))
            elif url:
                inner = f'<w:hyperlink r:id="{self.package.add_link(url)}">{inner}</w:hyperlink>'
            parts.append(inner)
        return "".join(parts)

    def _run(self, run: Run, half_points: str | None) -> str:
        styles = set(run.styles)
        named = next((name for style, name in _CHARACTER_STYLES.items() if style in styles), None)
        # Bold and italics are set directly: in a character style, they would invert those of the paragraph.
        formatting: dict[str, Property] = {
            "rStyle": "Hyperlink" if run.url else named,
            "b": "strong" in styles,
            "i": bool(styles & {"second", "variable", "em"}),
            "strike": "s" in styles,
            "noProof": bool(styles & {"math", "typed", "code"}),
            "sz": half_points,
            "lang": run.language and self.package.styles.proofing_tags[run.language],
        }
        if "second" in styles and "strong" not in run.styles[run.styles.index("second") :]:
            formatting["b"] = "0"
        if "math" in styles and "variable" not in styles:
            formatting["i"] = "0" if "second" in styles else None
        if scripts := [style for style in run.styles if style in ("sub", "sup")]:
            formatting["vertAlign"] = "subscript" if scripts[0] == "sub" else "superscript"
        text = " \u2009" if "gap" in styles else run.text
        return (_bar(run.bar) if run.bar else "") + text_run(text, **formatting)


def _bar(bar: Bar) -> str:
    """Shaded spaces. Only a bar that is at its limit is full."""
    filled = int(_BAR_SPACES * min(max(bar.utilisation, 0), 1))
    used = text_run("\u00a0" * filled, rStyle="BarExceeded" if bar.exceeds else "BarUsed")
    return used + text_run("\u00a0" * (_BAR_SPACES - filled), rStyle="BarFree") + text_run("\u00a0")
