"""Untidy baseline, training and end-of-study records."""

from collections import Counter

import pytest
from pytest import approx

from plugins.force.patients import dose, folfox, on, queries, value
from trials import dataset


def ends_of_study(run):
    """The rows of the disposition table that count the participant's end of study."""
    table = run.study.plan.select(["T2.1"])[0]
    results = [(it.key, it.value) for it in run.study[table].results.values()]
    found = Counter({key[1]: n for key, n in results if key[3:] == ("Total", "n") and key[1]})
    return {level for level in +found if level not in ("Randomized", "With an ARDI")}


@pytest.mark.parametrize(("table", "cells"), [("DM", {"AGE": 8}), ("BL", {"BMI": 12}), ("BL", {"BMI": 95})])
def test_an_unlikely_baseline_value_is_used(enrol, table, cells):
    patient = folfox()
    patient[table][0].update(cells)
    run = enrol(patient)
    assert {name: value(run, name) for name in cells} == cells
    assert queries(run, table)


def test_a_baseline_form_entered_again_keeps_what_the_two_agree_on(enrol):
    patient = folfox()
    patient["BL"] += [patient["BL"][0] | {"BMI": 31}]
    run = enrol(patient)
    assert (value(run, "BMI"), value(run, "SPPB")) == (None, 11)
    assert queries(run, "bl")


def test_a_missing_stratum_is_queried(enrol):
    patient = folfox()
    patient["DM"][0]["SEX"] = ""
    assert queries(enrol(patient), "dm")


@pytest.mark.parametrize("log", [{"PLANNED": 0, "DONE": 0}, {"PLANNED": 50, "DONE": ""}, {"PLANNED": "", "DONE": 9}])
def test_a_training_log_that_gives_no_adherence(enrol, log):
    run = enrol(folfox(), TRAIN=[log])
    assert value(run, "ADHERE") is None
    assert queries(run, "train", "dm")


@pytest.mark.parametrize(("planned", "done"), [(50, 400), (500, 40)])
def test_an_unlikely_number_of_sessions(enrol, planned, done):
    run = enrol(folfox(), TRAIN=[{"PLANNED": planned, "DONE": done}])
    assert value(run, "ADHERE") == approx(100 * done / planned)
    assert queries(run, "train")


def test_training_in_usual_care_is_no_adherence(enrol):
    patient = folfox()
    patient["DM"][0]["ARM"] = "UC"
    run = enrol(patient)
    assert value(run, "ADHERE") is None
    assert queries(run, "train")


def test_a_death_in_dm_alone_is_an_end_of_study(enrol):
    patient = folfox(3)
    patient["DM"][0]["DTHDTC"] = on(35)
    assert ends_of_study(enrol(patient)) == {"Died"}


def test_a_study_ends_once(enrol):
    patient = folfox(3)
    patient["DM"][0]["DTHDTC"] = on(90)
    ends = [{"DSDECOD": "DEATH", "DSSTDTC": on(90)}, {"DSDECOD": "WITHDRAWAL BY SUBJECT", "DSSTDTC": on(35)}]
    run = enrol(patient, DS=ends)
    assert ends_of_study(run) == {"Withdrew"}
    assert queries(run, "ds")


def test_a_study_completed_before_the_last_cycle_is_queried(enrol):
    assert queries(enrol(folfox(), DS=[{"DSDECOD": "COMPLETED", "DSSTDTC": on(60)}]), "ds", "ex")


def test_a_death_in_ds_alone_is_queried(enrol):
    run = enrol(folfox(3), DS=[{"DSDECOD": "DEATH", "DSSTDTC": on(35)}])
    assert ends_of_study(run) == {"Died"}
    assert queries(run, "ds")


def test_the_dead_do_not_complete_the_study(enrol):
    patient = folfox(3)
    patient["DM"][0]["DTHDTC"] = on(35)
    run = enrol(patient, DS=[{"DSDECOD": "COMPLETED", "DSSTDTC": on(180)}])
    assert ends_of_study(run) == {"Died"}
    assert queries(run, "ds")


def test_a_blank_stage_leaves_the_rdi(enrol):
    run = enrol(folfox(STAGE=""))
    assert value(run, "ARDI") == approx(100)
    assert queries(run, "rand")


@pytest.mark.parametrize(("written", "stage"), [("IIA", "II"), ("IIIc", "III"), ("IVA", "IV")])
def test_a_substage_is_its_stage(enrol, written, stage):
    run = enrol(folfox(STAGE=written))
    assert [row["STAGE"] for row in dataset(run, "adsl")] == [stage]
    assert len(queries(run)) == (stage == "IV")


def test_no_record_of_chemotherapy_is_no_rdi_of_0(enrol):
    run = enrol(folfox(0))
    assert value(run, "ARDI") is None
    assert ["enter a cycle with a dose of 0" in it for it in queries(run)] == [True]


@pytest.mark.parametrize("day", [0, ""])
def test_chemotherapy_that_was_never_given_has_an_rdi_of_0(enrol, day):
    assert value(enrol(folfox(), EX=[dose("OXALIPLATIN", 1, day, 0)]), "ARDI") == 0
