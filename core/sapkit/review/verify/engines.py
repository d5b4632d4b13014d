"""Gives each result to its second engine."""

from __future__ import annotations

import math
import warnings
from functools import lru_cache

import numpy as np
import pandas as pd

from sapkit.exhibit.evidence import Calculation, Counted, Estimate, Evidence, Percent
from sapkit.review.verify import curves, models, samples
from sapkit.review.verify.second import MADE_IT, Engine, NotChecked, Second

TESTS_OF_VALUES = ("wilcoxon", "kruskal_wallis", "t_test", "anova")
_ENGINES: dict[str, type[samples.OnRows]] = {
    "summary": samples.Summary,
    "proportion": samples.Proportion,
    "standardized_difference": samples.StandardizedDifference,
    "fisher": samples.Fisher,
    "chi_square": samples.ChiSquare,
    "cmh": samples.MantelHaenszel,
    **dict.fromkeys(TESTS_OF_VALUES, samples.OfValues),
    "kaplan_meier": curves.KaplanMeier,
    "logrank": curves.LogRank,
    "cumulative_incidence": curves.CumulativeIncidence,
    "weighted_logrank": curves.WeightedLogRank,
    **dict.fromkeys(("restricted_mean", "restricted_mean_difference", "landmark_difference"), curves.Difference),
    **dict.fromkeys(("risk_difference", "relative_risk"), samples.TwoProportions),
    "event_rate": samples.EventRate,
    "cox": models.Cox,
    "linear": models.Linear,
    "logistic": models.Logistic,
    "poisson": models.Poisson,
    "gee": models.Gee,
    "random_slopes": models.RandomSlopes,
}
_LACKING = {
    "mmrm": "no library has an MMRM with Kenward-Roger errors",
    "gray": "no library has Gray's test",
    "fine_gray": "no library has the Fine-Gray model",
    "max_combo": "no library has the max-combo test",
    "proportional_hazards": "lifelines has another test of proportional hazards",
    "andersen_gill": "no library has SAS's sandwich errors for recurrent events",
    "negative_binomial": MADE_IT.format("statsmodels"),
    "multiple_imputation": "another program would draw other values",
    "own": "it is computed by the plugin's own function",
}


def rows_of(calculation: Calculation) -> pd.DataFrame:
    return pd.DataFrame(calculation.complete_rows())


@lru_cache(maxsize=64)
def _engine(calculation: Calculation) -> Engine:
    if calculation.method not in _ENGINES:
        raise NotChecked(_LACKING.get(calculation.method, f"there is no second engine for {calculation.method}"))
    return _ENGINES[calculation.method](rows_of(calculation), {**calculation.options, "test": calculation.method})  # type: ignore[return-value]


@lru_cache(maxsize=4096)
def _size(counted: Counted) -> int:
    return int(pd.Series(counted.subjects).count())


def second_of(evidence: Evidence) -> Second:
    if isinstance(evidence, Counted):
        return Second(_size(evidence), "pandas")
    if isinstance(evidence, Percent):
        return Second(
            100 * _size(evidence.part) / _size(evidence.whole) if _size(evidence.whole) else math.nan, "pandas"
        )
    # The libraries warn of what the engines test for themselves, such as a fit that does not converge.
    with warnings.catch_warnings(action="ignore"), np.errstate(all="ignore"):
        try:
            return _estimate(evidence).times(evidence.scale)
        except (ArithmeticError, ValueError, LookupError) as error:
            raise NotChecked(f"the library failed on these rows ({type(error).__name__}: {error})") from error


def _estimate(it: Estimate) -> Second:
    if not isinstance(it.at, Calculation):
        return _engine(it.calculation).answer(it.what, it.at, it.part)
    # The change in the arm's effect, or in its standard error, from the model `at` to this one.
    (new, new_se), (old, old_se) = (
        [_engine(model).answer("effect", "arm", part) for part in ("estimate", "se")]
        for model in (it.calculation, it.at)
    )
    is_marginal = new.is_marginal or old.is_marginal
    if it.what == "shift":
        shift = (new.value - old.value) / old_se.value
        leeway = (new.leeway + old.leeway + abs(shift) * old_se.leeway) / old_se.value
        return Second(shift, new.engine, leeway, is_marginal)
    ratio = new_se.value / old_se.value
    leeway = 100 * ((new_se.leeway + ratio * old_se.leeway) / old_se.value + 1e-9)
    return Second(100 * (ratio - 1), new.engine, leeway, is_marginal)
