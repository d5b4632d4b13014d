"""Derivations that trials share."""

from sapkit.derive.time_to_event import Source, TimeToEvent

__all__ = ["Source", "TimeToEvent"]
