"""The version that reports and `--version` print."""

__version__ = "1.1.1"
