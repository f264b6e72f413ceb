"""The words that a key with fixed choices takes, and the synonyms of each."""

from __future__ import annotations

import re
import unicodedata
from itertools import permutations

from reportgen.messages import LANGUAGES


def fold(word: str) -> str:
    """What is left to compare once letter case, accents, spaces, hyphens and underscores are set aside."""
    return re.sub(r"[\s_\-\u2010-\u2015\u0300-\u036f]", "", unicodedata.normalize("NFKD", word).casefold())


class Vocabulary:
    """Each word as the model holds it, with its synonyms separated by commas."""

    def __init__(self, synonyms: dict[str, str]) -> None:
        self.words = tuple(synonyms)
        self.spellings = {word: word for word in synonyms}
        for word, others in synonyms.items():
            self.spellings |= {other: word for other in others.split(", ") if other}
        self.folded = {fold(spelling): word for spelling, word in self.spellings.items()}

    def find(self, typed: str) -> str | None:
        return self.folded.get(fold(typed))


def first_language(languages: str) -> str:
    """Of `es+en`, that is `es`."""
    return languages.partition("+")[0]


def _languages() -> Vocabulary:
    names = {"es": "español, castellano, spanish", "en": "english, inglés"}
    synonyms = {code: names.get(code, "") for code in LANGUAGES}
    for first, second in permutations(LANGUAGES, 2):
        synonyms[f"{first}+{second}"] = f"{first}/{second}, {first},{second}"
    return Vocabulary(synonyms)


METHOD = {
    "name": Vocabulary(
        {
            "shigley": "",
            "shigley-11": "",
            "equivalent-stress": "esfuerzo equivalente, tensión equivalente",
            "reduced-strength": "resistencia reducida",
            "din743": "",
        }
    ),
    "criterion": Vocabulary(
        {
            "soderberg": "",
            "goodman": "modified goodman, goodman modificado",
            "gerber": "",
            "asme": "asme-elliptic, asme elíptico, asme elíptica",
            "morrow": "",
            "swt": "smith-watson-topper",
        }
    ),
    "sn": Vocabulary({"log-log": "", "lin-log": "semilog, semilogarítmica"}),
    "sensitivity": Vocabulary({"neuber": "", "peterson": "", "full": "total, completa, plena"}),
    "notch_mean": Vocabulary({"full": "total, completo, completa", "none": "ninguno, ninguna", "residual": ""}),
    "kt": Vocabulary({"fit": "ajuste", "fe": "fem, fea, finite elements, ef, mef, elementos finitos"}),
    "miner": Vocabulary({"original": "", "elementary": "elemental", "haibach": ""}),
    "overload": Vocabulary({"case-1": "1, caso 1", "case-2": "2, caso 2"}),
}
FINISH = Vocabulary(
    {
        "polished": "pulido, pulida",
        "ground": "rectificado, rectificada, esmerilado, esmerilada",
        "machined": "mecanizado, mecanizada, maquinado, maquinada",
        "cold-drawn": "estirado en frío, estirada en frío",
        "hot-rolled": "laminado en caliente, laminada en caliente",
        "forged": "as-forged, forjado, forjada",
    }
)
LANGUAGE = _languages()
UNITS = Vocabulary({"SI": "metric, métrico, internacional", "US": "imperial, inglés"})
DETAIL = Vocabulary({"summary": "resumen", "standard": "estándar, normal", "full": "completo"})
PAPER = Vocabulary({"A4": "", "letter": "carta"})
PDF_ENGINE = Vocabulary({"weasyprint": "", "typst": ""})
DECIMAL = Vocabulary({"point": "punto", "comma": "coma"})
NOTCH_CONSTANT = Vocabulary(
    {"annealed": "recocido, recocida", "quenched": "templado, templada", "aluminium": "aluminum, aluminio"}
)
LIFE = Vocabulary({"infinite": "infinita, infinito, inf, ∞"})
SHAPE = Vocabulary({"round": "circular, redonda, redondo", "rectangle": "rectangular, rectángulo"})
BENT = Vocabulary({"edgewise": "de canto", "flatwise": "de plano"})
NOTCH_KIND = Vocabulary(
    {
        "shoulder": "fillet, hombro, resalte, escalón, filete",
        "groove": "ranura, garganta",
        "hole": "agujero, orificio, taladro",
        "keyseat": "keyway, chavetero, cuñero",
        "sled-keyseat": "chavetero de patín, cuñero de patín, cuñero de trineo",
        "ring-groove": "ranura de anillo, ranura para anillo",
        "press-fit": "interference fit, shrink fit, ajuste a presión, ajuste con apriete, zunchado",
        "spline": "estriado, eje estriado, eje nervado",
        "v-notch": "entalla en V, muesca en V",
    }
)
SPLINE_FORM = Vocabulary(
    {"straight": "recto, de flancos rectos", "serrated": "serration, entallado, triangular", "involute": "evolvente"}
)
STEEL_GROUP = Vocabulary(
    {
        "structural": "de construcción, estructural",
        "quenched-tempered": "quenched and tempered, bonificado, de temple y revenido",
        "case-hardening": "de cementación",
        "case-hardening-CrNiMo": "de cementación CrNiMo",
        "nitriding": "de nitruración",
        "measured": "medido, medida",
    }
)
RESIDUE = Vocabulary({"closed": "cerrado", "half": "medio, medios"})
