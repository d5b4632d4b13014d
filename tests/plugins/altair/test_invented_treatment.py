"""Untidy dosing records, worked from plan 4.2 (8), 9.2 and 9.3. A full course is 687.5 mg/m²; 175 a week is planned."""

import pytest

from plugins.altair.patients import counted, course, courses, day, ended, enrollment, numbers, queried
from trials import subject


def test_a_seventh_course_is_used_and_queried(patient):
    run = patient(EX=courses(7), EOT=ended("COMPLETED", 196))
    expected = [7, 4812.5, 100 * 4812.5 / 28 / 175, 100 * 4812.5 / 24 / 175, 700 / 6]
    assert numbers(run, "COURSES", "CUMDOSE", "RDI1", "RDI2", "COMPRATE") == pytest.approx(expected)
    assert queried(run, "EX")
    assert any(level.startswith("7") for _, level in counted(run, "T9.2"))


@pytest.mark.parametrize("unknown", ["EXDOSE", "NDOSES"])
def test_an_unknown_amount_leaves_the_total_unknown_but_the_course_given(patient, unknown):
    run = patient(EX=[*courses(5), course(6, **{unknown: ""})])
    assert numbers(run, "COURSES", "COMPRATE", "TRTDAYS", "CUMDOSE", "RDI1") == [6, 100, 152, None, None]
    assert queried(run, "EX")


def test_a_subject_whose_only_dose_is_of_unknown_size_was_treated(patient):
    run = patient(EX=[course(1, EXDOSE="", NDOSES="", COMPLETE="N")], EOT=ended("REFUSAL", 20))
    assert subject(run, "FASFL", "SAFFL") == ["Y", "Y"]


def test_an_unknown_dose_does_not_count_as_no_reduction(patient):
    rows = counted(patient(EX=[*courses(5), course(6, EXDOSE="")]), "T9.3")
    assert not {("Dose reduced", "No"), ("Dose reduced", "Yes")} & rows


def test_an_undated_course_between_dated_ones_costs_nothing(patient):
    run = patient(EX=[course(n, **({"EXSTDTC": "", "EXENDTC": ""} if n == 3 else {})) for n in range(1, 7)])
    assert numbers(run, "TRTDAYS", "CUMDOSE", "RDI1") == pytest.approx([152, 4125, 100 * 4125 / 24 / 175])


def test_an_unknown_last_day_costs_only_the_duration(patient):
    run = patient(EX=[*courses(5), course(6, EXENDTC="")])
    assert numbers(run, "TRTDAYS", "RDI1") == [None, pytest.approx(100 * 4125 / 24 / 175)]
    assert queried(run, "EX")


def test_a_first_course_dated_by_its_month_is_not_replaced_by_the_second(patient):
    run = patient(EX=[course(1, EXSTDTC="2021-04"), *courses(6)[1:]])
    assert numbers(run, "TRTDAYS", "RDI1", "CUMDOSE") == [None, None, 4125]
    assert (subject(run, "TRTSDT", "FASFL"), bool(queried(run, "EX"))) == (["", "Y"], True)


def test_a_course_entered_twice_counts_once(patient):
    run = patient(EX=[*courses(6), course(4)])
    assert (numbers(run, "CUMDOSE"), bool(queried(run, "EX"))) == ([4125], True)


def test_a_course_entered_again_with_another_count_is_not_added_up(patient):
    run = patient(EX=[*courses(6), course(4, NDOSES=18)])
    assert (numbers(run, "COURSES", "CUMDOSE"), bool(queried(run, "EX"))) == ([6, None], True)


def test_a_course_in_two_weeks_at_two_doses_is_one_course(patient):
    weeks = [course(2, EXENDTC=day(32), NDOSES=10), course(2, 35, EXENDTC=day(39), NDOSES=10, EXDOSE=50)]
    run = patient(EX=[course(1), *weeks], EOT=ended("REFUSAL", 56))
    expected = [2, 2150 / 1.6, 100 * 2150 / 1.6 / 8 / 175]
    assert (numbers(run, "COURSES", "CUMDOSE", "RDI1"), queried(run)) == (pytest.approx(expected), [])


def test_a_course_that_was_skipped_altogether_needs_no_dates(patient):
    skipped = course(3, EXSTDTC="", EXENDTC="", EXDOSE=0, NDOSES=0, COMPLETE="N", SKIPPED="Y")
    run = patient(EX=[*courses(2), skipped], EOT=ended("ADVERSE EVENT", 60))
    assert numbers(run, "COURSES", "TRTDAYS", "CUMDOSE") == [2, 40, 1375]
    assert ("Skipped dose", "Yes") in counted(run, "T9.3")


def test_a_course_dated_before_the_one_before_it_is_queried(patient):
    assert queried(patient(EX=[*courses(2), course(3, 5)], EOT=ended("REFUSAL", 70)), "EX")


def test_a_missing_course_is_queried(patient):
    run = patient(EX=[course(n) for n in (1, 2, 4)], EOT=ended("REFUSAL", 110))
    assert (numbers(run, "COURSES"), bool(queried(run, "EX"))) == ([3], True)


def test_a_daily_dose_entered_as_the_single_dose_is_used_and_queried(patient):
    run = patient(EX=[course(1, EXDOSE=110)], EOT=ended("REFUSAL", 20))
    assert (numbers(run, "CUMDOSE"), bool(queried(run, "EX"))) == ([1375], True)


def test_more_doses_than_the_days_allow_are_queried(patient):
    assert queried(patient(EX=[course(1, EXENDTC=day(4))], EOT=ended("REFUSAL", 20)), "EX")


def test_completion_after_four_courses_is_queried(patient):
    run = patient(EX=courses(4))
    assert (numbers(run, "COMPRATE"), bool(queried(run))) == ([pytest.approx(400 / 6)], True)


def test_an_unanswered_completion_is_not_counted_as_no(patient):
    run = patient(EX=[*courses(5), course(6, COMPLETE="")])
    assert (numbers(run, "COMPRATE"), bool(queried(run, "EX"))) == ([None], True)


def test_an_unanswered_skip_is_not_counted_as_no(patient):
    run = patient(EX=[*courses(5), course(6, SKIPPED="")])
    assert (("Skipped dose", "No") in counted(run, "T9.3"), bool(queried(run, "EX"))) == (False, True)


def test_doses_long_after_the_end_of_treatment_are_queried(patient):
    assert queried(patient(EOT=ended("REFUSAL", 60)))


def test_a_first_dose_a_year_after_enrollment_is_queried(patient):
    assert queried(patient(EX=[course(1, 365)], EOT=ended("REFUSAL", 390)), "EX")


def test_with_no_body_surface_area_the_dose_is_unknown_and_queried(patient):
    run = patient(ENRL=enrollment(BSA=""))
    assert (numbers(run, "CUMDOSE", "COMPRATE"), bool(queried(run, "ENRL"))) == ([None, 100], True)


def test_a_second_week_with_no_last_day_is_no_second_entry(patient):
    weeks = [course(2, EXENDTC=day(32), NDOSES=10), course(2, 35, EXENDTC="", NDOSES=10, EXDOSE=50)]
    run = patient(EX=[course(1), *weeks], EOT=ended("REFUSAL", 56))
    assert numbers(run, "CUMDOSE", "TRTDAYS") == [2150 / 1.6, None]
