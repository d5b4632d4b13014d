"""`--blind`: nothing in the run depends on the true arms, or on who has which arm's forms."""

import random

import pytest

from sapkit.errors import InputError
from sapkit.run.explanation import explain_subject
from sapkit.run.export import simulate
from sapkit.run.options import Options
from sapkit.run.runner import analyse
from sapkit.run.tables import results_csv
from sapkit.run.writing import run_trial
from support import read_rows, write_files, write_rows
from trials import dataset, plan_of

BLIND = Options(blind=1)
WITHHELD = {"co26": {"T23", "T28", "T45"}, "co21": {"T15"}, "force": {"T2.2-rdi-adherence"}, "altair": {"L7", "L14"}}


@pytest.mark.parametrize("trial", WITHHELD)
def test_permuting_the_true_arms_changes_nothing(trial, tmp_path):
    def everything():
        run = analyse(plan_of(trial), tmp_path, BLIND, draw=False)
        assert not run.failures
        assert WITHHELD[trial] <= {it.output.name for it in run.exhibits if it.withheld}
        assert next(it for it in run.exhibits if it.output.name == plan_of(trial).trial.primary).results
        return results_csv(run.exhibits), [table.csv() for table in run.datasets.values()], run.queries

    simulate(plan_of(trial), tmp_path, subjects=24)
    before, rows = everything(), read_rows(tmp_path / "dm.csv")
    arms = random.Random(1).sample([row["ARM"] for row in rows], len(rows))
    write_rows(tmp_path / "dm.csv", [row | {"ARM": arm} for row, arm in zip(rows, arms, strict=True)])
    assert everything() == before


def test_no_file_names_a_form_that_only_one_arm_has(tmp_path):
    simulate(plan_of("co26"), tmp_path / "data", subjects=40)
    options = Options(["T1", "T23", "T33", "T36", "F1"], blind=1)
    run = run_trial(plan_of("co26"), tmp_path / "data", tmp_path / "run", options)
    true = [row["ARM"] for row in read_rows(tmp_path / "data/dm.csv")]
    subjects = dataset(run, "adsl")
    assert 10 < sum(row["TRT01P"] == arm for row, arm in zip(subjects, true, strict=True)) < 30
    assert all(row["TRT01A"] == row["TRT01P"] and row["DUMMYARM"] == "Y" for row in subjects)
    assert not {"TRTSDT", "ONTRTFL"} & set(subjects[0])
    assert {row["SRCDOM"] for row in dataset(run, "adtte", PARAMCD="OS")} == {""}
    for name, content in run.files.items():
        if name.endswith(".csv"):
            assert not any(word in content for word in (b"ex.csv", b"sv.csv", b"infusion", b"DURVALUMAB")), name
    told = "".join(explain_subject(tmp_path / "run", row["USUBJID"]) for row in subjects[:10])
    assert ("ex.csv" in told, "sv.csv" in told, "withheld" in told, "BLIND" in told) == (False, False, True, True)
    assert b"BLIND" in run.files["figures/F1.svg"]
    assert run.files["report.html"].count(b"BLIND") > len(run.exhibits)


def test_a_refusal_in_a_revealing_table_names_nobody(tmp_path):
    simulate(plan_of("co26"), tmp_path, subjects=6)
    write_rows(tmp_path / "ex.csv", [row | {"EXDOSE": "many"} for row in read_rows(tmp_path / "ex.csv")])
    with pytest.raises(InputError, match=r"ex\.csv: has a problem") as caught:
        analyse(plan_of("co26"), tmp_path, BLIND, draw=False)
    assert "SYN-" not in str(caught.value)


def test_a_single_arm_cannot_be_blinded(sap):
    outcome = sap("run", "co28", "--blind")
    assert (outcome.exit_code, "nothing to blind" in outcome.stderr) == (2, True)


def test_neither_a_tiny_column_of_events_nor_an_adjudications_reason_is_shown(tmp_path):
    simulate(plan_of("altair"), tmp_path, subjects=60)
    write_files(tmp_path, adjudication="SUBJECT,ENDPOINT,STATUS,DATE,REASON|SYN-0001,DFS1,censored,2022-01-01,On drug")
    run = analyse(plan_of("altair"), tmp_path, Options(["T10.1-itt", "T11.1.5-age75"], blind=1), draw=False)
    withheld = {it.output.name for it in run.exhibits if it.withheld}
    assert "T11.1.5-age75-75-years-or-more" in withheld
    assert not any("less-than" in name for name in withheld)
    assert [row["NOTE"] for row in dataset(run, "adtte", USUBJID="SYN-0001")] == ["The reason is withheld"]
