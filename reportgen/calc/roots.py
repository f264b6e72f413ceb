"""The edge between passing and failing. SciPy's root finders are slow to import, and may end on either side."""

from collections.abc import Callable
from math import isfinite

TOLERANCE = 1e-11


def safe_edge(margin: Callable[[float], float], safe: float, unsafe: float, tolerance: float = TOLERANCE) -> float:
    """The point nearest to `unsafe` whose margin is not negative. The margin may jump, or be infinite."""
    above, below = margin(safe), margin(unsafe)
    last_passed = None
    earlier_width = abs(safe - unsafe)
    for iteration in range(1, 400):
        width = abs(safe - unsafe)
        resolution = tolerance * max(abs(safe), abs(unsafe))
        if width <= resolution:
            break
        # False position (Illinois), with a bisection whenever three iterations have not halved the bracket.
        share = above / (above - below) if isfinite(above) and isfinite(below) and above > below else 0.5
        if iteration % 3 == 0:
            if width > earlier_width / 2:
                share = 0.5
            earlier_width = width
        least = min(0.5, resolution / width / 2)
        trial = safe + (unsafe - safe) * min(max(share, least), 1 - least)
        found = margin(trial)
        passed = found >= 0
        damping = 2 if passed == last_passed else 1  # for the end that has now stayed twice
        if passed:
            safe = trial
            above, below = found, below / damping
        else:
            unsafe = trial
            above, below = above / damping, found
        last_passed = passed
    return safe
