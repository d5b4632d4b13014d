"""Untidy laboratory results, vital signs, events and questionnaires, worked from plan 4.4, 9.1 and 11 and CTCAE 5.0."""

import pytest

from plugins.altair.patients import ORDINARY, cells, column, counted, day, event, lab, queried, vital
from trials import dataset, subject


def worst_grades(run, table):
    return {by.split("Worst grade ")[-1] for (_, _, by), n in cells(run, table).items() if n and "Worst grade" in by}


@pytest.mark.parametrize(
    "result",
    [
        ("LYM", 14, 25000, "/uL", 1000, 4000),
        ("HGB", 14, 21.5, "g/dL", 13.7, 16.8),
        ("WBC", 14, 120000, "/uL", 3300, 8600),
    ],
)
def test_high_blood_counts_are_graded(patient, result):
    assert "3" in worst_grades(patient(LB=[lab(*result)]), "T11.2.3.2")


def test_recovery_needs_no_lower_limit(patient):
    run = patient(LB=[lab("NEUT", when, value, "/uL") for when, value in ((14, 800), (28, 2500), (100, 1200))])
    assert column(run, "adlbw", "TTRECOV") == ["15"]


def test_a_second_sample_on_the_day_of_the_nadir_is_no_recovery(patient):
    samples = ((14, 800), (14, 1100), (21, 1600))
    run = patient(LB=[lab("NEUT", when, value, "/uL", 1500, 7000) for when, value in samples])
    assert (column(run, "adlbw", "TTRECOV"), bool(queried(run, "LB"))) == (["8"], True)


def test_white_cells_in_hundreds(patient):
    run = patient(LB=[lab("WBC", 0, 55, "10^2/uL", 33, 86)])
    assert list(map(float, column(run, "adlbv", "AVAL"))) == pytest.approx([5.5])


def test_red_cells_in_two_units_are_one_test(patient):
    run = patient(LB=[lab("RBC", 0, 420, "10^4/uL", 386, 492), lab("RBC", 14, 4.0, "10^6/uL", 3.86, 4.92)])
    first, second = dataset(run, "adlbv")
    assert (first["PARAMCD"], float(first["AVAL"]) / float(second["AVAL"])) == (second["PARAMCD"], pytest.approx(1.05))


def test_a_sample_that_was_not_done_does_not_displace_the_baseline(patient):
    run = patient(LB=[lab("HGB", -3, 12, "g/dL", 11, 15), lab("HGB", 0, "", "", LBSTRESC="NOT DONE")])
    assert column(run, "adlbv", "ADT", AVISIT="Baseline") == [str(day(-3))]


def test_dipsticks_in_brackets(patient):
    run = patient(LB=[lab("UPROT", when, "", "", LBSTRESC=text) for when, text in ((0, "(-)"), (28, "(2+)"))])
    assert "2" in worst_grades(run, "T11.2.5.2")


def test_a_tumor_marker_has_no_window(patient):
    run = patient(LB=[lab("CEA", -50, 9, "ng/mL", 0, 5), lab("CEA", -20, 50, "ng/mL", 0, 5)])
    assert cells(run, "T9.1", "mean")["CEA", "", ""] == 50


def test_a_baseline_bilirubin_outside_its_window_is_not_lost_silently(patient):
    run = patient(LB=[lab("BILI", -20, 0.6, "mg/dL", 0.2, 1.2), lab("AST", -20, 20, "U/L", 10, 40)])
    assert (subject(run, "LIVER"), bool(queried(run, "LB"))) == ([""], True)


def test_a_high_bilirubin_gives_the_liver_class_with_no_ast(patient):
    assert subject(patient(LB=[lab("BILI", 0, 2.4, "mg/dL", 0.2, 1.2)]), "LIVER") == ["Group C (moderate)"]


def test_a_normal_bilirubin_gives_no_liver_class_with_no_ast(patient):
    assert subject(patient(LB=[lab("BILI", 0, 0.6, "mg/dL", 0.2, 1.2)]), "LIVER") == [""]


def test_a_performance_status_of_2_at_baseline_is_counted(patient):
    run = patient(VS=[vital("ECOG", 0, 2)])
    assert (("ECOG", "2 or more") in counted(run, "T9.1"), bool(queried(run))) == (True, True)


def test_two_blood_pressures_on_a_day_are_not_averaged(patient):
    run = patient(VS=[vital("SYSBP", 0, 170), vital("SYSBP", 0, 130)])
    assert (column(run, "advs", "AVAL") in (["170"], ["130"]), bool(queried(run, "VS"))) == (True, True)


def test_a_weight_among_the_vital_signs_is_passed_over(patient):
    assert column(patient(VS=[vital("WEIGHT", 0, 55), vital("PULSE", 0, 70)]), "advs", "AVAL") == ["70"]


@pytest.mark.parametrize(("test", "value"), [("TEMP", 98.6), ("SYSBP", 1200), ("PULSE", 7)])
def test_an_unlikely_vital_sign_is_queried(patient, test, value):
    assert queried(patient(VS=[vital(test, 0, value)]), "VS")


def test_an_event_of_grade_0_is_no_event(patient):
    assert ("Adverse events", "Adverse events") not in counted(patient(AE=[event(AETOXGR=0)]), "T11.1.1")


@pytest.mark.parametrize("unanswered", ["AEREL", "AESER", "AEDISC", "AEPTCD"])
def test_an_unanswered_question_on_an_event_is_queried(patient, unanswered):
    assert queried(patient(AE=[event(**{unanswered: ""})]), "AE")


def test_a_fatal_event_with_no_date_of_death_leaves_the_primary_outcome_undecided(derive):
    run = derive(**ORDINARY | {"AE": [event(AETOXGR=5, AEOUT="Fatal", AESER="Y")]})
    assert {it.column for it in run.study.refusals} == {"DTHDTC"}


def test_an_event_that_stopped_a_completed_treatment_is_queried(patient):
    assert any("EOT" in it for it in queried(patient(AE=[event(AEDISC="Y")])))


def test_a_questionnaire_entered_twice_on_a_day_is_queried(patient):
    items = ("MO", "SC", "UA", "PD", "AD")
    forms = [{"QSCAT": "EQ-5D-5L", "QSTESTCD": it, "QSSTRESN": n, "QSDTC": day(0)} for it in items for n in (1, 2)]
    assert queried(patient(QS=forms), "QS")


def test_a_blank_questionnaire_on_the_reference_date_displaces_nothing(patient):
    forms = [
        {"QSCAT": "EQ-5D-5L", "QSTESTCD": "VAS", "QSSTRESN": n, "QSDTC": day(on)} for on, n in ((56, ""), (60, 70))
    ]
    assert column(patient(QS=forms), "adeq5d", "AVAL", PARAMCD="VAS") == ["70"]
