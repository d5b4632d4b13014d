"""Cuts one table: which rows had been written, and what they held on the day."""

from __future__ import annotations

from collections.abc import Sequence
from dataclasses import replace

import numpy as np

from sapkit.data import adjudication
from sapkit.data.checks.checked_table import CheckedTable
from sapkit.data.cutoff.computed import CountOfDays
from sapkit.data.readers.sheet import folded
from sapkit.errors import Problem
from sapkit.evaluate.study import Study
from sapkit.evaluate.values import Array, Values
from sapkit.plan import Date, Text, Variable
from sapkit.plan.node import Node

# SDTM's columns of the subject table that are fixed at entry.
_AT_ENTRY = ("ARM", "ARMCD", "SITEID", "AGE", "SEX", "RACE", "ETHNIC", "COUNTRY")


class TableCut:
    """Alters `checked`'s values, and marks the rows that are `kept`. `whole` has its rows `used`, as they were.

    `later` and `undated` count the rows of those who had `entered`. `caveats` say what could not be cut.
    """

    def __init__(
        self, whole: Study, checked: CheckedTable, used: Array, entered: Array, counts: Sequence[CountOfDays]
    ) -> None:
        self._whole, self._checked, self._used, self.table = whole, checked, used, checked.table
        self._trial, self._day = whole.plan.trial, whole.settings.cutoff_day
        self.queries: list[Problem] = []
        self.caveats: dict[str, set[Node]] = {}
        self._counts = [it for it in counts if it.table is self.table]
        self._settled = {it.column.name for it in self._counts}  # the columns that hold no later fact

        is_later, is_dated = self._dating()
        present = ~checked.ids.where(set(whole.subjects[~entered]).__contains__)
        self.kept = present & ~is_later
        self._live = self.kept & self._spread(np.ones(len(used), bool))
        self.later = int((is_later & present)[used].sum())
        self.undated = int((self._live & ~is_dated).sum()) * self._has_records
        self._not_yet_fatal()
        self._cut_dated_columns()
        self._cut_counts_of_days()
        self._state_caveats(self._cut_dates())
        if self.table.name == adjudication.NAME:
            self._query(is_later & present, "DATE", "is after the cut-off, so this adjudication was left out")
            self._query(self.kept, "DATE", "is not after the cut-off, so this applies, if perhaps decided later")

    @property
    def _has_records(self) -> bool:
        """Whether a row is made at some time, and is not simply the subject, or an item of a list."""
        return self.table is not self._trial.subjects and bool(self.table.subject)

    def _spread(self, data: Array) -> Array:
        """Values on the rows that `whole` has, on all the table's rows."""
        position = np.full(len(self._checked.used), -1)
        position[self._used] = np.arange(len(self._used))
        return Values(data).take(position).data

    def _on_rows(self, variable: Variable) -> Array:
        return self._spread(self._whole.on(self.table, variable).data)

    def _is_later(self, date: Variable) -> Array:
        """A partial date that could be on or before the cut-off is not later."""
        values = self._whole.on(self.table, date)
        first, last = self._whole.cells.bounds(values.traced)
        is_partial = (first < last) & ~(values.data > last)
        return self._spread(np.where(is_partial, first, values.data)) > self._day

    def _dating(self) -> tuple[Array, Array]:
        """A row is later if all its dates are, or a required one that does not merely end an interval."""
        size, columns = len(self._checked.used), self.table.columns
        ends = {column.ends for column in columns if isinstance(column, Date)}
        all_later, is_later, is_dated = np.ones(size, bool), np.zeros(size, bool), np.zeros(size, bool)
        dates = [(self._checked.values[it.name][:, 1], it) for it in columns if it.kind == "date"]
        for earliest, column in dates:
            is_later |= (earliest > self._day) & column.required & (column.name not in ends)
        computed = [self._on_rows(it.date) for it in self._counts if not it.ends_follow_up and it.date.table]
        for earliest in [*(it for it, _ in dates), *computed]:
            is_dated |= ~np.isnan(earliest)
            all_later &= ~(earliest <= self._day)
        # An end alone does not say when the record began.
        began = [~np.isnan(it) for it, column in dates if column.name not in ends]
        only_ends = is_dated & ~np.any([np.zeros(size, bool), *began, *(~np.isnan(it) for it in computed)], axis=0)
        is_dated &= ~(only_ends & all_later)
        is_later |= all_later & is_dated
        if self.table in self._trial.datings:
            date = self._trial.datings[self.table][0]
            is_later |= self._is_later(date)
            is_dated |= ~np.isnan(self._on_rows(date))
        return is_later & self._has_records, is_dated

    def _not_yet_fatal(self) -> None:
        """SDTM's grade, outcome and death flag of an adverse event of which the subject had not yet died."""
        values, name, death = self._checked.values, self.table.name, self._trial.death
        alive = np.zeros(len(self.kept), bool) if death is None or not self._has_records else self._is_later(death)
        if f"{name}ENDTC" in values:
            died = np.zeros_like(alive) if death is None else self._on_rows(death) <= self._day
            alive |= (values[f"{name}ENDTC"][:, 1] > self._day) & ~died
        alive &= self._live
        if name == "AE" and "AETOXGR" in values:
            grades = values["AETOXGR"]
            five, four = ("5", "4") if grades.dtype == object else (5, 4)
            if (fatal := alive & (grades == five)).any():
                grades[fatal] = four
                self._query(fatal, "AETOXGR", "became fatal after the cut-off, so counts as grade 4")
                text = f"An adverse event that became fatal after the cut-off counts as grade 4 (n={fatal.sum()})."
                self.caveats[text] = {self.table.each["AETOXGR"]}
        if name == "AE" and "AEOUT" in values:
            self._checked.erase("AEOUT", alive & self._checked.texts("AEOUT").where(lambda it: folded(it) == "fatal"))
        if name == "AE" and "AESDTH" in values:
            values["AESDTH"][alive & (values["AESDTH"] == "Y")] = "N"

    def _cut_dated_columns(self) -> None:
        for dated, (date, *before) in self._trial.datings.items():
            if isinstance(dated, Variable) and self._trial.table_of(dated) is self.table:
                self._settled.add(dated.name)
                later, values = self._is_later(date) & self._live, self._checked.values[dated.name]
                if not before:
                    self._checked.erase(dated.name, later)
                    continue
                was = self._on_rows(before[0])
                changed = later & self._checked.known(dated.name) & (was != self._checked.comparable(dated.name))
                values[changed] = was[changed, None] if values.ndim == 2 else was[changed]
                primary = None if dated in self._whole.stakes.deciding else False
                for row in np.flatnonzero(changed & self._checked.used):
                    then = self._whole.text(was[row], dated.kind) or "missing"
                    message = f"covers days after the cut-off, so was put back and counted as {then}"
                    self.queries.append(replace(self._checked.problem(row, dated.name, message), primary=primary))

    def _cut_counts_of_days(self) -> None:
        for count in self._counts:
            name, excess = count.column.name, self._on_rows(count.date) - self._day
            if (later := (excess > 0) & self._live & self._checked.known(name)).any():
                self._checked.values[name][later] -= excess[later] if count.ends_follow_up else np.nan
                done = "was counted up to it" if count.ends_follow_up else "counts as missing"
                text = f"Where {count.column.label!r} gives a date after the cut-off, it {done} (n={later.sum()})."
                self.caveats[text] = {count.column}

    def _cut_dates(self) -> Array:
        """Marks the rows that go on past the cut-off. The required end of an interval is put there, with a query."""
        straddles = np.zeros(len(self.kept), bool)
        for column in (it for it in self.table.columns if it.kind == "date"):
            values = self._checked.values[column.name]
            later = values[:, 1] > self._day
            values[later] = self._day if column.required else np.nan
            self._query(later & self._live & column.required, column.name, "is after the cut-off, and was put there")
            straddles |= later & self._live
        return straddles

    def _state_caveats(self, straddles: Array) -> None:
        table, trial = self.table, self._trial
        fixed = {*table.key, *self._checked.headings, *self._settled, *_AT_ENTRY}
        at_entry = set(self._whole.plan.closure([trial.arm, *trial.strata]))
        open_columns: set[Node] = {
            table.each[it.name]
            for it in table.columns
            if it.kind != "date" and it.name not in fixed and table.each[it.name] not in at_entry
            if not (isinstance(it, Text) and it.topic)
            and not (it.required and it.kind == "category" and self._has_records)
        }
        if self.undated:
            text = f"Records of {table.name} with no date could not be cut, and may be later (n={self.undated})."
            self.caveats[text] = {table}
        if table is trial.subjects:
            for column in (it for it in open_columns if table not in trial.datings):
                self.caveats[f"{column.name} has no date, so could not be cut, and may be later."] = {column}
        elif straddles.any():
            self.caveats[
                f"Records of {table.name} that go on past the cut-off may hold values that were reached later "
                f"(n={straddles.sum()})."
            ] = open_columns

    def _query(self, rows: Array, name: str, message: str) -> None:
        found = (self._checked.problem(row, name, message) for row in np.flatnonzero(rows & self._checked.used))
        self.queries += [replace(it, primary=True) if self.table.name == adjudication.NAME else it for it in found]
