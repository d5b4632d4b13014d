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
from statsmodels.duration.hazard_regression import PHReg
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
        engine = "statsmodels" if strata else "lifelines"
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
        # As in SAS and R, a group that is never at risk at such an event has no degree of freedom.
        rows = rows[rows["days"] >= rows["stratum"].map(telling.groupby("stratum")["days"].min())]
        df = rows["group"].nunique() - 1
        if strata:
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


class WeightedLogRank(OnRows):
    def answer(self, what: str, at: Any, part: str) -> Second:
        rows, weights, better = self.rows, self.options["weights"], self.options.get("better")
        names = {"logrank": None, "wilcoxon": "wilcoxon", "tarone": "tarone-ware", "peto": "peto"}
        if weights == "modified-peto" or (self.options["strata"] and weights != "logrank"):
            raise NotChecked("lifelines has no modified Peto weights, and no strata in a weighted test")
        statistic, _, engine = LogRank(rows, self.options)._test
        if weights != "logrank" and not math.isnan(statistic):
            options = {"weightings": "fleming-harrington", "p": weights[0], "q": weights[1]}
            options = {"weightings": names[weights]} if isinstance(weights, str) else options
            statistic = multivariate_logrank_test(rows["days"], rows["group"], rows["event"], **options).test_statistic
        if part == "p" and not better:
            return Second(stats.chi2.sf(statistic, 1), engine)
        if weights != "logrank" or math.isnan(statistic):
            raise NotChecked("lifelines gives a weighted test's chi-square, but not its sign")
        # The score of a Cox model at 0 is the second group's events less those expected.
        stratum = stratum_of(rows, self.options["strata"]).to_numpy()
        model = PHReg(
            rows["days"].to_numpy(),
            rows[["group"]].to_numpy(),
            rows["event"].to_numpy(),
            strata=stratum,
            hasconst=False,
        )
        z = -np.sign(model.score(np.zeros(1))[0]) * math.sqrt(statistic)
        return (
            Second(z, engine, 1e-7) if part == "z" else Second(stats.norm.cdf(z if better == "lower" else -z), engine)
        )


class Difference(OnRows):
    """Of restricted means or of rates; or one restricted mean. The arm is 0, and the control 1."""

    def answer(self, what: str, at: Any, part: str) -> Second:
        samples = [self.rows] if what == "restricted_mean" else [self.rows[self.rows["arm"] == it] for it in (0, 1)]
        time, is_of_rates = self.options["time"], what == "landmark_difference"
        if not is_of_rates and part != "estimate":
            raise NotChecked("lifelines has no standard error of a restricted mean")
        engine = "statsmodels" if is_of_rates else "lifelines"
        if any(
            it.empty or (time > it["time"].max() and not it["event"][it["time"] == it["time"].max()].all())
            for it in samples
        ):
            return Second(math.nan, engine)
        if not is_of_rates:
            first, *others = (self._area(it) for it in samples)
            return Second(first - sum(others), engine, 1e-12 * time)
        (first, first_se), (last, last_se) = map(self._rate, samples)
        gap, se = first - last, math.hypot(first_se, last_se) or math.nan
        if part == "p":
            better, margin = self.options["better"], self.options["margin"] or 0
            z = {None: abs(gap), "higher": gap + margin, "lower": margin - gap}[better] / se
            return Second(stats.norm.sf(z) * (1 if better else 2), engine)
        reach = {"estimate": 0, "lower": -se, "upper": se}[part] * stats.norm.isf(self.options["alpha"] / 2)
        return Second(np.clip(gap + reach, -1, 1), engine, 1e-12)

    def _area(self, rows: pd.DataFrame) -> float:
        curve = KaplanMeierFitter().fit(rows["time"], rows["event"]).survival_function_.iloc[:, 0]
        return float(curve @ np.diff(np.minimum([*curve.index, math.inf], self.options["time"])))

    def _rate(self, rows: pd.DataFrame) -> tuple[float, float]:
        fit = SurvfuncRight(rows["time"], rows["event"])
        so_far = np.flatnonzero(fit.surv_times <= self.options["time"])
        return (fit.surv_prob[so_far[-1]], np.nan_to_num(fit.surv_prob_se[so_far[-1]])) if len(so_far) else (1, 0)
