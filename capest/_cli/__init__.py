"""The ``capest`` command: `arguments` declares it, and `commands` runs it."""

from capest._cli.commands import main

__all__ = ["main"]
