"""A figure of the report's own, which is drawn as SVG when first needed."""

import pickle
from collections.abc import Callable
from dataclasses import dataclass
from functools import cached_property, lru_cache

from reportgen.document.charts.chart import Chart
from reportgen.messages import Words


@dataclass(frozen=True)
class Graphic:
    name: str  # its file is named after this
    caption: Words
    content: Chart | str | Callable[[], Chart]  # a plot, an SVG, or what makes a plot; it must be fit to pickle

    @cached_property
    def svg(self) -> str:
        return self.content if isinstance(self.content, str) else _draw(pickle.dumps(self.content))


@lru_cache(maxsize=1024)
def _draw(pickled: bytes) -> str:
    """The cache keeps `--watch` quick. A chart holds lists, so it cannot be a cache's key; its pickle can."""
    from reportgen.document.charts import plotting

    content: Chart | Callable[[], Chart] = pickle.loads(pickled)
    return plotting.draw(content if isinstance(content, Chart) else content())
