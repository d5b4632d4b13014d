import json
import re
import shutil
from pathlib import Path

import pytest

import sapkit
from sapkit.derive import Source, TimeToEvent
from sapkit.engine.options import Options
from sapkit.engine.synthetic import simulate
from sapkit.engine.writing import run_trial
from sapkit.errors import UsageError
from sapkit.review.explain.subject import explain_subject
from support import DM, EV, read_rows, toy_plan, write_files, write_rows
from trials import plan_of

PATIENT = "USUBJID,ARM,RANDDTC,DTHDTC,AGE|1,A,2020-01-01,,60"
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


def test_a_count_that_moved_names_who_left_it(sap, first, tmp_path):
    data = shutil.copytree(first / "data", tmp_path / "data")
    rows = read_rows(data / "dm.csv")
    patient = next(row for row in rows if row["SEX"] == "F")
    patient["SEX"] = "M"
    write_rows(data / "dm.csv", rows)
    for folder, export in {"a": first / "data", "b": data}.items():
        run_trial(plan_of("co26"), export, tmp_path / folder, Options(["T7"]))
    lines = [it for it in sap("diff", "a", "b").stdout.splitlines() if " | n: " in it]
    assert {(it.split(" | ")[3], it.rpartition("; ")[2]) for it in lines} == {
        ("Female", f"left: {patient['USUBJID']}"),
        ("Male", f"entered: {patient['USUBJID']}"),
    }


def test_a_file_of_a_few_results_needs_only_enough_of_the_key(sap, first, tmp_path):
    rows = [row for row in read_rows(first / "run/results.csv") if row["statistic"] == "logrank_chi_square"][-1:]
    write_rows(
        tmp_path / "few.csv", [{name: rows[0][name] for name in ("output", "by", "group", "statistic", "value")}]
    )
    outcome = sap("diff", first / "run", "few.csv")
    assert (outcome.exit_code, outcome.stdout.endswith("No difference in 1 results.\n")) == (0, True)
    write_rows(tmp_path / "few.csv", [{"output": "T33", "statistic": "N", "value": "20"}])
    assert "both sides need more of the columns" in sap("diff", first / "run", "few.csv").stderr
    write_rows(tmp_path / "few.csv", [{"output": "T33", "statistic": "hazzard", "value": "1"}])
    assert sap("diff", first / "run", "few.csv").exit_code == 1


def test_the_subjects_of_a_cell_are_those_of_the_export(sap, first):
    arms = {row["USUBJID"]: row["TRT01P"] for row in read_rows(first / "run/datasets/adsl.csv")}
    women = {
        it["USUBJID"] for it in read_rows(first / "data/dm.csv") if it["SEX"] == "F" and arms[it["USUBJID"]] == "BSC"
    }
    analysis = sapkit.run("co26", first / "data", only="T7", out="run")
    rows = read_rows(
        sap("explain", "run", "--output", "t7", "--row", "female", "--column", "BSC", "--csv").stdout_bytes
    )
    assert {row["subject"] for row in rows if row["statistic"] == "n"} == women != set()
    assert analysis.subjects("T7", row="female", column="BSC").to_dict("records") == rows
    assert ", ".join(sorted(women)[:2]) in sap("explain", "run", "--output", "T7", "--row", "Female").stdout
    assert "Did you mean 'Female'" in sap("explain", "run", "--output", "T7", "--row", "Femail").stderr


def test_a_derived_value_comes_with_its_rule_and_its_cell(sap, first):
    doses = [
        (it["EXSTDTC"], row)
        for row, it in enumerate(read_rows(first / "data/ex.csv"), 2)
        if it["USUBJID"] == "SYN-0001"
    ]
    run_trial(plan_of("co26"), first / "data", Path("run"), Options(["T25"]))
    text = sap("explain", "run", "SYN-0001", "trtsdt").stdout
    day, row = min(doses)
    assert f"Date of first infusion (TRTSDT): {day}" in text
    assert "TRTSDT: the earliest EX.EXSTDTC" in text
    assert re.search(rf"ex.csv, row {row}: .*EXSTDTC = {day}", text)
    assert "Did you mean 'TRTSDT'" in sap("explain", "run", "SYN-0001", "TRTSDY").stderr


def test_a_computed_date_names_all_its_cells(tmp_path):
    onset = Source("Onset", DM["RANDDTC"] + EV["VALUE"])
    endpoint = TimeToEvent("TTO", "Time to onset", origin=DM["RANDDTC"], events=[onset], censors=[])
    data = write_files(tmp_path / "data", dm=PATIENT, ev="USUBJID,TERM,EVSTDTC,EVENDTC,VALUE|1,A,,,40|1,B,,,30")
    run_trial(toy_plan(endpoints=[endpoint]), data, tmp_path / "run")
    short, whole = (explain_subject(tmp_path / "run", "1", everything=it) for it in (False, True))
    assert "-> 2020-01-31" in short
    assert re.findall(r"from (\w+.csv.*)", short) == [
        "dm.csv, row 2: RANDDTC = 2020-01-01",
        "ev.csv, row 3: VALUE = 30",
    ]
    assert "from ev.csv, row 2: VALUE = 40" in whole


def test_a_blind_run_does_not_say_who_had_an_adverse_event(sap, first):
    analysis = sapkit.run("altair", blind=True, only="T11.1.1", out="run")
    private = [
        name for name, it in json.loads(Path("run/trace/evidence.json").read_bytes())["results"].items() if it is None
    ]
    assert private and not Path("run/trace/cells.json").exists()
    assert "could betray" in sap("explain", "run", "--output", private[0], "--csv").stderr
    with pytest.raises(UsageError, match="could betray"):
        analysis.subjects(private[0])
