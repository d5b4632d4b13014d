"""Questionnaire scores by time point, with their changes from baseline."""

from __future__ import annotations

from collections.abc import Iterable, Mapping, Sequence
from dataclasses import dataclass
from typing import Literal, get_args

import numpy as np

from sapkit.derive.time_to_event import Source, TimeToEvent
from sapkit.errors import PlanError
from sapkit.evaluate.grouping import crossed, narrow_ranks, pick, totals
from sapkit.evaluate.squeezing import squeezed
from sapkit.evaluate.study import Study, chosen
from sapkit.evaluate.values import Array, MadeFrom, Rows, Values, looked_up, text_array
from sapkit.instruments import Instrument
from sapkit.plan import EVERYONE, Category, Choice, Dataset, Date, Number, Reading, Variable, case, first_known
from sapkit.plan.declarations import declared_levels
from sapkit.plan.expression import Phrase
from sapkit.plan.node import Node, nodes_in

IMPROVED, STABLE, WORSENED = "Improved", "Stable", "Worsened"
Repeats = Literal["average", "planned average", "highest", "missing"]
_DONE = {"highest": "the highest was used", "missing": "the item counts as unanswered"}
_STANDS = {"highest": "the highest is used", "missing": "none is used"}
_DAYS_TO_FINISH = 7


class Scores(Dataset):
    """A row for each subject, time point and scale: PARAMCD, AVISIT, ADT, AVAL, BASE and CHG.

    `answers` is a table from `sdtm.questionnaires`. `visit` puts each answer at a time point, the first of which is
    the baseline, and `use` selects among them; the rest of a form that was finished within a week goes with it. ADT is
    the latest of the dates. With `sex`, answers to the other sex's items are queried and unused.

    Different answers that remain for one item and time point are queried, and `repeats` says what stands: their
    "average", the "highest", or a "missing" answer. "planned average" queries only those of one day.

    If the instrument can bound a score whose answers are incomplete, AVALMIN and AVALMAX hold the bounds, and AVAL is
    known where they meet.
    """

    def __init__(
        self,
        name: str,
        instrument: Instrument | Choice[Instrument],
        answers: Dataset,
        *,
        visit: Variable,
        use: Variable = EVERYONE,
        sex: Variable | None = None,
        readings: Sequence[Reading] = (),
        repeats: Repeats = "average",
    ) -> None:
        if repeats not in get_args(Repeats):
            raise PlanError(f"repeats must be one of {', '.join(get_args(Repeats))}; got {repeats!r}.")
        self._scoring, self._repeats = instrument, repeats
        instrument = instrument.default if isinstance(instrument, Choice) else instrument
        super().__init__(name, f"{instrument.label} scores")
        self.instrument, self._answers, self._visit, self._use = instrument, answers, visit, use
        self._own, self._readings = answers["QSCAT"] == instrument.name, readings
        self._sex, self._visits = sex, list(declared_levels(visit))
        columns = [
            Category("PARAMCD", "Scale", {scale.code: scale.label for scale in instrument.scales}),
            Category("AVISIT", "Time point", declared_levels(visit)),
            Date("ADT", "Date completed"),
            Number("AVAL", "Score"),
            Number("BASE", "Baseline score"),
            Number("CHG", "Change from baseline"),
        ]
        if any(scale.possible for scale in instrument.scales):
            columns += [Number("AVALMIN", "Lowest possible score"), Number("AVALMAX", "Highest possible score")]
        self._declare(columns, one_per_subject=False)

    def needs(self) -> Iterable[Node | str]:
        return [
            self._answers,
            self._own,
            self._visit,
            self._use,
            *nodes_in([self._scoring, self._sex]),
            *self._readings,
        ]

    def derived_as(self) -> tuple[Phrase, Mapping[str, Variable | Phrase]]:
        used = self._own if self._use is EVERYONE else self._own & self._use
        rows = "one for each subject, time point and scale, from the answers where {used}"
        rows += " (with the rest of a form that was finished within a week)" * (self._use is not EVERYONE)
        score = "{answer} scored by the rules of {instrument}; of different answers to one item, {repeats}"
        score += "; an item for the other {sex} is not used" * (self._sex is not None)
        details = {"answer": self._answers["QSSTRESN"], "instrument": self.instrument.label, "sex": self._sex}
        return Phrase(rows, used=used), {
            "PARAMCD": Phrase(
                "each scale: {scales}", scales="; ".join(f"{it.code} ({it.label})" for it in self.instrument.scales)
            ),
            "AVISIT": self._visit,
            "ADT": Phrase("the latest {date} of the answers used", date=self._answers["QSDTC"]),
            "AVAL": Phrase(score, repeats=_STANDS.get(self._repeats, "the mean is used"), **details),
            "BASE": Phrase('the scale\'s AVAL where AVISIT is "{first}"', first=self._visits[0]),
            "CHG": Phrase("AVAL - BASE, after the baseline"),
            "AVALMIN": Phrase("the lowest AVAL that any missing answers would give"),
            "AVALMAX": Phrase("the highest AVAL that any missing answers would give"),
        }

    @property
    def at_baseline(self) -> Variable:
        return self["AVISIT"] == self._visits[0]

    @property
    def later_visit(self) -> Variable:
        """The time point, without the baseline among its levels."""
        return self["AVISIT"].only(*self._visits[1:])

    @property
    def scale_groups(self) -> dict[str, Variable]:
        """For each of the instrument's headings, the scale with only that heading's scales as its levels."""
        scales = self.instrument.scales
        groups = dict.fromkeys(scale.group for scale in scales)
        return {group: self["PARAMCD"].only(*(it.code for it in scales if it.group == group)) for group in groups}

    @property
    def gain(self) -> Variable:
        """The change, with the sign that makes a rise good on every scale."""
        signs = {scale.code: 1 if scale.higher_is_better else -1 for scale in self.instrument.scales}
        gain = self["CHG"] * self["PARAMCD"].lookup(signs)
        return gain.as_step(
            "{change}, with its sign turned on a scale where a low score is good", change=self["CHG"]
        ).called("gain")

    def change(self, points: float, *, rise_is_good: Variable = ~EVERYONE) -> Variable:
        """Improved, Stable or Worsened at each time point; a change of exactly `points` is not stable.

        Where `rise_is_good` holds, that is so on every scale, whatever its direction.
        """
        gain = first_known(self["CHG"].where(rise_is_good), self.gain)
        return _classes(gain >= points, gain <= -points, gain.is_known()).named("CHGCAT", "Change from baseline")

    def response(self, points: float) -> Variable:
        """For each scale: Improved at any time, else Worsened at any time, else Stable."""
        gain = self.gain
        ever = [test.any(per=[self["PARAMCD"]]) for test in (gain >= points, gain <= -points, gain.is_known())]
        return _classes(*ever).named("RESPONSE", "Response")

    def time_to_deterioration(
        self, name: str, scale: str, points: float, *, origin: Variable, section: str = ""
    ) -> TimeToEvent:
        """To the first worsening of `points`; else censored at the last time point with a change score."""
        scored = self["ADT"].where((self["PARAMCD"] == scale) & self["CHG"].is_known())
        label = declared_levels(self["PARAMCD"])[scale]
        return TimeToEvent(
            name,
            f"Time to deterioration: {label}",
            section=section,
            origin=origin,
            where=scored.count() > 0,
            events=[Source("Deterioration", scored.where(self.gain <= -points))],
            censors=[Source("Last time point with a change score", scored)],
        )

    def compute(self, study: Study) -> Rows:
        table, items, n_visits = self._answers, list(self.instrument.items), len(self._visits)
        # From here on, an array has a value for each of this instrument's own answers.
        own = _Answers(study, table, np.flatnonzero(study[self._own].data).astype(np.int32))
        item, visit = own.positions(table["QSTESTCD"], items), own.positions(self._visit, self._visits)
        placed = study[table["QSSTRESN"]].known[own.rows] & ~self._check(own, item) & (item >= 0) & (visit >= 0)
        point, used = study.subject_of(table)[own.rows] * n_visits + visit, placed & own[self._use]
        used |= self._rest_of_forms(own, point, item, used, placed & ~used)
        if self._sex is not None:
            meant_for, sex = text_array([*(it.sex for it in self.instrument.items.values()), ""])[item], own[self._sex]
            misplaced = used & (sex != "") & (meant_for != "") & (meant_for != sex)
            own.query(misplaced, "is an item for the other sex, so was not used", "QSTESTCD")
            used &= ~misplaced

        # A form is a subject's answers at one time point.
        own, item, point = _Answers(study, table, own.rows[used]), item[used], point[used]
        forms, form = np.flatnonzero(np.bincount(point)), narrow_ranks(point).astype(np.int32)
        cell = form * len(items) + item
        standing = self._one_answer_each(own, cell, len(forms) * len(items)).reshape(len(forms), len(items))
        instrument, answers = chosen(study, self._scoring), dict(zip(items, standing.T, strict=True))
        for code, doubt, test in instrument.doubts:
            doubted = np.isin(cell, np.flatnonzero(test(answers)) * len(items) + items.index(code))
            own.query(doubted, f"{doubt}; it was scored as recorded", "QSSTRESN")
        scores = instrument.score_arrays(answers)
        bounds = [it.possible(answers) if it.possible else (scores[it.code],) * 2 for it in instrument.scales]
        least, most = (np.column_stack(side) for side in zip(*bounds, strict=True))
        value = np.where(least == most, least, np.column_stack(list(scores.values())))
        subject, time_point = np.divmod(forms, n_visits)
        base = np.full((len(study.subjects), len(scores)), np.nan)
        base[subject[time_point == 0]] = value[time_point == 0]
        change = np.where(time_point[:, None] > 0, value - base[subject], np.nan)

        del cell, standing, answers, point
        days, each = own[table["QSDTC"]], np.repeat(np.arange(len(forms), dtype=np.int32), len(scores))
        latest = np.append(own.rows, -1)[pick(form, len(forms), ~np.isnan(days), -days)]
        columns = {
            "PARAMCD": looked_up(text_array(list(scores)), np.tile(np.arange(len(scores)), len(forms))),
            "AVISIT": looked_up(text_array(self._visits), time_point[each]),
            "ADT": study[table["QSDTC"]].take(latest[each]),
            "AVAL": Values(value.ravel()),
            "BASE": Values(base[subject].ravel()),
            "CHG": Values(change.ravel()),
        }
        if "AVALMIN" in self.variables:
            columns |= {"AVALMIN": Values(least.ravel()), "AVALMAX": Values(most.ravel())}
        form_of = np.full(len(study.subject_of(table)), -1, np.int32)
        form_of[own.rows] = form
        columns = {name: it.packed() for name, it in columns.items()}
        return Rows(subject[each], columns, made_from=MadeFrom(table, each, squeezed(form_of)))

    def _rest_of_forms(self, own: _Answers, point: Array, item: Array, used: Array, spare: Array) -> Array:
        """The `spare` answers that complete a time point's form: of a day close to it, with no item in common."""
        if not spare.any():
            return spare
        days, found = own[self._answers["QSDTC"]], np.zeros_like(used)
        width = len(self.instrument.items)
        fills_a_gap = spare & np.isin(point, point[used])
        if fills_a_gap.any():
            fills_a_gap &= ~np.isin(point * width + item, (point * width + item)[used])
        near = np.flatnonzero(np.isin(point, point[fills_a_gap]))
        for time_point, day in set(zip(point[fills_a_gap].tolist(), days[fills_a_gap].tolist(), strict=True)):
            here = near[point[near] == time_point]
            part = here[spare[here] & (days[here] == day)]
            if fills_a_gap[part].all() and (np.abs(days[here[used[here]]] - day) <= _DAYS_TO_FINISH).any():
                found[part] = True
        own.query(found, "is not the date of the rest of this questionnaire; the two parts were scored as one", "QSDTC")
        return found

    def _one_answer_each(self, own: _Answers, cell: Array, size: int) -> Array:
        """The answer that stands for each form and item, which `cell` numbers."""
        answer = own[self._answers["QSSTRESN"]]
        total, count = totals(cell, size, answer)
        if count.max(initial=0) < 2:
            return total
        groups = crossed(cell, own[self._answers["QSDTC"]]) if self._repeats == "planned average" else cell
        highest = np.full(max(size, len(cell)), -np.inf)
        np.maximum.at(highest, groups, answer)
        lower, done = answer < highest[groups], _DONE.get(self._repeats, "they were averaged")
        own.query(lower, f"differs from another answer to this item at the same time point; {done}", "QSSTRESN")
        standing = total / np.maximum(count, 1)
        if self._repeats in _DONE:
            standing[cell[lower]] = highest[cell[lower]] if self._repeats == "highest" else np.nan
        return standing

    def _check(self, own: _Answers, item: Array) -> Array:
        """Reports unknown items, and refuses and marks impossible answers."""
        instrument, codes, unknown = self.instrument, list(self.instrument.items), np.flatnonzero(item < 0)
        message = f"is not an item of {instrument.name} ({codes[0]} to {codes[-1]})"
        if len(unknown) and not (item >= 0).any():  # the file has its own names for them
            own.query(item < 0, f"{message}; recode it in study.toml", "QSTESTCD", refuse=True)
        elif len(unknown):
            first = unknown[np.unique(own[self._answers["QSTESTCD"]][unknown], return_index=True)[1]]
            own.query(np.isin(np.arange(len(item)), first), f"{message}, so no row with this code was used", "QSTESTCD")
        ranges = [(it.low, it.high, it.whole) for it in instrument.items.values()]
        (low, high, whole), answer = np.array([*ranges, (-np.inf, np.inf, False)]).T, own[self._answers["QSSTRESN"]]
        wrong = (answer < low[item]) | (answer > high[item]) | ((whole > 0)[item] & (answer > np.floor(answer)))
        for number in np.unique(item[wrong]):
            code = codes[number]
            message = f"is no answer to item {code} of {instrument.name}; expected {instrument.items[code].expected}"
            own.query(wrong & (item == number), message, "QSSTRESN", refuse=True)
        return wrong


@dataclass(frozen=True)
class _Answers:
    """Some `rows` of the table of answers, which may be very long."""

    study: Study
    table: Dataset
    rows: Array

    def __getitem__(self, variable: Variable) -> Array:
        return self.study.on(self.table, variable).at(self.rows)

    def positions(self, variable: Variable, known: Sequence[str]) -> Array:
        """Each code's place among the known ones, in any letter case, or -1."""
        place = {code.upper(): number for number, code in enumerate(known)}
        return self.study.on(self.table, variable).mapped(lambda it: place.get(it.upper(), -1), np.int16).at(self.rows)

    def query(self, marked: Array, message: str, column: str, *, refuse: bool = False) -> None:
        rows = np.zeros(len(self.study.subject_of(self.table)), bool)
        rows[self.rows[marked]] = True
        self.study.query(self.table, rows, message, column=self.table[column], refuse=refuse)


def _classes(improved: Variable, worsened: Variable, known: Variable) -> Variable:
    return case({IMPROVED: improved, WORSENED: worsened, STABLE: known}).only(IMPROVED, STABLE, WORSENED)
