"""Tables and figures, and the blocks of rows that fill them. docs/plugins.md describes each."""

from sapkit.outputs.descriptive.balance import Balance
from sapkit.outputs.descriptive.counts import Count, Counts, no_yes
from sapkit.outputs.descriptive.rates import CrossTab, Rate
from sapkit.outputs.descriptive.sections import Each, Section
from sapkit.outputs.descriptive.summary import Summary
from sapkit.outputs.descriptive.usual_rows import any_of, eligibility, intensity_bands, other_therapies, smoking_history
from sapkit.outputs.figures.accrual import AccrualPlot
from sapkit.outputs.figures.distributions import BoxPlot, MeanPlot, StackedBars
from sapkit.outputs.figures.flow_diagrams import FlowDiagram
from sapkit.outputs.figures.forest_plot import ForestPlot
from sapkit.outputs.figures.transitions import TransitionPlot
from sapkit.outputs.grouping import ARMS, By, ByArm, ByArmAnd, Pooled
from sapkit.outputs.listing import Listing
from sapkit.outputs.models.effects import Effect, EffectByDose, EffectBySubset, EffectOverTime, EffectWithMore
from sapkit.outputs.models.longitudinal import RandomSlopes, RepeatedMeasures
from sapkit.outputs.models.odds import OddsBySubset, OddsRatio
from sapkit.outputs.models.regression import Regression
from sapkit.outputs.models.response import ResponseByFactor
from sapkit.outputs.models.trial_design import LogRankDesign, TwoStageDesign
from sapkit.outputs.safety.grades import WorstGrade, WorstLabs
from sapkit.outputs.safety.incidence import Incidence
from sapkit.outputs.scope import Block
from sapkit.outputs.survival.by_arm import FollowUp, Landmark, Median, Survival
from sapkit.outputs.survival.by_factor import PooledFactors, SurvivalByFactor, SurvivalBySubset
from sapkit.outputs.survival.competing_risks import CumulativeIncidence, IncidencePlot
from sapkit.outputs.survival.curves import KaplanMeierPlot
from sapkit.outputs.survival.sample import Fallback
from sapkit.outputs.table_and_figure import Figure, Table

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
