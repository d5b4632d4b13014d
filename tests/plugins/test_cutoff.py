"""`--cutoff`, against exports that are cut here by hand."""

import json
import random
from collections import defaultdict
from datetime import date, timedelta
from math import log

import pandas as pd
import pytest

from sapkit import stats
from sapkit.data.loading import load
from sapkit.engine import trace
from sapkit.engine.options import Options
from sapkit.engine.runner import analyse
from sapkit.engine.synthetic import simulate
from sapkit.errors import UsageError
from sapkit.store.result_files import results_csv
from support import read_rows, result, toy_plan, write_files, write_rows
from trials import TRIALS, dataset, outcomes, plan_of

DAY = "2017-03-31"
CONTACTS = ("BSC", "POST-TREATMENT", "FOLLOW-UP", "SHORT", "MINIMAL")
BEST_FIRST = ["CR", "PR", "SD", "PD", "IN"]


def is_later(name, row, own):
    """Whether one of a CO.26 patient's records was made after DAY. `own` has all of them, by table."""
    days = [text for column, text in row.items() if column.endswith("DTC") and text]
    if name == "cm" and not row["CMSTDTC"] and row["CMENDTC"] > DAY:
        days = []  # an end alone does not say when it began
    if name == "dm" or days:
        return name != "dm" and min(days) > DAY
    if name == "dd" or row.get("AETOXGR") == "5":
        return own["dm"][0]["DTHDTC"] > DAY
    if name == "eotae":
        return any(it["EXTRT"] == row["EXTRT"] and it["EOTDTC"] > DAY for it in own["eot"])
    if name == "bor":
        return all(it["RSDTC"] > DAY for it in own["rs"])
    if name == "tr":
        return (
            min(filter(None, (it["TRDTC"] for it in own["tr"] if it["VISITNUM"] == row["VISITNUM"])), default="") > DAY
        )
    if name == "ex":
        began = {int(it["VISITNUM"]): date.fromisoformat(it["EXSTDTC"]) for it in own["ex"] if it["EXSTDTC"]}
        cycle = int(row["VISITNUM"])
        return str(began.get(cycle) or began[cycle - 1] + timedelta(28)) > DAY
    doses = [it["EXSTDTC"] for it in own["ex"] if it["EXDOSE"] != "0" and it["EXSTDTC"]]
    if row.get("FORM") == "SHORT" and own["prog"]:
        return own["prog"][0]["PROGDTC"] > DAY
    if row.get("FORM") == "TREATMENT":
        return min(doses) > DAY
    return row.get("FORM") in CONTACTS[1:] and max(doses, default="") > DAY


def as_it_stood(own):
    """One CO.26 patient's records on DAY."""
    cut = defaultdict(list)
    for name, rows in own.copy().items():
        for row in (it for it in rows if not is_later(name, it, own)):
            cut[name].append({key: "" if key.endswith("DTC") and text > DAY else text for key, text in row.items()})
    (patient,) = own["dm"]
    for row in cut["ae"]:
        if row["AETOXGR"] == "5" and patient["DTHDTC"] > DAY:
            row["AETOXGR"] = "4"
    for row in cut["bor"]:
        so_far = min((it["RSSTRESC"] for it in cut["rs"]), key=BEST_FIRST.index)
        row |= {it: max(row[it], so_far, key=BEST_FIRST.index) for it in ("EOTBOR", "VERBOR") if row[it]}
    # Whoever was heard of later was alive on the day. Of the contacts, only a BSC report ends no study drug.
    heard_of = [patient["DTHDTC"], *(it["SVSTDTC"] for it in own["sv"] if it["FORM"] in CONTACTS)]
    heard_of += [it["EXSTDTC"] for it in own["ex"] if it["EXDOSE"] != "0"]
    if max(heard_of) > DAY:
        had_no_care = patient["ARM"] == "BSC" and not any(it["FORM"] == "BSC" for it in own["sv"])
        form = "MINIMAL" if had_no_care else "BSC"
        cut["sv"].append({"USUBJID": patient["USUBJID"], "FORM": form, "SVSTDTC": DAY, "SYNTHETIC": "Y"})
    return cut


def cut_co26_by_hand(folder):
    tables = {path.stem: read_rows(path) for path in folder.glob("*.csv")}
    patients = defaultdict(lambda: defaultdict(list))
    for name, rows in tables.items():
        for row in rows:
            patients[row["USUBJID"]][name].append(row)
    entered = [as_it_stood(own) for own in patients.values() if own["rand"][0]["RANDDTC"] <= DAY]
    for name, rows in tables.items():
        write_rows(folder / f"{name}.csv", [row for own in entered for row in own[name]], list(rows[0]))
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
    assert f"the patients who entered later (n={90 - len(cut.study.subjects)})" in cut.notices[0]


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
    traces = {name: b"".join(pieces) for name, pieces in trace.of_datasets(run)}
    assert json.loads(traces["trace/cells.json"])["cells"]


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
