"""Doses, events and results that are repeated, incomplete or at odds. Values are worked from the readings."""

import pytest

from plugins.co28.patient import COMPLETED, ENROLLED, UNOPERATED, answers, changed, cycles, event, lab
from trials import dataset

COURSE = cycles(1, 2, 3, 4)
TO_LAST_DOSE = 'last-day = "last-dose"'


def weeks(own):
    return own.value("T17", None, "median", group="CAPOX")


def test_a_blank_last_day_of_an_infusion_keeps_the_duration(patient):
    """The last tablet is on day 77."""
    own = patient(setting=TO_LAST_DOSE, EX=changed(COURSE, "OXALIPLATIN", EXENDTC=""))
    assert (weeks(own), own.queries) == (pytest.approx((76 + 21) / 7), [])


def test_a_blank_day_of_the_last_tablet_is_queried(patient):
    own = patient(setting=TO_LAST_DOSE, EX=changed(COURSE, "CAPECITABINE", 4, EXENDTC=""))
    assert (own.value("T17", group="CAPOX"), own.queried) == (0, {"EXENDTC"})


def test_a_last_cycle_in_two_rows_counts_from_its_first_day(patient):
    halved = changed(COURSE, "CAPECITABINE", 4, EXDOSE=28000)
    own = patient(EX=[*halved, halved[-1] | {"EXSTDTC": "2018-03-19"}])
    assert (weeks(own), own.value("T21", "≥ 90%", group="CAPOX: capecitabine")) == (12, 1)


def test_a_blank_regimen_and_a_drug_of_the_other_regimen_are_queried(patient):
    own = patient(EX=[*changed(COURSE, "OXALIPLATIN", 2, REGIMEN=""), COURSE[0] | {"EXTRT": "LEUCOVORIN"}])
    assert (own.value("T19", None, "median", group="CAPOX: oxaliplatin"), len(dataset(own.run, "adex"))) == (520, 2)
    assert own.queried == {"REGIMEN", "EXTRT"}


def test_a_row_with_no_dose_and_no_date_is_no_treatment(patient):
    own = patient(EX=[{"REGIMEN": "CAPOX", "EXTRT": "OXALIPLATIN", "VISITNUM": 1}], OFF=[], **UNOPERATED)
    assert (own.flag("SAFFL"), "EXDOSE" in own.queried) == ("N", True)


def test_the_last_end_of_chemotherapy_stands(patient):
    own = patient(OFF=[{"OFFDTC": "2018-01-22", "REASON": "TOXICITY"}, COMPLETED])
    assert (own.value("T22", "Treatment completed"), bool(own.queries)) == (1, True)


def test_an_event_after_a_return_to_the_first_regimen_is_under_that(patient):
    doses = cycles(1) + cycles(2, regimen="FOLFOX", start="2018-01-29") + cycles(3, 4, start="2018-02-12")
    onsets = {"A": "2018-01-07", "B": "2018-02-11", "C": "2018-02-12"}
    own = patient(EX=doses, AE=[event(term, AESTDTC=day, RELOXALI=4) for term, day in onsets.items()])
    assert [row["REGIMEN"] for row in dataset(own.run, "adae")] == ["CAPOX", "FOLFOX", "CAPOX"]


@pytest.mark.parametrize(
    ("category", "term", "count"),
    [
        ("Blood and lymphatic system disorders", "Anemia", 0),
        ("Investigations", "Platelet count decreased", 0),
        ("Investigations", "Blood bilirubin increased", 1),
    ],
)
def test_the_non_hematologic_total(patient, category, term, count):
    own = patient(AE=[event(term, 3, category)])
    totals = [own.value("T33", f"Patients with any {it}", by="Worst grade 3") for it in ("AE", "non-hematologic AE")]
    assert totals == [1, count]


def test_missing_dates_of_diagnosis_and_of_quitting_are_queried(patient):
    own = patient(BL=[ENROLLED | {"HEIGHT": 170}], SMOKE=[{"EVER": "Y", "CURRENT": "N"}])
    assert own.queried == {"DIAGDTC", "QUITDTC"}


def test_an_undated_baseline_result_is_used_and_queried(patient):
    own = patient(LB=[lab("HGB", 90, "")])
    assert (own.value("T8", "Grade 2", variable="HGB-LOW"), own.queried) == (1, {"LBDTC"})


@pytest.mark.parametrize(("setting", "grade"), [("any-rise", "Grade 1"), ("above-normal", "Grade 0")])
def test_a_rise_of_creatinine_within_the_normal_range(patient, setting, grade):
    results = [lab("CREAT", 70, "2017-12-28"), lab("CREAT", 75, "2018-02-19", "CHEMO")]
    assert patient(setting=f'creatinine-rise = "{setting}"', LB=results).value("T37", grade, variable="CREAT-HIGH") == 1


def test_cea_at_an_unplanned_month_has_a_row_and_the_pre_excision_form_needs_no_visit(patient):
    later = [lab("CEA", 4, "2018-04-02", "PRE-EXCISION"), lab("CEA", 3, "2021-10-16", "FOLLOW-UP", VISIT="Month 42")]
    own = patient(LB=[lab("CEA", 6, "2017-12-28"), *later])
    assert ([own.value("T38", it, "mean") for it in ("Pre-excision", "Month 42")], own.queries) == ([-2, -3], [])


def test_the_baseline_endoscopy_is_the_last_up_to_the_first_dose(patient):
    results = {"2017-10-01": "MALIGNANT", "2017-12-28": "BENIGN", "2018-01-05": "", "2018-02-01": "NORMAL"}
    own = patient(
        EXAM=[{"FORM": "BASELINE", "METHOD": "CT", "EXAMDTC": day, "RESULT": it} for day, it in results.items()]
    )
    assert own.values("T7", variable="Result", by="CT") == [0, 1, 0]


def test_a_questionnaire_from_after_the_first_dose_is_no_baseline(patient):
    own = patient(QS=answers("2018-01-03", 1) + answers("2018-01-29", 3))
    assert (own.value("T49", "Physical functioning", "mean"), own.queried) == (100, {"QSDTC"})


@pytest.mark.parametrize(("begun", "scored"), [("2018-01-03", 1), ("2017-12-20", 0)])
def test_a_questionnaire_in_two_parts_is_one_if_finished_within_a_week(patient, begun, scored):
    own = patient(QS=answers(begun, 2, items=range(1, 29)) + answers("2018-01-04", 4, items=(29, 30)))
    assert own.value("T49", "Physical functioning") == scored
    assert {"was not used" in it.message for it in own.queries} == {not scored}
