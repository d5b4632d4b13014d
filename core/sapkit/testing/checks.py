"""The checks."""

from __future__ import annotations

import csv
import random
import tempfile
from collections.abc import Iterator
from contextlib import contextmanager
from pathlib import Path

from sapkit.engine.discovery import load_plan
from sapkit.engine.options import Options
from sapkit.engine.report import document_of
from sapkit.engine.runner import Run, analyse, check_export, mock_up
from sapkit.engine.synthetic import simulate
from sapkit.errors import SapError, reason_of
from sapkit.render.html import to_html
from sapkit.store.result_files import result_rows
from sapkit.testing.slips import Proofreader


def check_declarations(trial: str) -> None:
    """The plugin loads, its declarations fit together, and every output can be laid out with no data."""
    with _failing_as_a_test():
        _expect_no_failure(mock_up(load_plan(trial), Options(), draw=False))


def check_simulated_data(trial: str, *, seed: int | None = None, subjects: int | None = None) -> None:
    """A simulated export has no error that `sap check` would report."""
    with _export(trial, seed, subjects) as folder:
        run = check_export(load_plan(trial), folder)
        run.stop_if_refused()
        _expect_no_failure(run)


def check_outputs(trial: str, *, seed: int | None = None, subjects: int | None = None, draw: bool = True) -> None:
    """Every dataset, table and figure is made from a simulated export, and so is the report."""
    with _export(trial, seed, subjects) as folder:
        run = analyse(load_plan(trial), folder, draw=draw)
        _expect_no_failure(run)
        if draw:
            to_html(document_of(run))


def check_row_order(trial: str, *, seed: int | None = None, subjects: int | None = None) -> None:
    """Shuffling the rows of every file changes no result."""
    with _export(trial, seed, subjects) as folder:
        before = list(result_rows(analyse(load_plan(trial), folder, draw=False).exhibits))
        for path in folder.glob("*.csv"):
            with path.open(encoding="utf-8", newline="") as file:
                header, *rows = csv.reader(file)
            random.Random(1).shuffle(rows)
            with path.open("w", encoding="utf-8", newline="") as file:
                csv.writer(file).writerows([header, *rows])
        after = list(result_rows(analyse(load_plan(trial), folder, draw=False).exhibits))
    if before != after:
        outputs = sorted({row[0] for row in set(before) ^ set(after)})
        raise AssertionError(
            f"The order of the export's rows changes {', '.join(outputs) or 'the order of the results'}."
        )


def check_slips(trial: str, *, seed: int | None = None, subjects: int | None = None, rows: int = 20) -> None:
    """No slip in data entry moves a result without a query on its subject, and no repeated or blank form is refused.

    In each table, `rows` rows are entered twice, as many forms are added with only an id, and as many cells of each
    date are blanked. The rows are drawn by `seed`, from all the kinds of row there are. The export has 60 subjects,
    unless `subjects` says otherwise.
    """
    with _export(trial, seed, subjects or 60) as folder:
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
def _export(trial: str, seed: int | None, subjects: int | None) -> Iterator[Path]:
    with _failing_as_a_test(), tempfile.TemporaryDirectory() as scratch:
        simulate(load_plan(trial), Path(scratch), seed, subjects)
        yield Path(scratch)


def _expect_no_failure(run: Run) -> None:
    if run.failures:
        reasons = "\n".join(f"{name} failed: {reason_of(error)}" for name, error in run.failures.items())
        raise AssertionError(reasons) from next(iter(run.failures.values()))
