"""Records that the plan does not foresee, and what the declared readings make of them."""

import pytest

from plugins.co26.histories import (
    ACTIVE,
    BASELINE_SCAN,
    BSC,
    DIED_OF_CANCER,
    DURVA,
    STARTED,
    TREME,
    assessed,
    best,
    cycles,
    day,
    dose,
    event,
    lab,
    progressed,
    scan,
    seen,
    stopped,
    therapy,
)
from sapkit.errors import InputError

ON_BSC = [BASELINE_SCAN, seen(29, "BSC")]


def coded(words, drug):
    table, row = therapy(20, words, "BSC", "Immunotherapy")
    return table, row | {"STUDYDRG": drug}


def test_a_randomized_patient_with_no_arm_is_not_dropped(derive):
    entry = {"RANDDTC": "2017-01-01", "ECOG": "0", "TUMSITE": "Rectum"}
    with pytest.raises(InputError, match="subject P1"):
        derive(DM=[{"ARM": BSC}], RAND=[entry, entry | {"USUBJID": "P1"}])


def test_the_coded_study_drug_decides_the_arm_whatever_the_text(patient):
    moved, stayed = (
        patient(*ON_BSC, coded("D+T", "BOTH"), arm=BSC),
        patient(*ON_BSC, coded("Imfinzi", "NEITHER"), arm=BSC),
    )
    assert (moved.values("TRT01A"), stayed.values("TRT01A")) == ([ACTIVE], [BSC])
    assert moved.count("T6", "Both", group=BSC) == 1
    assert moved.count("T26", "Missing") == 2
    assert moved.queries() + stayed.queries() == []


def test_a_row_with_neither_dose_nor_date_makes_nobody_treated(patient):
    it = patient(*ON_BSC, dose(DURVA, 1, "", ""), arm=BSC)
    assert it.values("TRT01A") == [BSC]
    assert it.queries("EX")


def test_only_a_report_in_sv_makes_a_patient_treated_on_supportive_care(patient):
    history = [BASELINE_SCAN, event("Fatigue", 3, form="BSC", durva="", treme=""), assessed("SD", 57)]
    unreported = patient(*history, arm=BSC)
    assert unreported.values("SAFFL", "TRT01A") == ["N", ""]
    assert unreported.queries("AE", "SV has none")
    assert unreported.queries("RS", "never treated")
    reported = patient(*history, seen(57, "BSC"), arm=BSC)
    assert reported.count("T46", "Fatigue", group=BSC, under="Worst grade 3") == 1
    assert not reported.queries(saying="never treated")


def test_a_scan_with_no_date_and_no_size_is_no_reassessment(patient):
    it = patient(*STARTED, scan(1, "", ""))
    assert (it.values("EVALFL"), it.count("T38", "Not assessed")) == (["N"], 1)
    assert it.queries() == it.queries("TR", "counts as not done") != []


def test_a_best_response_of_pr_that_no_assessment_shows_is_queried(patient):
    it = patient(*STARTED, scan(1, 57), assessed("SD", 57), *stopped(60, "REFUSAL"), best("PR"))
    assert it.values("RESPFL") == ["Y"]
    assert it.queries("BOR", "better than any assessment")


def test_a_missing_best_response_does_not_touch_the_primary_result(patient):
    it = patient(*ON_BSC, progressed(29), arm=BSC)
    assert [query.primary for query in it.run.queries if "no best response" in query.message] == [False]


def test_a_level_that_no_shell_has_gets_a_row_only_if_it_occurs(patient):
    course = "RADIO", {"SETTING": "Other", "SITE": "Pelvis", "DOSE": 3000}
    assert "ECOG 3" not in [level for _, level, *_ in patient(*STARTED).cells("T7")]
    unusual = patient(*STARTED, ("BL", {"ELIGIBLE": "N", "ECOG": 3}), course)
    assert (unusual.count("T7", "ECOG 3"), unusual.count("T9", "Other", under="Type of any")) == (1, 1)


def test_doses_with_no_cycle_are_not_added_into_one(patient):
    it = patient(BASELINE_SCAN, *(dose(drug, "", on) for drug in (DURVA, TREME) for on in (3, 31)))
    assert (it.values("TRTSDT"), it.exposure(DURVA, "RELINT"), it.count("T26", "Yes")) == ([day(3)], [100], 2)


def test_a_reduced_dose_in_two_rows_has_one_reason(patient):
    it = patient(*STARTED, dose(DURVA, 2, 31, 500, EXADJ="Rash"), dose(DURVA, 2, 32, 400), dose(TREME, 2, 31))
    reasons = {label: n for name, label, _, group, n in it.cells("T27") if (name, group) == ("EXADJ", "Durvalumab")}
    assert {label: n for label, n in reasons.items() if n} == {"Rash": 1}


def test_a_drug_that_was_stopped_is_not_omitted_afterwards(patient):
    it = patient(*STARTED, *stopped(20, "REFUSAL", [TREME]), dose(DURVA, 2, 31))
    assert (it.count("T27", "At least one dose omission", group="Tremelimumab"), it.queries()) == (0, [])


def test_an_undated_first_cycle_does_not_move_the_baseline_window(patient):
    doses = [dose(drug, cycle, on) for drug in (DURVA, TREME) for cycle, on in [(1, ""), (2, 31)]]
    it = patient(BASELINE_SCAN, *doses, lab("HGB", 110, "g/L", 120, 160, -3, "BASELINE"))
    assert (it.values("TRTSDT", "BASEDT"), it.count("T15", "Grade 1", "HGB-LOW")) == (["", day(1)], 1)


def test_tremelimumab_ends_with_its_fourth_cycle(patient):
    it = patient(BASELINE_SCAN, *cycles(5), *stopped(120, "REFUSAL", [DURVA]), DIED_OF_CANCER, died=day(200))
    assert (it.count("T57", "Patients who died"), it.count("T31", "Missing", group="Tremelimumab")) == (0, 1)
    assert it.queries("EX", "no End of Treatment Report")


def test_a_death_after_a_follow_up_report_is_not_on_treatment(patient):
    assert patient(*STARTED, seen(100), DIED_OF_CANCER, died=day(200)).count("T57", "Patients who died") == 0


def test_with_no_baseline_report_prior_surgery_is_missing_and_not_no(patient):
    without, reported = patient(*STARTED), patient(*STARTED, ("BL", {"ELIGIBLE": "Y"}))
    assert (without.count("T8", "No", "Prior surgery"), without.count("T8", "Missing")) == (0, 1)
    assert reported.count("T8", "No", "Prior surgery") == 1


def test_a_further_site_is_listed_under_other_and_counts_once(patient):
    lesions = [scan(0, -3, 20, "L2", site="Spleen"), scan(0, -3, 20, "L3", site="Other", TRLOCOTH="Spleen")]
    it = patient(*STARTED, *lesions)
    assert (it.values("ORGANGR1"), it.count("T12", "Other"), it.count("T12", "Spleen")) == (["≤ 2"], 1, 1)


def test_a_lesion_of_unknown_site_could_be_in_the_liver(patient):
    it = patient(scan(0, -3, site="Lung"), scan(0, -3, lesion="L2", site=""), *cycles(1))
    assert it.values("LIVER", "ORGANGR1") == ["", "≤ 2"]


def test_an_unscheduled_assessment_censors(patient):
    it = patient(*STARTED, scan(1, 57), scan(1.1, 80), assessed("SD", 57), best(verified="SD"))
    assert (it.outcome("PFS"), it.queries()) == (("censored", 80), [])


def test_an_assessment_dated_before_the_one_before_is_queried(patient):
    assert patient(*STARTED, scan(1, 113), scan(2, 57)).queries("TR", "lower number")


def test_growth_with_no_progression_report_is_queried(patient):
    assert patient(*STARTED, scan(1, 57, 36)).queries("TR", "20% or more")
    assert not patient(*STARTED, scan(1, 57, 35)).queries("TR")


def test_a_missing_progression_report_is_one_query(patient):
    signs = [scan(1, 57, 60), assessed("PD", 57), *stopped(58, "PROGRESSION"), best("PD"), seen(120, "SHORT")]
    assert len(patient(*STARTED, *signs).queries()) == 1


def test_a_partial_date_of_progression_that_holds_the_assessment_is_not_queried(patient):
    it = patient(*STARTED, scan(1, 60, 60), assessed("PD", 60), progressed("2017"), best(verified="PD"), seen(200))
    assert it.queries("RS") == []
