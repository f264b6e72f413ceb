import pytest

from reportgen.case.encoding import decode
from reportgen.errors import Place, Refusal

TEXT = 'title = "Sección del árbol, año 2"\nM = "±35 N·m"\nT = "20 ºC"\nS = "400 N/mm²"\n'


@pytest.mark.parametrize("end", ["\n", "\r\n", "\r"])
@pytest.mark.parametrize("mark", ["", "\ufeff"])
@pytest.mark.parametrize("encoding", ["utf-8", "utf-16-le", "utf-16-be", "utf-32-le", "utf-32-be"])
def test_unicode(encoding, mark, end):
    assert decode((mark + TEXT.replace("\n", end)).encode(encoding), "a") == TEXT


@pytest.mark.parametrize(
    "text",
    [
        TEXT,
        "±5",
        "20 º",
        "N·m",
        "mm²",
        '1¼"',
        "Ø35",
        "ø35",
        "35\xa0mm",
        "it’s 3–4 — “so”",
        "¡Atención!",
        "Größe",
        "cœur",
    ],
)
def test_windows_1252(text):
    assert decode(text.encode("cp1252"), "a") == text


@pytest.mark.parametrize(
    ("encoding", "text"),
    [
        ("cp850", TEXT),
        ("cp850", 'M = "±35 N·m"'),
        ("cp850", "Tensión [N/mm²]"),
        ("mac-roman", TEXT.replace("²", "2")),
        ("mac-roman", "Tensión a 20 °C"),
        ("mac-roman", "límite de fatiga, diseño"),
    ],
)
def test_older_code_pages(encoding, text):
    assert decode(text.encode(encoding), "a") == text


def test_empty_file_and_dos_end():
    assert decode(b"", "a") == ""
    assert decode(b"1\r\n\x1a", "a") == "1\n"


@pytest.mark.parametrize(
    ("content", "cause", "line"),
    [
        (b"PK\x03\x04\x14\x00", "binary", 1),
        (b"1\n2\n3\x00\n4\n5\n", "binary", 3),
        ("a\n±\n".encode() + "±".encode("cp1252"), "mixed", 3),
        ("a\r\nbc".encode("utf-16")[:-1], "damaged", 2),
        (b"\xef\xbb\xbfa\n\xb1", "damaged", 2),
    ],
)
def test_refusals(content, cause, line):
    with pytest.raises(Refusal) as caught:
        decode(content, "a")
    assert (caught.value.message.key, caught.value.place) == (f"encoding.{cause}", Place("a", line))
