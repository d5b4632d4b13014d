"""Makes the slips of data entry in an export, and sees what becomes of each.

A run for each slip would take hours, so slips on different subjects share a run. Those that get a query are then
settled, and the rest are halved until any that moves a result stands alone.
"""

from __future__ import annotations

import csv
import random
from collections import defaultdict
from collections.abc import Iterator, Sequence
from dataclasses import dataclass
from itertools import zip_longest
from pathlib import Path

from sapkit.data.loading import load
from sapkit.data.readers.sheet import SYNTHETIC_MARK
from sapkit.engine.runner import Run
from sapkit.errors import InputError, Problem, reason_of
from sapkit.plan import Category, Column, Endpoint, Input, Output
from sapkit.plan.plan import Plan
from sapkit.store.result_files import result_rows

REPEATED, BLANK_FORM, BLANKED = "entered twice", "a form with only its id", "blanked"
_Row = dict[str, str]


@dataclass(frozen=True)
class Slip:
    kind: str
    table: Input
    row: int
    subject: str
    column: str = ""

    def __str__(self) -> str:
        place = [_file(self.table), *[f"row {self.row + 2}"] * (self.kind != BLANK_FORM), self.column]
        return f"{', '.join(filter(None, place))}, subject {self.subject}, {self.kind}"


def _file(table: Input) -> str:
    return f"{table.name.lower()}.csv"


class Proofreader:
    """Works on a simulated export in `folder`, which it rewrites."""

    def __init__(self, plan: Plan, folder: Path, chance: random.Random) -> None:
        self._plan, self._folder, self._chance = plan, folder, chance
        self._rows = {table: self._read(table) for table in plan.inputs}
        self._altered: set[Input] = set()
        self._uses = {it: set(plan.inputs_of([*plan.always_needed, it])) for it in plan.outputs}
        tidy = self._derived([])
        self._subjects, self._queries = list(tidy.study.subjects), set(tidy.study.queries)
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
        rows = self._rows[table]
        for row in self._drawn(table, range(len(rows)), each):
            yield Slip(REPEATED, table, row, rows[row].get(table.subject, ""))
        for subject in self._chance.sample(self._subjects, min(each, len(self._subjects))) if table.subject else ():
            yield Slip(BLANK_FORM, table, 0, subject)
        for column in (it for it in table.columns if it.kind == "date" and not self._blank_is_an_answer(table, it)):
            for row in self._drawn(table, [n for n, row in enumerate(rows) if row[column.name]], each):
                yield Slip(BLANKED, table, row, rows[row].get(table.subject, ""), column.name)

    def _blank_is_an_answer(self, table: Input, column: Column) -> bool:
        """Nothing can tell a date that was left out from an event that did not happen."""
        variable = table.each[column.name]
        endpoints = [it for it in self._plan.endpoints if isinstance(it, Endpoint)]
        events = [date for it in endpoints for role, _, date in it.candidates() if role not in ("origin", "censor")]
        is_the_event = variable.table is None and not column.required and any(it is variable for it in events)
        return bool(column.blank_means) or variable is self._plan.trial.death or is_the_event

    def _drawn(self, table: Input, rows: Sequence[int], most: int) -> list[int]:
        """In turn from each kind of row, so that the rare ones are tried too."""
        names = [it.name for it in table.columns if isinstance(it, Category)][:3]
        kinds: dict[tuple[str, ...], list[int]] = defaultdict(list)
        for row in self._chance.sample(rows, len(rows)):
            kinds[tuple(self._rows[table][row][name] for name in names)].append(row)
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
        tables = {it.table for it in slips}
        after = self._results_of(run, [it for it in self._plan.outputs if self._uses[it] & tables])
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
        tables = {it.table for it in slips}
        for table in tables | self._altered:
            self._write(table, [it for it in slips if it.table is table])
        self._altered = tables
        run = Run(load(self._plan, self._folder, self._plan.inputs))
        run.check()
        return run

    @staticmethod
    def _results_of(run: Run, outputs: Sequence[Output]) -> dict[str, list[tuple[str, ...]]]:
        for output in outputs:
            run.make(output)
        return {it.output.name: list(result_rows([it])) for it in run.exhibits}

    def _read(self, table: Input) -> list[_Row]:
        with (self._folder / _file(table)).open(encoding="utf-8", newline="") as file:
            return list(csv.DictReader(file))

    def _write(self, table: Input, slips: Sequence[Slip]) -> None:
        """New rows go at the end, so that the others keep their numbers."""
        rows = list(self._rows[table])
        for slip in slips:
            if slip.kind == BLANKED:
                rows[slip.row] = rows[slip.row] | {slip.column: ""}
            else:
                rows.append(
                    rows[slip.row] if slip.kind == REPEATED else {table.subject: slip.subject, SYNTHETIC_MARK: "Y"}
                )
        with (self._folder / _file(table)).open("w", encoding="utf-8", newline="") as file:
            writer = csv.DictWriter(file, [*table.headers, SYNTHETIC_MARK])
            writer.writeheader()
            writer.writerows(rows)
