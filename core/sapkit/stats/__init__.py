"""Statistics with SAS's conventions: frames in, numbers out. docs/statistics.md describes each method.

Modules load on first use, so that declaring a plan imports neither pandas nor scipy.
"""

from importlib import import_module
from typing import TYPE_CHECKING, Any

from sapkit.errors import DataError, NotEstimable

if TYPE_CHECKING:
    from sapkit.stats._competing_risks import cumulative_incidence, gray_test
    from sapkit.stats._cox import cox, proportional_hazards
    from sapkit.stats._descriptive import percentile, quartiles, sas_round
    from sapkit.stats._exact import fisher, odds_ratio
    from sapkit.stats._fine_gray import fine_gray
    from sapkit.stats._gee import gee
    from sapkit.stats._kaplan_meier import kaplan_meier, logrank, reverse_kaplan_meier
    from sapkit.stats._mmrm import mmrm
    from sapkit.stats._power import logrank_events, logrank_power, two_stage
    from sapkit.stats._random_slopes import random_slopes
    from sapkit.stats._regression import linear, logistic, poisson
    from sapkit.stats._samples import anova, kruskal_wallis, standardized_difference, t_test, wilcoxon
    from sapkit.stats._tables import breslow_day, chi_square, cmh, mantel_haenszel, proportion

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
    "_competing_risks": ("cumulative_incidence", "gray_test"),
    "_cox": ("cox", "proportional_hazards"),
    "_descriptive": ("percentile", "quartiles", "sas_round"),
    "_exact": ("fisher", "odds_ratio"),
    "_fine_gray": ("fine_gray",),
    "_gee": ("gee",),
    "_kaplan_meier": ("kaplan_meier", "logrank", "reverse_kaplan_meier"),
    "_mmrm": ("mmrm",),
    "_power": ("logrank_events", "logrank_power", "two_stage"),
    "_random_slopes": ("random_slopes",),
    "_regression": ("linear", "logistic", "poisson"),
    "_samples": ("anova", "kruskal_wallis", "standardized_difference", "t_test", "wilcoxon"),
    "_tables": ("breslow_day", "chi_square", "cmh", "mantel_haenszel", "proportion"),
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
