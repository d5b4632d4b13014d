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
from statsmodels.regression.linear_model import OLS
from statsmodels.stats.contingency_tables import StratifiedTable, Table
from statsmodels.stats.proportion import proportion_confint
from statsmodels.stats.weightstats import DescrStatsW

from sapkit.review.verify.second import MADE_IT, NotChecked, Second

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
    """The first engine is scipy. This counts the tables in whole numbers."""

    def answer(self, what: str, at: Any, part: str) -> Second:
        table = pd.crosstab(self.rows["group"], self.rows["level"])
        if min(table.shape) < 2:
            return Second(math.nan, "pandas")
        if table.shape != (2, 2):
            raise NotChecked("no library has Fisher's exact test beyond 2 by 2 tables")
        (a, b), (c, d) = table.to_numpy().tolist()
        ways = pd.Series([math.comb(a + b, it) * math.comb(c + d, a + c - it) for it in range(a + c + 1)], dtype=object)
        return Second(ways[ways <= ways[a]].sum() / ways.sum(), "pandas")


class ChiSquare(OnRows):
    def answer(self, what: str, at: Any, part: str) -> Second:
        table = pd.crosstab(self.rows["group"], self.rows["level"])
        if min(table.shape) < 2:
            return Second(math.nan, "statsmodels")
        found = Table(table.to_numpy(), shift_zeros=False).test_nominal_association()
        return Second(stats.chi2.sf(found.statistic, found.df), "statsmodels")


class OfValues(OnRows):
    """The option `test` names it. The first engine is scipy, and each of its tests is also one of a linear model."""

    def answer(self, what: str, at: Any, part: str) -> Second:
        test, y, group = self.options["test"], self.rows["y"], self.rows["group"]
        is_of_ranks = test in ("wilcoxon", "kruskal_wallis")
        y = tied(y).rank() if is_of_ranks else y
        if group.nunique() < 2 or (y.nunique() if is_of_ranks else y.groupby(group).nunique().max()) < 2:
            return Second(math.nan, "statsmodels")
        if test == "wilcoxon":
            first, n = y[group == group.iloc[0]], len(y)
            excess = max(abs(first.sum() - len(first) * y.mean()) - 0.5, 0)
            return Second(2 * stats.norm.sf(excess / math.sqrt(y.var() * len(first) * (n - len(first)) / n)), "pandas")
        fit = OLS(y - y.mean(), pd.get_dummies(group, dtype=float), hasconst=True).fit()
        explained = (fit.fittedvalues**2).sum()
        if is_of_ranks:
            return Second(stats.chi2.sf(explained / y.var(), fit.df_model), "statsmodels")
        return Second(stats.f.sf(explained / fit.df_model / fit.scale, fit.df_model, fit.df_resid), "statsmodels")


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
        if part != "estimate":
            raise NotChecked(MADE_IT.format("statsmodels"))
        (a, b), (c, d) = (map(pd.Series, row) for row in tables.table)
        return Second((a * d / (a + b + c + d)).sum() / (b * c / (a + b + c + d)).sum(), "pandas")


class TwoProportions(OnRows):
    """A difference or a ratio, with Mantel-Haenszel weights. The arm is 0, and the control 1."""

    def answer(self, what: str, at: Any, part: str) -> Second:
        if part != "estimate":
            raise NotChecked("no second library has the limits and tests of two proportions")
        strata = [self.rows[it] for it in self.options["strata"]] or [pd.Series(0, self.rows.index, name="all")]
        cells = self.rows.groupby([*strata, "arm"])["y"].agg(["mean", "size"]).unstack().dropna()
        if cells.empty or cells.shape[1] < 4:
            return Second(math.nan, "pandas")
        weights = cells["size"].prod(axis=1) / cells["size"].sum(axis=1)
        arm, control = cells["mean"].mul(weights / weights.sum(), axis=0).sum()
        if what == "risk_difference":
            return Second(arm - control, "pandas", 1e-12)
        return Second(arm / control if arm and control else math.nan, "pandas")


class EventRate(OnRows):
    def answer(self, what: str, at: Any, part: str) -> Second:
        events, years = self.rows["events"].sum(), self.rows["years"].sum()
        if part in ("events", "years"):
            return Second(self.rows[part].sum() if len(self.rows) else math.nan, "pandas")
        tail = self.options["alpha"] / 2
        limits = {
            "lower": stats.chi2.ppf(tail, 2 * events) if events else 0,
            "upper": stats.chi2.isf(tail, 2 * events + 2),
        }
        return Second(self.options["per"] * limits.get(part, 2 * events) / 2 / years if years else math.nan, "scipy")
