PYTHON ?= python3
CASE ?= cases/stepped-shaft.toml

.PHONY: report test lint benchmark

report: .venv/installed
	.venv/bin/reportgen build $(CASE)

test: .venv-dev/installed
	.venv-dev/bin/pytest -n auto

lint: .venv-dev/installed
	.venv-dev/bin/ruff check .
	.venv-dev/bin/ruff format --check .
	.venv-dev/bin/mypy
	.venv-dev/bin/lint-imports

benchmark: .venv-benchmark/installed
	.venv-benchmark/bin/python -m benchmarks.run $(FLAGS)

.venv/installed: pyproject.toml
	$(PYTHON) -m venv .venv
	.venv/bin/pip install --quiet --editable .
	touch $@

.venv-dev/installed: pyproject.toml
	$(PYTHON) -m venv .venv-dev
	.venv-dev/bin/pip install --quiet --editable '.[dev]'
	touch $@

.venv-benchmark/installed: pyproject.toml
	$(PYTHON) -m venv .venv-benchmark
	.venv-benchmark/bin/pip install --quiet --editable '.[benchmark]'
	touch $@
