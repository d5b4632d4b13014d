"""Invented patients' doses and ends of treatment. Each expected value was worked out from the plan's text."""

import pytest

from plugins.co26.histories import (
    BASELINE_SCAN,
    BSC,
    DIED_OF_CANCER,
    DURVA,
    STARTED,
    TREME,
    cycles,
    day,
    dose,
    event,
    left,
    progressed,
    seen,
    stopped,
)

DURVA_AS_PLANNED = "All durvalumab administrations"
TREME_AS_PLANNED = "All tremelimumab administrations"


def test_a_dose_given_in_two_rows_is_one_full_dose(patient):
    parts = [dose(DURVA, 2, 31, 500, INTERR="Y", INTERRRS="Infusion reaction"), dose(DURVA, 2, 32, 1000)]
    it = patient(*STARTED, *parts, dose(TREME, 2, 31))
    assert it.exposure(DURVA, "CYCLES", "CUMDOSE", "WEEKS") == pytest.approx([2, 3000, 57 / 7])
    assert it.count("T27", "At least one dose reduction", group="Durvalumab") == 0
    assert it.count("T27", "IV rate decrease", group="Durvalumab") == 1


def test_a_dose_held_and_then_given_in_the_same_cycle_is_not_omitted(patient):
    it = patient(*STARTED, dose(DURVA, 2, 31, 0), dose(DURVA, 2, 38, DELAY="Y"), dose(TREME, 2, 38, DELAY="Y"))
    assert it.count("T27", "At least one dose omission", group="Durvalumab") == 0
    assert it.count("T27", "At least one dose delay", group="Durvalumab") == 1


def test_a_dose_entered_twice_counts_once(patient):
    it = patient(*STARTED, dose(DURVA, 1, 3))
    assert it.exposure(DURVA, "CUMDOSE", "RELINT") == [1500, 100]
    assert it.queries("EX")


def test_two_full_doses_in_one_cycle_are_queried(patient):
    it = patient(*STARTED, dose(DURVA, 1, 31))
    assert it.exposure(DURVA, "CUMDOSE") == [3000]
    assert it.count("T26", "No", under=DURVA_AS_PLANNED) == 1
    assert it.queries("EX")


def test_a_dose_of_unknown_size_was_given_but_leaves_no_total(patient):
    it = patient(BASELINE_SCAN, dose(DURVA, 1, 3, ""), dose(DURVA, 2, 31))
    assert it.values("SAFFL", "TRTSDT") == ["Y", day(3)]
    assert it.exposure(DURVA, "CYCLES", "WEEKS", "CUMDOSE", "INTENS") == [2, 8, None, None]
    assert it.count("T26", "Yes", under=DURVA_AS_PLANNED) == 0
    assert it.queries("EX")


def test_an_undated_middle_dose_keeps_the_duration_and_intensity(patient):
    it = patient(*STARTED, dose(DURVA, 2, ""), dose(DURVA, 3, 59))
    assert it.exposure(DURVA, "WEEKS", "INTENS") == pytest.approx([12, 375])


def test_a_dose_with_a_zero_too_many_is_used_and_queried(patient):
    it = patient(BASELINE_SCAN, dose(DURVA, 1, 3), dose(TREME, 1, 3, 750))
    assert it.exposure(TREME, "CUMDOSE") == [750]
    assert it.queries("EX")


def test_a_dose_with_a_zero_too_few_is_a_reduction_and_is_queried(patient):
    it = patient(BASELINE_SCAN, dose(DURVA, 1, 3, 150), dose(TREME, 1, 3))
    assert it.count("T27", "At least one dose reduction", group="Durvalumab") == 1
    assert it.queries("EX")


def test_a_cycle_dated_a_year_late_is_queried(patient):
    it = patient(*STARTED, dose(DURVA, 2, 31 + 365), dose(TREME, 2, 31))
    assert it.exposure(DURVA, "WEEKS") == pytest.approx([421 / 7])
    assert it.queries("EX")


def test_a_drug_that_was_always_omitted_stays_in_tables_26_and_27(patient):
    it = patient(BASELINE_SCAN, dose(DURVA, 1, 3), dose(TREME, 1, 3, 0, EXADJ="Adverse event"))
    assert it.count("T27", "At least one dose omission", group="Tremelimumab") == 1
    assert it.count("T27", "At least one dose omission", group="Tremelimumab", statistic="N") == 1
    assert it.count("T26", "No", under=TREME_AS_PLANNED) == 1


def test_a_drug_with_no_row_was_not_given_according_to_protocol(patient):
    it = patient(BASELINE_SCAN, dose(DURVA, 1, 3), dose(DURVA, 2, 31))
    assert it.count("T27", "At least one dose omission", group="Tremelimumab") == 1
    assert it.count("T26", "No", under=TREME_AS_PLANNED) == 1


def test_no_tremelimumab_in_cycle_5_is_no_omission(patient):
    it = patient(BASELINE_SCAN, *cycles(5), dose(TREME, 5, "", 0))
    assert it.count("T27", "At least one dose omission", group="Tremelimumab") == 0
    assert it.count("T26", "Yes", under=TREME_AS_PLANNED) == 1


def test_tremelimumab_in_cycle_5_is_counted_but_not_according_to_protocol(patient):
    it = patient(BASELINE_SCAN, *cycles(5), dose(TREME, 5, 115))
    assert it.exposure(TREME, "CUMDOSE") == [375]
    assert it.count("T26", "No", under=TREME_AS_PLANNED) == 1
    assert it.queries("EX")


def test_a_reason_for_delay_with_the_box_left_blank_is_not_lost(patient):
    it = patient(*STARTED, dose(DURVA, 2, 45, DELAY="", DELAYRS="Colitis"), dose(TREME, 2, 45, DELAY="Y"))
    assert it.count("T27", "At least one dose delay", group="Durvalumab") == 1 or it.queries("EX")


def test_a_dose_three_weeks_late_and_marked_not_delayed_is_queried(patient):
    assert patient(*STARTED, dose(DURVA, 2, 52), dose(TREME, 2, 52)).queries("EX")


@pytest.mark.parametrize(
    ("off", "reason", "died", "counted"),
    [(38, "DEATH", 38, 1), (10, "TOXICITY", 31, 1), (10, "TOXICITY", 32, 0), ("", "DEATH", 60, 1)],
)
def test_a_death_on_treatment_or_within_28_days_of_the_last_dose(patient, off, reason, died, counted):
    it = patient(*STARTED, *stopped(off, reason), DIED_OF_CANCER, died=day(died))
    assert it.count("T57", "Patients who died") == counted


def test_a_death_with_no_end_of_treatment_report_is_not_on_study(patient):
    it = patient(*STARTED, DIED_OF_CANCER, died=day(45))
    assert (it.count("T1", "On study"), it.count("T1", "Off study")) == (0, 1)
    assert it.count("T31", "Patients off treatment", group="Durvalumab") == 1
    assert it.count("T57", "Patients who died") == 1
    assert it.queries()


def test_a_patient_who_withdrew_is_not_on_study(patient):
    it = patient(*STARTED, left(20))
    assert it.values("ONTRTFL") == ["N"]
    assert it.queries()


def test_an_undated_end_of_treatment_still_ends_it(patient):
    it = patient(*STARTED, *stopped("", "REFUSAL"))
    assert (it.values("ONTRTFL"), it.count("T31", "Patient refusal", group="Durvalumab")) == (["N"], 1)
    assert it.queries("EOT")


def test_progression_before_the_last_dose_is_on_treatment_whenever_it_ended(patient):
    it = patient(BASELINE_SCAN, *cycles(3), progressed(57), *stopped("", "PROGRESSION"))
    assert it.count("T35", "Progression on Durva+Treme") == 1


def test_an_end_of_treatment_report_entered_twice_counts_once(patient):
    it = patient(*STARTED, *stopped(60, "REFUSAL"), *stopped(60, "REFUSAL"))
    assert it.count("T31", "Patient refusal", group="Durvalumab") == 1


def test_two_different_ends_of_one_drug_give_one_reason(patient):
    it = patient(*STARTED, *stopped(20, "TOXICITY"), *stopped(60, "REFUSAL", [DURVA]))
    assert it.count("T31", "", "REASON", "Durvalumab") == 1
    assert it.queries("EOT")


def test_tremelimumab_completed_after_two_cycles_is_queried(patient):
    assert patient(BASELINE_SCAN, *cycles(2), *stopped(40, "COMPLETED", [TREME])).queries("EOT")


def test_an_event_that_stopped_a_drug_which_ended_for_another_reason_is_queried(patient):
    it = patient(*STARTED, *stopped(20, "REFUSAL"), ("EOTAE", {"EXTRT": DURVA, "AEDECOD": "Colitis"}))
    assert it.count("T58", "Discontinued durvalumab") == 0
    assert it.queries("EOTAE")


def test_an_undated_supportive_care_report_is_a_report(patient):
    it = patient(BASELINE_SCAN, seen("", "BSC"), event("Fatigue", 2, form="BSC", durva="", treme=""), arm=BSC)
    assert it.values("SAFFL", "TRT01A") == ["Y", BSC]
