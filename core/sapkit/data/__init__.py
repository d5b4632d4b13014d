"""The export: shared input tables, reading and checking."""

from sapkit.data import sdtm

__all__ = ["sdtm"]
