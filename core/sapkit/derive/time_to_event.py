"""The one time-to-event engine: named sources in, one row for each subject out, with the source that won."""

from __future__ import annotations

import re
from collections.abc import Sequence
from dataclasses import KW_ONLY, dataclass
from functools import cached_property
from typing import Any

import numpy as np

from sapkit.data import adjudication
from sapkit.errors import PlanError
from sapkit.evaluate.clocks import check_one_clock
from sapkit.evaluate.grouping import pick
from sapkit.evaluate.study import Study
from sapkit.evaluate.values import Array, Values, text_array
from sapkit.plan import EVERYONE, MONTH, NOT_IMPUTED, Endpoint, Reading, Variable
from sapkit.plan.columns import Rare
from sapkit.plan.node import Declaration, Kind
from sapkit.plan.operations import OutcomeOf

CENSORED, EVENT, COMPETING = 0, 1, 2
AT_CUTOFF = "Followed beyond the cut-off"
ADJUDICATED = ("Adjudicated censoring", "Adjudicated event", "Adjudicated competing event")


@dataclass(eq=False)
class Source(Declaration):
    """A named date that can end follow-up. `date` may have several records for a subject.

    `only_if` tells the reader of the rule when the date applies.

    In an analysis as of a cut-off, a censoring date that is `continuous`, such as a contact, shows that the subject was
    followed until then: a later one censors at the cut-off. One that is not, such as a scan, speaks only of its own
    day. By default the dates are continuous if death is the only event, or if each is a column with one value for each
    subject, so that no earlier assessment is on record.
    """

    description: str
    date: Variable
    _: KW_ONLY
    only_if: str = ""
    readings: Sequence[Reading] = ()
    continuous: bool | None = None

    def __post_init__(self) -> None:
        self.date.expect("date")

    @property
    def _told(self) -> str:
        return self.description + (self.only_if and f", if {self.only_if}")


@dataclass(frozen=True)
class Outcomes:
    """Each subject's outcome. Those without an origin have a missing `start` and `end`.

    If any is adjudicated, `derived` holds the outcomes as the rules gave them.
    """

    start: Values
    end: Values
    cause: Array
    description: Array
    note: Array
    derived: Outcomes | None = None
    add_day: bool = True

    @property
    def days(self) -> Array:
        return self.end.data - self.start.data + self.add_day

    @property
    def adjudicated(self) -> Array:
        return np.isin(self.description, ADJUDICATED)

    def part(self, name: str) -> Values:
        if name in ("days", "months"):
            return Values(self.days if name == "days" else self.days / MONTH)
        if name == "date":
            return self.end
        return Values(self.cause.astype(float) if name == "cause" else self.description).where(self.start.known)


@dataclass(eq=False)
class TimeToEvent(Endpoint):
    """Days from `origin` to the outcome, counting both ends; without `add_day`, the one date less the other.

    The earliest of `events`, `competing` events and `interruptions` ends follow-up; ties go by that order, and then
    by the order listed. An interruption censors. Failing all of them, the latest of `censors` does, and failing
    that, the origin, described as `at_origin`. `where` limits the endpoint to some subjects, such as responders.
    """

    _: KW_ONLY
    origin: Variable
    events: Sequence[Source]
    censors: Sequence[Source]
    competing: Sequence[Source] = ()
    interruptions: Sequence[Source] = ()
    where: Variable = EVERYONE
    at_origin: str = "No follow-up after the origin"
    add_day: bool = True

    def __post_init__(self) -> None:
        if self.origin.expect("date").table is not None or self.where.expect("condition").table is not None:
            raise PlanError(f"The origin and the condition of {self.name} must have one value for each subject.")
        if not self.events or not all(isinstance(source, Source) for source in self._sources):
            raise PlanError(f"{self.name} needs at least one event, and each event and censor must be a Source.")

    @property
    def _sources(self) -> list[Source]:
        return [*self.events, *self.competing, *self.interruptions, *self.censors]

    def candidates(self) -> list[tuple[str, str, Variable]]:
        roles = {
            "event": self.events,
            "competing": self.competing,
            "interruption": self.interruptions,
            "censor": self.censors,
        }
        sources = [(role, it.description, it.date) for role, own in roles.items() for it in own]
        return [("origin", self.origin.label or "Origin", self.origin), *sources]

    def event_columns(self) -> set[Variable]:
        return {source.date.narrowings()[-1] for source in self.events}

    def is_survival(self, death: Variable | None) -> bool:
        """Whether nothing but death ends it. A trial that names no date of death may still call its event so."""
        if self.competing or self.interruptions:
            return False
        if death is None:
            return all(re.fullmatch(r"(?i)(date of )?(death|died)\b.*", it.description) for it in self.events)
        return self.event_columns() == {death.narrowings()[-1]}

    def continuous_sources(self, death: Variable | None) -> list[Source]:
        by_default = self.is_survival(death) or all(_is_kept_once(it.date) for it in self.censors)
        return [it for it in self.censors if (by_default if it.continuous is None else it.continuous)]

    def rule(self) -> str:
        parts = {
            "Event at the earliest of": self.events,
            "Competing": self.competing,
            "Censored, if it comes first, at": self.interruptions,
            "Otherwise censored at the latest of": self.censors,
        }
        return " ".join(
            f"{lead}: {'; '.join(dict.fromkeys(it._told for it in sources))}."
            for lead, sources in parts.items()
            if sources
        ) + " No day is added: the time is the one date less the other." * (not self.add_day)

    @property
    def days(self) -> Variable:
        return self._variables["days"]

    @property
    def months(self) -> Variable:
        return self._variables["months"]

    @property
    def date(self) -> Variable:
        return self._variables["date"]

    @property
    def cause(self) -> Variable:
        """0 if censored, 1 for the event, 2 for a competing event."""
        return self._variables["cause"]

    @property
    def outcome(self) -> Variable:
        """The description of the source that decided."""
        return self._variables["outcome"]

    @property
    def had_event(self) -> Variable:
        return self.cause == EVENT

    @property
    def censored(self) -> Variable:
        return self.cause == CENSORED

    @property
    def adjudicated(self) -> Variable:
        return self.outcome.is_in(*ADJUDICATED)

    @property
    def event_type(self) -> Variable:
        """`outcome`, with only the events as its levels."""
        return self.outcome.only(*dict.fromkeys(it.description for it in self.events), ADJUDICATED[EVENT])

    def ended_by(self, *sources: Source) -> Variable:
        return self.outcome.is_in(*(source.description for source in sources))

    @cached_property
    def _variables(self) -> dict[str, Variable]:
        levels = {
            text: text for text in [*(source.description for source in self._sources), self.at_origin, *ADJUDICATED]
        } | {AT_CUTOFF: Rare(AT_CUTOFF)}
        kinds: dict[Any, Kind] = {
            "days": "number",
            "months": "number",
            "date": "date",
            "cause": "number",
            "outcome": "category",
        }
        return {
            part: Variable.of(
                OutcomeOf(self, part),
                kind,
                None,
                name=self.name,
                label=self.label,
                levels=levels if kind == "category" else None,
            )
            for part, kind in kinds.items()
        }

    def compute(self, study: Study) -> Outcomes:
        outcomes = self._adjudicate(study, self._derive(study))
        self._refuse_partial_dates(study, outcomes)
        return outcomes

    def _adjudicate(self, study: Study, derived: Outcomes) -> Outcomes:
        if adjudication.NAME not in study.inputs:
            return derived
        rows = study.inputs[adjudication.NAME]
        chosen = pick(rows.subject, len(study.subjects), rows.columns["ENDPOINT"].data == self.name)
        date, status, reason = (rows.columns[name].take(chosen) for name in ("DATE", "STATUS", "REASON"))
        cause = np.array([adjudication.STATUSES.index(it) if it else -1 for it in status.data], dtype=int)
        recorded = Variable("date", None, (), lambda _: date, name=self.name)
        for wrong, message in [
            (~derived.start.known, f"is for a subject who has no {self.name}"),
            (date.data < derived.start.data, f"is before the origin of {self.name}"),
            ((cause == COMPETING) & (not self.competing), f"is a competing event, which {self.name} does not have"),
        ]:
            study.query(None, (chosen >= 0) & wrong, message, column=recorded, refuse=True)
        return Outcomes(
            derived.start,
            derived.end.replaced(chosen >= 0, date),
            np.where(chosen >= 0, cause, derived.cause),
            np.where(chosen >= 0, text_array(ADJUDICATED)[cause], derived.description),
            np.where(chosen >= 0, reason.data, derived.note),
            derived,
            self.add_day,
        )

    def _refuse_partial_dates(self, study: Study, outcomes: Outcomes) -> None:
        """A date that the plan leaves missing must not be one that could have decided."""
        if study.plan.trial.partial_dates != NOT_IMPUTED:
            return
        ended = (outcomes.cause != CENSORED) | np.isin(
            outcomes.description, [it.description for it in self.interruptions]
        )
        last_day = np.inf if study.whole is None else study.settings.cutoff_day
        for source in self._sources:
            dates, subject = study[source.date], study.subject_of(source.date.table)
            decides = ~dates.known & (dates.traced >= 0) & (outcomes.start.known & ~outcomes.adjudicated)[subject]
            for row in np.flatnonzero(decides):
                cell, end, is_ended = (
                    study.cells[dates.traced[row]],
                    outcomes.end.data[subject[row]],
                    ended[subject[row]],
                )
                if source in self.censors:
                    decides[row] = not is_ended and min(cell.latest, last_day) > end
                else:
                    decides[row] = cell.earliest < (end if is_ended else np.inf)
            message = f"is a partial date that could decide {self.name}; complete it, or adjudicate that endpoint"
            study.query(source.date.table, decides, message, column=source.date, refuse=True)

    def _derive(self, study: Study) -> Outcomes:
        check_one_clock(study, [date for _, _, date in self.candidates()])
        applies = study[self.where].data
        applies = applies & ~((study[self.origin].data > study.settings.cutoff_day) & (study.whole is not None))
        start: Values = study[self.origin].where(applies)
        study.query(
            None,
            applies & ~start.known,
            f"gives no date from which to time {self.name}, so the subject is left out of it",
            column=self.origin,
        )

        # Later censoring dates, then earlier endings, displace what stands. Going backwards lets the first listed win.
        end, cause = start, np.full(len(applies), CENSORED)
        description = text_array([self.at_origin] * len(applies))
        for source in reversed(self.censors):
            date = _one_date(study, source, latest=True)
            wins = date.data >= end.data
            end, description = end.replaced(wins, date), np.where(wins, source.description, description)

        if study.whole is not None:
            followed = study.from_whole(Values(self._followed_beyond(study.whole))).data & start.known
            end = end.replaced(followed, Values(np.full(len(applies), study.settings.cutoff_day)))
            description = np.where(followed, AT_CUTOFF, description)

        first = np.where(start.known, np.inf, np.nan)
        endings = [(self.events, EVENT), (self.competing, COMPETING), (self.interruptions, CENSORED)]
        for source, code in reversed([(source, code) for sources, code in endings for source in sources]):
            date = _one_date(study, source, latest=False)
            wins = date.data <= first
            first, cause = np.where(wins, date.data, first), np.where(wins, code, cause)
            end, description = end.replaced(wins, date), np.where(wins, source.description, description)

        self._query_undated_censors(study, description == self.at_origin, start.known)
        note = study.cells.describe(end.traced)["note"]
        early = end.data < start.data
        note[early] = [
            f"dated {study.cells[cell].text}, before the origin; put at day {self.add_day:d}"
            for cell in end.traced[early]
        ]
        recorded = Variable("date", None, (), lambda _: end, name=self.name)
        study.query(
            None,
            early,
            f"decides {self.name} but falls before its origin; it was put at day {self.add_day:d}",
            column=recorded,
        )
        return Outcomes(
            start, Values(np.maximum(end.data, start.data), end.cells), cause, description, note, None, self.add_day
        )

    def _followed_beyond(self, whole: Study) -> Array:
        """Who is known, from the records after the cut-off, to have been followed until that day."""
        death, followed = whole.plan.trial.death, np.zeros(len(whole.subjects), bool)
        sources = self.continuous_sources(death)
        if not sources:
            return followed
        # Whoever has a later event must be kept at risk like those who have none.
        dates = [it.date for it in [*sources, *self.events, *self.competing]] + ([] if death is None else [death])
        for date in dates:
            values = whole[date]
            first, last = whole.cells.bounds(values.traced)
            later = np.where((first < last) & ~values.known, first, values.data) > whole.settings.cutoff_day
            followed[whole.subject_of(date.table)[later]] = True
        if (rows := whole.inputs.get(adjudication.NAME)) is not None:
            later = (rows.columns["ENDPOINT"].data == self.name) & (
                rows.columns["DATE"].data > whole.settings.cutoff_day
            )
            followed[rows.subject[later]] = True
        return followed

    def _query_undated_censors(self, study: Study, at_origin: Array, applies: Array) -> None:
        """Undated records are queried as they are read. This is for a blank among a subject's own values."""
        for source in (it for it in self.censors if it.date.table is None):
            dates = study[source.date]
            blank = at_origin & applies & ~dates.known & (dates.traced >= 0)
            death = study.plan.trial.death
            if death is not None and blank.any():
                blank &= dates.traced != study[death].traced
            message = f"gives no date for {source.description!r}, so {self.name} is censored at its origin"
            study.query(None, blank, message, column=source.date, general=True)


def _is_kept_once(value: Variable) -> bool:
    """Whether it comes from columns with one value for each subject, and not from a series of records."""
    parts = (it for it in value.needs() if isinstance(it, Variable) and it.kind in ("date", "number"))
    return value.table is None and all(map(_is_kept_once, parts))


def _one_date(study: Study, source: Source, *, latest: bool) -> Values:
    dates: Values = study[source.date]
    if study.whole is not None:  # a computed date, such as 30 days after the last dose, can pass the cut-off
        day = study.settings.cutoff_day
        later = dates.data > day
        is_capped = latest and source.continuous is not False
        dates = Values(np.where(later, day, dates.data), dates.cells) if is_capped else dates.where(~later)
    order = -dates.data if latest else dates.data
    return dates.take(pick(study.subject_of(source.date.table), len(study.subjects), dates.known, order))
