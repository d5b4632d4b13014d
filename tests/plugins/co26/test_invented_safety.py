"""Invented patients' baseline, safety and quality of life. Each expected value was worked out from the plan's text."""

import pytest

from plugins.co26.histories import STARTED, bsa, ecg, event, lab, physical, seen
from trials import dataset

CREATININE = ("umol/L", 45, 110)


def test_an_ineligible_patient_with_ecog_3_is_analysed(patient):
    it = patient(*STARTED, ("BL", {"ELIGIBLE": "N", "INELIG": "Performance status", "ECOG": "3"}))
    assert (it.count("T5", "Not eligible"), it.count("T7", "ECOG 3")) == (1, 1)


def test_a_reason_for_ineligibility_of_an_eligible_patient_is_queried(patient):
    it = patient(*STARTED, ("BL", {"ELIGIBLE": "Y", "INELIG": "Prior immunotherapy"}))
    assert it.count("T5", "Not eligible") == 0
    assert it.queries("BL")


def test_an_age_of_6_is_used_and_queried(patient):
    it = patient(*STARTED, age=6)
    assert it.values("AGEGR1") == ["< 65"]
    assert it.queries("DM")


def test_a_diagnosis_in_1917_is_queried(patient):
    assert patient(*STARTED, ("BL", {"ELIGIBLE": "Y", "DIAGDTC": "1917-01-01"})).queries("BL")


def test_weight_among_the_vital_signs_is_not_a_surface_area(patient):
    assert patient(*STARTED, bsa(1.8, -3), bsa(72, -2, "WEIGHT")).values("BSA") == ["1.8"]


def test_a_surface_area_of_18_is_queried(patient):
    assert patient(*STARTED, bsa(18, -3)).queries("VS")


def test_an_undated_surface_area_on_the_baseline_report_is_the_baseline(patient):
    assert patient(*STARTED, bsa(1.8, "")).values("BSA") == ["1.8"]


def test_a_later_ecg_with_no_result_does_not_displace_the_baseline(patient):
    assert patient(*STARTED, ecg("ABNORMAL", -5, important="N"), ecg("", 2)).count("T19", "Abnormal") == 1


def test_an_undated_baseline_ecg_was_performed(patient):
    assert patient(*STARTED, ecg("NORMAL", "")).count("T19", "Normal") == 1


def test_an_abnormal_ecg_of_unknown_importance_is_not_silently_unimportant(patient):
    it = patient(*STARTED, ecg("ABNORMAL", 31, "TREATMENT"))
    assert it.count("T55", "ECG reported") == 1
    assert it.count("T55", "At least one abnormal but none") == 0 or it.queries("EG")


def test_forms_with_only_an_id_are_no_prior_therapy(patient):
    it = patient(*STARTED, ("SURG", {}), ("RADIO", {}), ("SYST", {}))
    assert (it.count("T8", "Yes"), it.count("T9", "Yes"), it.count("T10", "With at least one")) == (0, 0, 0)


def test_the_word_none_is_no_operation_violation_problem_or_medication(patient):
    it = patient(
        *STARTED,
        ("SURG", {"PROC": "None"}),
        ("DV", {"DVDECOD": "None"}),
        ("MH", {"FORM": "BASELINE", "MHTERM": "none"}),
        ("CM", {"FORM": "BASELINE", "CMTRT": "N/A"}),
    )
    found = [("T8", "Yes"), ("T5", "Major protocol"), ("T22", "Patients with"), ("T21", "Yes")]
    assert [it.count(*row) for row in found] == [0, 0, 0, 0]


def test_neoadjuvant_radiotherapy_is_prior_radiotherapy(patient):
    it = patient(*STARTED, ("RADIO", {"SETTING": "Neo-adjuvant", "SITE": "Rectum", "DOSE": 5040}))
    assert it.count("T9", "Yes") == 1


def test_a_radiotherapy_dose_in_gray_is_queried(patient):
    assert patient(*STARTED, ("RADIO", {"SETTING": "Adjuvant", "SITE": "Rectum", "DOSE": 50.4})).queries("RADIO")


def test_a_medication_begun_in_the_year_of_randomization_on_the_baseline_report_counts(patient):
    it = patient(*STARTED, ("CM", {"FORM": "BASELINE", "CMTRT": "Ramipril", "CMSTDTC": "2017"}))
    assert it.count("T21", "Yes") == 1


def test_an_event_of_grade_0_is_no_event(patient):
    assert dataset(patient(*STARTED, event("Fatigue", 0)).run, "adae") == []


def test_a_severe_event_with_no_relation_is_not_silently_unrelated(patient):
    assert patient(*STARTED, event("Colitis", 3, durva="", treme="")).queries("AE")


def test_a_baseline_symptom_that_began_on_treatment_is_queried(patient):
    assert patient(*STARTED, event("Fatigue", 2, 40, "BASELINE")).queries("AE")


def test_a_sample_that_was_not_done_does_not_displace_the_baseline(patient):
    """100 is twice the baseline: grade 2."""
    it = patient(
        *STARTED,
        lab("CREAT", 50, *CREATININE, -3, "BASELINE"),
        lab("CREAT", 100, *CREATININE),
        lab("CREAT", "", *CREATININE, 3, "BASELINE", "NOT DONE"),
    )
    assert (it.count("T16", "Grade 0", "CREAT-HIGH"), it.count("T49", "Grade 2", "CREAT-HIGH")) == (1, 1)


@pytest.mark.parametrize("on", [-30, ""])
def test_an_old_or_undated_baseline_still_grades_a_rise_in_creatinine(patient, on):
    it = patient(*STARTED, lab("CREAT", 50, *CREATININE, on, "BASELINE"), lab("CREAT", 100, *CREATININE))
    assert it.count("T49", "Grade 2", "CREAT-HIGH") == 1


@pytest.mark.parametrize(("setting", "grade"), [("any-rise", "Grade 1"), ("above-normal", "Grade 0")])
def test_a_small_rise_in_creatinine_follows_the_setting(patient, setting, grade):
    results = [lab("CREAT", 70, *CREATININE, -3, "BASELINE"), lab("CREAT", 72, *CREATININE)]
    it = patient(*STARTED, *results, toml=f'[readings]|creatinine-rise = "{setting}"')
    assert it.count("T49", grade, "CREAT-HIGH") == 1


def test_platelets_in_giga_per_litre_are_graded(patient):
    it = patient(*STARTED, lab("PLAT", 40, "G/L", 150, 400), lab("HGB", 95, "g/L", 120, 160))
    assert (it.count("T47", "Grade 3", "PLAT-LOW"), it.count("T47", "Grade 2", "HGB-LOW")) == (1, 1)


def test_a_blank_unit_is_told_from_the_normal_limits(patient):
    assert patient(*STARTED, lab("HGB", 95, "", 120, 160)).count("T47", "Grade 2", "HGB-LOW") == 1


def test_dipsticks_in_brackets_and_not_done(patient):
    dipsticks = [lab("UPROT", "", "", "", "", on, text=it) for on, it in [(10, "(-)"), (20, "(1+)"), (30, "Not done")]]
    assert patient(*STARTED, *dipsticks).count("T56", "1+") == 1


def test_a_result_on_a_treatment_report_from_before_the_first_dose_is_queried(patient):
    assert patient(*STARTED, lab("HGB", 75, "g/L", 120, 160, on=-60)).queries("LB")


def test_an_undated_questionnaire_is_one_query(patient):
    assert len(patient(*STARTED, *physical("", 2)).queries("QS")) == 1


def test_a_questionnaire_entered_twice_on_a_day_with_other_answers_is_queried(patient):
    it = patient(*STARTED, seen(60), *physical(1, 1), *physical(57, 1), *physical(57, 2))
    (row,) = dataset(it.run, "adqs", PARAMCD="PF", AVISIT="Week 8")
    assert float(row["CHG"]) == pytest.approx(-50 / 3)
    assert len(it.queries("QS")) == 1


def test_two_questionnaires_in_a_window_are_averaged_with_no_query(patient):
    it = patient(*STARTED, seen(70), *physical(1, 1), *physical(45, 1), *physical(65, 2))
    assert (it.outcome("TTDPF"), it.queries("QS")) == (("event", 65), [])


def test_another_questionnaire_is_left_out(patient):
    other = ("QS", {"QSCAT": "EQ-5D-5L", "QSTESTCD": "MO", "QSSTRESN": 1, "QSDTC": "2017-01-01"})
    it = patient(*STARTED, other, *physical(29, 1))
    assert (it.count("T62", "Baseline"), it.count("T62", "Week 4")) == (0, 1)
