import json
import tomllib
from pathlib import Path

import pytest
from jsonschema import Draft7Validator

from reportgen.disciplines.registry import case_format, read
from reportgen.messages import LANGUAGES

ROOT = Path(__file__).parents[2]
EXAMPLES = sorted((ROOT / "cases").glob("*.toml"))
VALIDATOR = Draft7Validator(case_format().json_schema())


def as_an_editor_sees(text):
    return json.loads(json.dumps(tomllib.loads(text), default=str))


def keys(schema):
    if isinstance(schema, dict):
        yield from schema.get("properties", {}).items()
    for part in schema.values() if isinstance(schema, dict) else schema if isinstance(schema, list) else ():
        yield from keys(part)


@pytest.mark.slow
@pytest.mark.parametrize("language", LANGUAGES)
def test_every_key_has_help(language):
    schema = json.loads(json.dumps(case_format().json_schema(language)))
    Draft7Validator.check_schema(schema)
    assert all(key["description"] for _, key in keys(schema))


def test_the_manual_names_every_key():
    pages = ("case-file", "shafts", "documents", "inspection", "din743")
    manual = "".join((ROOT / "docs" / f"{page}.md").read_text(encoding="utf-8") for page in pages)
    names = {name.removeprefix("method.") for name, _ in keys(case_format().json_schema())}
    assert [name for name in names if f"`{name}`" not in manual and f"[{name}]" not in manual] == []


@pytest.mark.slow
@pytest.mark.parametrize("path", EXAMPLES, ids=lambda path: path.stem)
def test_the_examples_read_and_validate(path):
    assert read(path).refusals == ()
    VALIDATOR.validate(as_an_editor_sees(path.read_text(encoding="utf-8")))


def test_only_spellings_outside_the_completions_are_flagged():
    case = as_an_editor_sees(Path(__file__).with_name("every-table.toml").read_text(encoding="utf-8"))
    flagged = {".".join(error.path) for error in VALIDATOR.iter_errors(case)}
    assert flagged == {"method.name", "method.kt", "conditions.finish"}


@pytest.mark.parametrize(
    "text",
    [
        "[material]\nultimte = 1",
        "[[section]]\naxial = 1",
        '[[section]]\nname = "a"\naxial = { minimum = 1 }',
        '[[sweep]]\nshow = ["n"]\nvary.method.kt = ["chart"]',
        "format = 2",
    ],
)
def test_mistakes_are_flagged(text):
    assert not VALIDATOR.is_valid(as_an_editor_sees(text))
