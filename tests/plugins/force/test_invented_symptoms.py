"""Untidy symptom forms, graded on paper from the table of Basch (2021)."""

import pytest
from pytest import approx

from plugins.force.patients import folfox, form, queries, value
from sap_force.adverse_events.symptoms import VISIT
from trials import dataset, number

MODERATE_NAUSEA = {"NAUSEA_F": 2, "NAUSEA_S": 2}


def counts_by_form(run):
    """Analysis C's rows, as (days since randomization, symptoms)."""
    rows = [row for row in dataset(run, "adform") if row["WEEKS"] and row["NTOX"]]
    return sorted((round(7 * number(row["WEEKS"])), number(row["NTOX"])) for row in rows)


def test_a_form_of_a_thirteenth_cycle_counts(enrol):
    run = enrol(folfox(13), QS=form(13, 168, **MODERATE_NAUSEA))
    assert (value(run, "NAUSEA"), counts_by_form(run)) == (1, [(168, 1)])


def test_both_forms_of_a_delayed_cycle_count(enrol):
    forms = form(12, 154, DIARRHOEA_F=4) + form(12, 161, **MODERATE_NAUSEA)
    run = enrol(folfox(days={12: 161}), QS=forms)
    assert (value(run, "NTOX"), counts_by_form(run)) == (2, [(154, 1), (161, 1)])


def test_answers_of_two_forms_are_not_mixed(enrol):
    """Each is mild. The higher frequency with the higher severity would be moderate."""
    forms = form(12, 154, NAUSEA_F=4, NAUSEA_S=1) + form(12, 161, NAUSEA_F=1, NAUSEA_S=2)
    assert value(enrol(folfox(days={12: 161}), QS=forms), "NAUSEA") == 0


def test_a_form_before_randomization_does_not_displace_the_cycles_other_form(enrol):
    run = enrol(folfox(), QS=form(1, -7, **MODERATE_NAUSEA) + form(1, 0))
    assert (value(run, "ANYTOX"), counts_by_form(run)) == (0, [(0, 0)])


def test_an_answer_entered_again_is_not_averaged(enrol):
    run = enrol(folfox(), QS=form(2, 14, DIARRHOEA_F=1) + form(2, 14, whole=False, DIARRHOEA_F=3))
    assert (value(run, "DIARRHOEA"), counts_by_form(run)) == (1, [(14, 1)])
    assert len(queries(run, "qs")) == 1


def test_a_form_entered_twice_counts_once(enrol):
    run = enrol(folfox(), QS=2 * form(2, 14, **MODERATE_NAUSEA))
    assert counts_by_form(run) == [(14, 1)]
    assert len(queries(run, "qs")) == 1


def test_a_form_finished_the_next_day_is_one_form(enrol):
    forms = [row for row in form(2, 14, **MODERATE_NAUSEA) if row["QSTESTCD"] != "FATIGUE_S"]
    run = enrol(folfox(), QS=forms + form(2, 15, whole=False, FATIGUE_S=4, FATIGUE_I=4))
    assert [count for _, count in counts_by_form(run)] == [2]


def test_a_form_with_no_answers_is_not_free_of_symptoms(enrol):
    run = enrol(folfox(), QS=[row | {"QSSTRESN": ""} for row in form(2, 14)] + [{}])
    assert (value(run, "ANYTOX"), value(run, "NTOX"), counts_by_form(run)) == (None, None, [])


def test_other_items_and_questionnaires_are_not_used(enrol):
    other = [row | {"QSCAT": "SF-36"} for row in form(2, 14, whole=False, Q1=5)]
    run = enrol(folfox(), QS=form(2, 14, CONSTIPATION_S=4) + other)
    assert value(run, "ANYTOX") == 0


@pytest.mark.parametrize(
    ("answers", "symptom", "expected"),
    [
        ({"GENERAL_PAIN_F": 4, "GENERAL_PAIN_S": 4}, "GENERAL_PAIN", 1),  # 2 or 3
        ({"FATIGUE_S": 4}, "FATIGUE", 1),  # 2 or 3
        ({"NAUSEA_F": 1, "NAUSEA_S": 3}, "NAUSEA", 1),
        ({"NAUSEA_F": "", "NAUSEA_S": 1}, "NAUSEA", 0),  # 0 or 1
        ({"NAUSEA_F": 3}, "NAUSEA", None),  # 1 to 3
        ({"FATIGUE_S": 3}, "FATIGUE", None),  # 1 to 3
    ],
)
def test_a_skipped_answer_matters_only_if_it_could_change_the_conclusion(enrol, answers, symptom, expected):
    run = enrol(folfox(), QS=form(2, 14, **answers))
    assert (value(run, symptom), counts_by_form(run)) == (expected, [(14, expected or 0)])
    assert expected is not None or queries(run, "qs")


@pytest.mark.parametrize("date", ["", "2018-05"])
def test_a_form_with_no_day_is_in_analyses_a_and_b_alone(enrol, date):
    run = enrol(folfox(), QS=form(6, date, **MODERATE_NAUSEA))
    assert (value(run, "NTOX"), counts_by_form(run)) == (1, [])
    assert len(queries(run, "qs")) == 1


@pytest.mark.parametrize("date", ["", "2018-02"])
def test_a_form_with_no_day_from_before_randomization_is_not_used(enrol, date):
    run = enrol(folfox(first=-20), QS=form(1, date, **MODERATE_NAUSEA) + form(3, 8))
    assert value(run, "ANYTOX") == 0
    assert queries(run, "qs")


def test_a_form_with_no_cycle_number_counts(enrol):
    run = enrol(folfox(), QS=form("", 28, **MODERATE_NAUSEA))
    assert (value(run, "NTOX"), counts_by_form(run)) == (1, [(28, 1)])


def test_a_form_far_from_its_cycle_is_one_query(enrol):
    run = enrol(folfox(), QS=form(2, 14 + 365))
    assert [number(row["WEEKS"]) for row in dataset(run, "adform")] == [approx(379 / 7)]
    assert len(queries(run, "qs")) == 1


@pytest.mark.parametrize("blank", ["QSDTC", "VISITNUM"])
def test_an_answer_with_a_blank_heading_stays_on_its_form(enrol, blank):
    *rows, severity = form(2, 14, **MODERATE_NAUSEA)
    run = enrol(folfox(), QS=[*rows, severity | {blank: ""}])
    assert counts_by_form(run) == [(14, 1)]
    assert len(queries(run, "qs")) == 1


def test_a_seventh_form_in_a_cycle_is_set_aside(enrol):
    run = enrol(folfox(), QS=[row for day in range(14, 21) for row in form(2, day)])
    assert counts_by_form(run) == [(day, 0) for day in range(14, 20)]
    assert sum("not used" in it for it in queries(run, "qs")) == 1


@pytest.mark.parametrize(("working", "modelled"), [("exchangeable", [14, 21, 42]), ("ar1", [21])])
def test_only_ar1_needs_one_form_for_each_cycle(enrol, working, modelled):
    forms = form(2, 14) + form(2, 21) + form("", 42)
    run = enrol(folfox(), f'[readings]|working-correlation = "{working}"', QS=forms)
    rows = zip(dataset(run, "adform"), run.study[VISIT].known, strict=True)
    assert sorted(round(7 * number(row["WEEKS"])) for row, has_visit in rows if has_visit) == modelled
