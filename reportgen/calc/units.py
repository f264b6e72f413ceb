"""Dimensions and units. Values are plain floats in mm, N, s and °C; pint supplies each unit's size, once."""

from __future__ import annotations

import json
import math
from collections.abc import Iterable
from dataclasses import dataclass
from fractions import Fraction
from functools import cache, lru_cache
from pathlib import Path
from typing import Any, TypeAlias

from reportgen.messages import Message, has_entry, template

Atoms: TypeAlias = tuple[tuple[str, float], ...]

# pint's answers, stored by tools/make_units.py because importing pint takes longer than most checks.
SIZES = Path(__file__).with_name("unit_sizes.json")
MAX_EXPONENT = 24
SUPERSCRIPTS = str.maketrans("0123456789-", "⁰¹²³⁴⁵⁶⁷⁸⁹⁻")


def _snapped(exponent: float) -> float:
    """Keeps the cube of a cube root equal to the original, and whole exponents integers."""
    whole = round(exponent)
    if abs(exponent - whole) < 1e-9:
        return whole
    parts = round(exponent * 2520)
    return parts / 2520 if abs(exponent - parts / 2520) < 1e-9 else round(exponent, 10)


@dataclass(frozen=True, slots=True)
class Dimension:
    length: float = 0
    force: float = 0
    time: float = 0
    temperature: float = 0
    temperature_difference: float = 0
    voltage: float = 0

    @property
    def exponents(self) -> tuple[float, ...]:
        return self.length, self.force, self.time, self.temperature, self.temperature_difference, self.voltage

    @property
    def is_power_of_time(self) -> bool:
        """A time, a rate or a pure number."""
        return self == Dimension(time=self.time)

    def __mul__(self, other: Dimension) -> Dimension:
        return Dimension(*[_snapped(a + b) for a, b in zip(self.exponents, other.exponents, strict=True)])

    def __truediv__(self, other: Dimension) -> Dimension:
        return Dimension(*[_snapped(a - b) for a, b in zip(self.exponents, other.exponents, strict=True)])

    def __pow__(self, power: float) -> Dimension:
        return Dimension(*[_snapped(a * power) if a else 0 for a in self.exponents])


NUMBER = Dimension()
LENGTH = Dimension(length=1)
FORCE = Dimension(force=1)
TIME = Dimension(time=1)
TEMPERATURE = Dimension(temperature=1)
TEMPERATURE_DIFFERENCE = Dimension(temperature_difference=1)
# The unit in which a difference of two temperatures on each scale is given.
DIFFERENCE_UNITS = {"degree_Celsius": "kelvin", "degree_Fahrenheit": "degree_Rankine"}
AREA = LENGTH**2
STRESS = FORCE / AREA
INTENSITY = STRESS * LENGTH**0.5  # of stress, at the tip of a crack
MOMENT = FORCE * LENGTH
POWER = MOMENT / TIME
RATE = NUMBER / TIME
MASS = FORCE * TIME**2 / LENGTH

# Each atom's printed symbol, where it is not the atom's name.
SYMBOLS = {
    "micrometer": "µm", "millimeter": "mm", "centimeter": "cm", "decimeter": "dm", "meter": "m", "kilometer": "km",
    "inch": "in", "foot": "ft", "liter": "L",
    "millinewton": "mN", "newton": "N", "decanewton": "daN", "kilonewton": "kN", "meganewton": "MN",
    "force_kilogram": "kgf", "force_metric_ton": "tf", "force_pound": "lbf", "force_ounce": "ozf",
    "pascal": "Pa", "kilopascal": "kPa", "megapascal": "MPa", "gigapascal": "GPa", "atmosphere": "atm",
    "megapsi": "Mpsi", "joule": "J", "kilojoule": "kJ",
    "milliwatt": "mW", "watt": "W", "kilowatt": "kW", "megawatt": "MW", "horsepower": "hp", "metric_horsepower": "CV",
    "millisecond": "ms", "second": "s", "minute": "min", "hour": "h", "hertz": "Hz", "kilohertz": "kHz",
    "gram": "g", "kilogram": "kg", "tonne": "t", "pound": "lbm",
    "degree_Celsius": "°C", "degree_Fahrenheit": "°F", "kelvin": "K", "degree_Rankine": "Δ°F",
    "radian": "rad", "degree": "°", "percent": "%", "turn": "rev", "cycle": "cycles",
    "milliradian": "mrad", "microradian": "µrad", "arcminute": "arcmin", "arcsecond": "arcsec", "microstrain": "µε",
    "yard": "yd", "mile": "mi", "milliliter": "mL", "gallon": "gal", "millibar": "mbar", "hectopascal": "hPa",
    "centipoise": "cP", "centistokes": "cSt", "calorie": "cal", "kilocalorie": "kcal", "megajoule": "MJ",
    "volt": "V", "millivolt": "mV",
}  # fmt: skip

# Each atom's name in pint's default registry, where its symbol is not that name. Counts have none.
_PYTHON = {
    "micrometer": "micrometer", "inch": "inch", "liter": "liter", "metric_horsepower": "metric_horsepower",
    "minute": "minute", "hour": "hour", "gram": "gram", "tonne": "tonne", "pound": "pound",
    "degree_Celsius": "degC", "degree_Fahrenheit": "degF", "kelvin": "delta_degC", "degree_Rankine": "delta_degF",
    "radian": "radian", "degree": "degree", "percent": "percent", "turn": "", "cycle": "",
    "microradian": "microradian", "microstrain": "ppm",
}  # fmt: skip

RPM: Atoms = (("turn", 1), ("minute", -1))


@dataclass(frozen=True, slots=True)
class Unit:
    symbol: str
    python: str
    factor: float
    offset: float
    dimension: Dimension
    atoms: Atoms
    label: str = ""  # printed in place of its symbol

    def to_base(self, magnitude: float) -> float:
        return magnitude * self.factor + self.offset

    def from_base(self, value: float) -> float:
        return (value - self.offset) / self.factor

    def spelled(self, language: str, *, singular: bool = False) -> str:
        """The symbol, with calendar units and cycles as words of the language."""
        if self.label:
            return self.label
        words = []
        for name, exponent in self.atoms:
            key = f"unit.{name}" if singular or exponent < 0 else f"unit.{name}s"
            words.append((template(key, language) if has_entry(key) else SYMBOLS.get(name, name), exponent))
        return self.symbol if self.atoms == RPM else _printed(words)


@cache
def _registry() -> Any:
    import pint

    return pint.UnitRegistry(str(Path(__file__).with_name("units.txt")))


def size_by_pint(name: str) -> tuple[float, float, dict[str, float]]:
    """A unit's factor, its offset, and the exponents of its dimension."""
    registry = _registry()
    factor, root = registry.get_root_units(name, check_nonmult=False)
    exponents = {base.strip("[]"): power for base, power in sorted(registry.get_dimensionality(name).items())}
    offset = registry.convert(0.0, name, root) if Dimension(**exponents) == TEMPERATURE else 0.0
    return _without_noise(factor), offset, exponents


@cache
def _stored_sizes() -> Any:
    return json.loads(SIZES.read_bytes())


@cache
def _definition(name: str) -> tuple[float, float, Dimension]:
    factor, offset, exponents = _stored_sizes().get(name) or size_by_pint(name)
    return factor, offset, Dimension(**exponents)


def _without_noise(factor: float) -> float:
    """Drops the last bit's noise from a factor that is a short decimal, so that 1 MPa is exactly 1 N/mm²."""
    short = float(f"{factor:.12g}")
    return short if math.isclose(short, factor, rel_tol=1e-15) else float(factor)


@lru_cache(maxsize=1024)
def unit_of(atoms: Atoms) -> Unit:
    """The product of the named units of `units.txt`, each to its power."""
    merged: dict[str, float] = {}
    for name, exponent in atoms:
        merged[name] = _snapped(merged.get(name, 0) + exponent)
    atoms = tuple((name, exponent) for name, exponent in merged.items() if exponent)
    factor = 1.0
    offset = 0.0
    dimension = NUMBER
    for name, exponent in atoms:
        size, offset, base = _definition(name)
        factor *= size**exponent
        dimension *= base**exponent
    symbol = "rpm" if atoms == RPM else _printed([(SYMBOLS.get(name, name), power) for name, power in atoms])
    python = python_product((python_name(name), power) for name, power in atoms)
    return Unit(symbol, python, _without_noise(factor), offset if len(atoms) == 1 else 0.0, dimension, atoms)


def unit_named(atom: str) -> Unit:
    return unit_of(((atom, 1),))


def python_name(atom: str) -> str:
    return _PYTHON.get(atom, SYMBOLS.get(atom, atom))


def python_product(factors: Iterable[tuple[str, float]]) -> str:
    def raised(name: str, power: float) -> str:
        return name if power == 1 else f"{name}**{_exponent_text(power)}"

    named = [(name, power) for name, power in factors if name]
    above = "*".join(raised(name, power) for name, power in named if power > 0)
    below = [raised(name, -power) for name, power in named if power < 0]
    return "/".join([above or "1", *below]) if below else above


def _exponent_text(power: float) -> str:
    ratio = Fraction(power).limit_denominator(2520)
    if round(power, 4) != power and float(ratio) == power:
        return f"({ratio})"
    return f"{power:.10f}".rstrip("0").rstrip(".")


def _printed(factors: list[tuple[str, float]]) -> str:
    def raised(symbol: str, power: float) -> str:
        if power == 1:
            return symbol
        if power == 0.5:
            return f"√{symbol}"
        text = _exponent_text(power)
        return symbol + (text.translate(SUPERSCRIPTS) if text.isdigit() else f"^{text}")

    above = "·".join(raised(symbol, power) for symbol, power in factors if power > 0)
    below = [raised(symbol, -power) for symbol, power in factors if power < 0]
    if not below:
        return above
    return f"{above or 1}/" + (below[0] if len(below) == 1 else f"({'·'.join(below)})")


def _composite_unit(
    dimension: Dimension, length: str, force: str, stress: str, mass: str, time: str, heat: str
) -> Unit:
    """A unit for a dimension with no customary one, built round a mass or a stress where it holds one."""
    lengths, forces, times, *_ = dimension.exponents
    if forces and times == 2 * forces:
        atoms = [(mass, forces), (length, lengths + forces)]
    elif forces and (lengths + 2 * forces) / forces in (0, 0.5):
        atoms = [(stress, forces), (length, lengths + 2 * forces), (time, times)]
    else:
        atoms = [(force, forces), (length, lengths), (time, times)]
    return unit_of((*atoms, (heat, dimension.temperature_difference), ("volt", dimension.voltage)))


_RESULTS: dict[Dimension, Atoms] = {
    MOMENT: (("newton", 1), ("meter", 1)),
    POWER: (("watt", 1),),
    TEMPERATURE: (("degree_Celsius", 1),),
}
_DISPLAY: dict[str, dict[Dimension, Atoms]] = {
    "SI": {
        **_RESULTS,
        POWER: (("kilowatt", 1),),
        RATE: (("minute", -1),),
        LENGTH / TIME: (("meter", 1), ("second", -1)),
        LENGTH / TIME**2: (("meter", 1), ("second", -2)),
        MASS / LENGTH**3: (("kilogram", 1), ("meter", -3)),
        MASS / AREA: (("kilogram", 1), ("meter", -2)),
        MASS / LENGTH: (("kilogram", 1), ("meter", -1)),
        MASS * AREA: (("kilogram", 1), ("meter", 2)),
        MOMENT / MASS / TEMPERATURE_DIFFERENCE: (("joule", 1), ("kilogram", -1), ("kelvin", -1)),
        STRESS * TIME: (("pascal", 1), ("second", 1)),
        INTENSITY: (("megapascal", 1), ("meter", 0.5)),
    },
    "US": {
        POWER: (("horsepower", 1),),
        RATE: (("minute", -1),),
        TEMPERATURE: (("degree_Fahrenheit", 1),),
    },
}
_SYSTEMS = {
    "SI": ("millimeter", "newton", "megapascal", "kilogram", "second", "kelvin"),
    "US": ("inch", "force_pound", "ksi", "pound", "second", "degree_Rankine"),
}


@lru_cache(maxsize=256)
def result_unit(dimension: Dimension) -> Unit:
    """The unit of `results.json`, whatever the report's own units."""
    if dimension in _RESULTS:
        return unit_of(_RESULTS[dimension])
    return _composite_unit(dimension, "millimeter", "newton", "megapascal", "kilogram", "year", "kelvin")


def display_unit(dimension: Dimension, system: str = "SI", value: float | None = None) -> Unit:
    """The unit a report shows. With the value, a time or a power takes the unit that suits its size."""
    size = math.inf if value is None else abs(value)
    if dimension == TIME:
        for name, least in (("year", 1), ("day", 10), ("hour", 1), ("minute", 1)):
            if size >= least * _definition(name)[0]:
                return unit_named(name)
    if dimension == POWER and system == "SI" and size < _definition("kilowatt")[0]:
        return result_unit(POWER)
    if dimension in _DISPLAY[system]:
        return unit_of(_DISPLAY[system][dimension])
    return _composite_unit(dimension, *_SYSTEMS[system])


_KINDS = {
    NUMBER: "number", LENGTH: "length", AREA: "area", FORCE: "force", STRESS: "stress", MOMENT: "moment",
    POWER: "power", TIME: "time", RATE: "rate", MASS: "mass", TEMPERATURE: "temperature",
    TEMPERATURE_DIFFERENCE: "temperature_difference",
}  # fmt: skip


def holds_mass(dimension: Dimension) -> bool:
    return dimension.force == 1 and dimension.time == 2


def describe(dimension: Dimension) -> Message:
    if dimension in _KINDS:
        return Message(f"unit.a_{_KINDS[dimension]}")
    return Message("unit.a_quantity", unit=display_unit(dimension).symbol)
