import re
import tomllib
from pathlib import Path
from string import Formatter

import pytest

import reportgen
from reportgen.disciplines.cracks import glossary as cracks
from reportgen.disciplines.din743 import glossary as din743
from reportgen.disciplines.fatigue import glossary as fatigue
from reportgen.messages import LANGUAGES, catalogue, has_entry, locale_folders

PACKAGE = Path(reportgen.__file__).parent
TOPICS = sorted({path.stem for path in PACKAGE.glob("**/locale/*/*.toml")})


def placeholders(language, topic):
    entries = catalogue(language, topic).items()
    return {key: {field for _, field, _, _ in Formatter().parse(text) if field} for key, text in entries}


@pytest.mark.parametrize("topic", TOPICS)
def test_every_language_has_the_same_keys_and_placeholders(topic):
    for language in LANGUAGES:
        assert placeholders(language, topic) == placeholders("en", topic)


def test_every_key_that_the_code_names_exists():
    call = r'(?:Message|Refusal|refuse)\(\s*"(\w+\.\w+)"|"((?:error|warning|note)\.\w+)"'
    sources = (path.read_text(encoding="utf-8") for path in PACKAGE.rglob("*.py"))
    keys = {first or second for source in sources for first, second in re.findall(call, source)}
    keys |= {info.title.key for each in (fatigue, cracks, din743) for info in each.GLOSSARY.declared.values()}
    assert len(keys) > 300
    assert sorted(key for key in keys if not has_entry(key)) == []


@pytest.mark.parametrize("topic", TOPICS)
def test_no_two_folders_define_the_same_entry(topic):
    files = [folder / "en" / f"{topic}.toml" for folder in locale_folders()]
    keys = [key for file in files if file.is_file() for key in tomllib.loads(file.read_text(encoding="utf-8"))]
    assert len(keys) == len(set(keys))
