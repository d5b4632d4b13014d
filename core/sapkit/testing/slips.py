"""Makes the slips of data entry in an export, and sees what becomes of each.

A run for each slip would take hours, so slips on different subjects share a run. Those that get a query are then
settled, and the rest are halved until any that moves a result stands alone.
"""

from __future__ import annotations

import random
from collections import defaultdict
from collections.abc import Iterator, Sequence
from dataclasses import dataclass
from functools import partial
from itertools import zip_longest
from pathlib import Path

import numpy as np

from sapkit.data.loading import load, mapped
from sapkit.data.mapping.part import Part
from sapkit.data.readers.sheet import Sheet, Texts, folded
from sapkit.engine.runner import Run
from sapkit.errors import InputError, Problem, reason_of
from sapkit.plan import Category, Column, Endpoint, Input, Output
from sapkit.plan.plan import Plan
from sapkit.store.result_files import result_rows
from sapkit.testing.altered import AlteredFolder

REPEATED, BLANK_FORM, BLANKED = "entered twice", "a form with only its id", "blanked"
_Row = tuple[Part, int]


@dataclass(frozen=True)
class Slip:
    """`line` is the row of the `file`. `header` is that of the blanked cell, or of a blank form's id."""

    kind: str
    file: str
    line: int
    subject: str
    header: str = ""

    def __str__(self) -> str:
        place = [self.file, *[f"row {self.line}", self.header] * (self.kind != BLANK_FORM)]
        return f"{', '.join(filter(None, place))}, subject {self.subject}, {self.kind}"


def _with_slips(slips: Sequence[Slip], sheet: Sheet) -> Sheet:
    """New rows go at the end, so that the others keep their numbers."""
    own = [it for it in slips if it.file == sheet.file]
    row_of = {it: int(np.searchsorted(sheet.lines, it.line)) for it in own}
    added = [it for it in own if it.kind != BLANKED]
    for key, texts in sheet.columns.items() if own else ():
        codes = texts.codes.copy()
        codes[[row_of[it] for it in own if it.kind == BLANKED and folded(it.header) == key]] = len(texts.distinct)
        new = (texts[row_of[it]] if it.kind == REPEATED else it.subject * (key == folded(it.header)) for it in added)
        sheet.columns[key] = Texts.joined([Texts([*texts.distinct, ""], codes), Texts.of(new)])
    sheet.lines = np.append(sheet.lines, sheet.lines.max(initial=0) + 1 + np.arange(len(added)))
    return sheet


class Proofreader:
    def __init__(self, plan: Plan, folder: Path, chance: random.Random) -> None:
        self._plan, self._folder, self._chance = plan, AlteredFolder(folder), chance
        tidy = self._derived([])
        self._parts = mapped(plan, self._folder)
        self._uses = {
            it: {part.file for table in plan.inputs_of([*plan.always_needed, it]) for part in self._parts[table]}
            for it in plan.outputs
        }
        self._queries = set(tidy.study.queries)
        self._results = self._results_of(tidy, plan.outputs)
        tidy.stop_if_refused()

    def faults(self, each: int) -> list[str]:
        by_subject: dict[tuple[bool, str], list[Slip]] = defaultdict(list)
        for slip in (it for table in self._plan.inputs for it in self._slips(table, each)):
            by_subject[slip.kind == BLANKED, slip.subject].append(slip)
        found = []
        for blanks in (False, True):
            own = [slips for (is_blank, _), slips in by_subject.items() if is_blank == blanks]
            for batch in zip_longest(*own):
                found += self._try([it for it in batch if it is not None])
        return sorted(found)

    # Choosing the slips

    def _slips(self, table: Input, each: int) -> Iterator[Slip]:
        def slip(kind: str, part: Part, row: int, name: str = "") -> Slip:
            subject = part.texts[table.subject][row] if table.subject else ""
            return Slip(kind, part.file, int(part.lines[row]), subject, part.headers.get(name, ""))

        rows = [(part, row) for part in self._parts[table] for row in range(len(part.lines))]
        yield from (slip(REPEATED, *it) for it in self._drawn(table, rows, each))
        if table.subject and rows:
            header, subjects = rows[0][0].headers[table.subject], self._parts[self._plan.trial.subjects]
            ids = sorted(
                {it for part in subjects for it in part.texts[self._plan.trial.subjects.subject].counts()} - {""}
            )
            for subject in self._chance.sample(ids, min(each, len(ids))):
                yield Slip(BLANK_FORM, rows[0][0].file, 0, subject, header)
        for column in (it for it in table.columns if it.kind == "date" and not self._blank_is_an_answer(table, it)):
            dated = [
                (part, row)
                for part, row in rows
                if column.name not in part.elsewhere
                and part.texts[column.name][row]
                and folded(part.headers[column.name]) in part.sheet.columns
            ]
            yield from (slip(BLANKED, *it, column.name) for it in self._drawn(table, dated, each))

    def _blank_is_an_answer(self, table: Input, column: Column) -> bool:
        """Nothing can tell a date that was left out from an event that did not happen."""
        variable = table.each[column.name]
        endpoints = [it for it in self._plan.endpoints if isinstance(it, Endpoint)]
        events = [date for it in endpoints for role, _, date in it.candidates() if role not in ("origin", "censor")]
        is_the_event = variable.table is None and not column.required and any(it is variable for it in events)
        return bool(column.blank_means) or variable is self._plan.trial.death or is_the_event

    def _drawn(self, table: Input, rows: Sequence[_Row], most: int) -> list[_Row]:
        """In turn from each kind of row, so that the rare ones are tried too."""
        names = [it.name for it in table.columns if isinstance(it, Category)][:3]
        kinds: dict[tuple[str, ...], list[_Row]] = defaultdict(list)
        for part, row in self._chance.sample(rows, len(rows)):
            kinds[tuple(part.texts[name][row] for name in names)].append((part, row))
        return [row for turn in zip_longest(*kinds.values()) for row in turn if row is not None][:most]

    # Trying them

    def _try(self, slips: Sequence[Slip]) -> list[str]:
        if not slips:
            return []
        try:
            run = self._derived(slips)
            run.stop_if_refused()
        except InputError as refusal:
            return self._refused(slips, refusal.problems)
        queried = {it.subject for it in run.study.queries - self._queries}
        silent = [it for it in slips if it.subject not in queried]
        # A repeated or blank form must not move a result even with a query, and nothing may make an output fail.
        files = {it.file for it in slips}
        after = self._results_of(run, [it for it in self._plan.outputs if self._uses[it] & files])
        if run.failures:
            name, error = next(iter(run.failures.items()))
            return self._each_half(slips, f"makes {name} fail: {reason_of(error)}")
        moved = [name for name, rows in after.items() if rows != self._results[name]]
        if not moved:
            return []
        told = f"moves {', '.join(moved[:5])}{', ...' * (len(moved) > 5)}"
        if slips[0].kind != BLANKED:
            return self._each_half(slips, told)
        return self._each_half(slips, f"{told} with no query") if len(silent) == len(slips) else self._try(silent)

    def _refused(self, slips: Sequence[Slip], problems: Sequence[Problem]) -> list[str]:
        named = {it.subject for it in problems}
        others = [it for it in slips if it.subject not in named]
        if slips[0].kind == BLANKED and len(others) < len(slips):
            return self._try(others)
        if slips[0].kind == BLANKED and len(slips) == 1:
            return []
        return self._each_half(slips, f"refuses the run: {problems[0]}")

    def _each_half(self, slips: Sequence[Slip], fault: str) -> list[str]:
        middle = len(slips) // 2
        return [f"{slips[0]}: {fault}"] if len(slips) == 1 else self._try(slips[:middle]) + self._try(slips[middle:])

    def _derived(self, slips: Sequence[Slip]) -> Run:
        self._folder.alter = partial(_with_slips, slips)
        run = Run(load(self._plan, self._folder, self._plan.inputs))
        run.check()
        return run

    @staticmethod
    def _results_of(run: Run, outputs: Sequence[Output]) -> dict[str, list[tuple[str, ...]]]:
        for output in outputs:
            run.make(output)
        return {it.output.name: list(result_rows([it])) for it in run.exhibits}
