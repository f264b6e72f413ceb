"""The words people write for units, in English and Spanish."""

import difflib
import re
import unicodedata
from functools import lru_cache

from reportgen.calc.units import RPM, SYMBOLS, Atoms
from reportgen.errors import Refusal

# Besides each atom's symbol. A word of three letters or more also takes a plural s, any case, and accents.
_LENGTHS = {
    "nanometer": "nanometer nanometre nanometro",
    "micrometer": "um micrometer micrometre micrometro micron micra",
    "millimeter": "millimeter millimetre milimetro mms",
    "centimeter": "centimeter centimetre centimetro cms",
    "decimeter": "decimeter decimetre decimetro",
    "meter": "meter metre metro mts",
    "kilometer": "kilometer kilometre kilometro",
    "inch": "inch inches pulgada pulg plg \" ''",
    "foot": "foot feet pie",
    "thou": "thou mils",
}
_FORCES = {
    "millinewton": "millinewton milinewton",
    "newton": "newton Nw",
    "decanewton": "decanewton",
    "kilonewton": "kilonewton",
    "meganewton": "meganewton",
    "force_kilogram": "kp kilopond kilopondio kgforce kgfuerza kilogramforce kilogramofuerza kilogramosfuerza",
    "force_metric_ton": "tonneforce toneladafuerza toneladasfuerza",
    "force_pound": "lb lbs pound libra lbforce poundforce poundsforce librafuerza librasfuerza",
    "force_ounce": "oz ounce onza",
    "kip": "kip klb klbf kilolibra",
}
_MASSES = {
    "gram": "gram gramo gr",
    "kilogram": "kilogram kilogramo kilo kgs",
    "tonne": "tonne tonelada Tn Tm",
    "pound": "lbmass poundmass libramasa librasmasa",
}
_TIMES = {
    "millisecond": "millisecond milisegundo",
    "second": "second sec segundo seg",
    "minute": "minute minuto mins",
    "hour": "hour hr hrs hs hora",
    "day": "day d dia",
    "week": "week semana",
    "month": "month mes meses",
    "year": "year yr yrs ano anio",
}
_COUNTS = {
    "cycle": "cycle ciclo cyc golpe stroke",
    "turn": "turn revolution revolucion revoluciones vuelta revs",
    "radian": "radian radianes",
    "degree": "degree deg grado",
}
_OTHERS = {
    "percent": "percent porciento",
    "liter": "l liter litre litro",
    "millipascal": "millipascal milipascal",
    "pascal": "pascal pascales",
    "kilopascal": "kilopascal kilopascales",
    "megapascal": "megapascal megapascales",
    "gigapascal": "gigapascal gigapascales",
    "bar": "bar bares",
    "atmosphere": "atmosphere atmosfera",
    "psi": "psi",
    "ksi": "ksi kpsi",
    "megapsi": "Msi",
    "joule": "joule julio",
    "kilojoule": "kilojoule kilojulio",
    "milliwatt": "milliwatt milivatio",
    "watt": "w watt vatio",
    "kilowatt": "kilowatt kilovatio",
    "megawatt": "megawatt megavatio",
    "horsepower": "horsepower",
    "metric_horsepower": "PS",
    "hertz": "hertz hercio cps",
    "kilohertz": "kilohertz kilohercio",
    "degree_Celsius": "C oC degC celsius centigrado",
    "degree_Fahrenheit": "F degF fahrenheit",
    "kelvin": "kelvin °K Δ°C delta_degC",
    "degree_Rankine": "delta_degF",
}
_PRODUCTS: dict[str, Atoms] = {
    "rpm": RPM,
    "rps": (("turn", 1), ("second", -1)),
    "cpm": (("cycle", 1), ("minute", -1)),
    "kWh": (("kilowatt", 1), ("hour", 1)),
}
# After `N*` or `kg/`, a case's own name such as V, cp or cal is that name, and never one of these.
_SPECIALISED = {
    "milliradian": "milliradian miliradian miliradianes",
    "microradian": "urad microradian",
    "arcminute": "arcminute",
    "arcsecond": "arcsecond",
    "microstrain": "ue µe uε µstrain ustrain microstrain microdeformacion microdeformaciones",
    "yard": "yard yarda",
    "mile": "mile milla",
    "milliliter": "cc milliliter millilitre mililitro",
    "gallon": "gallon galon galones",
    "slug": "slug",
    "millibar": "millibar milibar milibares",
    "hectopascal": "hectopascal hectopascales",
    "mmHg": "mmHg",
    "poise": "poise",
    "centipoise": "centipoise",
    "stokes": "stokes",
    "centistokes": "centistokes centistoke",
    "calorie": "calorie caloria",
    "kilocalorie": "kilocalorie kilocaloria",
    "megajoule": "megajoule megajulio",
    "Btu": "Btu",
    "volt": "volt voltio",
    "millivolt": "millivolt milivoltio",
}
_SPECIALISED_PRODUCTS: dict[str, Atoms] = {
    "psf": (("force_pound", 1), ("foot", -2)),
    "ksf": (("kip", 1), ("foot", -2)),
    "mph": (("mile", 1), ("hour", -1)),
    "fpm": (("foot", 1), ("minute", -1)),
    "gpm": (("gallon", 1), ("minute", -1)),
    "lpm": (("liter", 1), ("minute", -1)),
    "cfm": (("foot", 3), ("minute", -1)),
}

LENGTHS, FORCES, MASSES, TIMES, COUNTS = map(frozenset, (_LENGTHS, _FORCES, _MASSES, _TIMES, _COUNTS))

# Letters that are far likelier to name a diameter, a thickness or a force than a day, a tonne or a degree.
DOUBTFUL = frozenset("dtgLlwCFV")

_TWO_READINGS = {
    "nm": ("N·m", "nanometer"),
    "mPa": ("MPa", "millipascal"),
    "mn": ("MN", "mN"),
    "mnm": ("MN·m", "mN·m"),
    "mw": ("MW", "mW"),
    "ton": ("tf (1000 kgf)", "2 kip (2000 lbf)"),
    "tons": ("tf (1000 kgf)", "2 kip (2000 lbf)"),
    "tonf": ("tf (1000 kgf)", "2 kip (2000 lbf)"),
    "mil": ("thou (0.001 in)", "1000"),
    "caballos": ("CV", "hp"),
}


def _spellings() -> dict[str, Atoms]:
    words: dict[str, Atoms] = {symbol: ((name, 1),) for name, symbol in SYMBOLS.items()}
    for name, spellings in (_LENGTHS | _FORCES | _MASSES | _TIMES | _COUNTS | _OTHERS | _SPECIALISED).items():
        words |= dict.fromkeys(spellings.split(), ((name, 1),))
    for forces, lengths in (
        ("N daN kN MN mN kgf kp kg tf", "m cm mm"),
        ("lb lbf kip klb oz", "in ft"),
        ("in ft", "lb lbf kip oz"),
        ("m cm", "kg kgf kp daN"),
    ):
        words |= {a + b: words[a] + words[b] for a in forces.split() for b in lengths.split()}
    return words | _PRODUCTS | _SPECIALISED_PRODUCTS


EXACT = _spellings()
# Case is all that tells milli from mega in mN·m and MN·m, or in mV and MJ, so those take no other.
_FOLDED = {
    word.lower(): atoms
    for word, atoms in EXACT.items()
    if len(word) > 1 and word[:2].lower() != "mn" and word not in ("mV", "MJ")
}
_SQUARED = re.compile(r"(.+?)([2346])")


def _folded(word: str) -> str:
    letters = unicodedata.normalize("NFD", word.lower())
    return "".join(letter for letter in letters if not unicodedata.combining(letter))


@lru_cache(maxsize=1024)
def look_up(word: str) -> Atoms | None:
    """The unit that a word stands for, or None. A word with two readings gives None; `unknown_unit` names them."""
    if word in EXACT:
        return EXACT[word]
    if _readings(word):
        return None
    if squared := _SQUARED.fullmatch(word):
        atoms = EXACT.get(squared[1]) or _FOLDED.get(_folded(squared[1]))
        if atoms and len(atoms) == 1 and (atoms[0][0] in LENGTHS or atoms[0][0] == "second"):
            return ((atoms[0][0], int(squared[2])),)
        return None
    plain = _folded(word)
    if plain not in _FOLDED and len(plain) > 3 and plain.endswith("s"):
        return EXACT.get(plain[:-1])
    return _FOLDED.get(plain)


def is_specialised(atoms: Atoms, word: str) -> bool:
    return atoms[0][0] in _SPECIALISED or word.lower() in _SPECIALISED_PRODUCTS


def _readings(word: str) -> tuple[str, str] | None:
    # NM and mpa are in the wrong case, but have one sensible reading; nm and mPa are correct SI for something else.
    if word in _TWO_READINGS or word.lower() == "nm":
        return _TWO_READINGS.get(word)
    return _TWO_READINGS.get(word.lower())


def unknown_unit(word: str) -> Refusal:
    if readings := _readings(word):
        return Refusal("unit.two_readings", word=word, first=readings[0], second=readings[1])
    if word.swapcase() in EXACT:
        return Refusal("unit.unknown_near", word=word, near=word.swapcase())
    spelt = {spelling.lower(): spelling for spelling in EXACT}
    if near := difflib.get_close_matches(_folded(word), spelt, n=1, cutoff=0.75):
        return Refusal("unit.unknown_near", word=word, near=spelt[near[0]].replace("ano", "año"))
    return Refusal("unit.unknown", word=word)
