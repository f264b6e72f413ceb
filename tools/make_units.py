"""Writes reportgen/calc/unit_sizes.json: what pint makes of each unit that a case can name."""

import json

from reportgen.calc import unit_spellings, units


def table() -> str:
    names = {name for atoms in unit_spellings.EXACT.values() for name, _ in atoms} | units.SYMBOLS.keys()
    rows = (f"  {json.dumps(name)}: {json.dumps(units.size_by_pint(name))}" for name in sorted(names))
    return "{\n" + ",\n".join(rows) + "\n}\n"


if __name__ == "__main__":
    units.SIZES.write_text(table(), encoding="utf-8", newline="\n")
