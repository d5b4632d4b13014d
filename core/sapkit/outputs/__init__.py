"""Tables and figures, and the blocks of rows that fill them. docs/plugins.md describes each."""

from sapkit.outputs.competing import CumulativeIncidence, IncidencePlot
from sapkit.outputs.counts import Count, Counts, no_yes
from sapkit.outputs.design import LogRankDesign
from sapkit.outputs.documents import Figure, Table
from sapkit.outputs.grades import WorstGrade, WorstLabs
from sapkit.outputs.grouping import ARMS, By, ByArm, ByArmAnd, Pooled
from sapkit.outputs.listing import Listing
from sapkit.outputs.longitudinal import RandomSlopes, RepeatedMeasures
from sapkit.outputs.odds import OddsBySubset, OddsRatio
from sapkit.outputs.plots import AccrualPlot, ForestPlot, KaplanMeierPlot, TransitionPlot
from sapkit.outputs.rates import CrossTab, Rate
from sapkit.outputs.response import ResponseByFactor
from sapkit.outputs.scope import Block
from sapkit.outputs.sections import Each, Section
from sapkit.outputs.summary import Summary
from sapkit.outputs.survival import FollowUp, Median, Survival
from sapkit.outputs.survival_factors import PooledFactors, SurvivalByFactor, SurvivalBySubset
from sapkit.outputs.survival_sample import Fallback

__all__ = [
    "ARMS",
    "AccrualPlot",
    "Block",
    "By",
    "ByArm",
    "ByArmAnd",
    "Count",
    "Counts",
    "CrossTab",
    "CumulativeIncidence",
    "Each",
    "Fallback",
    "Figure",
    "FollowUp",
    "ForestPlot",
    "IncidencePlot",
    "KaplanMeierPlot",
    "Listing",
    "LogRankDesign",
    "Median",
    "OddsBySubset",
    "OddsRatio",
    "Pooled",
    "PooledFactors",
    "RandomSlopes",
    "Rate",
    "RepeatedMeasures",
    "ResponseByFactor",
    "Section",
    "Summary",
    "Survival",
    "SurvivalByFactor",
    "SurvivalBySubset",
    "Table",
    "TransitionPlot",
    "WorstGrade",
    "WorstLabs",
    "no_yes",
]
