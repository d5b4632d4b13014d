"""Invented patients' survival, progression and response. Each expected value was worked out from the plan's text."""

import pytest

from plugins.co26.histories import (
    ACTIVE,
    BASELINE_SCAN,
    BSC,
    DIED_OF_CANCER,
    STARTED,
    TREME,
    assessed,
    best,
    cycles,
    day,
    left,
    progressed,
    scan,
    seen,
    stopped,
    therapy,
)

NON_TARGET = {"mm": "", "lesion": "N1", "kind": "NON-TARGET", "site": "Bone"}


def test_an_ordinary_history_has_no_query(patient):
    it = patient(
        BASELINE_SCAN,
        *cycles(4),
        scan(1, 57),
        assessed("SD", 57),
        scan(2, 113, 45),
        assessed("PD", 113),
        progressed(113),
        *stopped(114, "PROGRESSION"),
        best("SD"),
        seen(142, "POST-TREATMENT"),
        DIED_OF_CANCER,
        died=day(200),
    )
    assert (it.outcome("OS"), it.outcome("PFS"), it.queries()) == (("event", 200), ("event", 113), [])


def test_non_cr_non_pd_with_no_target_lesion_is_no_response(patient):
    scans = [scan(0, -3, **NON_TARGET), scan(1, 57, **NON_TARGET)]
    it = patient(*scans, *cycles(3), assessed("NON-CR/NON-PD", 57), best(verified="NON-CR/NON-PD"))
    assert (it.values("RESPFL"), it.outcome("PFS"), it.queries()) == (["N"], ("censored", 57), [])
    assert it.count("T38", "Non-CR/non-PD", under="no target lesions") == 1


def test_ne_is_inevaluable(patient):
    it = patient(*STARTED, scan(1, 57), assessed("NE", 57), *stopped(60, "REFUSAL"), best("NE"))
    assert it.count("T38", "Inevaluable", under="Response-evaluable") == 1


def test_a_new_lesion_is_no_baseline_site_and_does_not_date_the_assessment(patient):
    it = patient(*STARTED, scan(1, 57), scan(1, 50, 12, "X1", "NEW", "Lung"), assessed("PD", 57), progressed(50))
    assert (it.outcome("PFS"), it.values("ORGANGR1")) == (("event", 50), ["≤ 2"])


def test_a_new_lesion_with_no_progression_report_is_queried(patient):
    it = patient(*STARTED, scan(1, 57), scan(1, 50, 12, "X1", "NEW", "Lung"))
    assert it.outcome("PFS") == ("censored", 57)
    assert it.queries("TR", "Progression Report")


def test_a_lesion_at_a_site_that_the_shell_does_not_list_is_an_organ_site(patient):
    others = [scan(0, -3, 20, name, site="Other", TRLOCOTH=site) for name, site in [("L2", "Spleen"), ("L3", "Ovary")]]
    assert patient(*STARTED, *others).values("ORGANGR1") == ["> 2"]


def test_the_first_of_two_progressions_is_the_event(patient):
    assert patient(*STARTED, progressed(150), progressed(60)).outcome("PFS") == ("event", 60)


def test_a_progression_report_with_only_its_id_is_no_event(patient):
    it = patient(*STARTED, scan(1, 57), progressed(""))
    assert it.outcome("PFS") == ("censored", 57)
    assert it.queries("PROG")


def test_a_scan_that_was_not_done_does_not_extend_pfs_unnoticed(patient):
    it = patient(*STARTED, scan(1, 57), scan(2, 113, "Not done"))
    assert it.outcome("PFS") == ("censored", 57) or it.queries("TR")


def test_an_undated_last_scan_censors_at_the_one_before(patient):
    it = patient(*STARTED, scan(1, 57), scan(2, ""))
    assert it.outcome("PFS") == ("censored", 57)
    assert len(it.queries("TR")) == 1


def test_a_lesion_measured_twice_at_baseline_is_one_lesion_of_its_last_size(patient):
    it = patient(scan(0, -20, 60), scan(0, -3, 45), *cycles(1))
    assert it.count("T12", "1", "Number of target lesions") == 1
    assert it.count("T12", "2–5", "Largest target lesion in cm") == 1
    assert it.queries("TR")


def test_a_baseline_scan_from_long_after_the_first_dose_is_queried(patient):
    assert patient(scan(0, 40), *cycles(2)).queries("TR")


def test_a_scan_dated_a_year_late_is_queried(patient):
    it = patient(*STARTED, scan(1, 57 + 365), seen(430))
    assert it.outcome("PFS") == ("censored", 422)
    assert it.queries("TR")


def test_a_lesion_of_40_cm_is_used_and_queried(patient):
    it = patient(scan(0, -3, 400), *cycles(1))
    assert it.count("T12", "> 10") == 1
    assert it.queries("TR")


def test_stopping_for_progression_with_no_progression_report(patient):
    it = patient(*STARTED, scan(1, 59), *stopped(60, "PROGRESSION"), best("PD"), DIED_OF_CANCER, died=day(335))
    assert it.outcome("PFS") == ("event", 335)
    assert it.queries(saying="Progression Report")


def test_progression_assessed_months_before_its_report(patient):
    it = patient(*STARTED, scan(1, 59, 60), assessed("PD", 59), progressed(213), seen(244, "SHORT"))
    assert it.outcome("PFS") == ("event", 213)
    assert it.queries("RS", "Progression Report")


def test_a_short_follow_up_report_implies_a_progression(patient):
    it = patient(*STARTED, scan(1, 57), *stopped(60, "REFUSAL"), therapy(150, form="SHORT"), seen(150, "SHORT"))
    assert it.outcome("PFS") == ("censored", 57)
    assert it.queries(saying="Progression Report")


@pytest.mark.parametrize(
    "run", [[("CR", 57), ("SD", 113)], [("CR", 57), ("PR", 113)], [("PR", 57), ("SD", 57)], [("PD", 57), ("PR", 113)]]
)
def test_an_impossible_run_of_responses_is_queried(patient, run):
    reports = [progressed(on) for response, on in run if response == "PD"]
    overall = "CR" if run[0][0] == "CR" else "PR"
    assert patient(*STARTED, *(assessed(*it) for it in run), *reports, best(verified=overall)).queries("RS")


def test_a_patient_on_durvalumab_has_the_verified_response(patient):
    it = patient(
        BASELINE_SCAN,
        *cycles(6),
        *stopped(90, "COMPLETED", [TREME]),
        scan(1, 57),
        assessed("SD", 57),
        scan(2, 113, 10),
        assessed("PR", 113),
        best("SD", "PR"),
    )
    assert it.values("BESTRESP", "RESPFL", "ONTRTFL") == ["PR", "Y", "Y"]


def test_a_patient_off_both_drugs_has_the_investigators_response(patient):
    it = patient(*STARTED, scan(1, 57), assessed("SD", 57), *stopped(60, "REFUSAL"), best("SD", "PR"))
    assert it.values("BESTRESP", "RESPFL") == ["SD", "N"]
    assert it.queries("BOR")


def test_a_response_assessment_makes_a_patient_evaluable(patient):
    it = patient(*STARTED, assessed("SD", 59), *stopped(60, "REFUSAL"), best("SD"))
    assert (it.values("EVALFL"), it.count("T38", "Stable disease")) == (["Y"], 1)
    assert it.outcome("PFS") == ("censored", 1)
    assert it.queries("RS")


def test_an_undated_first_response_is_queried(patient):
    it = patient(*STARTED, scan(1, 57), scan(2, 113), assessed("PR", ""), assessed("PR", 113), best(verified="PR"))
    assert it.outcome("DOR") == ("censored", 1)
    assert it.queries("RS")


def test_an_assessed_patient_with_no_best_response_is_not_silently_a_non_responder(patient):
    it = patient(*STARTED, scan(1, 57), *stopped(60, "REFUSAL"))
    assert it.values("RESPFL") == ["N"]
    assert it.queries(saying="best response")


def test_an_end_of_treatment_for_death_with_no_date_of_death_is_not_silently_alive(derive):
    tables = {"DM": [{"ARM": ACTIVE}], "RAND": [{"RANDDTC": "2017-01-01", "ECOG": "0", "TUMSITE": "Rectum"}]}
    for table, row in [*STARTED, *stopped(20, "DEATH")]:
        tables.setdefault(table, []).append(row)
    study = derive(**tables).study
    assert any("death" in it.message for it in [*study.refusals, *study.queries] if it.subject)


def test_survival_is_censored_as_the_plan_says_and_a_later_scan_is_queried(patient):
    it = patient(*STARTED, scan(1, 57), assessed("PD", 57), progressed(57))
    assert it.outcome("OS") == ("censored", 3)
    assert it.queries()


def test_a_contact_ten_years_on_is_used_and_queried(patient):
    it = patient(*STARTED, *stopped(20, "REFUSAL"), seen("2027-01-01", "MINIMAL"))
    assert it.outcome("OS") == ("censored", 3653)
    assert it.queries("SV")


def test_a_contact_after_being_lost_counts(patient):
    it = patient(*STARTED, *stopped(20, "REFUSAL"), left(100, "LOST TO FOLLOW-UP"), seen(300, "MINIMAL"))
    assert it.outcome("OS") == ("censored", 300)
    assert it.queries()


def test_a_therapy_named_none_is_no_therapy(patient):
    it = patient(*STARTED, scan(1, 57), therapy("", "None", kind="Other"))
    assert it.count("T60", "Any anti-cancer treatment before progression") == 0


@pytest.mark.parametrize("words", ["Declined durvalumab", "no durvalumab given", "Durvalumab or placebo"])
def test_a_remark_that_names_a_study_drug_does_not_change_the_arm(patient, words):
    it = patient(BASELINE_SCAN, seen(29, "BSC"), therapy(20, words, "BSC", "Other"), arm=BSC)
    assert it.values("TRT01A") == [BSC]
    assert it.queries("TX")


def test_a_study_drug_on_a_supportive_care_report_changes_the_arm_with_a_query(patient):
    it = patient(BASELINE_SCAN, seen(29, "BSC"), therapy(20, "Durvalumab", "BSC", "Immunotherapy"), arm=BSC)
    assert it.values("TRT01P", "TRT01A") == [BSC, ACTIVE]
    assert it.queries("TX")


def test_a_brand_name_is_not_passed_over(patient):
    assert patient(BASELINE_SCAN, seen(29, "BSC"), therapy(20, "Imfinzi", "BSC", "Other"), arm=BSC).queries("TX")
