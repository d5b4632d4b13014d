"""The `sap` command. Each command imports what it needs when it runs, so that `sap --help` is quick."""

from sapkit.cli.commands import main

__all__ = ["main"]
