from pathlib import Path
from textwrap import dedent

import pytest

from reportgen.analysis.export import results
from reportgen.analysis.study import load, study
from reportgen.errors import CaseError


@pytest.fixture(scope="session")
def study_of(tmp_path_factory):
    """TOML text to its Study. `files` maps the names of the files that it needs to their text."""
    folder = tmp_path_factory.mktemp("case")

    def study_of(text, files=None):
        content = dedent(text).lstrip("\n").encode()
        return study(load(folder / "case.toml", content=content, fetch=lambda path: files[Path(path).name].encode()))

    return study_of


@pytest.fixture(scope="session")
def results_of(study_of):
    """TOML text to its results.json."""
    return lambda text, files=None: results(study_of(text, files))


@pytest.fixture(scope="session")
def values_of(results_of):
    """TOML text to each step's value, in the units of results.json."""
    return lambda text, files=None: {
        step_id: float(step["value"]) for step_id, step in results_of(text, files)["steps"].items()
    }


@pytest.fixture(scope="session")
def problems_of(study_of):
    """TOML text to the problems that it is refused for."""

    def problems_of(text, files=None):
        with pytest.raises(CaseError) as caught:
            study_of(text, files)
        return caught.value.problems

    return problems_of
