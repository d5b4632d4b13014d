"""The checks."""

from __future__ import annotations

import random
import tempfile
from collections.abc import Iterator
from contextlib import contextmanager
from dataclasses import replace
from pathlib import Path

import numpy as np

from sapkit.data.loading import load
from sapkit.data.readers.sheet import Sheet
from sapkit.engine.discovery import load_plan
from sapkit.engine.options import Options
from sapkit.engine.report import document_of
from sapkit.engine.runner import Run, analyse, check_export, mock_up
from sapkit.engine.synthetic import simulate
from sapkit.errors import SapError, reason_of
from sapkit.plan.plan import Plan
from sapkit.render.html import to_html
from sapkit.store.result_files import result_rows
from sapkit.testing.altered import AlteredFolder
from sapkit.testing.slips import Proofreader


def check_declarations(trial: str, *, data: Path | str | None = None) -> None:
    """The plugin loads, its declarations fit together, and every output can be laid out. This reads no `data`."""
    with _failing_as_a_test():
        _expect_no_failure(mock_up(load_plan(trial), Options(), draw=False))


def check_simulated_data(
    trial: str, *, seed: int | None = None, subjects: int | None = None, data: Path | str | None = None
) -> None:
    """The export has no error that `sap check` would report."""
    with _export(trial, seed, subjects, data) as folder:
        run = check_export(load_plan(trial), folder)
        run.stop_if_refused()
        _expect_no_failure(run)


def check_outputs(
    trial: str,
    *,
    seed: int | None = None,
    subjects: int | None = None,
    draw: bool = True,
    data: Path | str | None = None,
) -> None:
    """Every dataset, table and figure is made from the export, and so is the report."""
    with _export(trial, seed, subjects, data) as folder:
        run = analyse(load_plan(trial), folder, draw=draw)
        _expect_no_failure(run)
        if draw:
            b"".join(to_html(document_of(run)))


def check_row_order(
    trial: str, *, seed: int | None = None, subjects: int | None = None, data: Path | str | None = None
) -> None:
    """Shuffling the rows of every file changes no result."""
    with _export(trial, seed, subjects, data) as path:
        plan, folder = load_plan(trial), AlteredFolder(path)
        before = _results(plan, folder)
        folder.alter = _shuffled
        after = _results(plan, folder)
    if before != after:
        outputs = sorted({row[0] for row in set(before) ^ set(after)})
        raise AssertionError(
            f"The order of the export's rows changes {', '.join(outputs) or 'the order of the results'}."
        )


def _shuffled(sheet: Sheet) -> Sheet:
    order = np.random.default_rng(1).permutation(len(sheet.lines))
    return replace(sheet, columns={key: it.take(order) for key, it in sheet.columns.items()}, lines=sheet.lines[order])


def _results(plan: Plan, folder: AlteredFolder) -> list[tuple[str, ...]]:
    run = Run(load(plan, folder, plan.inputs))
    for output in plan.outputs:
        run.make(output)
    run.stop_if_refused()
    return list(result_rows(run.exhibits))


def check_slips(
    trial: str, *, seed: int | None = None, subjects: int | None = None, rows: int = 20, data: Path | str | None = None
) -> None:
    """No slip in data entry moves a result without a query on its subject, and no repeated or blank form is refused.

    In each table, `rows` rows are entered twice, as many forms are added with only an id, and as many cells of each
    date are blanked. The rows are drawn by `seed`, from all the kinds of row there are. A simulated export has 60
    subjects, unless `subjects` says otherwise.
    """
    with _export(trial, seed, subjects or 60, data) as folder:
        faults = Proofreader(load_plan(trial), folder, random.Random(seed or 1)).faults(rows)
    if faults:
        raise AssertionError("\n".join([f"{len(faults)} slips were mishandled:", *faults]))


@contextmanager
def _failing_as_a_test() -> Iterator[None]:
    try:
        yield
    except SapError as error:
        raise AssertionError(str(error)) from error


@contextmanager
def _export(trial: str, seed: int | None, subjects: int | None, data: Path | str | None) -> Iterator[Path]:
    with _failing_as_a_test(), tempfile.TemporaryDirectory() as scratch:
        if data is None and load_plan(trial).simulator is None:
            raise AssertionError(f'{trial} has no simulator. Give the check an export: data="path/to/export".')
        if data is None:
            simulate(load_plan(trial), Path(scratch), seed, subjects)
        yield Path(data or scratch)


def _expect_no_failure(run: Run) -> None:
    if run.failures:
        reasons = "\n".join(f"{name} failed: {reason_of(error)}" for name, error in run.failures.items())
        raise AssertionError(reasons) from next(iter(run.failures.values()))
