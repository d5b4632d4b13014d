"""What all instruments share: items with ranges, scales, and the rule for missing answers."""

from __future__ import annotations

from collections.abc import Callable, Mapping, Sequence
from dataclasses import KW_ONLY, dataclass
from typing import TYPE_CHECKING, Any

import numpy as np
from numpy.typing import NDArray

from sapkit.errors import DataError

if TYPE_CHECKING:
    import pandas as pd

Array = NDArray[Any]
# An array for each item, with NaN for no answer. It also holds the scores of the scales listed earlier.
Answers = Mapping[str, Array]


@dataclass(frozen=True)
class Item:
    """The range of an item's answers. One with a `sex` is for that sex only; an `optional` one may be absent."""

    low: float
    high: float
    whole: bool = True
    sex: str = ""
    optional: bool = False

    @property
    def expected(self) -> str:
        return f"{'a whole number' if self.whole else 'a number'} from {self.low:g} to {self.high:g}"


@dataclass(frozen=True)
class Scale:
    """A score from `low` to `high`. `group` is the heading under which a table lists it.

    `possible` gives the lowest and the highest score over all that the missing answers could be.
    """

    code: str
    label: str
    score: Callable[[Answers], Array]
    _: KW_ONLY
    low: float = 0
    high: float = 100
    higher_is_better: bool = True
    group: str = ""
    possible: Callable[[Answers], tuple[Array, Array]] | None = None


@dataclass(frozen=True, eq=False)
class Instrument:
    """`name` is the value of QSCAT, and the keys of `items` are those of QSTESTCD.

    Each of the `doubts` is an item, what is unlikely about it, and the test of that on a form's answers.
    """

    name: str
    label: str
    items: Mapping[str, Item]
    scales: Sequence[Scale]
    doubts: Sequence[tuple[str, str, Callable[[Answers], Array]]] = ()

    def score(self, answers: pd.DataFrame) -> pd.DataFrame:
        """A column for each scale, from a frame with a column for each item, named in any letter case.

        If the frame has SEX, as M or F, answers to the other sex's items are ignored.
        """
        import pandas as pd

        columns = {str(name).upper(): name for name in answers.columns}
        if absent := [code for code, item in self.items.items() if code not in columns and not item.optional]:
            raise DataError(f"{self.name} needs a column for each item; there is none for {', '.join(absent)}.")
        table = answers.rename(columns=lambda name: str(name).upper()).reindex(columns=[*self.items, "SEX"])
        values = {code: table[code].to_numpy(dtype=float, na_value=np.nan) for code in self.items}
        for code, item in self.items.items():
            if item.sex:
                values[code] = np.where(table["SEX"].isin({"M", "F"} - {item.sex}), np.nan, values[code])
            if (outside := values[code][(values[code] < item.low) | (values[code] > item.high)]).size:
                raise DataError(f"Item {code} of {self.name} must be {item.expected}; got {outside[0]:g}.")
        return pd.DataFrame(self.score_arrays(values), answers.index)

    def score_arrays(self, answers: Answers) -> dict[str, Array]:
        known = dict(answers)
        for scale in self.scales:
            known[scale.code] = scale.score(known)
        return {scale.code: known[scale.code] for scale in self.scales}


def answered(items: Sequence[Array]) -> Array:
    return np.asarray((~np.isnan(items)).sum(axis=0))


def mean_of_answered(items: Sequence[Array], fewest: float | None = None) -> Array:
    """Missing unless `fewest` items are answered: by default, at least half."""
    count = answered(items)
    enough = count >= (len(items) / 2 if fewest is None else fewest)
    return np.where(enough, np.nansum(items, axis=0) / np.maximum(count, 1), np.nan)


def summed(items: Sequence[Array], *, prorate: bool) -> Array:
    """The sum, which needs every item or, with `prorate`, half: a missing one then takes the mean of the others."""
    return len(items) * mean_of_answered(items) if prorate else np.asarray(np.sum(items, axis=0))
