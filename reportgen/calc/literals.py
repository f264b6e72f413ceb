"""Reads one literal of a formula: a number in any of its forms, and the unit that follows it."""

import math
import re
import unicodedata
from dataclasses import dataclass
from itertools import pairwise

from reportgen.calc.number_parsing import DIGITS, SPACED_DIGITS, Notation, read_digits, split_digits
from reportgen.calc.tree import Measure, Number
from reportgen.calc.unit_names import parse_unit, read_factor, scan_unit
from reportgen.calc.unit_spellings import DOUBTFUL, EXACT, TIMES
from reportgen.calc.units import Unit
from reportgen.errors import Refusal

VULGAR = "¼½¾⅓⅔⅛⅜⅝⅞"
_ENDS = r"(?![0-9]|[.,'][0-9]| ?\^|[eE][-+]?[0-9])"
_TEN_TO = r"10 ?\^ ?(?:(?P<bare>[-+]?[0-9]{1,9})|\((?P<bracketed>[-+]?[0-9]{1,9})\))" + _ENDS
_POWER = re.compile(_TEN_TO)
_TIMES_POWER = re.compile(r" ?(?P<sign>[*·×xX]) ?" + _TEN_TO)
_FRACTION = re.compile(r"(?:([0-9]{1,9})([ -]))?([1-9][0-9]{0,8})/([1-9][0-9]{0,8})" + _ENDS)
_VULGAR = re.compile(rf"(?:([0-9]{{1,9}})[ -]?)?([{VULGAR}])")
_PLAIN = re.compile(DIGITS)
_GROUPED = re.compile(f"{SPACED_DIGITS}|{DIGITS}")
_E = re.compile(r"[eE][-+]?[0-9]+")
_BRACKETED = re.compile(r" ?(?:\[([^\]]*)\]|\(([^()]*)\))")
_PER = re.compile(r" 1/| ?/ ?")


@dataclass(frozen=True, slots=True)
class Literals:
    """Each method takes a position in the text, and gives what it read there with the position after it."""

    text: str
    notation: Notation
    count: bool  # the value counts cycles

    def exponent(self, start: int, in_arguments: bool) -> tuple[Number, int]:
        """Digits alone: the 1 of `d^1/2`."""
        digits, end = self._digits(_PLAIN, start, in_arguments)
        return Number(self._finite(digits, start, end)), end

    def quantity(self, start: int, in_arguments: bool, divisor: bool) -> tuple[Number | Measure, int]:
        """`in_arguments`: a comma here may separate arguments. `divisor`: the literal stands straight after a `/`."""
        value, end = self._fraction(start, divisor) or self._scientific(start, in_arguments, divisor)
        found = self.unit(start, end)
        if found is None and not divisor:
            found = self._reciprocal(end)
        if found is None:
            return Number(value), end
        unit, after = found
        written = self.text[start:after]
        if re.fullmatch(r"[0-9]+'[0-9]+ ?(\"|'')", written):
            raise Refusal("formula.feet_and_inches", text=written)
        if unit.atoms and unit.atoms[0][0] in ("turn", "cycle") and _GROUPED.fullmatch(self.text, start, end):
            read_digits(self.text[start:end], self.notation, count=True)  # refuses 1.450 rpm, as it does 200.000 cycles
        if not math.isfinite(unit.to_base(value)):
            raise Refusal("formula.out_of_range", number=written[:40])
        return (Measure(value, unit) if unit.atoms else Number(value)), after

    def unit(self, start: int, end: int) -> tuple[Unit, int] | None:
        """The unit that follows the number or the bracket from `start` to `end`."""
        text = self.text
        names = self.notation.names
        if bracket := _BRACKETED.match(text, end):
            inside = (bracket[1] or bracket[2] or "").strip()
            is_unit = read_factor(inside.removeprefix("1/"), 0) is not None
            if bracket[1]:  # square brackets
                is_unit = is_unit or (inside.isalpha() and inside not in names)
            else:
                is_unit = is_unit and names.isdisjoint(re.findall(r"\w+", inside))
            return (parse_unit(inside), bracket.end()) if is_unit else None
        spaced = text.startswith(" ", end)
        unit_start = end + 1 if spaced else end
        first = read_factor(text, unit_start)
        if first is None:
            return None
        if first.word in names and (not spaced or first.word in DOUBTFUL or first.word not in EXACT):
            raise Refusal("formula.name_after_number", number=text[start:end][-40:], name=first.word)
        found = scan_unit(text, unit_start, names)
        if found and text[found[1] : found[1] + 2].lstrip().startswith("^"):
            raise Refusal("formula.unit_power", text=text[start : found[1]][-40:])
        return found

    def _reciprocal(self, end: int) -> tuple[Unit, int] | None:
        """`30 1/min`, `30/min`, `12e-6 /°C`; but the h of `1 / h` is a name."""
        per = _PER.match(self.text, end)
        if per is None:
            return None
        if per[0] != " 1/":
            first = read_factor(self.text, per.end())
            if first is None or first.word in self.notation.names:
                return None
            is_attached = per[0] == " /" and (first.atoms[0][0] in TIMES or first.word == "K")
            if first.word in DOUBTFUL or not (is_attached or first.word in ("min", "°C", "°F")):
                return None
        return scan_unit(self.text, per.end(), self.notation.names, inverse=True)

    def _fraction(self, start: int, divisor: bool) -> tuple[float, int] | None:
        if match := _VULGAR.match(self.text, start):
            if "-" in match[0] and not self.unit(start, match.end()):
                return None
            return int(match[1] or 0) + unicodedata.numeric(match[2]), match.end()
        match = _FRACTION.match(self.text, start)
        if match is None:
            return None
        whole = int(match[1] or 0)
        separator = match[2]
        above, below = int(match[3]), int(match[4])
        if separator and (above >= below or below > 128):  # `2 500/3000` has a space between thousands
            return None
        if separator != " " and not self.unit(start, match.end()):  # with no unit, `1-1/4` is a subtraction
            return None
        if divisor and not separator:
            raise Refusal("formula.divisor", number=match[0])
        return whole + above / below, match.end()

    def _scientific(self, start: int, in_arguments: bool, divisor: bool) -> tuple[float, int]:
        if power := _POWER.match(self.text, start):
            digits = f"1e{power['bare'] or power['bracketed']}"
            return self._finite(digits, start, power.end()), power.end()
        digits, end = self._digits(_GROUPED, start, in_arguments)
        if "e" not in digits and (power := _TIMES_POWER.match(self.text, end)):
            if not divisor:
                digits = f"{digits}e{power['bare'] or power['bracketed']}"
                end = power.end()
            elif power["sign"] in "×xX" or power[0].startswith("·"):
                raise Refusal("formula.divisor", number=self.text[start : power.end()][:40])
        return self._finite(digits, start, end), end

    def _digits(self, pattern: re.Pattern[str], start: int, in_arguments: bool) -> tuple[str, int]:
        match = pattern.match(self.text, start)
        if match is None:
            raise Refusal("formula.unexpected", text=self.text[start : start + 20])
        digits = match[0]
        if in_arguments and "," in digits and not (self.notation.decimal == "comma" and split_digits(digits)):
            pieces = digits.split(",")
            for left, right in pairwise(pieces):
                if split_digits(f"{left},{right}"):
                    raise Refusal("formula.comma", left=left[:20], right=right[:20])
            digits = pieces[0]
        end = start + len(digits)
        if power := _E.match(self.text, end):
            notation = self.notation if "," in digits else Notation()  # 1.250e3 comes from a program
            return read_digits(digits, notation) + power[0].lower(), power.end()
        count = self.count and not _TIMES_POWER.match(self.text, end)
        return read_digits(digits, self.notation, count=count), end

    def _finite(self, digits: str, start: int, end: int) -> float:
        value = float(digits)
        if math.isinf(value) or (value == 0 and digits.partition("e")[0].strip("0.")):
            raise Refusal("formula.out_of_range", number=self.text[start:end][:40])
        return value
