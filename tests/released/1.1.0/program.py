"""Uses the arguments that release 1.1.0 added."""

import sys
from pathlib import Path

import reportgen

cases, output = map(Path, sys.argv[1:])
files = reportgen.build(
    cases / "crane-wheel-axle.toml", output, formats=["pdf", "docx"], pdf_engine="typst", detail="summary"
)
print(sorted(file.name for file in files if file.parent.name != "figures"))
