"""Building blocks for synthetic exports."""

from sapkit.simulate.answers import item_answers
from sapkit.simulate.history import smoking_history
from sapkit.simulate.safety import adverse_events, lab_results
from sapkit.simulate.subject import Subject

__all__ = ["Subject", "adverse_events", "item_answers", "lab_results", "smoking_history"]
