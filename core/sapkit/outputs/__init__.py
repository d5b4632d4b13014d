"""Tables and figures, and the blocks of rows that fill them. docs/plugins.md lists them."""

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
from sapkit.outputs.figures.tumours import SwimmerPlot, WaterfallPlot
from sapkit.outputs.grouping import ARMS, By, ByArm, ByArmAnd, Pooled
from sapkit.outputs.listing import Listing
from sapkit.outputs.models.ancova import Ancova, Imputation
from sapkit.outputs.models.effects import Effect, EffectByDose, EffectBySubset, EffectOverTime, EffectWithMore
from sapkit.outputs.models.event_rates import EventRate
from sapkit.outputs.models.longitudinal import RandomSlopes, RepeatedMeasures
from sapkit.outputs.models.multiplicity import Hypothesis, Multiplicity
from sapkit.outputs.models.odds import OddsBySubset, OddsRatio
from sapkit.outputs.models.regression import Regression
from sapkit.outputs.models.response import ResponseByFactor
from sapkit.outputs.models.risks import RelativeRisk, RiskDifference
from sapkit.outputs.models.trial_design import LogRankDesign, TwoStageDesign
from sapkit.outputs.own.plot import Plot
from sapkit.outputs.own.statistic import Statistic
from sapkit.outputs.safety.commonest import CommonestEvents
from sapkit.outputs.safety.grades import WorstGrade, WorstLabs
from sapkit.outputs.safety.incidence import Incidence
from sapkit.outputs.safety.shift import Shift
from sapkit.outputs.scope import Block
from sapkit.outputs.survival.by_arm import FollowUp, Landmark, Median, Survival
from sapkit.outputs.survival.by_factor import PooledFactors, SurvivalByFactor, SurvivalBySubset
from sapkit.outputs.survival.competing_risks import CumulativeIncidence, IncidencePlot
from sapkit.outputs.survival.cox_models import CoxModel, ProportionalHazards
from sapkit.outputs.survival.curves import KaplanMeierPlot
from sapkit.outputs.survival.differences import LandmarkDifference, RestrictedMean
from sapkit.outputs.survival.digest import SurvivalDigest
from sapkit.outputs.survival.interim import InterimBoundary
from sapkit.outputs.survival.rank_tests import MaxCombo, WeightedLogRank
from sapkit.outputs.survival.recurrent import RecurrentEvents
from sapkit.outputs.survival.sample import Fallback
from sapkit.outputs.table_and_figure import Figure, Table

__all__ = [
    "ARMS",
    "AccrualPlot",
    "Ancova",
    "Balance",
    "Block",
    "BoxPlot",
    "By",
    "ByArm",
    "ByArmAnd",
    "CommonestEvents",
    "Count",
    "Counts",
    "CoxModel",
    "CrossTab",
    "CumulativeIncidence",
    "Each",
    "Effect",
    "EffectByDose",
    "EffectBySubset",
    "EffectOverTime",
    "EffectWithMore",
    "EventRate",
    "Fallback",
    "Figure",
    "FlowDiagram",
    "FollowUp",
    "ForestPlot",
    "Hypothesis",
    "Imputation",
    "Incidence",
    "IncidencePlot",
    "InterimBoundary",
    "KaplanMeierPlot",
    "Landmark",
    "LandmarkDifference",
    "Listing",
    "LogRankDesign",
    "MaxCombo",
    "MeanPlot",
    "Median",
    "Multiplicity",
    "OddsBySubset",
    "OddsRatio",
    "Plot",
    "Pooled",
    "PooledFactors",
    "ProportionalHazards",
    "RandomSlopes",
    "Rate",
    "RecurrentEvents",
    "Regression",
    "RelativeRisk",
    "RepeatedMeasures",
    "ResponseByFactor",
    "RestrictedMean",
    "RiskDifference",
    "Section",
    "Shift",
    "StackedBars",
    "Statistic",
    "Summary",
    "Survival",
    "SurvivalByFactor",
    "SurvivalBySubset",
    "SurvivalDigest",
    "SwimmerPlot",
    "Table",
    "TransitionPlot",
    "TwoStageDesign",
    "WaterfallPlot",
    "WeightedLogRank",
    "WorstGrade",
    "WorstLabs",
    "any_of",
    "eligibility",
    "intensity_bands",
    "no_yes",
    "other_therapies",
    "smoking_history",
]
