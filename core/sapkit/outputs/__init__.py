"""Tables and figures, and the blocks of rows that fill them. docs/plugins.md describes each."""

from sapkit.outputs.balance import Balance
from sapkit.outputs.common import any_of, eligibility, intensity_bands, other_therapies, smoking_history
from sapkit.outputs.competing import CumulativeIncidence, IncidencePlot
from sapkit.outputs.counts import Count, Counts, no_yes
from sapkit.outputs.design import LogRankDesign, TwoStageDesign
from sapkit.outputs.distributions import BoxPlot, MeanPlot, StackedBars
from sapkit.outputs.documents import Figure, Table
from sapkit.outputs.effects import Effect, EffectByDose, EffectBySubset, EffectOverTime, EffectWithMore
from sapkit.outputs.flow import FlowDiagram
from sapkit.outputs.grades import WorstGrade, WorstLabs
from sapkit.outputs.grouping import ARMS, By, ByArm, ByArmAnd, Pooled
from sapkit.outputs.incidence import Incidence
from sapkit.outputs.listing import Listing
from sapkit.outputs.longitudinal import RandomSlopes, RepeatedMeasures
from sapkit.outputs.odds import OddsBySubset, OddsRatio
from sapkit.outputs.plots import AccrualPlot, ForestPlot, KaplanMeierPlot, TransitionPlot
from sapkit.outputs.rates import CrossTab, Rate
from sapkit.outputs.regression import Regression
from sapkit.outputs.response import ResponseByFactor
from sapkit.outputs.scope import Block
from sapkit.outputs.sections import Each, Section
from sapkit.outputs.summary import Summary
from sapkit.outputs.survival import FollowUp, Landmark, Median, Survival
from sapkit.outputs.survival_factors import PooledFactors, SurvivalByFactor, SurvivalBySubset
from sapkit.outputs.survival_sample import Fallback

__all__ = [
    "ARMS",
    "AccrualPlot",
    "Balance",
    "Block",
    "BoxPlot",
    "By",
    "ByArm",
    "ByArmAnd",
    "Count",
    "Counts",
    "CrossTab",
    "CumulativeIncidence",
    "Each",
    "Effect",
    "EffectByDose",
    "EffectBySubset",
    "EffectOverTime",
    "EffectWithMore",
    "Fallback",
    "Figure",
    "FlowDiagram",
    "FollowUp",
    "ForestPlot",
    "Incidence",
    "IncidencePlot",
    "KaplanMeierPlot",
    "Landmark",
    "Listing",
    "LogRankDesign",
    "MeanPlot",
    "Median",
    "OddsBySubset",
    "OddsRatio",
    "Pooled",
    "PooledFactors",
    "RandomSlopes",
    "Rate",
    "Regression",
    "RepeatedMeasures",
    "ResponseByFactor",
    "Section",
    "StackedBars",
    "Summary",
    "Survival",
    "SurvivalByFactor",
    "SurvivalBySubset",
    "Table",
    "TransitionPlot",
    "TwoStageDesign",
    "WorstGrade",
    "WorstLabs",
    "any_of",
    "eligibility",
    "intensity_bands",
    "no_yes",
    "other_therapies",
    "smoking_history",
]
