"""Compiles a TOML case into a fatigue calculation report. The names in `__all__` are the whole public interface."""

from reportgen.version import __version__

__all__ = ["__version__"]
