"""Turns a formula into the factors of each term. formulaic supplies the grammar; class coding follows SAS."""

from __future__ import annotations

import re
from dataclasses import dataclass, field
from functools import lru_cache
from typing import Any

import numpy as np
import pandas as pd
from formulaic import Formula
from formulaic.errors import FormulaicError

from sapkit.errors import DataError
from sapkit.stats.columns import Array, as_numbers, classes, column

Term = tuple[str, ...]  # the expressions multiplied together; the intercept has none


@dataclass(frozen=True)
class Factor:
    """One variable of a model: numbers or, where it has `levels`, level numbers. NaN is missing in both."""

    name: str
    values: Array
    levels: list[Any] | None = None
    reference: Any = None


@dataclass(frozen=True)
class _Class:
    """What `C(x, ref=...)` evaluates to."""

    values: pd.Series = field(repr=False)
    ref: Any = None


@lru_cache(maxsize=256)
def parse(formula: str) -> tuple[str | None, tuple[Term, ...]]:
    """The response, if there is one, and the terms in order of degree."""
    try:
        parsed = Formula(formula)
    except (FormulaicError, SyntaxError) as error:
        raise DataError(f"The formula {formula!r} cannot be read: {str(error).splitlines()[0]}") from error
    response, right = (
        ([str(term.factors[0].expr) for term in parsed.lhs], parsed.rhs) if "~" in formula else ([], parsed)
    )
    if len(response) > 1 or isinstance(right, tuple):
        raise DataError(f"The formula {formula!r} must have at most one response, and no '|'.")
    terms = tuple(tuple(factor.expr for factor in term.factors if factor.expr != "1") for term in right)
    return response[0] if response else None, terms


def evaluate(data: pd.DataFrame, expression: str) -> Factor:
    """A column or a function of columns. Text, categoricals and `C(x)` are class variables."""
    value = data[expression] if expression in data.columns else _call(data, expression)
    if isinstance(value, _Class):
        return _class_factor(str(value.values.name or expression), value.values, value.ref)
    series = value if isinstance(value, pd.Series) else pd.Series(value)
    if series.dtype.kind in "biufmM":
        return Factor(expression, as_numbers(series, expression))
    return _class_factor(expression, series, None)


def _call(data: pd.DataFrame, expression: str) -> Any:
    if "(" not in expression:
        return column(data, expression)
    scope: dict[str, Any] = {"np": np, "log": np.log, "exp": np.exp, "sqrt": np.sqrt, "C": _Class}
    scope |= {"I": _itself, "Treatment": _itself}
    scope |= {name: data[name] for name in data.columns if isinstance(name, str) and name not in ("C", "I")}
    scope["_data"] = data
    code = re.sub(r"`([^`]*)`", lambda name: f"_data[{name[1]!r}]", expression)
    try:
        with np.errstate(divide="raise", invalid="raise"):
            return eval(code, scope)
    except (NameError, KeyError, TypeError, AttributeError, FloatingPointError) as error:
        raise DataError(f"The term {expression!r} cannot be evaluated: {error}") from error


def _itself(reference: Any = None) -> Any:
    return reference


def _class_factor(name: str, values: pd.Series, reference: Any) -> Factor:
    codes, levels = classes(values)
    declared = values.cat.categories.tolist() if isinstance(values.dtype, pd.CategoricalDtype) else levels
    if reference is not None and reference not in declared:
        raise DataError(f"The reference {reference!r} is not a level of {name!r}, which has {declared}.")
    return Factor(name, np.where(codes < 0, np.nan, codes), levels, reference)
