"""Proportional hazards regression, as in PROC PHREG."""

from __future__ import annotations

from dataclasses import dataclass, replace
from functools import cached_property

import numpy as np
import pandas as pd

from sapkit.errors import DataError, NotEstimable
from sapkit.stats.columns import Array, Names, crossed, follow_up, numbers, one_of, require
from sapkit.stats.inference import chi_square_test, sandwich
from sapkit.stats.newton import SAS_GCONV, Derivatives, Maximum, maximize
from sapkit.stats.regression.design_matrix import Design, independent
from sapkit.stats.regression.fit import COLLINEAR, RatioFit
from sapkit.stats.survival.intervals import IntervalLikelihood
from sapkit.stats.survival.partial_likelihood import TIES, PartialLikelihood
from sapkit.stats.survival.risk_sets import just_before, risk_sets

MONOTONE = "monotone likelihood: a group has no events to compare, so the ratio is 0 or infinite"


class CoxFit(RatioFit):
    """A Cox model; `ratios` are hazard ratios, and `events` counts the events used."""

    def __init__(self, design: Design, scale: Array, maximum: Maximum, null: Derivatives, events: int, alpha: float):
        covariance = maximum.covariance / np.outer(scale, scale)
        super().__init__(
            design,
            maximum.beta / scale,
            covariance,
            -2 * maximum.loglik,
            alpha,
            infinite=maximum.infinite,
            divergence=MONOTONE,
        )
        self.events, self.minus2_loglik_null, self._null = events, -2 * null[0], null

    @cached_property
    def global_tests(self) -> pd.DataFrame:
        """The likelihood ratio, score and Wald tests that all coefficients are 0."""
        _, score, information = self._null
        statistics: dict[str, float] = {
            "likelihood ratio": self.minus2_loglik_null - self.minus2_loglik,
            "score": float(score @ np.linalg.solve(information, score)),
            "wald": np.nan if self._infinite.any() else self._wald(np.eye(len(score))),
        }
        return _chi_squares({name: (statistic, len(score)) for name, statistic in statistics.items()})


@dataclass(frozen=True)
class _Model:
    design: Design
    likelihood: PartialLikelihood
    times: Array
    events: Array
    x: Array  # the kept columns, centred, divided by `scale`, and in the likelihood's order
    scale: Array
    null: Derivatives
    maximum: Maximum


def standardized(design: Design) -> tuple[Array, Array]:
    """The columns centred and scaled to a range of 1, which keeps exp() in range, and the scales."""
    scale = np.ptp(design.x, axis=0)
    centred = np.where(scale > 0, design.x - design.x.mean(axis=0), 0)
    scale = np.where(scale > 0, scale, 1)
    return centred / scale, scale


def informative(design: Design, null: Derivatives, events: int) -> tuple[Array, Derivatives]:
    """Keeps the columns that vary within risk sets independently of earlier ones."""
    loglik, gradient, information = null
    design.kept = kept = independent(information, np.full(len(gradient), events))
    if not kept.any():
        if (np.ptp(design.x, axis=0) == 0).all():
            raise NotEstimable(f"only one group: {', '.join(design.columns_of)} does not vary")
        raise NotEstimable(f"{', '.join(design.columns_of)} is {COLLINEAR}, among those at risk at the events")
    design.aliases = np.linalg.solve(information[np.ix_(kept, kept)], information[np.ix_(kept, ~kept)])
    return kept, (loglik, gradient[kept], information[np.ix_(kept, kept)])


def _fit(data: pd.DataFrame, time: str, event: str, formula: str, strata: Names, ties: str, gconv: float) -> _Model:
    times, events = follow_up(data, time, event)
    stratum = crossed(data, strata)
    design = Design(data, formula, survival=True, usable=stratum >= 0)
    times, events = times[design.rows], events[design.rows]
    if not events.any():
        raise NotEstimable("no events")
    likelihood = PartialLikelihood(times, events, stratum[design.rows])
    x, scale = standardized(design)
    x = x[likelihood.order]
    kept, null = informative(design, likelihood(x, np.zeros(len(scale)), ties), events.sum())
    x = np.ascontiguousarray(x[:, kept])
    maximum = maximize(lambda beta: likelihood(x, beta, ties), np.zeros(kept.sum()), null, MONOTONE, gconv)
    return _Model(design, likelihood, times, events, x, scale[kept], null, maximum)


def cox(
    data: pd.DataFrame,
    time: str,
    event: str,
    formula: str,
    strata: Names = (),
    ties: str = "breslow",
    alpha: float = 0.05,
    *,
    gconv: float = SAS_GCONV,
    start: str | None = None,
    cluster: str | None = None,
) -> CoxFit:
    """Cox's (1972) model. `ties` is "breslow", "efron", "exact" or "discrete", each in SAS's sense.

    `gconv` is SAS's stopping criterion. The default gives SAS's digits; 1e-16 iterates to the optimum, as R does.

    For recurrent events or covariates that change, a row is at risk after its `start` and up to its `time`. `cluster`
    names the subject, and gives the sandwich errors of COVS(AGGREGATE). These two take Breslow's or Efron's ties.
    """
    if start is not None or cluster is not None:
        one_of("With start or cluster, ties", ties, ("breslow", "efron"))
        return _over_intervals(data, time, event, formula, strata, ties, alpha, gconv, start, cluster)
    model = _fit(data, time, event, formula, strata, one_of("ties", ties, TIES), gconv)
    return CoxFit(model.design, model.scale, model.maximum, model.null, int(model.events.sum()), alpha)


def _over_intervals(
    data: pd.DataFrame,
    time: str,
    event: str,
    formula: str,
    strata: Names,
    ties: str,
    alpha: float,
    gconv: float,
    start: str | None,
    cluster: str | None,
) -> CoxFit:
    stops, events = follow_up(data, time, event)
    starts = np.full(len(stops), -1.0) if start is None else numbers(data, start)
    require(start or "", starts, starts < stops, f"before {time!r}")
    stratum, subject = crossed(data, strata), np.arange(len(data)) if cluster is None else crossed(data, cluster)
    design = Design(data, formula, survival=True, usable=(stratum >= 0) & (subject >= 0))
    starts, stops, events, stratum, subject = (it[design.rows] for it in (starts, stops, events, stratum, subject))
    if not events.any():
        raise NotEstimable("no events")
    likelihood, (x, scale) = IntervalLikelihood(starts, stops, events, stratum, ties), standardized(design)
    kept, null = informative(design, likelihood(x, np.zeros(len(scale))), events.sum())
    x = x[:, kept]
    best = maximize(lambda beta: likelihood(x, beta), np.zeros(kept.sum()), null, MONOTONE, gconv)
    if cluster is not None:
        residuals = pd.DataFrame(likelihood.score_residuals(x, best.beta)).groupby(subject).sum().to_numpy()
        best = replace(best, covariance=sandwich(residuals @ best.covariance, best))
    return CoxFit(design, scale[kept], best, null, int(events.sum()), alpha)


def proportional_hazards(
    data: pd.DataFrame,
    time: str,
    event: str,
    formula: str,
    strata: Names = (),
    ties: str = "breslow",
    *,
    transform: str = "rank",
) -> pd.DataFrame:
    """Score tests that each term's effect, and all together ("GLOBAL"), are constant over transformed time.

    Grambsch and Therneau (1994). `transform` is "rank", "km", "identity" or "log".
    """
    model = _fit(data, time, event, formula, strata, one_of("ties", ties, ("breslow", "efron")), 1e-16)
    if model.maximum.infinite.any():
        raise NotEstimable(MONOTONE)
    likelihood, beta = model.likelihood, model.maximum.beta
    clock = _transformed(model.times, model.events, transform)[likelihood.order][likelihood.event_rows]
    if np.ptp(clock) == 0:
        raise NotEstimable("all events are at one time")
    clock = (clock - clock.mean()) / clock.std()
    _, score, cross = likelihood(model.x, beta, ties, clock)
    variance = likelihood(model.x, beta, ties, clock**2)[2] - cross @ model.maximum.covariance @ cross
    if not independent(variance, np.full(len(score), model.events.sum())).all():
        raise NotEstimable("too few events to see a change over time")

    def statistic(columns: Array) -> tuple[float, int]:
        chosen = np.isin(np.flatnonzero(model.design.kept), columns)
        if not chosen.any():
            return np.nan, 0
        basis = np.linalg.qr(model.design.from_given[:, chosen] * model.scale[:, None])[0]
        return float(score @ basis @ np.linalg.solve(basis.T @ variance @ basis, score @ basis)), chosen.sum()

    terms = {**model.design.columns_of, "GLOBAL": np.arange(len(model.design.names))}
    return _chi_squares({term: statistic(columns) for term, columns in terms.items()})


def _transformed(times: Array, events: Array, transform: str) -> Array:
    match one_of("transform", transform, ("rank", "km", "identity", "log")):
        case "rank":
            return pd.Series(times).rank().to_numpy()
        case "km":
            sets = risk_sets(times, events)
            return 1 - just_before(sets.survival, 1)[np.searchsorted(sets.times, times)]
        case "log":
            if (times[events == 1] == 0).any():
                raise DataError("The log transform needs event times above 0.")
            return np.log(np.where(events == 1, times, 1))
    return times


def _chi_squares(statistics: dict[str, tuple[float, int]]) -> pd.DataFrame:
    rows = [(statistic, df, chi_square_test(statistic, df).p) for statistic, df in statistics.values()]
    return pd.DataFrame(rows, list(statistics), ["statistic", "df", "p"])
