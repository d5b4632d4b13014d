"""One laboratory test's records, read into numbers with their units, limits and baselines."""

from __future__ import annotations

import re
import unicodedata

import numpy as np

from sapkit.data.mapping.parsing import BOUND_QUERY, beyond_bound
from sapkit.data.mapping.words import says_not_done, says_unknown
from sapkit.derive.labs import units
from sapkit.derive.labs.ctcae import DIPSTICK
from sapkit.evaluate.study import Study
from sapkit.evaluate.values import Array, Values, text_array
from sapkit.plan import Dataset, Variable
from sapkit.plan.expression import Opaque, Phrase

_TIGHTLY_REGULATED = ("HGB", "ALB", "SODIUM", "K", "CL", "CA", "CAION")
_DIPSTICK = {
    **dict.fromkeys(("negative", "neg", "-", "0", "nil", "none", "absent", "normal", "陰性"), 0),
    **dict.fromkeys(("trace", "tr", "+/-", "+-", "-/+", "±"), 0.5),
    **{spelling: plus for plus in (1, 2, 3, 4) for spelling in (f"{plus}+", f"+{plus}", "+" * plus)},
}


def dipstick(text: str) -> float:
    plain = re.sub(r"[\s()\[\]]", "", unicodedata.normalize("NFKC", text).casefold())
    return _DIPSTICK.get(re.sub("[−ー‐–—―]", "-", plain), np.nan)


def _number_in(text: str) -> float:
    """A result that was written only as text."""
    return float(text) if re.fullmatch(r"\d+(\.\d+)?", text, re.ASCII) else beyond_bound(text)


def has_lab_result(results: Dataset) -> Variable:
    """Whether a record of `sdtm.laboratory` has a number, a bound or a dipstick reading. No other is a baseline."""

    columns = [results[name] for name in ("LBSTRESN", "LBTESTCD", "LBSTRESC")]

    def readable(study: Study) -> Values:
        number, test, text = (study[column] for column in columns)
        as_dipstick = test.mapped(lambda code: code.upper() == DIPSTICK, bool).data
        in_text = np.where(as_dipstick, text.mapped(dipstick, float).known, text.mapped(_number_in, float).known)
        return Values(number.known | in_text)

    phrase = Phrase("{number} or {text} gives a result", number=columns[0], text=columns[2])
    return Variable.of(Opaque(columns, readable, phrase), "condition", results)


class TestRecords:
    """The `rows` of one test, with the `value`, `unit` and normal limits, `low` and `high`, of each."""

    def __init__(self, study: Study, results: Dataset, code: str, own: Array) -> None:
        self._study, self._results, self.code, self.rows = study, results, code, np.flatnonzero(own)
        self.subject, self.day = study.subject_of(results)[self.rows], self.column("LBDTC")
        self.value = self._dipsticks() if code == DIPSTICK else self._numbers()
        self.low, self.high = self._limits()
        self.unit = self._units()
        self._query_unlikely()

    def column(self, name: str) -> Array:
        return self.on(self._results[name])

    def on(self, variable: Variable) -> Array:
        return self._study.on(self._results, variable).data[self.rows]

    def query(self, marked: Array, column: str, message: str, *, refuse: bool = False) -> None:
        if marked.any():
            rows = np.zeros(len(self._study.subject_of(self._results)), dtype=bool)
            rows[self.rows[marked]] = True
            self._study.query(self._results, rows, message, column=self._results[column], refuse=refuse)

    def factors_to(self, wanted: str) -> Array:
        factors = {unit: units.factor(self.code, unit, wanted) or np.nan for unit in set(self.unit)}
        return np.array([factors[unit] for unit in self.unit], dtype=float)

    def _numbers(self) -> Array:
        value, text = self.column("LBSTRESN"), self.column("LBSTRESC")
        unread = np.isnan(value) & (text != "")
        value[unread] = [_number_in(entry) for entry in text[unread]]
        is_bound = unread.copy()
        is_bound[unread] = [not np.isnan(beyond_bound(entry)) for entry in text[unread]]
        self.query(is_bound, "LBSTRESC", BOUND_QUERY)
        self.query(unread & np.isnan(value), "LBSTRESC", "has no number in LBSTRESN, so it was not graded")
        self.query(value < 0, "LBSTRESN", "expected a number of 0 or more", refuse=True)
        return value

    def _dipsticks(self) -> Array:
        text = self.column("LBSTRESC")
        read = np.array([dipstick(entry) for entry in text], dtype=float)
        no_result = np.array([says_not_done(entry) or says_unknown(entry) for entry in text], dtype=bool)
        self.query(no_result, "LBSTRESC", "gives no result, so it was not graded")
        unread = np.isnan(read) & ~no_result & ((text != "") | ~np.isnan(self.column("LBSTRESN")))
        self.query(unread, "LBSTRESC", "is no dipstick result; expected Negative, Trace, or 1+ to 4+", refuse=True)
        return read

    def _limits(self) -> tuple[Array, Array]:
        low, high = self.column("LBSTNRLO"), self.column("LBSTNRHI")
        impossible = ~np.isnan(self.value) & ((high <= 0) | (high < low) | (low < 0)) & (self.code != DIPSTICK)
        self.query(impossible, "LBSTNRHI", "makes no normal range with LBSTNRLO, so both limits count as missing")
        return np.where(impossible, np.nan, low), np.where(impossible, np.nan, high)

    def _units(self) -> Array:
        unit = self.column("LBSTRESU")
        blank = (unit == "") & ~np.isnan(self.value) & (self.code in units.USUAL)
        limits = zip(self.low[blank], self.high[blank], strict=True)
        unit[blank] = text_array([units.implied(self.code, low, high) for low, high in limits])
        for implied in set(unit[blank]) - {""}:
            message = f"is missing, and was taken as {implied!r}, the unit that fits the normal range"
            self.query(blank & (unit == implied), "LBSTRESU", message)
        return unit

    def _query_unlikely(self) -> None:
        value, low, high = self.value, self.low, self.high
        far = (value > 0) & (value < low / 200)
        if self.code in _TIGHTLY_REGULATED:
            far |= (value < low / 4) | (value > high * 4)
        self.query(far, "LBSTRESN", "is implausibly far from its normal range, as if in another unit; it was used")
        if self.code in units.USUAL:
            unit, (_, least, most) = next(iter(units.UNITS[self.code])), units.USUAL[self.code]
            standard = value * self.factors_to(unit)
            message = f"is outside the plausible range ({least:g} to {most:g} {unit}); it was used"
            self.query(~far & ((standard < least) | (standard > most)), "LBSTRESN", message)
