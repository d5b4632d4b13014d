"""Fixtures for the trial whose folder holds the test."""

import pytest

from sapkit.data.loading import load
from sapkit.engine.runner import Run
from support import write_files, write_rows
from trials import TRIALS, default_export, default_run, plan_of, shares_run


def pytest_itemcollected(item):
    if item.path.parent.name in TRIALS:
        item.add_marker(shares_run(item.path.parent.name))


@pytest.fixture(scope="module")
def plan(request):
    return plan_of(request.path.parent.name)


@pytest.fixture(scope="module")
def export(plan):
    return default_export(plan.trial.id)


@pytest.fixture(scope="module")
def full_run(plan):
    return default_run(plan.trial.id)


@pytest.fixture
def derive(plan, tmp_path):
    """The derived run of a few records by table. A record belongs to subject 1 unless it names another."""

    def run_of(toml="", **records):
        for table in plan.inputs:
            rows = [{"USUBJID": "1", **row} if table.subject else row for row in records.get(table.name, [])]
            write_rows(tmp_path / f"{table.name}.csv", rows, table.headers)
        run = Run(load(plan, write_files(tmp_path, toml=toml), plan.inputs))
        run.derive(plan.everything)
        assert not run.failures
        return run

    return run_of
