import re
import shutil

import pytest

from sapkit.engine.options import Options
from sapkit.engine.synthetic import simulate
from sapkit.engine.writing import run_trial
from support import read_rows, write_files, write_rows
from trials import plan_of

ONLY = Options(["T1", "T33", "T36"])


@pytest.fixture(scope="module")
def first(tmp_path_factory):
    folder = tmp_path_factory.mktemp("first")
    simulate(plan_of("co26"), folder / "data", subjects=40)
    run_trial(plan_of("co26"), folder / "data", folder / "run", ONLY)
    return folder


@pytest.fixture
def rerun(first, tmp_path):
    """The run after changing the first death to the given date; and that patient."""

    def with_death(day, **files):
        data = write_files(shutil.copytree(first / "data", tmp_path / "data"), **files)
        rows = read_rows(data / "dm.csv")
        patient = next(row for row in rows if row["DTHDTC"])
        patient["DTHDTC"] = day or patient["DTHDTC"]
        write_rows(data / "dm.csv", rows)
        run_trial(plan_of("co26"), data, tmp_path / "run", ONLY)
        shutil.rmtree(data)
        return tmp_path / "run", patient["USUBJID"], rows.index(patient) + 2

    return with_death


def test_identical_runs_do_not_differ(sap, first, rerun):
    outcome = sap("diff", first / "run", rerun(None)[0])
    assert (outcome.exit_code, outcome.stdout.startswith("No difference in")) == (0, True)


def test_a_moved_death_names_the_patient_and_the_results(sap, first, rerun):
    second, patient, _ = rerun("2018-06-01")
    outcome = sap("diff", first / "run", second, "--all")
    assert outcome.exit_code == 1
    assert "input dm.csv: changed" in outcome.stdout
    assert "Subjects whose analysis values changed: 1\n" in outcome.stdout
    assert f"  {patient}: adsl DTHDT " in outcome.stdout
    assert "-> 2018-06-01; OS ADT" in outcome.stdout
    assert re.search(r"\* T33 \| ITT \| OS .*: [\d.]+ -> [\d.]+, printed [\d.]+ -> ", outcome.stdout)
    assert "T1 |" not in outcome.stdout


@pytest.fixture
def theirs(first, tmp_path):
    """An independent programmer's T33, with its hazard ratio changed."""

    def off_by(change, *more):
        rows = [row for row in read_rows(first / "run/results.csv") if row["output"] == "T33"]
        ratio = next(row for row in rows if row["statistic"] == "hazard_ratio")
        ratio["value"] = float(ratio["value"]) + change
        write_rows(tmp_path / "theirs.csv", [*reversed(rows), *(rows[number] for number in more)])
        return tmp_path / "theirs.csv"

    return off_by


@pytest.mark.parametrize(
    ("change", "tolerance", "status", "mark"),
    [(1e-6, 1e-5, 0, None), (1e-6, 1e-9, 1, "    T33"), (0.1, 1e-5, 1, "  * T33")],
)
def test_a_results_file_is_held_to_a_tolerance(sap, first, theirs, change, tolerance, status, mark):
    outcome = sap("diff", first / "run", theirs(change), "--tolerance", tolerance)
    assert (outcome.exit_code, "not in the results file" in outcome.stdout) == (status, True)
    assert [line.split(" |")[0] for line in outcome.stdout.splitlines() if "T33 |" in line] == [mark] * status


def test_keys_that_are_not_unique_are_listed(sap, first, theirs):
    outcome = sap("diff", theirs(0, 0), first / "run")
    assert (outcome.exit_code, "has the key T33 | ITT | DURVA+TREME | N 2 times" in outcome.stderr) == (3, True)


def test_explain_gives_each_candidate_with_its_row_and_the_imputation(sap, rerun):
    run, patient, row = rerun("2018-05")
    text = sap("explain", run, patient).stdout
    assert text.startswith("SYNTHETIC DATA")
    assert "OS: Overall survival (plan 7.6.1)" in text
    assert (
        f"-> 2018-05-15  event         Death: dm.csv, row {row}, column DTHDTC (recorded as 2018-05: day imputed)"
        in text
    )
    assert "censor        Last attendance or contact: sv.csv, row " in text
    assert "The marked date won: it is the earliest event." in text


def test_explain_shows_an_adjudication_beside_the_derived_outcome(sap, rerun):
    run, *_ = rerun(
        None, adjudication="SUBJECT,ENDPOINT,STATUS,DATE,REASON|SYN-0002,OS,censored,2018-01-01,Wrong patient"
    )
    text = sap("explain", run, "SYN-0002").stdout
    assert "An adjudication overrides it (adjudication.csv, row 2): Wrong patient" in text
    assert "The rule gave: " in text


def test_explain_says_why_a_subject_is_not_in_a_population(sap, first):
    left_out = next(row for row in read_rows(first / "run/datasets/adsl.csv") if row["SAFFL"] == "N")
    text = sap("explain", first / "run", left_out["USUBJID"]).stdout
    assert "  In ITT: All randomized patients (plan 6)" in text
    assert "  NOT in SAF: All treated patients (plan 6)\n      Why not: No study drug" in text


def test_wrong_usage(sap, first):
    assert "Did you mean 'SYN-0001'" in sap("explain", first / "run", "syn0001").stderr
    assert sap("explain", first / "data", "SYN-0001").exit_code == 2
    assert sap("diff", first / "run", "nowhere").exit_code == 2


def test_a_results_file_from_r_has_na_for_an_empty_key(sap, first, tmp_path):
    rows = [row for row in read_rows(first / "run/results.csv") if row["output"] == "T33"]
    write_rows(tmp_path / "r.csv", [{name: text or "NA" for name, text in row.items()} for row in rows])
    assert sap("diff", first / "run", "r.csv").exit_code == 0
