"""Statistics with SAS's conventions: frames in, numbers out. docs/statistics.md describes each method.

Modules load on first use, so that declaring a plan imports neither pandas nor scipy.
"""

from importlib import import_module
from typing import TYPE_CHECKING, Any

from sapkit.errors import DataError, NotEstimable

if TYPE_CHECKING:
    from sapkit.stats.descriptive import percentile, quartiles, sas_round
    from sapkit.stats.imputation import impute, pool
    from sapkit.stats.mixed.mmrm import mmrm
    from sapkit.stats.mixed.random_slopes import random_slopes
    from sapkit.stats.multiplicity import adjust_p
    from sapkit.stats.power import logrank_events, logrank_power, two_stage
    from sapkit.stats.regression.counts import event_rate, negative_binomial
    from sapkit.stats.regression.gee import gee
    from sapkit.stats.regression.generalized_linear import linear, logistic, poisson
    from sapkit.stats.samples import anova, kruskal_wallis, standardized_difference, t_test, wilcoxon
    from sapkit.stats.sequential import boundaries, conditional_power
    from sapkit.stats.survival.cox import cox, proportional_hazards
    from sapkit.stats.survival.cumulative_incidence import cumulative_incidence, gray_test
    from sapkit.stats.survival.differences import landmark_difference, restricted_mean, restricted_mean_difference
    from sapkit.stats.survival.fine_gray import fine_gray
    from sapkit.stats.survival.kaplan_meier import kaplan_meier, reverse_kaplan_meier
    from sapkit.stats.survival.logrank import logrank, max_combo
    from sapkit.stats.tables.contingency import breslow_day, chi_square, cmh, mantel_haenszel, proportion
    from sapkit.stats.tables.exact import fisher, odds_ratio
    from sapkit.stats.tables.two_proportions import number_needed_to_treat, relative_risk, risk_difference

__all__ = [
    "DataError",
    "NotEstimable",
    "adjust_p",
    "anova",
    "boundaries",
    "breslow_day",
    "chi_square",
    "cmh",
    "conditional_power",
    "cox",
    "cumulative_incidence",
    "event_rate",
    "fine_gray",
    "fisher",
    "gee",
    "gray_test",
    "impute",
    "kaplan_meier",
    "kruskal_wallis",
    "landmark_difference",
    "linear",
    "logistic",
    "logrank",
    "logrank_events",
    "logrank_power",
    "mantel_haenszel",
    "max_combo",
    "mmrm",
    "negative_binomial",
    "number_needed_to_treat",
    "odds_ratio",
    "percentile",
    "poisson",
    "pool",
    "proportion",
    "proportional_hazards",
    "quartiles",
    "random_slopes",
    "relative_risk",
    "restricted_mean",
    "restricted_mean_difference",
    "reverse_kaplan_meier",
    "risk_difference",
    "sas_round",
    "standardized_difference",
    "t_test",
    "two_stage",
    "wilcoxon",
]

_MODULES = {
    "tables.two_proportions": ("number_needed_to_treat", "relative_risk", "risk_difference"),
    "sequential": ("boundaries", "conditional_power"),
    "multiplicity": ("adjust_p",),
    "imputation": ("impute", "pool"),
    "regression.counts": ("event_rate", "negative_binomial"),
    "survival.logrank": ("logrank", "max_combo"),
    "survival.differences": ("landmark_difference", "restricted_mean", "restricted_mean_difference"),
    "survival.cumulative_incidence": ("cumulative_incidence", "gray_test"),
    "survival.cox": ("cox", "proportional_hazards"),
    "descriptive": ("percentile", "quartiles", "sas_round"),
    "tables.exact": ("fisher", "odds_ratio"),
    "survival.fine_gray": ("fine_gray",),
    "regression.gee": ("gee",),
    "survival.kaplan_meier": ("kaplan_meier", "reverse_kaplan_meier"),
    "mixed.mmrm": ("mmrm",),
    "power": ("logrank_events", "logrank_power", "two_stage"),
    "mixed.random_slopes": ("random_slopes",),
    "regression.generalized_linear": ("linear", "logistic", "poisson"),
    "samples": ("anova", "kruskal_wallis", "standardized_difference", "t_test", "wilcoxon"),
    "tables.contingency": ("breslow_day", "chi_square", "cmh", "mantel_haenszel", "proportion"),
}


def __dir__() -> list[str]:
    return __all__


if not TYPE_CHECKING:

    def __getattr__(name: str) -> Any:
        for module, names in _MODULES.items():
            if name in names:
                globals()[name] = getattr(import_module(f"{__name__}.{module}"), name)
                return globals()[name]
        raise AttributeError(f"module {__name__!r} has no attribute {name!r}")
