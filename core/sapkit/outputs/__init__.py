"""Tables and figures, and the blocks of rows that fill them. docs/plugins.md describes each."""

from sapkit.outputs.counts import Count, Counts, no_yes
from sapkit.outputs.design import LogRankDesign
from sapkit.outputs.documents import Figure, Table
from sapkit.outputs.grades import WorstGrade, WorstLabs
from sapkit.outputs.grouping import ARMS, By, ByArm
from sapkit.outputs.longitudinal import RandomSlopes
from sapkit.outputs.plots import AccrualPlot, ForestPlot, KaplanMeierPlot
from sapkit.outputs.rates import CrossTab, Rate
from sapkit.outputs.response import ResponseByFactor
from sapkit.outputs.scope import Block
from sapkit.outputs.sections import Each, Section
from sapkit.outputs.summary import Summary
from sapkit.outputs.survival import FollowUp, Median, Survival
from sapkit.outputs.survival_factors import SurvivalByFactor, SurvivalBySubset

__all__ = [
    "ARMS",
    "AccrualPlot",
    "Block",
    "By",
    "ByArm",
    "Count",
    "Counts",
    "CrossTab",
    "Each",
    "Figure",
    "FollowUp",
    "ForestPlot",
    "KaplanMeierPlot",
    "LogRankDesign",
    "Median",
    "RandomSlopes",
    "Rate",
    "ResponseByFactor",
    "Section",
    "Summary",
    "Survival",
    "SurvivalByFactor",
    "SurvivalBySubset",
    "Table",
    "WorstGrade",
    "WorstLabs",
    "no_yes",
]
