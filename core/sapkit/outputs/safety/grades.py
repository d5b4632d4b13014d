"""Rows that count each subject once, at their worst grade."""

from __future__ import annotations

from collections.abc import Sequence
from dataclasses import KW_ONLY, dataclass
from fractions import Fraction
from functools import reduce
from operator import or_

import numpy as np

from sapkit.derive import LabGrades, LabMeasure
from sapkit.errors import PlanError
from sapkit.evaluate.values import Array
from sapkit.exhibit.lines import Line
from sapkit.exhibit.results import size_of
from sapkit.outputs.descriptive.counts import count_entry, count_line, tally, visible_levels
from sapkit.outputs.p_values import COUNT_TESTS, check_test, compare_counts, yes_and_no
from sapkit.outputs.scope import Block, Scope
from sapkit.outputs.selection import Selection
from sapkit.plan import EVERYONE, Reading, Variable

NOT_RECORDED = "NR"
_CREATININE = {
    False: "After baseline, any rise in creatinine is grade 1, even within the normal range, as CTCAE 4.03 is printed.",
    True: "A rise in creatinine is grade 1 only above the normal range; CTCAE 4.03 as printed counts any rise.",
}


def worst(selection: Selection, grade: Variable) -> Array:
    """Each subject's highest grade on the selected records; missing if none of them has one."""
    study, rows = selection.study, selection.rows(grade.table)
    highest = np.full(len(study.subjects), np.nan)
    np.fmax.at(highest, study.subject_of(grade.table)[rows], study[grade].data[rows])
    return highest


@dataclass(eq=False)
class WorstGrade(Block):
    """Subjects with an event, by worst grade: overall, and then in each level of `by`, such as category and term.

    `grades` are the columns; a tuple merges its grades. A grade that occurs but is not listed gets a column too, as
    does NR (no grade recorded), which `ungraded` shows always. `test` compares having any such event.

    Levels that nobody has are left out, unless `keep_empty`. The innermost go by the number `order`, if given, and
    are shown only if some column has `at_least` this percentage, or two columns of an arm `differ_by` this many points.
    """

    label: str
    grade: Variable
    by: Sequence[Variable] = ()
    _: KW_ONLY
    where: Variable = EVERYONE
    grades: Sequence[int | tuple[int, ...]] = (1, 2, 3, 4, 5)
    ungraded: bool = False
    total: str = "Any grade"
    keep_empty: bool = False
    order: Variable | None = None
    at_least: float = 0
    differ_by: float = 0
    test: str = ""
    readings: Sequence[Reading] = ()

    def __post_init__(self) -> None:
        check_test(self.test, COUNT_TESTS)
        table = self.grade.expect("number").table
        if table is None or any(variable.expect("category").table is not table for variable in self.by):
            raise PlanError(f"The grade and the categories of {self.label!r} must lie on one dataset's records.")

    def build(self, scope: Scope) -> None:
        table = scope.checked(self.grade).table
        scope = scope.where(self.where)
        scope = scope.counting(scope.counted.keep(table, scope.counted.rows(table)))
        listed = [grades if isinstance(grades, tuple) else (grades,) for grades in self.grades]
        occurring = scope.study[self.grade].data[scope.visible.rows(table)]
        occurring = occurring if listed else np.empty(0)
        unlisted = set(occurring[~np.isnan(occurring)]) - {grade for grades in listed for grade in grades}
        columns: dict[str, tuple[float, ...]] = {NOT_RECORDED: ()} if self.ungraded or np.isnan(occurring).any() else {}
        for grades in [*listed, *((grade,) for grade in sorted(unlisted))]:
            columns["–".join(dict.fromkeys([f"{grades[0]:g}", f"{grades[-1]:g}"]))] = grades

        self._line(scope, self.label, self.label, columns).is_heading = bool(self.by)
        self._levels(scope.under(self.label).indented(-1), self.by, columns)
        scope.exhibit.note(
            f"Percentages are of the N that heads the columns. {scope.trial.noun.capitalize()} count once in a row, "
            "at their worst grade, and may be in several rows."
        )
        if NOT_RECORDED in columns:
            scope.exhibit.note(f"{NOT_RECORDED}: no grade was recorded for any event in the row.")

    def _levels(self, scope: Scope, by: Sequence[Variable], columns: dict[str, tuple[float, ...]]) -> None:
        if not by:
            return
        levels = {
            code: (label, scope.counting(scope.counted.at(by[0], code)))
            for code, label in self._found(scope, by).items()
        }
        for label, within in levels.values():
            if self._is_shown(within, by[1:]):
                self._line(within, by[0], label, columns).is_heading = len(by) > 1
                self._levels(within.under(label), by[1:], columns)

    def _found(self, scope: Scope, by: Sequence[Variable]) -> dict[str, str]:
        """The levels of the first of `by` that need a line, in order."""
        levels = visible_levels(scope, by[0])
        rows = scope.visible.rows(self.grade.table)
        codes = scope.study[by[0]].at(rows)
        present = set(list(levels)[:2] if scope.study.shells else codes)
        found = [code for code in levels if self.keep_empty or code in present]
        if self.order is not None and len(by) == 1:
            numbers = np.nan_to_num(scope.study[self.order].data[rows], nan=np.inf)
            found.sort(key=lambda code: numbers[codes == code].min(initial=np.inf))
        return {code: levels[code] for code in found}

    def _is_shown(self, scope: Scope, inner: Sequence[Variable]) -> bool:
        if not (self.at_least or self.differ_by) or scope.study.shells:
            return True
        if inner:
            parts = (scope.counting(scope.counted.at(inner[0], code)) for code in self._found(scope, inner))
            return any(self._is_shown(part, inner[1:]) for part in parts)
        tallies = [(group.code, *tally(scope, group)) for group in scope.shown]
        shares = [(arm, Fraction(100 * size_of(part), size_of(whole))) for arm, part, whole in tallies if whole.any()]
        gaps = [one - other for arm, one in shares for same, other in shares if arm == same]
        return (
            max((share for _, share in shares), default=0) >= self.at_least and max(gaps, default=0) >= self.differ_by
        )

    def _line(self, scope: Scope, variable: Variable | str, label: str, columns: dict[str, tuple[float, ...]]) -> Line:
        line, recorder = scope.line(label), scope.recorder(variable, label)
        tallies = {group.label: tally(scope, group) for group in scope.groups}
        highest = [worst(scope.counted & group.members, self.grade) for group in scope.shown]
        for heading, grades in columns.items():
            entries, at_grade = [], scope.under(f"Worst grade {heading}").recorder(variable, label)
            for group, own in zip(scope.shown, highest, strict=True):
                (anyone, whole), cell = tallies[group.label], at_grade.of(group.label)
                who = reduce(or_, [own == grade for grade in grades]) if grades else anyone & np.isnan(own)
                entries.append((cell.count("n", who), " (", cell.percent(who, whole), ")"))
            scope.fill(line, entries, "Worst grade", heading)
        scope.fill(
            line, [count_entry(scope, recorder.of(it.label), *tallies[it.label]) for it in scope.shown], self.total
        )
        compare_counts(scope, line, recorder, self.test, [yes_and_no(*tallies[it.label]) for it in scope.compared])
        return line


@dataclass(eq=False)
class WorstLabs(Block):
    """For each measure, the subjects by their worst class on the records `where` a condition holds."""

    labs: LabGrades
    measures: Sequence[LabMeasure]
    _: KW_ONLY
    where: Variable = EVERYONE
    missing: str = "Not reported"
    readings: Sequence[Reading] = ()

    def __post_init__(self) -> None:
        if strangers := [measure.label for measure in self.measures if measure not in self.labs.measures]:
            raise PlanError(f"{self.labs.name} does not hold {', '.join(strangers)}; add to its measures.")

    def build(self, scope: Scope) -> None:
        records = scope.where(self.where).counted
        for measure in self.measures:
            scope.heading(measure.label)
            highest = worst(records.at(self.labs["PARAMCD"], measure.code), self.labs["GRADE"])
            beyond = {int(grade): f"Grade {grade:g}" for grade in np.unique(highest[highest >= len(measure.levels)])}
            rows = {label: highest == number for number, label in (dict(enumerate(measure.levels)) | beyond).items()}
            for label, who in (rows | {self.missing: np.isnan(highest)}).items():
                within = scope.indented().counting(scope.counted.keep(None, who))
                count_line(within, label, scope.recorder(measure.code, label), "n (%)")
        for version in dict.fromkeys(measure.version for measure in self.measures if measure.version):
            scope.exhibit.method(
                f"Grades are those of CTCAE {version}. Grade 0 is a result that reaches none.", "n", "percent"
            )
        if any((it.test, it.version) == ("CREAT", "4.03") for it in self.measures):
            scope.exhibit.note(_CREATININE[bool(scope.study[self.labs.rise_needs_high].data.any())])
        if any(measure.levels[0] == "Normal" for measure in self.measures):
            scope.exhibit.note(
                "High is above the upper limit of normal (ULN); LLN is the lower limit. Normal is any result that is "
                "in none of the classes listed with it."
            )
