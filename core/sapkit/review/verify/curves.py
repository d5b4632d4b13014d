"""Kaplan-Meier curves, the log-rank test and cumulative incidence."""

from __future__ import annotations

import math
from functools import cached_property
from typing import Any

import numpy as np
import pandas as pd
from lifelines import KaplanMeierFitter
from lifelines.statistics import multivariate_logrank_test
from scipy import stats
from statsmodels.duration.survfunc import CumIncidenceRight, SurvfuncRight, survdiff

from sapkit.review.verify.samples import OnRows
from sapkit.review.verify.second import NotChecked, Second

_OTHER_SIDE = {"estimate": "estimate", "lower": "upper", "upper": "lower"}


class KaplanMeier(OnRows):
    """The library gives the curve and its limits. Medians and rates are read off them by SAS's rules."""

    @property
    def _engine(self) -> str:
        return "lifelines" if self.options["limits"] == "loglog" else "statsmodels"

    @cached_property
    def _curve(self) -> pd.DataFrame:
        """At each time of an event."""
        days, event, alpha = self.rows["days"], self.rows["event"], self.options["alpha"]
        if self._engine == "lifelines":
            fit = KaplanMeierFitter(alpha=alpha).fit(days, event)
            curve = pd.concat([fit.survival_function_, fit.confidence_interval_], axis=1).set_axis(
                list(_OTHER_SIDE), axis=1
            )
            curve = curve.loc[np.unique(days[event == 1])]
        else:
            fit = SurvfuncRight(days, event)
            margin = stats.norm.isf(alpha / 2) * fit.surv_prob_se
            limits = {"lower": np.maximum(fit.surv_prob - margin, 0), "upper": np.minimum(fit.surv_prob + margin, 1)}
            curve = pd.DataFrame({"estimate": fit.surv_prob, **limits}, fit.surv_times)
        curve.loc[curve["estimate"] < 1e-12] = [0, math.nan, math.nan]
        return curve

    def answer(self, what: str, at: Any, part: str) -> Second:
        if self.rows.empty:
            return Second(math.nan, self._engine)
        if what == "median":
            return Second(self._median() if part == "estimate" else self._limit_of_median(part), self._engine)
        if what == "event rate":
            return Second(1 - self._rate(at, _OTHER_SIDE[part]), self._engine, 1e-12)
        return Second(self._rate(at, part), self._engine)

    def _rate(self, day: float, part: str) -> float:
        if day > self.rows["days"].max() and not (self._curve["estimate"] == 0).any():
            return math.nan
        so_far = self._curve[part][self._curve.index <= day]
        return so_far.iloc[-1] if len(so_far) else 1

    def _median(self) -> float:
        """Where the curve rests on a half, it is the middle of that step."""
        times, survival = self._curve.index, self._curve["estimate"]
        below, reached = times[survival < 0.5 - 1e-11], times[survival < 0.5 + 1e-11]
        return (reached[0] + below[0]) / 2 if len(below) else math.nan

    def _limit_of_median(self, part: str) -> float:
        """Brookmeyer and Crowley: the times at which the curve's limits hold a half."""
        curve = self._curve
        inside = np.flatnonzero((curve["lower"] <= 0.5) & (curve["upper"] >= 0.5))
        if not len(inside) or (part == "upper" and inside[-1] + 1 == len(curve)):
            return math.nan
        if part == "lower":
            return np.fmin(curve.index[inside[0]], self._median())
        day = curve.index[inside[-1] + 1]
        is_lone_last = curve["estimate"][day] == 0 and self.rows["event"][self.rows["days"] == day].sum() == 1
        return math.nan if is_lone_last else day


def stratum_of(rows: pd.DataFrame, strata: list[str]) -> pd.Series:
    return rows.groupby(strata).ngroup() if strata else pd.Series(0, rows.index)


class LogRank(OnRows):
    @cached_property
    def _test(self) -> tuple[float, float, str]:
        rows, strata = self.rows, self.options["strata"]
        engine, df = "statsmodels" if strata else "lifelines", rows["group"].nunique() - 1
        # Only an event at which another group is still at risk, and not all die, says anything.
        rows = rows.assign(stratum=stratum_of(rows, strata))
        last = (
            rows.groupby(["stratum", "group"])["days"]
            .max()
            .groupby("stratum")
            .apply(lambda it: it.nlargest(2).min() if len(it) > 1 else -1)
        )
        telling = rows[(rows["event"] == 1) & (rows["days"] <= rows["stratum"].map(last))] if len(rows) else rows
        if telling.empty:
            return math.nan, math.nan, engine
        if strata:
            rows = rows[rows["stratum"].isin(telling["stratum"])]
            if rows["group"].nunique() <= df:
                raise NotChecked("a group is never compared, and statsmodels does not drop it")
            statistic = survdiff(
                *(rows[it].to_numpy() for it in ("days", "event", "group")), strata=rows["stratum"].to_numpy()
            )[0]
        else:
            statistic = multivariate_logrank_test(rows["days"], rows["group"], rows["event"]).test_statistic
        return statistic, stats.chi2.sf(statistic, df), engine

    def answer(self, what: str, at: Any, part: str) -> Second:
        statistic, p, engine = self._test
        return Second(p, engine) if part == "p" else Second(statistic, engine, 1e-12)


class CumulativeIncidence(OnRows):
    def answer(self, what: str, at: Any, part: str) -> Second:
        if part != "estimate":
            raise NotChecked("statsmodels has another variance than Aalen's")
        days, cause = self.rows["days"], self.rows["event"]
        if not len(days) or (at > days.max() and (cause[days == days.max()] == 0).any()):
            return Second(math.nan, "statsmodels")
        if not (cause[days <= at] == 1).any():
            return Second(0, "statsmodels")
        fit = CumIncidenceRight(days.to_numpy(), cause.to_numpy(int))
        return Second(fit.cinc[0][fit.times <= at][-1], "statsmodels")
