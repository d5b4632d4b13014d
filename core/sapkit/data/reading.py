"""From an export's files to each table's parts: mapped, corrected and joined, but still as text."""

from __future__ import annotations

from collections import Counter
from collections.abc import Iterator, Sequence
from contextlib import suppress
from dataclasses import replace
from pathlib import Path

import numpy as np

from sapkit.data import adjudication, arms, corrections
from sapkit.data.export.folder import Folder
from sapkit.data.mapping import study_toml
from sapkit.data.mapping.ages import derive_ages
from sapkit.data.mapping.conventions import standardize
from sapkit.data.mapping.joins import join, leave_other_forms, query_unmatched
from sapkit.data.mapping.kept_rows import leave_tests_not_done, query_lost_values
from sapkit.data.mapping.mapper import parts_of
from sapkit.data.mapping.part import Part
from sapkit.data.mapping.spelling import Unreadable
from sapkit.data.mapping.study_toml import Source, StudyFile
from sapkit.data.readers.sheet import folded
from sapkit.errors import InputError, Problem
from sapkit.evaluate.study import Correction
from sapkit.plan.datasets import Input
from sapkit.plan.plan import Plan


class Export:
    """`ids` are the subjects. `claimed` holds the file and sheet of every table, whether or not this run reads it."""

    def __init__(self, plan: Plan, folder: Folder, chosen: StudyFile, inputs: Sequence[Input], blind: bool) -> None:
        self._plan, self._folder, self._chosen, self._blind = plan, folder, chosen, blind
        self.parts: dict[Input, list[Part]] = {}
        self.errors: list[Problem] = []
        self.corrections: list[Correction] = []
        self.claimed = set(self._claims())
        for table in inputs:
            self._read(table)
        standardize([part for table in self.parts for part in self._all(table)])
        self._correct()
        subjects = plan.trial.subjects
        own = (it.texts[subjects.subject] for it in self.parts.get(subjects, ()) if subjects.subject in it.texts)
        self.ids = {name for texts in own for name in texts.counts()} - {""}
        for table in self.parts:
            self._assemble(table)

    def _all(self, table: Input) -> list[Part]:
        return list(dict.fromkeys(it for part in self.parts[table] for it in [part, *part.joins]))

    def _sources(self, table: str) -> Sequence[Source]:
        return self._chosen.tables.get(table, [self._chosen.default])

    def _claims(self) -> Iterator[tuple[Path, str]]:
        for table in [*(it.name for it in self._plan.inputs), adjudication.NAME]:
            for source in (own for it in self._sources(table) if not it.empty for own in [it, *it.join]):
                with suppress(InputError):  # it is refused when the table is read
                    if place := self._folder.place_of(table, source.file, source.sheet):
                        yield place[0], folded(place[1])

    def _read(self, table: Input) -> None:
        for source in self._sources(table.name):
            source = arms.without_their_file(self._plan, table, source) if self._blind else source
            try:
                found = parts_of(table, source, self._folder, mapped=table.name in self._chosen.tables)
                self.parts.setdefault(table, []).extend(found)
            except InputError as refusal:
                self.errors += refusal.problems
        if table in self.parts:
            query_lost_values(self._all(table))

    def _correct(self) -> None:
        if self.errors or any(it.name == corrections.NAME for it in self._plan.inputs):
            return
        try:
            if found := corrections.read_corrections(self._folder, self._chosen.default.encoding):
                self.claimed.add((found.place[0], folded(found.place[1])))
                found = arms.without_their_corrections(self._plan, found) if self._blind else found
                self.corrections = found.apply(self._plan.inputs, self.parts)
        except InputError as refusal:
            self.errors += refusal.problems

    def _assemble(self, table: Input) -> None:
        plan, parts = self._plan, self.parts[table]
        for part in self._all(table):
            part.queries += part.doubtful_cells()
            _refuse_unreadable_ids(part)
            if table is not plan.trial.subjects or part not in parts:
                _match_ids(part, self.ids)
        for part in parts:
            leave_tests_not_done(part)
            leave_other_forms(plan, part)
            join(plan, part)
            derive_ages(part, plan.trial.partial_dates)
        query_unmatched(parts)
        present = {it for part in parts if table.subject in part.texts for it in part.texts[table.subject].counts()}
        for part in parts:
            part.queries += [it for it in part.strangers if it.subject not in present]

    def unused(self) -> list[Problem]:
        """The files and sheets that nothing is read from."""
        folder, message = (
            self._folder,
            f"was not read. If it holds records, name it under its table in {study_toml.FILE}",
        )
        known = {(path, "") for path in folder.dictionaries(folder.path).files} | self.claimed
        places = [(path, sheet) for path in folder.files for sheet in folder.sheets_of(path) or [""]]
        unopened = {it.file: it for it in folder.unopened()}
        own = f"was not read. Corrections must be in a file named {corrections.NAME.lower()}, with its seven columns"
        found = [
            Problem(
                name := folder.name_of(path) + f" [{sheet}]" * bool(sheet),
                message=own if "correction" in folded(name) else message,
            )
            for path, sheet in places
            if not {(path, ""), (path, folded(sheet))} & known and folder.name_of(path) not in unopened
        ]
        return [*found, *(it for it in unopened.values() if all(it.file != folder.name_of(own) for own, _ in known))]


def _refuse_unreadable_ids(part: Part) -> None:
    if (ids := part.texts.get(part.table.subject)) is not None:
        for row in np.flatnonzero(ids.where(lambda it: isinstance(it, Unreadable))):
            part.errors.append(replace(part.problem(row, part.table.subject, ids[row]), subject=""))


def _match_ids(part: Part, ids: set[str]) -> None:
    """A spreadsheet turns 001 into 1. An id that is nobody's goes to the one subject that it can mean, with a query."""

    def loose(name: str) -> str:
        return folded(name).lstrip("0")

    key = part.table.subject
    if key in part.texts and (strangers := sorted(set(part.texts[key].counts()) - ids - {""})):
        claims = Counter(map(loose, ids))
        owner = {loose(name): name for name in ids if claims[loose(name)] == 1}
        meant = {name: owner[loose(name)] for name in strangers if loose(name) in owner}
        part.texts[key] = part.texts[key].map(lambda name: meant.get(name, name))
        message = "differs from the subject's id only in leading zeros or letter case, and was taken for it"
        part.queries += [Problem(part.file, 0, part.headers[key], meant[it], it, message) for it in meant]
