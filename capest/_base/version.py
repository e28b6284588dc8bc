"""The version, in its one place. The package's metadata and CITATION.cff follow it."""

__version__ = "1.1.0"
