"""Tables and figures, and the blocks of rows that fill them. docs/plugins.md describes each."""

from sapkit.outputs.counts import Count, Counts
from sapkit.outputs.documents import Figure, Table
from sapkit.outputs.grouping import By, ByArm
from sapkit.outputs.plots import AccrualPlot, KaplanMeierPlot
from sapkit.outputs.sections import Each, Section
from sapkit.outputs.summary import Summary
from sapkit.outputs.survival import FollowUp, Median, Survival
from sapkit.outputs.survival_factors import SurvivalByFactor, SurvivalBySubset

__all__ = [
    "AccrualPlot",
    "By",
    "ByArm",
    "Count",
    "Counts",
    "Each",
    "Figure",
    "FollowUp",
    "KaplanMeierPlot",
    "Median",
    "Section",
    "Summary",
    "Survival",
    "SurvivalByFactor",
    "SurvivalBySubset",
    "Table",
]
