"""The models and tests of a run as plain numbers: all that verify.R and verify.sas are told."""

from __future__ import annotations

import math
from collections.abc import Iterable, Mapping
from dataclasses import dataclass, field
from functools import cached_property
from typing import Any, NamedTuple

import numpy as np
import pandas as pd

from sapkit.evaluate.values import Array
from sapkit.exhibit.evidence import Calculation, Estimate
from sapkit.review.verify.curves import stratum_of
from sapkit.review.verify.design import Design
from sapkit.review.verify.engines import TESTS_OF_VALUES, rows_of
from sapkit.review.verify.models import Cox
from sapkit.review.verify.samples import tied
from sapkit.review.verify.verdicts import Verdict

REGRESSIONS = ("cox", "fine_gray", "linear", "logistic", "poisson", "gee", "mmrm", "random_slopes")
_OTHERS = ("kaplan_meier", "logrank", "cumulative_incidence", "gray", "proportion", "fisher", "chi_square", "cmh")
ROW_COLUMNS = ("subject", "days", "event", "y", "group", "level", "stratum", "visit", "time")
# Only these words of a stored run reach a program.
_CHOICES = {
    "ties": ("breslow", "efron", "exact", "discrete"),
    "limits": ("loglog", "linear"),
    "working": ("exchangeable", "independence", "ar1"),
    "covariance": ("un", "ar1", "cs", "vc"),
}
_OPTION_OF = {
    "cox": "ties",
    "kaplan_meier": "limits",
    "gee": "working",
    "mmrm": "covariance",
    "random_slopes": "covariance",
}
_OTHER_SIDE = {"lower": "upper", "upper": "lower"}


class Quantity(NamedTuple):
    """What a model is asked for. It has an estimate, limits, a p-value and so on, as far as these apply."""

    number: int
    kind: str
    day: float = math.nan
    weights: tuple[tuple[float, ...], ...] = ()


class Wanted(NamedTuple):
    """A row of results.csv: a `part` of a quantity, taken as its `form` says, times `scale`."""

    key: list[str]
    quantity: int
    part: str
    form: str
    scale: float


@dataclass
class Refit:
    number: int
    calculation: Calculation
    output: str
    quantities: dict[Any, Quantity] = field(default_factory=dict)

    @property
    def method(self) -> str:
        return self.calculation.method

    @cached_property
    def _given(self) -> pd.DataFrame:
        return rows_of(self.calculation)

    @cached_property
    def design(self) -> Design:
        if self.method == "cox":
            return Cox(self._given, self.calculation.options).design
        return Design(self._given, self.calculation.options, intercept=self.method != "fine_gray")

    @property
    def arguments(self) -> Mapping[str, float | str]:
        options, name = self.calculation.options, _OPTION_OF.get(self.method)
        found: dict[str, float | str] = {"columns": int(self.design.kept.sum())} if self.method in REGRESSIONS else {}
        found |= {name: _CHOICES[name][_CHOICES[name].index(options[name])]} if name else {}
        found |= {"gconv": float(options["gconv"])} if options.get("gconv", 1e-8) != 1e-8 else {}
        return found | ({"alpha": float(options["alpha"])} if options.get("alpha", 0.05) != 0.05 else {})

    @property
    def rows(self) -> pd.DataFrame:
        """Classes are numbered, and a regression's terms are the columns c1, c2 and so on."""
        given, options = self._given, self.calculation.options
        rows = given.assign(stratum=stratum_of(given, options.get("strata", [])))
        if self.method in ("gray", "cmh"):
            rows["group"] = given[options.get("terms", ["arm"])[0]]
        elif "group" in given:
            rows["group"] = given.groupby("group").ngroup()
        rows = rows.assign(**{it: given.groupby(it).ngroup() for it in ("level", "visit") if it in given})
        if self.method in ("wilcoxon", "kruskal_wallis"):
            rows["y"] = tied(given["y"])
        if self.method == "gee":  # its time, which may be a class, is among the terms
            rows["time"] = math.nan
        rows = rows.reindex(columns=ROW_COLUMNS).astype(float)
        x = self.design.x[:, self.design.kept].T if self.method in REGRESSIONS else ()
        return rows.assign(**{f"c{number}": values for number, values in enumerate(x, 1)})

    def weights(self, it: Estimate) -> Array | None:
        if it.what == "test":
            return np.eye(self.design.kept.sum())[self.design.columns_of(it.at)]
        found = self.design.contrast(it.what, it.at)
        return None if found is None else found[None]


def refits_of(verdicts: Iterable[Verdict]) -> tuple[list[Refit], list[Wanted]]:
    """For the results that have a value and come straight from a model or a test."""
    refits: dict[Calculation, Refit] = {}
    wanted: list[Wanted] = []
    total = 0
    for verdict in verdicts:
        it = verdict.evidence
        if not (isinstance(it, Estimate) and verdict.row["value"] and _is_refitted(it)):
            continue
        if it.calculation not in refits:
            refits[it.calculation] = Refit(len(refits) + 1, it.calculation, verdict.row["output"])
        refit = refits[it.calculation]
        asked = _asked(refit, it)
        if asked is None:
            continue
        if asked not in refit.quantities:
            total += 1
            refit.quantities[asked] = asked._replace(number=total)
        is_logged = it.what == "ratio" and refit.method in REGRESSIONS and it.part in ("estimate", *_OTHER_SIDE)
        form = "exp" if is_logged else "complement" if it.what == "event rate" else "plain"
        part = _OTHER_SIDE.get(it.part, it.part) if form == "complement" else it.part
        wanted.append(Wanted(verdict.key, refit.quantities[asked].number, part, form, it.scale))
    return [it for it in refits.values() if it.quantities], wanted


def _is_refitted(it: Estimate) -> bool:
    is_known = it.calculation.method in (*REGRESSIONS, *_OTHERS, *TESTS_OF_VALUES)
    is_plain = not ({"distribution", "scale"} & set(it.calculation.options) or "offset" in it.calculation.columns)
    is_direct = not isinstance(it.at, Calculation) and it.what not in ("minus2_loglik", "correlation", "one-sided")
    return is_known and is_plain and is_direct


def _asked(refit: Refit, it: Estimate) -> Quantity | None:
    if refit.method in REGRESSIONS:
        weights = refit.weights(it)
        if weights is None or not len(weights):
            return None
        return Quantity(0, "effect" if len(weights) == 1 else "joint", weights=tuple(map(tuple, weights.tolist())))
    if refit.method in ("kaplan_meier", "cumulative_incidence"):
        return Quantity(0, "median") if it.what == "median" else Quantity(0, "rate", float(it.at))
    return Quantity(0, "result")
