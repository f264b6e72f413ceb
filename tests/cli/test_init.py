import json
import re
import tomllib
from pathlib import Path

import jsonschema
import pytest

from reportgen.analysis.study import study
from reportgen.cli import main
from reportgen.disciplines.registry import load

pytestmark = pytest.mark.usefixtures("project")
STARTERS = [(kind, language) for kind in ("section", "shaft", "calc", "document") for language in ("en", "es")]


@pytest.mark.slow
@pytest.mark.parametrize(("kind", "language"), STARTERS)
def test_a_starter_passes_and_builds_with_no_warning(kind, language):
    assert main(["init", kind, "case.toml", "--lang", language]) == 0
    assert main(["build", "case.toml", "--format", "md"]) == 0
    results = json.loads(Path("output/case/results.json").read_text(encoding="utf-8"))
    assert (results["verdict"], results["warnings"]) == ("pass", [])
    assert load(Path("case.toml")).languages == (language,)


@pytest.mark.slow
@pytest.mark.parametrize(("kind", "language"), STARTERS)
def test_a_starter_works_with_its_optional_lines_uncommented(kind, language):
    main(["init", kind, "case.toml", "--lang", language])
    text = re.sub(r"(?m)^# (\[\w+\]$|\w+ = )", r"\1", Path("case.toml").read_text(encoding="utf-8"))
    solved = study(load(Path("case.toml"), content=text.encode()))
    assert (solved.solution.parameter, solved.design.verdict) == ("R" if kind == "document" else "d", "pass")


@pytest.mark.slow
@pytest.mark.parametrize("kind", ["section", "shaft", "calc", "document"])
def test_both_languages_start_the_same_calculation(kind):
    for language in ("en", "es"):
        main(["init", kind, f"{language}.toml", "--lang", language])
    english, spanish = (study(load(Path(f"{language}.toml"))).design for language in ("en", "es"))
    assert list(english.margins.values()) == list(spanish.margins.values())


@pytest.mark.parametrize(
    ("words", "file", "language", "has_shaft"),
    [
        ([], "section.toml", "en", False),
        (["shaft", "gearbox"], "gearbox.toml", "en", True),
        (["eje"], "eje.toml", "es", True),
        (["Árbol", "--lang", "en"], "arbol.toml", "en", True),
        (["new folder/mine.toml"], "new folder/mine.toml", "en", False),
    ],
)
def test_the_kind_names_the_file_and_the_language(words, file, language, has_shaft):
    assert main(["init", *words]) == 0
    model = load(Path(file))
    assert (model.languages, "shaft" in model.tables) == ((language,), has_shaft)


def test_nothing_is_overwritten(capsys):
    Path("section.toml").write_text("mine")
    assert main(["init"]) == 2
    assert "section.toml:1: this file exists already" in capsys.readouterr().err
    assert main(["init", "calc", "section.toml/inner.toml"]) == 2
    assert "cannot be written" in capsys.readouterr().err
    assert Path("section.toml").read_text() == "mine"


def test_an_unknown_kind_lists_the_known_ones(capsys):
    assert main(["init", "beam"]) == 2
    assert "section, shaft, calc" in capsys.readouterr().err
    assert not list(Path().iterdir())


@pytest.mark.slow
@pytest.mark.parametrize(("kind", "language"), STARTERS)
def test_the_printed_schema_accepts_the_starters(kind, language, capsys):
    assert main(["schema", "--lang", language]) == 0
    validator = jsonschema.Draft7Validator(json.loads(capsys.readouterr().out))
    main(["init", kind, "case.toml", "--lang", language])
    case = tomllib.loads(Path("case.toml").read_text(encoding="utf-8"))
    validator.validate(case)
    assert not validator.is_valid(case | {"unknown": 1})
