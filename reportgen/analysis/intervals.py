"""An interval in the words and dates of a maintenance plan. Both round down, to the safe side."""

from datetime import date, timedelta
from math import floor

from reportgen.messages import Message, Words

DAY = 86_400.0
YEAR = 365 * DAY
_MOST_YEARS = 1000


def _whole_days(seconds: float) -> int:
    return floor(seconds / DAY + 1e-6)


def interval_words(seconds: float) -> Words:
    """A month is a twelfth of a year. Beside months a day is a thirtieth of one; alone, it is a true day."""
    if seconds > _MOST_YEARS * YEAR:
        return Message("report.over_years", count=str(_MOST_YEARS))
    months, days = divmod(floor(seconds / YEAR * 360 + 1e-6), 30)
    if not months:
        days = _whole_days(seconds)
    counts = {"year": months // 12, "month": months % 12, "day": days}
    parts = [
        Message(f"report.{unit}s" if count > 1 else f"report.{unit}", count=str(count))
        for unit, count in counts.items()
        if count
    ]
    if not parts:
        return Message("report.under_a_day")
    return parts[0] if len(parts) == 1 else Message("report.and", first=parts[:-1], last=parts[-1])


def due_date(start: date, seconds: float) -> date | None:
    if seconds > _MOST_YEARS * YEAR:
        return None
    try:
        return start + timedelta(days=_whole_days(seconds))
    except OverflowError:
        return None


def due_dates(start: date, seconds: float, count: int) -> tuple[date, ...]:
    """Inspection dates in steps of whole days, so that no gap is longer than the interval.

    An interval under a day has none.
    """
    dates = (due_date(start, number * _whole_days(seconds) * DAY) for number in range(1, count + 1))
    return tuple(due for due in dates if due and due > start)
