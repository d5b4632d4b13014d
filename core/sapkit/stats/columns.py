"""Takes checked arrays out of a frame."""

from __future__ import annotations

from collections.abc import Iterable, Sequence
from typing import Any

import numpy as np
import pandas as pd
from numpy.typing import NDArray

from sapkit.errors import DataError, NotEstimable, suggest

Array = NDArray[Any]
Names = str | Sequence[str]


def names(columns: Names) -> list[str]:
    return [columns] if isinstance(columns, str) else list(columns)


def column(data: pd.DataFrame, name: str) -> pd.Series:
    if name not in data.columns:
        raise DataError(f"There is no column {name!r}. {suggest(str(name), map(str, data.columns))}")
    return data[name]


def one_of(argument: str, value: str, options: Iterable[str]) -> str:
    if value not in options:
        raise DataError(f"{argument} must be one of {', '.join(options)}; got {value!r}.")
    return value


def numbers(data: pd.DataFrame, name: str) -> Array:
    return as_numbers(column(data, name), name)


def as_numbers(values: pd.Series, name: str) -> Array:
    """Floats, with NaN for missing."""
    if values.dtype.kind in "mM":
        raise DataError(f"{name!r} holds dates or durations; convert it to a number, such as days.")
    try:
        is_plain = isinstance(values.dtype, np.dtype) and values.dtype.kind in "biuf"
        result = np.asarray(values.values, float) if is_plain else values.to_numpy(dtype=float, na_value=np.nan)
    except (TypeError, ValueError) as error:
        raise DataError(f"{name!r} must be numeric: {error}") from error
    if np.isinf(result).any():
        raise DataError(f"{name!r} has an infinite value.")
    return result


def require(name: str, values: Array, valid: Array, expected: str) -> None:
    if not valid.all():
        raise DataError(f"{name!r} must be {expected}; {(~valid).sum()} rows are not, such as {values[~valid][0]:g}.")


def follow_up(data: pd.DataFrame, time: str, event: str, *, causes: bool = False) -> tuple[Array, Array]:
    """Times and their event codes. A row without either is refused: it would leave the risk sets unseen."""
    times, codes = numbers(data, time), numbers(data, event)
    require(time, times, times >= 0, "a time of 0 or more")
    if causes:
        require(event, codes, (codes >= 0) & (codes == np.floor(codes)), "0 (censored) or a whole-number cause")
    else:
        require(event, codes, (codes == 0) | (codes == 1), "0 or 1 (1 is an event)")
    return times, codes.astype(int)


def classes(values: pd.Series) -> tuple[Array, list[Any]]:
    """Each row's level number (-1 if missing) and the levels present, in categorical or else sorted order."""
    codes, levels = pd.factorize(values, sort=True)
    return codes, levels.tolist()


def crossed(data: pd.DataFrame, columns: Names) -> Array:
    """A number for each combination of the columns, -1 where one is missing. With no columns, all are 0."""
    result = np.zeros(len(data), dtype=np.int64)
    for name in names(columns):
        codes, levels = classes(column(data, name))
        result = np.where((codes < 0) | (result < 0), -1, result * len(levels) + codes)
    return result


def renumber(codes: Array) -> Array:
    """The same grouping, numbered 0, 1, 2... without gaps."""
    return np.unique(codes, return_inverse=True)[1]


def first_and_last(data: pd.DataFrame, group: str) -> tuple[Array, Array, Array]:
    """The rows of a group's first level, those of its last, and those with no group.

    A categorical's levels are those declared, so that an empty arm is not replaced by its neighbour.
    """
    values = column(data, group)
    levels = values.cat.categories.tolist() if isinstance(values.dtype, pd.CategoricalDtype) else classes(values)[1]
    if len(levels) < 2:
        raise NotEstimable("only one group" if len(data) else "no subjects")
    return values.isin(levels[:1]).to_numpy(), values.isin(levels[-1:]).to_numpy(), values.isna().to_numpy()
