"""Building blocks for synthetic exports."""

from sapkit.simulate.answers import item_answers
from sapkit.simulate.safety import adverse_events, lab_results
from sapkit.simulate.subject import Subject

__all__ = ["Subject", "adverse_events", "item_answers", "lab_results"]
