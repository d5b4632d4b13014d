"""Declarations: what a plan says, with no data. Each knows what it needs, so a run computes nothing else."""

from sapkit.plan.columns import Category, Column, Date, Number, StudyDay, Text, YesNo
from sapkit.plan.datasets import Dataset, Derivation, Extract, Input
from sapkit.plan.declarations import (
    Check,
    Choice,
    Endpoint,
    Output,
    Population,
    Reading,
    Simulator,
    query,
    query_missing,
)
from sapkit.plan.functions import DAY_ONE, EVERYONE, MONTH, WEEK, YEAR, case, earliest, first_known, how_many, latest
from sapkit.plan.trial import MIDPOINT, NOT_IMPUTED, PartialDates, Trial
from sapkit.plan.variable import Variable

__all__ = [
    "DAY_ONE",
    "EVERYONE",
    "MIDPOINT",
    "MONTH",
    "NOT_IMPUTED",
    "WEEK",
    "YEAR",
    "Category",
    "Check",
    "Choice",
    "Column",
    "Dataset",
    "Date",
    "Derivation",
    "Endpoint",
    "Extract",
    "Input",
    "Number",
    "Output",
    "PartialDates",
    "Population",
    "Reading",
    "Simulator",
    "StudyDay",
    "Text",
    "Trial",
    "Variable",
    "YesNo",
    "case",
    "earliest",
    "first_known",
    "how_many",
    "latest",
    "query",
    "query_missing",
]
