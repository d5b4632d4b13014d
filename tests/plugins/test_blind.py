"""`--blind`: nothing in the run depends on the true arms, or on who has which arm's forms."""

import random
from itertools import chain

import numpy as np
import pytest

from sapkit.engine.options import Options
from sapkit.engine.report import document_of
from sapkit.engine.runner import analyse
from sapkit.engine.synthetic import simulate
from sapkit.engine.trace import of_datasets, of_results
from sapkit.engine.writing import run_trial
from sapkit.errors import InputError
from sapkit.plan import Input, Number, Text
from sapkit.render.html import to_html
from sapkit.review.explain.subject import explain_subject
from sapkit.store.result_files import results_csv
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


def test_neither_a_subgroups_events_nor_an_adjudications_reason_is_shown(tmp_path):
    simulate(plan_of("altair"), tmp_path, subjects=60)
    write_files(tmp_path, adjudication="SUBJECT,ENDPOINT,STATUS,DATE,REASON|SYN-0001,DFS1,censored,2022-01-01,On drug")
    run = analyse(plan_of("altair"), tmp_path, Options(["T10.1-itt", "T11.1.5-age75"], blind=1), draw=False)
    withheld = {it.output.name for it in run.exhibits if it.withheld}
    assert withheld == {it.output.name for it in run.exhibits} - {"T10.1-itt"}
    assert [row["NOTE"] for row in dataset(run, "adtte", USUBJID="SYN-0001")] == ["The reason is withheld"]


def telling_tables(trial):
    plan = plan_of(trial)
    rules = plan.trial.blinding
    return list(
        dict.fromkeys(it if isinstance(it, Input) else plan.trial.table_of(it) for it in [*rules.reveals, *rules.hints])
    )


def blind_files(trial, folder):
    """All that a blind run writes but the manifest, with each figure as the data that it is drawn from."""
    run = analyse(plan_of(trial), folder, BLIND, draw=False)
    assert not run.failures
    files = {f"{name}.csv": table.csv() for name, table in run.datasets.items()}
    files |= {name: b"".join(pieces) for name, pieces in chain(of_datasets(run), of_results(run))}
    files |= {"queries": str(run.queries).encode(), "results": results_csv(run.exhibits)}
    with np.printoptions(threshold=10**9):
        files |= {it.output.name: repr(it.chart).encode() for it in run.exhibits if it.chart}
    return run, files | {"report": b"".join(to_html(document_of(run)))}


def rewrite(folder, table, change):
    path = folder / f"{table.name.lower()}.csv"
    write_rows(path, [change(row) for row in read_rows(path)], [*table.headers, "SYNTHETIC"])


@pytest.mark.parametrize("trial", WITHHELD)
def test_an_extreme_arm_effect_in_each_telling_table_is_linked_to_nobody(trial, tmp_path):
    simulate(plan_of(trial), tmp_path, subjects=30)
    before = blind_files(trial, tmp_path)[1]
    active = {row["USUBJID"] for row in read_rows(tmp_path / "dm.csv") if row["ARM"] != plan_of(trial).trial.control}
    for table in telling_tables(trial):
        coded = ("TESTCD", "STRESU", "STRESC", "STNRLO", "STNRHI", "TOXGR", "VISITNUM", "TXTRT")
        columns = [it for it in table.columns if not it.name.endswith(coded)]
        planted = {it.name: it.high or 7777 for it in columns if isinstance(it, Number)}
        planted |= {it.name: "TELLTALE" for it in columns if isinstance(it, Text)}

        def plant(row, planted=planted):
            return row | {
                name: it for name, it in planted.items() if row["USUBJID"] in active and row[name] not in ("", "0")
            }

        rewrite(tmp_path, table, plant)
    run, after = blind_files(trial, tmp_path)
    # Only the summaries may move, and they name no subject and hold no one subject's number.
    assert {name for name in after if after[name] != before[name]} <= {"results", "report", "trace/plan.json"}
    assert b",7777," not in after["results"]
    telling = [it for it in run.exhibits if run.blinding.withholds(it.output)]
    assert not any("SYN-" in repr(it.lines) + repr(it.footnotes) for it in telling)


@pytest.mark.parametrize("trial", WITHHELD)
def test_two_subjects_of_a_dummy_arm_may_exchange_their_telling_records(trial, tmp_path):
    simulate(plan_of(trial), tmp_path, subjects=60)
    run, before = blind_files(trial, tmp_path)
    subjects = {row["USUBJID"]: row for row in read_rows(tmp_path / "dm.csv")}
    # A survivor's last contact is shown, so the two have died; and they are alike in all that adsl flags.
    flags = {
        row["USUBJID"]: [
            row["TRT01P"],
            *(row[f"{it.name}FL"] for it in plan_of(trial).populations if f"{it.name}FL" in row),
        ]
        for row in dataset(run, "adsl")
        if row.get("SAFFL") != "N" and (subjects[row["USUBJID"]]["DTHDTC"] or trial == "force")
    }
    one, other = next(
        (a, b) for a in flags for b in flags if flags[a] == flags[b] and subjects[a]["ARM"] != subjects[b]["ARM"]
    )
    swap = {one: other, other: one}
    for table in telling_tables(trial):
        rewrite(tmp_path, table, lambda row: row | {"USUBJID": swap.get(row["USUBJID"], row["USUBJID"])})
    after = blind_files(trial, tmp_path)[1]
    assert [name for name in before if before[name] != after[name]] == []
