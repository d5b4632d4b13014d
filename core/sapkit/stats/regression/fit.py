"""What every fitted model offers."""

from __future__ import annotations

from functools import cached_property
from typing import Any

import numpy as np
import pandas as pd
from scipy import special

from sapkit.errors import NotEstimable
from sapkit.stats.columns import Array, one_of
from sapkit.stats.inference import Test, check_alpha, critical, normal_p, null_value, two_sided
from sapkit.stats.regression.design_matrix import INTERCEPT, Design

COLLINEAR = "constant, or collinear with other terms"


class Fit:
    """A fitted model. `n` rows were used; `omitted` rows had a missing value.

    `references` gives each class variable's reference level. What cannot be estimated is NaN, with the reason in
    the frame's `note` column.
    """

    def __init__(
        self,
        design: Design,
        beta: Array,
        covariance: Array,
        minus2_loglik: float,
        alpha: float,
        *,
        infinite: Array | None = None,
        divergence: str = "",
    ) -> None:
        self.n, self.omitted, self.references = design.n, design.omitted, design.references
        self.minus2_loglik, self.alpha = float(minus2_loglik), check_alpha(alpha)
        self._design, self._beta, self._covariance = design, beta, covariance
        self._infinite = np.zeros(len(beta), dtype=bool) if infinite is None else infinite
        self._divergence = divergence

    @cached_property
    def coefficients(self) -> pd.DataFrame:
        """A row for each model column: `estimate, se, statistic, p, lower, upper, note`, and `df` for t tests."""
        design = self._design
        return self._estimates(design.as_given, pd.Index(design.names, name="term"), design.kept, COLLINEAR)

    @cached_property
    def confounded(self) -> list[str]:
        """The coefficients that also hold the effect of a column that was dropped as collinear. SAS marks them B."""
        design = self._design
        if design.kept.all():
            return []
        return np.array(design.names)[design.kept][(np.abs(design.aliases) > 1e-6).any(axis=1)].tolist()

    @cached_property
    def covariance(self) -> pd.DataFrame:
        """The covariance matrix of the coefficients that were estimated."""
        contrasts = self._design.as_given[np.ix_(self._design.kept, self._design.kept)]
        finite = ~self._diverges(contrasts)
        labels = np.array(self._design.names)[self._design.kept][finite]
        return pd.DataFrame(contrasts[finite] @ self._covariance @ contrasts[finite].T, labels, labels)

    @cached_property
    def type3(self) -> pd.DataFrame:
        """A type 3 test of each term: Wald's chi-square, or F where there is a `den_df` column."""
        rows: dict[str, dict[str, Any]] = {}
        for term in self._design.columns_of:
            if term == INTERCEPT:
                continue
            try:
                rows[term] = {**self._joint_test(self._finite(self._design.hypothesis(term)), term), "note": ""}
            except NotEstimable as reason:
                rows[term] = {"statistic": np.nan, "df": np.nan, "p": np.nan, "note": str(reason)}
        return pd.DataFrame(list(rows.values()), pd.Index(list(rows), name="term"))

    def __repr__(self) -> str:
        return f"{type(self).__name__}: {self.n} rows used, {self.omitted} omitted\n{self.coefficients}"

    def _df(self, contrasts: Array) -> Array | None:
        """The degrees of freedom of each contrast's t test; None for normal theory."""
        return None

    def _joint_test(self, contrasts: Array, term: str) -> dict[str, float]:
        statistic = self._wald(contrasts)
        return {"statistic": statistic, "df": len(contrasts), "p": float(special.chdtrc(len(contrasts), statistic))}

    def _f_test(self, statistic: float, df: int, den_df: float) -> dict[str, float]:
        return {"statistic": statistic, "df": df, "den_df": den_df, "p": float(special.fdtrc(df, den_df, statistic))}

    def _wald(self, contrasts: Array) -> float:
        value, variance = contrasts @ self._beta, contrasts @ self._covariance @ contrasts.T
        scale = np.sqrt(np.maximum(np.diag(variance), 0))
        if not scale.all() or np.linalg.eigvalsh(variance / np.outer(scale, scale))[0] < 1e-12:
            raise NotEstimable("the covariance of the estimates is singular")
        return float(value @ np.linalg.solve(variance, value))

    def _finite(self, contrasts: Array) -> Array:
        contrasts = contrasts[:, self._design.kept]
        if not len(contrasts):
            raise NotEstimable(COLLINEAR)
        if self._diverges(contrasts).any():
            raise NotEstimable(self._divergence)
        return contrasts / np.abs(contrasts).max(axis=1, keepdims=True)

    def _diverges(self, contrasts: Array) -> Array:
        sizes = np.abs(contrasts)
        return np.asarray((sizes[:, self._infinite] > 1e-9 * sizes.max(axis=1, keepdims=True)).any(axis=1))

    def _estimates(self, contrasts: Array, index: pd.Index, estimable: Array, reason: str) -> pd.DataFrame:
        contrasts = contrasts[:, self._design.kept]
        infinite = self._diverges(contrasts)
        known = estimable & ~infinite
        estimate = np.where(known, contrasts @ self._beta, np.nan)
        variance = ((contrasts @ self._covariance) * contrasts).sum(axis=1)
        se = np.sqrt(np.where(known & (variance > 0), variance, np.nan))
        df = self._df(np.where(known[:, None], contrasts, np.nan))
        margin, p = critical(self.alpha, df) * se, two_sided(estimate / se, df)
        note = np.select(
            [~estimable, infinite, np.isnan(p)], [reason, self._divergence, "too few data for a standard error"], ""
        )
        return pd.DataFrame(
            {
                "estimate": estimate,
                "se": se,
                **({} if df is None else {"df": df}),
                "statistic": estimate / se,
                "p": p,
                "lower": estimate - margin,
                "upper": estimate + margin,
                "note": note,
            },
            index,
            copy=False,
        )


class RatioFit(Fit):
    """A model on a log scale, whose coefficients are log hazard, odds or rate ratios."""

    @cached_property
    def ratios(self) -> pd.DataFrame:
        """The exponentiated coefficients: `estimate, lower, upper, p, note`."""
        terms, rows = self.coefficients, self.coefficients.index != INTERCEPT
        with np.errstate(over="ignore"):  # a very wide interval ends at infinity
            scaled = {name: np.exp(terms[name].to_numpy()[rows]) for name in ("estimate", "lower", "upper")}
        return pd.DataFrame(scaled | {name: terms[name].array[rows] for name in ("p", "note")}, terms.index[rows])

    def test_ratio(self, term: str, *, better: str, margin: float | None = None) -> Test:
        """The one-sided Wald test that a ratio is "higher" or "lower" than 1, or than a non-inferiority `margin`."""
        null, row = (
            null_value(margin, better, of_ratio=True),
            self.coefficients.loc[one_of("term", term, self.ratios.index)],
        )
        if row["note"]:
            raise NotEstimable(row["note"])
        z = float((row["estimate"] - np.log(null)) / row["se"])
        return Test(z, np.nan, normal_p(z, better), self.alpha / 2, self.omitted)
