"""Writes the synthetic force record of cases/link-history.toml: `python tools/make_history.py`."""

import random
from math import exp, pi, sin
from pathlib import Path

FILE = Path(__file__).parents[1] / "cases" / "data" / "synthetic-link-force.csv"
SEED = 1049
SECONDS, SAMPLES_A_SECOND = 60, 20
MEAN = 18  # kN


def history() -> str:
    """A steady pull, a random vibration, and three jolts that ring down."""
    # Of the generator's methods, only random() is promised to stay the same across Python versions.
    draw = random.Random(SEED).random
    waves = [(1.5 + 2.5 * draw(), 0.1 + 1.4 * draw(), 2 * pi * draw()) for _ in range(12)]  # kN, Hz, phase
    jolts = [(18 + 8 * draw(), start + 10 * draw()) for start in (5, 25, 42)]  # kN, s
    lines = [f"Synthetic data from tools/make_history.py (seed {SEED}): not a measurement", "Time,Force", "s,kN"]
    for sample in range(SECONDS * SAMPLES_A_SECOND):
        time = sample / SAMPLES_A_SECOND
        force = MEAN + sum(size * sin(2 * pi * frequency * time + phase) for size, frequency, phase in waves)
        force += sum(size * exp(start - time) * sin(2 * pi * (time - start)) for size, start in jolts if time > start)
        lines.append(f"{time:.2f},{force:.2f}")
    return "\n".join(lines) + "\n"


if __name__ == "__main__":
    FILE.write_text(history(), encoding="utf-8", newline="\n")
