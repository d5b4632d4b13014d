"""The oncology example, against what admiralonco derives."""

import json

import pytest

import sapkit
from sapkit import testing
from sapkit.engine.discovery import installed
from support import REPOSITORY, read_rows, reference, unavailable


@pytest.fixture(autouse=True)
def _needs_the_example():
    if "oncology" not in installed():
        unavailable("examples/oncology is not installed")


def test_the_answers_are_admiral_s(sap, tmp_path):
    expected = json.loads(reference("oncology", "expected.json").read_text())
    sapkit.run("oncology", reference("oncology"), out=tmp_path / "run")
    subjects, times = (read_rows(tmp_path / f"run/datasets/{it}.csv") for it in ("adsl", "adtte"))
    for name, key in {"BOR": "best_response", "CBOR": "confirmed_best_response"}.items():
        assert {it["USUBJID"]: it[name] for it in subjects if it[name] != "MISSING"} == expected[key]
    changes = {it["USUBJID"]: float(it["BPCHG"]) for it in subjects if it["BPCHG"]}
    assert changes == pytest.approx(expected["best_percent_change"], abs=1e-6)
    for code, key in {"PFS": "pfs_aval_cnsr", "DOR": "duration_of_response_aval_cnsr"}.items():
        found = {it["USUBJID"]: [float(it["AVAL"]), int(it["CNSR"])] for it in times if it["PARAMCD"] == code}
        assert found == expected[key]
    own = {it["group"]: it["value"] for it in read_rows(tmp_path / "run/results.csv") if "shrinkage" in it["statistic"]}
    # -100 is below all three of the placebo arm's changes, and -3.2 below one. The low dose has one patient.
    assert float(own["Xanomeline High Dose vs Placebo"]) == pytest.approx(4 / 6)
    assert own["Xanomeline Low Dose vs Placebo"] == ""
    assert sap("verify", tmp_path / "run").exit_code == 0


@pytest.mark.parametrize("check", testing.CHECKS)
def test_the_checks_run_on_an_export(check):
    check("oncology", data=reference("oncology"))


def test_with_no_simulator_a_check_asks_for_an_export():
    with pytest.raises(AssertionError, match="Give the check an export"):
        testing.check_outputs("oncology")


def test_it_is_short_and_imports_no_pandas():
    source = (REPOSITORY / "examples/oncology/sap_oncology.py").read_text("utf-8")
    assert len(source.splitlines()) < 120 and "pandas" not in source
