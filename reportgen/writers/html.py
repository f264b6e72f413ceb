"""The HTML page: the body's Markdown converted, with formulas and figures as inline SVG."""

from base64 import b64encode
from hashlib import sha256
from html import escape

from reportgen.document.blocks import say
from reportgen.version import __version__
from reportgen.writers.formatters import Written
from reportgen.writers.markdown_text import one_line
from reportgen.writers.rendering import Document
from reportgen.writers.templating import font_rules


def page(document: Document, *, screen: bool, with_digest: bool = True) -> str:
    """The digest takes a third of the time, and only a page that is kept needs it."""

    def write(value: object) -> str:
        return value if isinstance(value, Written) else escape(one_line(document.edition.text(value)))

    script = document.templates.text("highlight.js")
    variables = {
        "report": document.model.report,
        "running_title": document.running_title,
        "language": document.edition.language,
        "created": document.date.isoformat() if document.date else None,
        "digest": document.digest if with_digest else "",
        "checksum": document.checksum,
        "version": __version__,
        "screen": screen,
        "fonts": Written(font_rules(embedded=screen)),
        "css": Written(document.templates.css(screen=screen)),
        "script": Written(script),
        "script_hash": b64encode(sha256(script.encode()).digest()).decode(),
        "body": Written(document.html_body),
        "say": say,
    }
    return document.templates.render("page.html.j2", write, variables) + "\n"
