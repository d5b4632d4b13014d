"""Statistics with SAS's conventions: frames in, numbers out. docs/statistics.md describes each method.

Modules load on first use, so that declaring a plan imports neither pandas nor scipy.
"""

from importlib import import_module
from typing import TYPE_CHECKING, Any

from sapkit.errors import DataError, NotEstimable

if TYPE_CHECKING:
    from sapkit.stats._cox import cox, proportional_hazards
    from sapkit.stats._descriptive import percentile, quartiles, sas_round
    from sapkit.stats._kaplan_meier import kaplan_meier, logrank, reverse_kaplan_meier

__all__ = [
    "DataError",
    "NotEstimable",
    "cox",
    "kaplan_meier",
    "logrank",
    "percentile",
    "proportional_hazards",
    "quartiles",
    "reverse_kaplan_meier",
    "sas_round",
]

_MODULES = {
    "_cox": ("cox", "proportional_hazards"),
    "_descriptive": ("percentile", "quartiles", "sas_round"),
    "_kaplan_meier": ("kaplan_meier", "logrank", "reverse_kaplan_meier"),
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
