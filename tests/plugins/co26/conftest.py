import pytest

from sapkit.data.loading import load
from sapkit.run.discovery import load_plan
from sapkit.run.export import simulate
from sapkit.run.runner import Run, run_trial
from support import write_rows


@pytest.fixture(scope="session")
def plan():
    return load_plan("co26")


@pytest.fixture(scope="session")
def export(plan, tmp_path_factory):
    folder = tmp_path_factory.mktemp("export")
    simulate(plan, folder)
    return folder


@pytest.fixture(scope="session")
def full_run(plan, export, tmp_path_factory):
    return run_trial(plan, export, tmp_path_factory.mktemp("run"))


@pytest.fixture
def one_patient(plan, tmp_path):
    """The derived run of a patient randomized on 2017-01-01, from their records by table."""

    def derive(arm="DURVA+TREME", died="", **records):
        records = {
            "DM": [{"ARM": arm, "DTHDTC": died}],
            "RAND": [{"RANDDTC": "2017-01-01", "ECOG": "0", "TUMSITE": "Rectum"}],
            **records,
        }
        for table in plan.inputs:
            rows = [{"USUBJID": "1", **row} for row in records.get(table.name, [])]
            write_rows(tmp_path / f"{table.name}.csv", rows, ["USUBJID", *table.variables])
        run = Run(load(plan, tmp_path, plan.inputs))
        run.derive(plan.everything)
        assert not run.failures
        return run

    return derive
