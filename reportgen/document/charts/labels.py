"""The words, symbols and units on the plots of one report."""

from dataclasses import dataclass

from reportgen.analysis.outcome import Outcome
from reportgen.analysis.requirement import Topic
from reportgen.calc.number_format import Quantity
from reportgen.calc.scope import Scope
from reportgen.calc.step import StepInfo
from reportgen.calc.units import STRESS, Unit
from reportgen.document.charts import lettering
from reportgen.document.charts.chart import FAIL, PASS, Chart, Panel
from reportgen.document.edition import Edition
from reportgen.messages import Message, Words


@dataclass(frozen=True)
class Labels:
    edition: Edition

    def words(self, words: Words) -> str:
        return lettering.BETWEEN_LANGUAGES.join(lettering.inert(text, 90) for text in self.edition.texts(words))

    def say(self, key: str, *after: str, **arguments: object) -> str:
        """An entry of the `figure` catalogue in each language, and then what needs no language."""
        return ", ".join(filter(None, [self.words(Message(f"figure.{key}", **arguments)), *after]))

    def symbol_of(self, info: StepInfo) -> str:
        symbol = self.edition.symbol(info)
        return lettering.symbol(lettering.inert(symbol.base, 24), lettering.inert(symbol.sub, 24))

    def symbol(self, scope: Scope, name: str) -> str:
        return self.symbol_of(scope.graph.step(scope.resolve(name)).info)

    def stated(self, scope: Scope, name: str, relation: str = "=") -> str:
        """`n = 1.52`, with no-break spaces."""
        return self.equation(self.symbol(scope, name), scope.quantity(name), relation)

    def equation(self, symbol: str, value: Quantity | float, relation: str = "=") -> str:
        return f"{symbol} {relation} {self.edition.text(value)}".replace(" ", "\u00a0")

    def with_unit(self, label: str, unit: Unit | None) -> str:
        spelled = unit.spelled(self.edition.language) if unit else ""
        return f"{label}\u00a0({spelled})" if spelled else label

    def stress_unit(self, typical: float) -> Unit:
        return self.edition.unit(Quantity(typical, STRESS))

    def chart(self, *panels: Panel, height: float = 75.0, width: float = 160.0) -> Chart:
        return Chart(panels, self.edition.decimal, height, width)


def value(scope: Scope, name: str) -> float:
    return scope.graph.step(scope.resolve(name)).value


def verdict_colour(outcome: Outcome, section: str, *topics: Topic) -> str:
    """The colour of a pass or a fail, by the section's requirements of these topics."""
    own = (each for each in outcome.margins if each.topic in topics and each.section == section)
    return PASS if all(map(outcome.meets, own)) else FAIL
