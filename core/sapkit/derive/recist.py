"""RECIST 1.1 (Eisenhauer et al. 2009), from the overall response at each assessment."""

from __future__ import annotations

from collections.abc import Sequence

import numpy as np

from sapkit.errors import PlanError
from sapkit.evaluate.study import Study
from sapkit.evaluate.values import Array, Values
from sapkit.plan import Check, Variable, case, query
from sapkit.plan.expression import Opaque, Phrase, common_table

# The overall responses, from the best to the worst, as SDTM codes them.
RESPONSES = {
    "CR": "Complete response",
    "PR": "Partial response",
    "SD": "Stable disease",
    "NON-CR/NON-PD": "Non-CR/non-PD",
    "PD": "Progressive disease",
    "NE": "Not evaluable",
}
_NONE = {"MISSING": "No assessment"}


class Recist:
    """Best overall response and its dates. `response` has SDTM's codes, and `date` lies on the same records.

    The assessments count from `origin` to the first progression, and not after `until`, such as a new therapy. Of two
    on one day, the worse counts. Stable disease needs `stable_days` from the origin. A response is confirmed by another
    `confirm_days` or more later, with at most `most_ne` that are not evaluable between them, and no stable disease
    unless `accept_sd`. A complete response is not confirmed by a partial one, nor is a partial one across that step.

    For each subject, `best` and `confirmed_best` are categories, and `responded` and `confirmed_response` conditions.
    `first_response`, `first_confirmed_response` and `progression` are dates. `assessed` has the date of each evaluable
    assessment, for censoring.
    """

    def __init__(
        self,
        response: Variable,
        date: Variable,
        origin: Variable,
        *,
        until: Variable | None = None,
        stable_days: float = 42,
        confirm_days: float = 28,
        most_ne: int = 1,
        accept_sd: bool = False,
    ) -> None:
        if response.table is None or response.table is not date.expect("date").table:
            raise PlanError("The response and its date must lie on the same records.")
        levels = response.expect("category").levels or {}
        if not {"CR", "PR", "SD", "PD"} <= set(levels) <= set(RESPONSES):
            raise PlanError(
                f"The levels of {response!r} must be those of RESPONSES: {', '.join(RESPONSES)}. Use .recode()."
            )
        self._confirm_days, self._most_ne, self._accept_sd = confirm_days, most_ne, accept_sd
        in_time = date.latest_possible() >= origin
        in_time = in_time if until is None else in_time & ~(date > until)
        rank = response.lookup(
            {code: -1 if code == "NE" else number for number, code in enumerate(RESPONSES) if code in levels}
        )
        is_worst = (rank == rank.max(per=[date])).as_step(
            "no other {response} of that {date} is worse", response=response, date=date
        )
        in_time = _queried(in_time, _doubts(response, date, origin))
        self.progression = date.where(in_time & (response == "PD")).min().named("PDDT", "First progression")
        counts = (in_time & is_worst & ~(date > self.progression)).called("the assessment counts for response")
        self._given, self._date, self._response = response, date, response.where(counts)
        self.assessed = date.where(self._is("CR", "PR", "SD", "NON-CR/NON-PD", "PD"))
        self._is_lasting = date >= origin + stable_days

        is_confirmed = self._is_confirmed()
        complete, partial = self._is("CR"), self._is("CR", "PR")
        self.best = self._best(complete, partial).named("BOR", "Best overall response")
        self.confirmed_best = self._best(complete & is_confirmed, partial & is_confirmed).named(
            "CBOR", "Confirmed best overall response"
        )
        self.responded = self.best.is_in("CR", "PR").named("RSP", "Complete or partial response")
        self.confirmed_response = self.confirmed_best.is_in("CR", "PR").named("CRSP", "Confirmed response")
        self.first_response = date.where(partial).min().named("RSPDT", "First response")
        self.first_confirmed_response = (
            date.where(is_confirmed).min().named("CRSPDT", "First response that was confirmed")
        )

    def _is(self, *codes: str) -> Variable:
        return self._response.is_in(*(it for it in codes if it in (self._response.levels or ())))

    def _best(self, complete: Variable, partial: Variable) -> Variable:
        found = {
            "CR": complete,
            "PR": partial,
            "SD": self._is("CR", "PR", "SD") & self._is_lasting,
            "NON-CR/NON-PD": self._is("NON-CR/NON-PD") & self._is_lasting,
            "PD": self._is("PD"),
            "NE": self._response.is_known(),
        }
        best = case({code: it.any() for code, it in found.items()}, "MISSING")
        best.levels = RESPONSES | _NONE
        return best

    def _is_confirmed(self) -> Variable:
        phrase = Phrase(
            "the {response} is CR or PR, and so is another with a {date} {days} days or more later; between them "
            "are at "
            "most {most} NE and nothing else but {between}; and from the one to the other no PR follows a CR",
            response=self._response,
            date=self._date,
            days=f"{self._confirm_days:g}",
            most=str(self._most_ne),
            between="CR, PR or SD" if self._accept_sd else "CR or PR",
        )
        needs = self._response, self._date, self._given
        return Variable.of(Opaque(needs, self._confirmations, phrase), "condition", common_table(needs))

    def _confirmations(self, study: Study) -> Values:
        table, codes, days = self._date.table, study[self._response].data, study[self._date].data
        subject, confirmed = study.subject_of(table), np.zeros(len(days), bool)
        regressed = np.zeros_like(confirmed)
        rows = np.flatnonzero(codes != "")
        rows = rows[np.lexsort([days[rows], subject[rows]])]
        for own in np.split(rows, np.flatnonzero(np.diff(subject[rows])) + 1):
            dates, first, position = np.unique(days[own], return_index=True, return_inverse=True)
            course = codes[own][first]
            confirmed[own] = np.array([self._confirms(course[at:], dates[at:]) for at in range(len(dates))], bool)[
                position
            ]
            regressed[own] = np.isin(codes[own], ["PR", "SD"]) & (np.cumsum(codes[own] == "CR") > 0)
        message = (
            "follows a complete response, after which RECIST takes any disease for progression; it was used as recorded"
        )
        study.query(table, regressed, message, column=self._given)
        return Values(confirmed)

    def _confirms(self, course: Array, days: Array) -> bool:
        """Whether the first of a run of assessments is a response that a later one confirms."""
        was_complete, unevaluable = course[0] == "CR", 0
        for code, day in zip(course[1:] if course[0] in ("CR", "PR") else (), days[1:], strict=False):
            unevaluable += code == "NE"
            allowed = ("CR",) if was_complete else ("CR", "PR", "SD") if self._accept_sd else ("CR", "PR")
            if code not in (*allowed, "NE") or unevaluable > self._most_ne:
                return False
            if code in ("CR", "PR") and day - days[0] >= self._confirm_days:
                return True
            was_complete |= code == "CR"
        return False


def _queried(value: Variable, doubts: Sequence[Check]) -> Variable:
    """The same value, whose use raises these queries."""

    def compute(study: Study) -> Values:
        for it in doubts:
            study[it]
        return study[value]

    return Variable.of(Opaque((value,), compute, Phrase("{value}", value=value)), value.kind, value.table)


def _doubts(response: Variable, date: Variable, origin: Variable) -> list[Check]:
    differs = date.is_known() & response.is_known() & (response.count_distinct(per=[date]) > 1)
    no_use = "is missing, so this assessment counts neither for response nor for censoring"
    is_partial = date.earliest_possible() < date.latest_possible()
    is_early = (response == "PD") & (date.latest_possible() < origin)
    return [
        query(response, "differs from another of that day; the worse was used", differs),
        query(response, no_use, date.is_known() & response.is_missing()),
        query(date, "is a partial date, so the order and timing of the responses rest on the day imputed", is_partial),
        query(date, "dates a progression before the origin, so it was not used", is_early),
    ]


def best_percent_change(
    size: Variable,
    lesion: Variable,
    date: Variable,
    origin: Variable,
    *,
    visit: Sequence[Variable] = (),
    until: Variable | None = None,
) -> Variable:
    """The lowest percent change from baseline in the sum of the target lesions' sizes, for each subject.

    `lesion` and `size` are missing on records that are not of a target lesion. The records of one `visit`, or by
    default of one `date`, are an assessment. The baseline is the last one on or before `origin`. A later one counts, up
    to `until`, if it has one size for each lesion of the baseline and for no other.
    """
    per, is_measured = list(visit) or [date], size.is_known()
    day, total = date.where(is_measured).max(per=per), size.sum(per=per)
    lesions = lesion.where(is_measured).count_distinct(per=per)
    is_baseline = (is_measured & (day == day.where(day <= origin).max())).called("the size is of the baseline")
    is_single = size.count(per=per) == lesions
    baseline = total.where(is_baseline & is_single).max().called("the sum at baseline")
    is_original = (is_baseline.any(per=[lesion]) & is_measured).count(per=per) == lesions
    is_whole = (is_single & is_original & (lesions == is_baseline.count())).called(
        "each lesion of the baseline was measured once"
    )
    in_time = (day > origin) if until is None else (day > origin) & ~(day > until)
    change = (100 * (total - baseline) / baseline).where(is_whole & in_time)
    has_sizes = is_measured.any()
    unmeasured = lesion.is_known() & ~is_measured.any(per=[lesion]) & has_sizes
    doubts = [
        query(lesion, "never has a size, so the sums are of the other lesions", unmeasured),
        query(date, "has no whole baseline to compare with", is_measured & in_time & baseline.is_missing()),
        query(
            date,
            "lacks one size for each lesion of the baseline, so it gives no change",
            is_measured & in_time & baseline.is_known() & ~is_whole,
        ),
    ]
    return _queried(change, doubts).min().named("BPCHG", "Best change in the sum of diameters (%)")
