"""The built-in trials' default runs, made once, and ways to read a run."""

import atexit
import tempfile
from collections import Counter
from functools import cache
from pathlib import Path
from types import SimpleNamespace

import pytest

from sapkit.engine.discovery import load_plan
from sapkit.engine.runner import analyse
from sapkit.engine.synthetic import simulate
from sapkit.engine.writing import run_trial
from sapkit.store.result_files import results_csv
from support import REPOSITORY, read_rows

TRIALS = sorted(path.parent.name for path in REPOSITORY.glob("plugins/*/README.md"))
_SCRATCH = tempfile.TemporaryDirectory()
atexit.register(_SCRATCH.cleanup)
plan_of = cache(load_plan)
# Sends the tests that read a trial's default run to one process, so that it is made once.
shares_run = pytest.mark.xdist_group


@cache
def default_export(trial):
    folder = Path(_SCRATCH.name, trial)
    simulate(plan_of(trial), folder)
    return folder


@cache
def default_run(trial):
    return run_trial(plan_of(trial), default_export(trial), Path(_SCRATCH.name, f"{trial}-run"))


def default_folder(trial):
    default_run(trial)
    return Path(_SCRATCH.name, f"{trial}-run")


def other_run(trial, folder, seed, subjects=None):
    """A run with no figures, on an export that is left in `folder`."""
    simulate(plan_of(trial), folder, seed, subjects)
    return analyse(plan_of(trial), folder, draw=False)


def tables_of(run, **more):
    """The rows of each dataset, and of `results`, as attributes."""
    files = {name: table.csv() for name, table in run.datasets.items()} | {"results": results_csv(run.exhibits)}
    return SimpleNamespace(**{name: read_rows(content) for name, content in files.items()}, **more)


def dataset(run, name, **wanted):
    return [row for row in read_rows(run.datasets[name].csv()) if wanted.items() <= row.items()]


def outcomes(run, *names):
    rows = {row["PARAMCD"]: row for row in dataset(run, "adtte")}
    return [("censored" if rows[name]["CNSR"] == "1" else "event", int(rows[name]["AVAL"])) for name in names]


def subject(run, *columns):
    (row,) = dataset(run, "adsl")
    return [row[column] for column in columns]


def filled_outputs(run):
    """The outputs that have a result other than 0 and their columns' sizes, or that list records."""
    return {it.output.name for it in run.exhibits if any(r.key[0] and abs(r.value) > 0 for r in it.results.values())}


def keyed(rows, *columns):
    found = {tuple(row[column] for column in columns): row for row in rows}
    assert len(found) == len(rows), f"{columns} repeat"
    return found


def close_to(exact):
    """For comparison with a dict of floats; None is a missing value."""
    return pytest.approx({key: None if value is None else float(value) for key, value in exact.items()}, abs=1e-9)


def number(text):
    return float(text) if text else None


def counts(tables, output, variable=None, statistic="n"):
    """A table's counts other than 0, by level, the innermost row or column that encloses it, and group."""
    found = Counter()
    for row in tables.results:
        wanted = row["output"] == output and row["statistic"] == statistic and variable in (None, row["variable"])
        if wanted and row["level"]:
            found[row["level"], row["by"].split("; ")[-1], row["group"]] += int(row["value"])
    return +found
