"""Statistics with SAS's conventions: frames in, numbers out. docs/statistics.md describes each method.

Modules load on first use, so that declaring a plan imports neither pandas nor scipy.
"""

from importlib import import_module
from typing import TYPE_CHECKING, Any

from sapkit.errors import DataError, NotEstimable

if TYPE_CHECKING:
    from sapkit.stats.descriptive import percentile, quartiles, sas_round
    from sapkit.stats.mixed.mmrm import mmrm
    from sapkit.stats.mixed.random_slopes import random_slopes
    from sapkit.stats.power import logrank_events, logrank_power, two_stage
    from sapkit.stats.regression.gee import gee
    from sapkit.stats.regression.generalized_linear import linear, logistic, poisson
    from sapkit.stats.samples import anova, kruskal_wallis, standardized_difference, t_test, wilcoxon
    from sapkit.stats.survival.cox import cox, proportional_hazards
    from sapkit.stats.survival.cumulative_incidence import cumulative_incidence, gray_test
    from sapkit.stats.survival.fine_gray import fine_gray
    from sapkit.stats.survival.kaplan_meier import kaplan_meier, logrank, reverse_kaplan_meier
    from sapkit.stats.tables.contingency import breslow_day, chi_square, cmh, mantel_haenszel, proportion
    from sapkit.stats.tables.exact import fisher, odds_ratio

__all__ = [
    "DataError",
    "NotEstimable",
    "anova",
    "breslow_day",
    "chi_square",
    "cmh",
    "cox",
    "cumulative_incidence",
    "fine_gray",
    "fisher",
    "gee",
    "gray_test",
    "kaplan_meier",
    "kruskal_wallis",
    "linear",
    "logistic",
    "logrank",
    "logrank_events",
    "logrank_power",
    "mantel_haenszel",
    "mmrm",
    "odds_ratio",
    "percentile",
    "poisson",
    "proportion",
    "proportional_hazards",
    "quartiles",
    "random_slopes",
    "reverse_kaplan_meier",
    "sas_round",
    "standardized_difference",
    "t_test",
    "two_stage",
    "wilcoxon",
]

_MODULES = {
    "survival.cumulative_incidence": ("cumulative_incidence", "gray_test"),
    "survival.cox": ("cox", "proportional_hazards"),
    "descriptive": ("percentile", "quartiles", "sas_round"),
    "tables.exact": ("fisher", "odds_ratio"),
    "survival.fine_gray": ("fine_gray",),
    "regression.gee": ("gee",),
    "survival.kaplan_meier": ("kaplan_meier", "logrank", "reverse_kaplan_meier"),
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
