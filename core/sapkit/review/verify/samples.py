"""Summaries, proportions, and tests that compare groups."""

from __future__ import annotations

import math
from collections.abc import Mapping
from dataclasses import dataclass
from functools import cached_property
from typing import Any

import numpy as np
import pandas as pd
from scipy import stats
from statsmodels.stats.contingency_tables import StratifiedTable
from statsmodels.stats.proportion import proportion_confint
from statsmodels.stats.weightstats import DescrStatsW

from sapkit.review.verify.second import NotChecked, Second

_POINTS = {"q1": 0.25, "median": 0.5, "q3": 0.75}


@dataclass
class OnRows:
    rows: pd.DataFrame
    options: Mapping[str, Any]


class Summary(OnRows):
    def answer(self, what: str, at: Any, part: str) -> Second:
        y = self.rows["y"]
        # A mean near 0 is a difference of large numbers, and has their rounding error.
        leeway = 1e-12 * y.abs().max() if len(y) else 0
        if what in _POINTS:  # statsmodels follows SAS's definition 5
            value = DescrStatsW(y).quantile(_POINTS[what], return_pandas=False)[0] if len(y) else math.nan
            return Second(value, "statsmodels", leeway)
        if what == "mean and limits":
            if len(y) < 2:
                return Second(math.nan, "statsmodels")
            sample = DescrStatsW(y)
            values = dict(zip(("lower", "upper"), sample.tconfint_mean(self.options["alpha"]), strict=True))
            return Second(values.get(part, sample.mean), "statsmodels", leeway)
        return Second(float(getattr(y, {"sd": "std", "se": "sem"}.get(what, what))()), "pandas", leeway)


class Proportion(OnRows):
    def answer(self, what: str, at: Any, part: str) -> Second:
        y = self.rows["y"]
        limits = proportion_confint(y.sum(), len(y), self.options["alpha"], "beta") if len(y) else (math.nan,) * 2
        return Second(limits[part == "upper"], "statsmodels")


class Fisher(OnRows):
    def answer(self, what: str, at: Any, part: str) -> Second:
        table = pd.crosstab(self.rows["group"], self.rows["level"])
        if min(table.shape) < 2:
            return Second(math.nan, "scipy")
        if table.shape != (2, 2):
            raise NotChecked("scipy has Fisher's exact test only for 2 by 2 tables")
        return Second(stats.fisher_exact(table).pvalue, "scipy")


class ChiSquare(OnRows):
    def answer(self, what: str, at: Any, part: str) -> Second:
        table = pd.crosstab(self.rows["group"], self.rows["level"])
        return Second(
            stats.chi2_contingency(table, correction=False).pvalue if min(table.shape) > 1 else math.nan, "scipy"
        )


class OfValues(OnRows):
    """The option `test` names it."""

    def answer(self, what: str, at: Any, part: str) -> Second:
        test, y = self.options["test"], self.rows["y"]
        is_of_ranks = test in ("wilcoxon", "kruskal_wallis")
        samples = [own.to_numpy() for _, own in (tied(y) if is_of_ranks else y).groupby(self.rows["group"])]
        if len(samples) < 2 or all(np.ptp(it) == 0 for it in ([np.concatenate(samples)] if is_of_ranks else samples)):
            return Second(math.nan, "scipy")
        if test == "wilcoxon":
            return Second(stats.mannwhitneyu(*samples, method="asymptotic").pvalue, "scipy")
        function = {"kruskal_wallis": stats.kruskal, "t_test": stats.ttest_ind, "anova": stats.f_oneway}[test]
        return Second(function(*samples).pvalue, "scipy")


def tied(values: pd.Series) -> pd.Series:
    """Scores that are equal on paper must tie, though their last binary digits differ."""
    ordered = values.sort_values()
    is_new = ~(ordered.diff() <= 1e-12 * np.maximum(ordered.abs(), ordered.drop_duplicates().abs().median()))
    return ordered.where(is_new).ffill().reindex(values.index)


class StandardizedDifference(OnRows):
    def answer(self, what: str, at: Any, part: str) -> Second:
        if self.rows["y"].dtype.kind != "f":
            raise NotChecked("no library has the standardized difference of a category")
        arms = self.rows.groupby("arm")["y"].agg(["mean", "var"]).reindex([1, 0])
        return Second((arms["mean"][1] - arms["mean"][0]) / np.sqrt(arms["var"].mean(skipna=False)), "pandas", 1e-12)


class MantelHaenszel(OnRows):
    @cached_property
    def _tables(self) -> StratifiedTable | None:
        (term,), strata = self.options["terms"], self.options["strata"]
        parts = [own for _, own in self.rows.groupby(strata)] if strata else [self.rows]
        tables = [
            pd.crosstab(it[term], it["event"]).reindex(index=[1, 0], columns=[1, 0], fill_value=0)
            for it in parts
            if len(it) > 1
        ]
        return StratifiedTable([it.to_numpy() for it in tables]) if tables else None

    def answer(self, what: str, at: Any, part: str) -> Second:
        tables = self._tables
        if tables is None or (what == "ratio" and not 0 < tables.oddsratio_pooled < math.inf):
            return Second(math.nan, "statsmodels")
        if what == "test":  # statsmodels takes the tail as 1 - the distribution function, which loses digits
            return Second(stats.chi2.sf(tables.test_null_odds(correction=False).statistic, 1), "statsmodels")
        limits = dict(zip(("lower", "upper"), tables.oddsratio_pooled_confint(self.options["alpha"]), strict=True))
        return Second(limits.get(part, tables.oddsratio_pooled), "statsmodels")
