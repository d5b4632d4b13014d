"""Cox models, regressions, GEE and random slopes, by statsmodels."""

from __future__ import annotations

import math
from dataclasses import dataclass
from functools import cached_property
from typing import Any

import numpy as np
from scipy import linalg, special, stats
from statsmodels.discrete.conditional_models import ConditionalLogit
from statsmodels.discrete.discrete_model import Logit
from statsmodels.duration.hazard_regression import PHReg
from statsmodels.genmod import cov_struct, families
from statsmodels.genmod.generalized_estimating_equations import GEE
from statsmodels.genmod.generalized_linear_model import GLM
from statsmodels.regression.mixed_linear_model import MixedLM, MixedLMParams

from sapkit.evaluate.values import Array
from sapkit.review.verify.curves import stratum_of
from sapkit.review.verify.design import Design
from sapkit.review.verify.samples import OnRows
from sapkit.review.verify.second import NotChecked, Second

_ENGINE = "statsmodels"
# A coefficient with no finite estimate gains about 1 at each of Newton's steps, however many were taken.
_STEPS, _RUNAWAY_STEP, _RUNAWAY_SE = 60, 0.05, 500
_NONE = Second(math.nan, _ENGINE)


@dataclass(frozen=True)
class Fit:
    """`slack` is how far, in standard errors, the first engine may lie from it. `next_step` is Newton's from here."""

    beta: Array
    covariance: Array
    slack: float = 0
    df: float = math.inf
    next_step: Array | None = None


class Model(OnRows):
    has_intercept = True
    is_on_log_scale = True

    @cached_property
    def design(self) -> Design:
        return Design(self.rows, self.options, intercept=self.has_intercept)

    @property
    def x(self) -> Array:
        return self.design.x[:, self.design.kept]

    @property
    def offset(self) -> Array | None:
        return self.rows["offset"].to_numpy() if "offset" in self.rows else None

    @cached_property
    def is_empty(self) -> bool:
        """Whether the data plainly hold no estimate."""
        return self.rows["y"].nunique() < 2 or self.rows["arm"].nunique() < 2

    @cached_property
    def fit(self) -> Fit:
        return self._fit()

    def _fit(self) -> Fit:
        raise NotImplementedError

    def answer(self, what: str, at: Any, part: str) -> Second:
        if self.is_empty:
            return _NONE
        found = self._answer(what, at, part)
        if math.isnan(found.value):
            return found
        return found._replace(is_marginal=not self.design.kept.all() or self._runs_away(np.eye(self.x.shape[1])))

    def _answer(self, what: str, at: Any, part: str) -> Second:
        if what == "test":
            places = self.design.columns_of(at)
            return self._wald(np.eye(self.x.shape[1])[places]) if len(places) else _NONE
        weights = self.design.contrast(what, at[0] if what == "one-sided" else at)
        if weights is None:
            return _NONE
        if what == "one-sided":
            return self._one_sided(weights, *at[1:])
        if part == "p":
            return self._wald(weights[None])
        estimate, se = weights @ self.fit.beta, math.sqrt(abs(weights @ self.fit.covariance @ weights))
        if self._runs_away(weights[None]):
            return _NONE
        reach = {"lower": -1, "upper": 1}.get(part, 0) * stats.t.isf(self.options["alpha"] / 2, self.fit.df)
        if part == "se":
            return Second(se, _ENGINE, se * self._drift(se))
        value, leeway = estimate + reach * se, se * (self.fit.slack + abs(reach) * self._drift(se) + 1e-9)
        return (
            Second(np.exp(value), _ENGINE, np.exp(value) * np.expm1(leeway))
            if what == "ratio"
            else Second(value, _ENGINE, leeway)
        )

    def _one_sided(self, weights: Array, ratio: float, better: str) -> Second:
        if self._runs_away(weights[None]):
            return _NONE
        se = math.sqrt(weights @ self.fit.covariance @ weights)
        z = (weights @ self.fit.beta - math.log(ratio)) / se * (1 if better == "higher" else -1)
        shift = self.fit.slack + abs(z) * self._drift(se) + 1e-9
        return Second(stats.norm.sf(z), _ENGINE, stats.norm.sf(z - shift) - stats.norm.sf(z + shift))

    def _runs_away(self, weights: Array) -> bool:
        widest = np.abs(np.diag(weights @ self.fit.covariance @ weights.T)).max()
        is_moving = self.fit.next_step is not None and np.abs(weights @ self.fit.next_step).max() > _RUNAWAY_STEP
        return self.is_on_log_scale and (is_moving or not widest < _RUNAWAY_SE**2)

    def _drift(self, se: float) -> float:
        """The share by which a standard error can change over the way that is left to the optimum."""
        return self.fit.slack * (min(max(se, 0.25), 4) if self.is_on_log_scale else 1)

    def _wald(self, weights: Array) -> Second:
        estimates, covariance, k = weights @ self.fit.beta, weights @ self.fit.covariance @ weights.T, len(weights)
        widest = math.sqrt(np.abs(np.diag(covariance)).max())
        if self._runs_away(weights):
            return _NONE
        z = math.sqrt(estimates @ np.linalg.solve(covariance, estimates))
        shift = self.fit.slack + z * self._drift(widest) + 1e-9
        squares = np.square([z, max(z - shift, 0), z + shift])
        p = stats.chi2.sf(squares, k) if math.isinf(self.fit.df) else stats.f.sf(squares / k, k, self.fit.df)
        return Second(p[0], _ENGINE, np.abs(p - p[0]).max())


def _slack_at(step: Array) -> float:
    """Beside a term that runs away, the information is nearly singular and loses digits."""
    return 1e-4 if np.abs(step).max() > _RUNAWAY_STEP else 1e-7


def _by_newton(model: Any, beta: Array, gconv: float = 1e-8, slack: float = 0) -> Fit:
    """Newton's steps on the library's likelihood. The estimate is where SAS stops, once g'Vg < GCONV times |log L|:
    the optimum can be 0.003 standard errors further on, and a tolerance that wide would hide a wrong rule for ties.
    """
    for _ in range(_STEPS):
        loglik, gradient, covariance = model.loglike(beta), model.score(beta), np.linalg.inv(-model.hessian(beta))
        step = covariance @ gradient
        if gradient @ step < gconv * (abs(loglik) + 1e-6):
            return Fit(beta, covariance, max(slack, _slack_at(step)), next_step=step)
        if loglik > -1e-7:  # the terms predict every outcome
            return Fit(beta, covariance * math.inf, next_step=step)
        halves = (beta + step / 2**times for times in range(40))
        beta = next((it for it in halves if model.loglike(it) >= loglik - 1e-9), beta)
    raise NotChecked("statsmodels did not converge")


class Cox(Model):
    has_intercept = False

    @cached_property
    def is_empty(self) -> bool:
        return not self.rows["event"].any()

    def _phreg(self, x: Array) -> PHReg:
        rows, ties = self.rows, "efron" if self.options["ties"] == "efron" else "breslow"
        return PHReg(
            rows["days"].to_numpy(), x, rows["event"].to_numpy(), strata=self.stratum, ties=ties, hasconst=False
        )

    @cached_property
    def stratum(self) -> Array:
        return stratum_of(self.rows, self.options["strata"]).to_numpy()

    @cached_property
    def design(self) -> Design:
        """A column says nothing if it is aliased within the risk sets."""
        design = Design(self.rows, self.options, intercept=False)
        if design.x.shape[1] and not self.is_empty:
            design.keep_independent(-self._phreg(design.x).hessian(np.zeros(design.x.shape[1])))
        return design

    @property
    def has_ties(self) -> bool:
        return bool(self.rows.assign(stratum=self.stratum).query("event == 1").duplicated(["stratum", "days"]).any())

    def _fit(self) -> Fit:
        ties, model = self.options["ties"], self._phreg(self.x)
        if ties == "discrete" and self.rows["days"].nunique() == 1:
            model = ConditionalLogit(self.rows["event"].to_numpy(), self.x, groups=self.stratum)
            return _by_newton(model, np.zeros(self.x.shape[1]), slack=1e-5)  # its Hessian is by differences
        if ties in ("exact", "discrete") and self.has_ties:
            raise NotChecked(f"no library has SAS's {ties} ties")
        return _by_newton(model, np.zeros(self.x.shape[1]), self.options.get("gconv", 1e-8))


class Logistic(Model):
    def _fit(self) -> Fit:
        y = self.rows["y"].to_numpy()
        return _by_newton(Logit(y, self.x), np.append(special.logit(y.mean()), np.zeros(self.x.shape[1] - 1)))


class Poisson(Model):
    def _fit(self) -> Fit:
        model = GLM(self.rows["y"].to_numpy(), self.x, families.Poisson(), self.offset)
        is_fixed = self.options.get("scale") == "fixed"
        found = model.fit(maxiter=22, tol=1e-14, scale=1.0 if is_fixed else "X2")
        if not is_fixed and (found.df_resid < 1 or found.pearson_chi2 < 1e-9):
            raise NotChecked("the model fits the data exactly")
        step = found.normalized_cov_params @ model.score(found.params, scale=1)
        return Fit(found.params, found.cov_params(), _slack_at(step), next_step=step)  # both engines run to the optimum


class Linear(Model):
    is_on_log_scale = False

    def _fit(self) -> Fit:
        """By scipy, since the first engine is statsmodels."""
        y, df = self.rows["y"].to_numpy(), len(self.x) - self.x.shape[1]
        inverse = linalg.pinv(self.x)
        squares = ((y - self.x @ (inverse @ y)) ** 2).sum()
        if df < 1 or squares < 1e-20 * (y @ y):
            raise NotChecked("the model fits the data exactly")
        return Fit(inverse @ y, inverse @ inverse.T * squares / df, 0, df)

    def answer(self, what: str, at: Any, part: str) -> Second:
        return super().answer(what, at, part)._replace(engine="scipy")


@dataclass
class Gee(Model):
    def __post_init__(self) -> None:
        self.distribution = self.options.get("distribution", "poisson")
        self.is_on_log_scale = self.distribution != "normal"

    @cached_property
    def _found(self) -> Any:
        structures = {"exchangeable": cov_struct.Exchangeable, "independence": cov_struct.Independence}
        if self.options["working"] not in structures:
            raise NotChecked("statsmodels estimates an AR(1) working correlation in another way")
        y, subject, structure = (
            self.rows["y"].to_numpy(),
            self.rows["subject"].to_numpy(),
            structures[self.options["working"]](),
        )
        family = {"normal": families.Gaussian, "binomial": families.Binomial, "poisson": families.Poisson}[
            self.distribution
        ]
        model = GEE(y, self.x, subject, family=family(), cov_struct=structure, offset=self.offset)
        found = model.fit(maxiter=100, ctol=1e-10)
        if found is None or not found.converged:
            raise NotChecked("statsmodels did not converge")
        return found

    def _fit(self) -> Fit:
        # SAS stops once no coefficient moves by 1e-4 of itself, or by 1e-4 if it is small.
        beta = self._found.params
        slack = (1e-4 * np.where(np.abs(beta) > 0.08, np.abs(beta), 1) / self._found.bse).max()
        return Fit(beta, self._found.cov_params(), slack)

    @cached_property
    def is_empty(self) -> bool:
        """The sandwich needs more subjects than coefficients, and does not show that an estimate runs away."""
        if super().is_empty or self.rows["subject"].nunique() <= self.x.shape[1]:
            return True
        independent = (Logistic if self.distribution == "binomial" else Poisson)(self.rows, self.options)
        return self.is_on_log_scale and independent._runs_away(np.eye(self.x.shape[1]))

    def answer(self, what: str, at: Any, part: str) -> Second:
        if what == "correlation" and not self.is_empty:
            return Second(self._found.cov_struct.dep_params or 0, _ENGINE, 1e-4)
        return super().answer(what, at, part)


class RandomSlopes(Model):
    is_on_log_scale = False

    def _fit(self) -> Fit:
        time, size, start = self.rows["time"].to_numpy(), self.x.shape[1], None
        unit = time.std() or 1
        random = np.column_stack([np.ones(len(time)), time / unit])
        model = MixedLM(self.rows["y"].to_numpy(), self.x, self.rows["subject"].to_numpy(), random)
        free = MixedLMParams.from_components(np.ones(size), np.eye(2)) if self.options["covariance"] == "vc" else None
        # From scratch a fit takes statsmodels 15 s. From the first engine's variances it moves on only if they are no
        # optimum.
        if given := self.options["start"]:
            between = given[1] * unit if len(given) == 4 else 0
            relative = np.array([[given[0], between], [between, given[-2] * unit**2]]) / given[-1]
            start = MixedLMParams.from_components(np.zeros(size), _inside_bounds(relative))
        found = model.fit(start, reml=True, free=free, method="bfgs", gtol=1e-7)
        _inside_bounds(found.cov_re_unscaled)
        if not found.converged:
            raise NotChecked("statsmodels did not converge")
        return Fit(found.fe_params, found.cov_params()[: self.x.shape[1], : self.x.shape[1]], 1e-4)

    def answer(self, what: str, at: Any, part: str) -> Second:
        if part != "estimate":
            raise NotChecked("statsmodels has other standard errors than SAS for a mixed model, and no containment DF")
        return super().answer(what, at, part)


def _inside_bounds(covariance: Array) -> Array:
    least, most = np.linalg.eigvalsh(covariance)
    if least < 1e-4 * max(most, 1):
        raise NotChecked("the covariance is at a bound, and statsmodels has other bounds than SAS")
    return covariance
