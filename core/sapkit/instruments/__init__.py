"""Questionnaire scoring from item answers, one instrument a file. No questionnaire's wording is included."""

from sapkit.instruments.qlq_c30 import QLQ_C30
from sapkit.instruments.scoring import Instrument, Item, Scale

__all__ = ["QLQ_C30", "Instrument", "Item", "Scale"]
