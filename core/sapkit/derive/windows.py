"""Which record stands for the baseline, or for a visit."""

from __future__ import annotations

from collections.abc import Iterable, Mapping, Sequence
from dataclasses import dataclass
from itertools import pairwise

import numpy as np

from sapkit.errors import PlanError
from sapkit.evaluate.grouping import crossed, pick
from sapkit.evaluate.study import Study
from sapkit.evaluate.values import MadeFrom, Rows, Values, text_array
from sapkit.plan import Category, Dataset, Date, Number, Reading, Variable, case, latest
from sapkit.plan.expression import Phrase
from sapkit.plan.node import Node


def visit_windows(days: Variable, windows: Mapping[str, tuple[float, float]]) -> Variable:
    """The visit whose window holds `days`; both ends count. Missing outside every window."""
    spans = sorted(windows.values())
    if any(first > last for first, last in spans) or any(a[1] >= b[0] for a, b in pairwise(spans)):
        raise PlanError(f"Each window must run forwards and overlap no other; got {dict(windows)}.")
    visit = case({visit: days.between(*span) for visit, span in windows.items()})
    listed = "; ".join(f'"{visit}" from {first:g} to {last:g}' for visit, (first, last) in windows.items())
    phrase = "the window that holds {days}, counting both ends: {windows}"
    return visit.as_step(phrase, days=days, windows=listed).named("AVISIT", "Time point")


def _record(per: Sequence[Variable]) -> str:
    return "record" + " with the same {per}" * bool(per)


def is_latest(date: Variable, *, per: Sequence[Variable] = ()) -> Variable:
    """Whether no record of the subject, with the same `per`, is later. Narrow the candidates with `date.where`."""
    return (date == date.max(per=per)).as_step(f"it is the last {_record(per)} by {{date}}", date=date, per=per)


def is_nearest(days: Variable, target: Variable | float, *, per: Sequence[Variable] = ()) -> Variable:
    """Whether the record is the nearest to `target`. Of two equally near, the earlier is."""
    distance = latest(days - target, target - days)
    nearest = days.where(distance == distance.min(per=per))
    phrase = f"it is the {_record(per)} whose {{days}} is nearest to {{target}} (the earlier of two)"
    return (nearest == nearest.min(per=per)).as_step(phrase, days=days, target=target, per=per)


def is_baseline(
    date: Variable, reference: Variable, *, per: Sequence[Variable] = (), or_undated: Variable | None = None
) -> Variable:
    """Whether the record is the last on or before the `reference` date.

    Failing such a record, one with no `date` where `or_undated` holds is the baseline.
    """
    dated = is_latest(date.where(date <= reference), per=per)
    phrase = f"it is the last {_record(per)} that has {{date}} on or before {{reference}}"
    if or_undated is not None:
        dated |= or_undated & date.narrowings()[-1].is_missing() & ~dated.any(per=per)
        phrase += " or, if there is none, it has no date and {or_undated}"
    return dated.as_step(phrase, date=date, reference=reference, per=per, or_undated=or_undated)


@dataclass(frozen=True, eq=False)
class Window:
    """The dates from `first` to `last`, around a `target` that may differ between subjects."""

    first: Variable
    target: Variable
    last: Variable

    def nearest(self, date: Variable, *, per: Sequence[Variable] = ()) -> Variable:
        """Whether the record is this window's: inside it and nearest to the target, the earlier of two."""
        nearest = is_nearest((date - self.target).where(date.between(self.first, self.last)), 0, per=per)
        phrase = f"it is the {_record(per)} whose {{date}} is nearest to {{target}} (the earlier of two), "
        phrase += "from {first} to {last}"
        return nearest.as_step(phrase, date=date, per=per, **vars(self))


class VisitValues(Dataset):
    """A row for each subject, test and visit: PARAMCD, AVISIT, ADT and AVAL. One record may serve several visits.

    `chosen` gives, for each visit, the condition that picks its record. Of two results on one day the higher is
    used, with a query.
    """

    def __init__(
        self,
        name: str,
        label: str,
        *,
        test: Variable,
        date: Variable,
        value: Variable,
        chosen: Mapping[str, Variable],
        readings: Sequence[Reading] = (),
    ) -> None:
        super().__init__(name, label, [test.named("PARAMCD", "Test")])
        self._test, self._date, self._value, self._chosen, self._readings = test, date, value, chosen, readings
        columns = [Category("AVISIT", "Time point", list(chosen)), Date("ADT", "Date"), Number("AVAL", "Result")]
        self._declare(columns, one_per_subject=False)

    def needs(self) -> Iterable[Node | str]:
        return [self._test, self._date, self._value, *self._chosen.values(), *self._readings]

    def derived_as(self) -> tuple[Phrase, Mapping[str, Variable | Phrase]]:
        rows = Phrase(
            "one for each subject, test and visit that has a result; of two chosen results, the higher is used"
        )
        visits = Phrase("each visit whose condition holds on the record:", self._chosen)
        return rows, {"PARAMCD": self._test, "AVISIT": visits, "ADT": self._date, "AVAL": self._value}

    def compute(self, study: Study) -> Rows:
        table = self._value.table
        subject, test, value = study.subject_of(table), study.on(table, self._test), study[self._value]
        group, picks = crossed(subject, test.data), []
        for condition in self._chosen.values():
            usable = study[condition].data & value.known & test.known
            best = pick(group, len(group), usable, -value.data)
            message = "differs from another result of the same day; the higher stands for the visit"
            study.query(table, usable & (value.data < value.data[best[group]]), message, column=self._value)
            picks.append(best[best >= 0])
        row, visit = np.concatenate(picks), np.repeat(np.arange(len(picks)), [len(rows) for rows in picks])
        order = np.lexsort([visit, group[row]])
        row, visits = row[order], Values(text_array(list(self._chosen))[visit[order]])
        columns = {"PARAMCD": test.take(row), "AVISIT": visits, "ADT": study.on(table, self._date).take(row)}
        return Rows(
            subject[row], columns | {"AVAL": value.take(row)}, made_from=None if table is None else MadeFrom(table, row)
        )
