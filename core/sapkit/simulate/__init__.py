"""Building blocks for synthetic exports."""

from sapkit.simulate.subject import Subject

__all__ = ["Subject"]
