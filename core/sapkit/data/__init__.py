"""The export: shared input tables, reading and checking."""

from sapkit.data import adam, sdtm

__all__ = ["adam", "sdtm"]
