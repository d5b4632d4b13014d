"""Untidy fitness tests, activity, sessions and questionnaires, with answers worked from the plan's text."""

import pytest

from plugins.co21.patients import Patient, completed, event, fitness, questionnaire, report

WALKING = {"MONTH": 6, "ACTIVITY": "Walking", "MET": 4, "HOURS": 1, "FREQ": 3, "PERIOD": "W"}
TPAQ = {"MONTH": 6, "TPAQDTC": "2015-07-10", "DONE": "Y"}
SESSIONS = {"MONTH": 6, "SESSDTC": "2015-07-10", "MANDBS": 12, "MANDPA": 10, "RECPA": 6, "ADDBS": 0, "ADDPA": 0}


def test_baseline_is_the_last_test_up_to_the_first_day():
    walks = {"2014-12-20": 400, "2015-01-20": 510, "2015-01-25": 600}
    tests = [fitness(0, date, WALK=it) for date, it in walks.items()]
    patient = Patient("T26", FIT=[*tests, fitness(6, "2015-07-10", WALK=530)])
    assert patient.numbers("adfit", "CHGWALK") == [20]


def test_a_partial_repeat_leaves_the_other_baseline_results():
    tests = [fitness(0, "2015-01-02", WALK=400, HEIGHT=200, WEIGHT=100), fitness(0, "2015-01-08", WALK=450)]
    patient = Patient("T25", "T26", FIT=[*tests, fitness(6, "2015-07-10", WALK=460, WEIGHT=96)])
    assert (patient.numbers("adfit", "CHGWALK"), patient.numbers("adfit", "CHGBMI")) == ([10], [pytest.approx(-1)])


def test_a_repeated_month_6_test_counts_once():
    tests = [fitness(6, "2015-07-10", WALK=520), fitness(6, "2015-08-20", WALK=560)]
    patient = Patient("T26", FIT=[fitness(0, "2015-01-08", WALK=500), *tests])
    assert patient.numbers("adfit", "CHGWALK") == [20]
    assert len(patient.queries("FIT")) == 1


def test_a_test_that_was_not_done_displaces_nothing():
    patient = Patient("T26", FIT=[fitness(0, "2015-01-02", WALK=400), fitness(0, "2015-01-09")])
    assert patient.numbers("adsl", "WALKBL") == [400]


def test_a_weight_in_pounds_is_used_and_queried():
    tests = [fitness(0, "2015-01-08", HEIGHT=200, WEIGHT=80), fitness(6, "2015-07-10", WEIGHT=176)]
    patient = Patient("T25", FIT=tests)
    assert patient.numbers("adfit", "CHGBMI") == [pytest.approx(24)]
    assert len(patient.queries("FIT")) == 1


def test_a_beta_blocker_on_a_report_with_no_month_is_not_passed_over():
    patient = Patient(
        "T24",
        FIT=[fitness(0, "2015-01-08", VO2MAX=30), fitness(6, "2015-07-10", VO2MAX=34)],
        CM=[{"FORM": "3", "CMTRT": "Metoprolol", "CMCAT": "Beta blocker"}],
    )
    assert not patient.numbers("adfit", "CHGVO2MAX") or patient.queries("CM")


def test_an_activity_entered_twice_counts_once():
    patient = Patient("T23", TPAQ=[TPAQ], ACT=[WALKING] * 2)
    assert patient.numbers("adpa", "TMETHW") == [12]
    assert patient.queries("ACT")


@pytest.mark.parametrize("row", [{}, {"ACTIVITY": "None"}, {"ACTIVITY": "Golf", "MET": 4.5, "FREQ": 0}])
def test_no_activity_is_zero(row):
    assert Patient("T23", TPAQ=[TPAQ], ACT=[{"MONTH": 6, **row}]).numbers("adpa", "TMETHW") == [0]


def test_minutes_entered_as_hours_are_used_and_queried():
    patient = Patient("T23", TPAQ=[TPAQ], ACT=[WALKING | {"HOURS": 20}])
    assert patient.numbers("adpa", "TMETHW") == [240]
    assert len(patient.queries("ACT", "TPAQ")) == 1


def test_a_tpaq_missed_and_then_completed():
    missed = {"MONTH": 6, "TPAQDTC": "2015-07-01", "DONE": "N", "REASON": "Unwell"}
    patient = Patient("T22", "T23", TPAQ=[missed, TPAQ], ACT=[WALKING])
    assert patient.numbers("adpa", "TMETHW") == [12]
    assert patient.levels("T22", under="assessment: 6 months") == {"Yes"}


def test_a_tpaq_whose_box_is_not_ticked_has_its_activities():
    assert Patient("T23", TPAQ=[TPAQ | {"DONE": ""}], ACT=[WALKING]).numbers("adpa", "TMETHW") == [12]


def test_a_corrected_session_report_is_not_added_to_the_first():
    again = SESSIONS | {"SESSDTC": "2015-07-20", "MANDBS": 11}
    patient = Patient("T15-phases", DM={"ARM": "PA+GHE"}, SESS=[SESSIONS, again])
    assert patient.numbers("adsess", "MANDBS") == [11]
    assert patient.queries("SESS")


def test_120_sessions_in_six_months_are_queried():
    assert Patient("T15-phases", DM={"ARM": "PA+GHE"}, SESS=[SESSIONS | {"MANDBS": 120}]).queries("SESS")


def test_none_is_no_tool_box_resource():
    patient = Patient(
        "T15", DM={"ARM": "PA+GHE"}, SESS=[SESSIONS], SESSRS=[{"MONTH": 6, "KIND": "TOOL BOX", "DETAIL": "None"}]
    )
    assert patient.levels("T15") == {"Yes"}


def test_unanswered_vigorous_exercise_cannot_undo_200_moderate_minutes():
    patient = Patient("T18", LTEQ=[{"PERIOD": "DIAGNOSIS", "MODERATE": 200}])
    assert patient.statistic("T18", "n", under="MVPAGR1=≥ 150") == {1}


def test_a_questionnaire_at_month_42_does_not_refuse_the_run():
    patient = Patient(
        "T42",
        REC=[event("LOCAL", "2016-06-01")],
        SV=[report("5S", "2018-07-10", 42)],
        QSDONE=[completed("SF-36", "2015-01-09"), completed("SF-36", "2018-07-10", "5S", 42)],
        QS=questionnaire("SF-36", "2015-01-09", Q7=1, Q8=1) + questionnaire("SF-36", "2018-07-10", Q7=6, Q8=5),
    )
    assert patient.numbers("adsf36", "AVAL", AVISIT="0") == [100]


def test_a_questionnaire_on_form_5b_has_its_time_point():
    patient = Patient(
        "T42",
        SV=[report("5B", "2019-01-10", 48)],
        QSDONE=[completed("HADS", "2015-01-09"), completed("HADS", "2019-01-10", "5B", 48)],
        QS=questionnaire("HADS", "2015-01-09", HADSA=4) + questionnaire("HADS", "2019-01-10", HADSA=7),
    )
    assert patient.numbers("adhads", "CHG") == [3]


def test_a_bedtime_on_the_twelve_hour_clock_is_queried():
    answers = questionnaire("PSQI", "2015-01-09", Q1=10.5, Q3=6.5, Q4=7)
    assert len(Patient("T42", QSDONE=[completed("PSQI", "2015-01-09")], QS=answers).queries("QS")) == 1


@pytest.mark.parametrize("slip", [{"Q1": 11}, {"Q4": 17}])
def test_impossible_hours_in_bed_are_queried(slip):
    answers = questionnaire("PSQI", "2015-01-09", **{"Q1": 23, "Q3": 7, "Q4": 7.5} | slip)
    assert len(Patient(QSDONE=[completed("PSQI", "2015-01-09")], QS=answers).queries("QS")) == 1


@pytest.mark.parametrize(
    "slip", [{}, {"HEIGHT": 140}, {"UPGO": 55}, {"SITSTAND": 155}, {"REACH": 300}, {"HR1": 126, "HR2": 120}]
)
def test_a_slip_in_a_fitness_test_is_one_query(slip):
    usual = {"HEIGHT": 163, "WEIGHT": 70, "UPGO": 5.5, "SITSTAND": 15, "REACH": 2}
    usual |= {"SPEED1": 85, "GRADE1": 4, "HR1": 120, "SPEED2": 85, "GRADE2": 6, "HR2": 130}
    patient = Patient(FIT=[fitness(0, "2015-01-05", **usual), fitness(6, "2015-07-10", **usual | slip)])
    assert len(patient.queries()) == bool(slip)


def test_a_test_far_from_its_time_point_is_used_and_queried():
    patient = Patient(FIT=[fitness(6, "2017-12-05", WALK=500)])
    assert (patient.numbers("adfit", "WALK", MONTH="6"), len(patient.queries("FIT"))) == ([500], 1)


def test_a_negative_vo2_max_does_not_give_way_to_an_earlier_test():
    tests = [fitness(0, "2015-01-02", VO2MAX=30), fitness(0, "2015-01-08", VO2MAX=-4)]
    patient = Patient(FIT=[*tests, fitness(6, "2015-07-10", VO2MAX=33)])
    assert (patient.numbers("adsl", "VO2MAXBL"), patient.numbers("adfit", "CHGVO2MAX")) == ([], [])


@pytest.mark.parametrize(("days", "group"), [(3, {1}), (2, set())])
def test_an_incomplete_tpaq_is_in_the_upper_group_only_if_that_is_certain(days, group):
    activities = [WALKING | {"MONTH": 0, "FREQ": days}, {"MONTH": 0, "ACTIVITY": "Golf", "MET": 4.5}]
    patient = Patient("T18", TPAQ=[TPAQ | {"MONTH": 0, "TPAQDTC": "2015-01-09"}], ACT=activities)
    assert (patient.statistic("T18", "n", under="METGR1="), patient.numbers("adsl", "TMETHWBL")) == (group, [])


def test_the_baseline_questionnaire_is_the_last_one_in_time():
    scores = {"2015-01-02": 3, "2015-01-09": 4, "2015-02-01": 9}
    patient = Patient(
        QSDONE=[completed("HADS", date) for date in scores],
        QS=[row for date, score in scores.items() for row in questionnaire("HADS", date, HADSA=score)],
    )
    assert (patient.numbers("adhads", "AVAL"), len(patient.queries("QS"))) == ([4], 2)


def test_no_questionnaire_is_expected_between_a_withdrawal_and_a_death():
    patient = Patient(
        "T41",
        DM={"DTHDTC": "2019-01-10"},
        SV=[],
        DS=[{"DSDECOD": "WITHDRAWAL BY SUBJECT", "DSSTDTC": "2015-09-01"}],
        QSDONE=[completed("HADS", "2015-01-09")],
        QS=questionnaire("HADS", "2015-01-09", HADSA=4),
    )
    assert [patient.statistic("T41", "N", level=it) for it in ("6 months", "12 months")] == [{1}, set()]
