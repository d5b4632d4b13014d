"""`--cutoff`, against exports that are cut here by hand."""

import random
from collections import defaultdict
from datetime import date, timedelta
from math import log

import pandas as pd
import pytest

from sapkit import stats
from sapkit.data.loading import load
from sapkit.errors import UsageError
from sapkit.run.export import simulate
from sapkit.run.options import Options
from sapkit.run.runner import analyse
from sapkit.run.tables import results_csv
from support import read_rows, result, toy_plan, write_files, write_rows
from trials import TRIALS, dataset, outcomes, plan_of

DAY = "2017-03-31"


def cut_co26_by_hand(folder):
    tables = {path.stem: read_rows(path) for path in folder.glob("*.csv")}
    headers = {name: list(rows[0]) for name, rows in tables.items()}
    entered = {row["USUBJID"] for row in tables["rand"] if row["RANDDTC"] <= DAY}
    died_later = {row["USUBJID"] for row in tables["dm"] if row["DTHDTC"] > DAY}
    ended_later = {(row["USUBJID"], row["EXTRT"]) for row in tables["eot"] if row["EOTDTC"] > DAY}

    def best_came_later(row):
        best = row["EOTBOR"] or row["VERBOR"]
        days = [it["RSDTC"] for it in tables["rs"] if (it["USUBJID"], it["RSSTRESC"]) == (row["USUBJID"], best)]
        return min(filter(None, days), default="") > DAY

    follows_a_later_record = {
        "dd": lambda row: row["USUBJID"] in died_later,
        "ae": lambda row: row["AETOXGR"] == "5" and row["USUBJID"] in died_later,
        "eotae": lambda row: (row["USUBJID"], row["EXTRT"]) in ended_later,
        "bor": best_came_later,
    }
    for name, rows in tables.items():
        kept = []
        for row in rows:
            days = [text for column, text in row.items() if column.endswith("DTC") and text]
            is_later = name != "dm" and days and min(days) > DAY
            if (
                row["USUBJID"] in entered
                and not is_later
                and not follows_a_later_record.get(name, lambda _: False)(row)
            ):
                kept.append(
                    {column: "" if column.endswith("DTC") and text > DAY else text for column, text in row.items()}
                )
        write_rows(folder / f"{name}.csv", kept, headers[name])
    write_files(folder, toml=f"cutoff = {DAY}")


def test_a_cut_off_run_equals_a_run_on_data_cut_by_hand(tmp_path):
    plan = plan_of("co26")
    simulate(plan, tmp_path, subjects=90)
    cut = analyse(plan, tmp_path, Options(cutoff=date.fromisoformat(DAY)), draw=False)
    cut_co26_by_hand(tmp_path)
    by_hand = analyse(plan, tmp_path, draw=False)
    assert 20 < len(cut.study.subjects) < 90
    assert results_csv(cut.exhibits) == results_csv(by_hand.exhibits)
    assert dataset(cut, "adsl") == dataset(by_hand, "adsl")
    assert f"Left out: {90 - len(cut.study.subjects)} patients who entered later" in cut.notices[0]


@pytest.mark.parametrize("trial", TRIALS)
def test_every_trial_runs_at_a_cut_off_and_keeps_no_later_date(trial, tmp_path):
    plan = plan_of(trial)
    simulate(plan, tmp_path, subjects=30)
    entries = sorted(row["STARTDT"] for row in dataset(analyse(plan, tmp_path, draw=False), "adtte")) or ["2020-06-15"]
    day = entries[len(entries) * 2 // 3]
    run = analyse(plan, tmp_path, Options(cutoff=date.fromisoformat(day)), draw=False)
    days = [
        text for name in run.datasets for row in dataset(run, name) for key, text in row.items() if key.endswith("DT")
    ]
    assert (run.failures, max(days) <= day) == ({}, True)


def test_a_recurrence_confirmed_after_the_cut_off_is_no_event_and_a_later_death_censors(tmp_path):
    plan = plan_of("co21")
    records = {
        "DM": [{"ARM": "GHE", "DTHDTC": "2018-01-01"}],
        "DD": [{}],
        "RAND": [{"RANDDTC": "2015-01-10", "ECOG": "0", "STAGE": "III", "BMI": "LOW"}],
        "SV": [{"FORM": "3", "SVSTDTC": day} for day in ("2016-01-10", "2017-01-10")],
        "REC": [{"KIND": "LOCAL", "SUSPDTC": "2016-03-01", "DEFDTC": "2016-04-15"}],
    }
    for table in plan.inputs:
        write_rows(
            tmp_path / f"{table.name}.csv", [{"USUBJID": 1, **it} for it in records.get(table.name, [])], table.headers
        )
    runs = [analyse(plan, tmp_path, Options(["T17", "T20"], cutoff=date(2016, 4, day)), draw=False) for day in (14, 15)]
    assert [outcomes(run, "DFS", "OS") for run in runs] == [
        [("censored", 366), ("censored", 461)],
        [("event", 417), ("censored", 462)],
    ]


def test_a_cut_off_that_cannot_be_applied_says_why(tmp_path):
    simulate(plan_of("co28"), tmp_path, subjects=2)
    for day, message in {date(2000, 1, 1): "Nobody had entered", date(2099, 1, 1): "cannot be later"}.items():
        with pytest.raises(UsageError, match=message):
            analyse(plan_of("co28"), tmp_path, Options(cutoff=day), draw=False)
    with pytest.raises(UsageError, match="Give its Trial an entry"):
        analyse(toy_plan(), tmp_path, Options(cutoff=date(2020, 1, 1)))


def test_treatment_that_is_still_going_on_is_no_failure(tmp_path):
    simulate(plan_of("co28"), tmp_path / "co28", subjects=60)
    run = analyse(plan_of("co28"), tmp_path / "co28", Options(["T30"], cutoff=date(2018, 9, 30)), draw=False)
    pending, treated = (len(dataset(run, "adsl", **{flag: "Y"})) for flag in ("PENDFL", "SAFFL"))
    assert pending > 0
    assert (
        result(run.exhibits[0], "N", level="Organ preservation among all chemotherapy treated").value
        == treated - pending
    )
    simulate(plan_of("altair"), tmp_path / "altair", subjects=60)
    run = analyse(plan_of("altair"), tmp_path / "altair", Options(["T10.2.4"], cutoff=date(2021, 12, 31)), draw=False)
    ongoing = {it.subject for it in run.queries if "is on treatment at the cut-off" in it.message}
    assert {row["USUBJID"] for row in dataset(run, "adsl", SAFFL="Y", COMPRATE="", RDI2="")} == ongoing != set()


# For each trial: the table and column of entry with its other required values, and those of a contact.
FOLLOWED = {
    "co21": ("RAND", "RANDDTC", {"ECOG": 0, "STAGE": "III", "BMI": "LOW"}, "SV", "SVSTDTC", {"FORM": "5M"}),
    "co26": ("RAND", "RANDDTC", {"ECOG": 0, "TUMSITE": "Rectum"}, "SV", "SVSTDTC", {"FORM": "SHORT"}),
    "co28": ("BL", "ENRLDTC", {}, "SV", "SVSTDTC", {"FORM": "FOLLOW-UP"}),
    "altair": ("ENRL", "ENRLDTC", {"STAGE": "M1", "LOCATION": "Rectum", "CTDNA": "POSITIVE"}, "SURV", "SURVDTC", {}),
}


@pytest.mark.parametrize("trial", FOLLOWED)
def test_survival_at_a_cut_off_is_unbiased_with_yearly_contacts(trial, tmp_path):
    """Exponential survival with a median of 2 years, entry over 3 years, and a cut-off at their end."""
    plan, chance, start = plan_of(trial), random.Random(1), date(2015, 1, 1)
    entry, entered_on, factors, contact, seen_on, form = FOLLOWED[trial]
    cutoff, end, records, true = 1095, 1095 + 400, defaultdict(list), []
    for number in range(3000):
        day, life, subject = (
            chance.randrange(cutoff),
            int(chance.expovariate(log(2) / 730)),
            {"USUBJID": f"{number:04}"},
        )
        death = start + timedelta(day + life) if day + life <= end else ""
        arm = {"ARM": plan.trial.control} if plan.trial.control else {}
        records["DM"].append(subject | arm | {"DTHDTC": death})
        records[entry].append(subject | factors | {entered_on: start + timedelta(day)})
        records[contact] += [
            subject | form | {seen_on: start + timedelta(it)} for it in range(day + 365, min(day + life, end) + 1, 365)
        ]
        true.append((min(life, cutoff - day) + 1, life <= cutoff - day))
    for table in plan.inputs:
        write_rows(tmp_path / f"{table.name}.csv", records[table.name], table.headers)
    study = load(plan, tmp_path, plan.inputs, start + timedelta(cutoff))
    survival = next(it for it in plan.endpoints if it.name == "OS")
    times = pd.DataFrame({"days": study[survival.days].data, "died": study[survival.had_event].data})
    assert list(times.itertuples(index=False, name=None)) == true
    rates = stats.kaplan_meier(times, "days", "died").at([365, 730])
    assert (abs(rates.estimate - [0.5**0.5, 0.5]) < 2 * rates.se).all()
