"""Compiles a TOML case into a fatigue calculation report. The names in `__all__` are the whole public interface."""

from reportgen.version import __version__

__all__ = ["Case", "CaseError", "Problem", "Results", "Step", "__version__", "build", "evaluate", "load"]

TYPE_CHECKING = False  # type checkers take it as true; importing `typing` would be most of this module's time
if TYPE_CHECKING:
    from reportgen.api import Case, Results, Step, build, evaluate, load
    from reportgen.errors import CaseError, Problem
else:

    def __getattr__(name):
        if name not in __all__:
            raise AttributeError(f"module {__name__!r} has no attribute {name!r}")
        from importlib import import_module

        module = "reportgen.errors" if name in ("CaseError", "Problem") else "reportgen.api"
        return getattr(import_module(module), name)

    def __dir__():
        return __all__
