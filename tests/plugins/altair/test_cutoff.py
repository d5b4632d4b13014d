"""Records that straddle a cut-off, worked on paper. Course 4 runs from day 84 to 95, and a dose is 55 mg at 1.6 m²."""

import pytest

from plugins.altair.patients import (
    ORDINARY,
    column,
    counted,
    course,
    courses,
    day,
    died,
    ended,
    event,
    numbers,
    queried,
    scan,
)
from sapkit.data.loading import load
from sapkit.engine.runner import Run
from sapkit.engine.synthetic import simulate
from trials import outcomes, subject

ROUTINE = ("is on treatment at the cut-off", "covers days after the cut-off")


def cut(plan, folder, when):
    run = Run(load(plan, folder, plan.inputs, when))
    run.derive(plan.everything)
    assert not run.failures and not run.study.refusals
    return run


@pytest.fixture
def as_of(plan, derive, tmp_path):
    def run_of(when, **tables):
        derive(**ORDINARY | {"EXAM": [scan(56), scan(180), scan(334)]} | tables)
        return cut(plan, tmp_path, day(when))

    return run_of


def unusual(run):
    return [it for it in queried(run) if not it.startswith(ROUTINE)]


@pytest.mark.parametrize(
    ("when", "doses", "days"),
    [(83, 0, 68), (84, 2, 85), (88, 10, 89), (89, 10, 89), (90, 10, 89), (91, 12, 92), (94, 18, 95), (95, 20, 96)],
)
def test_a_course_counts_the_doses_of_days_1_to_5_and_8_to_12_so_far(as_of, when, doses, days):
    run = as_of(when)
    assert numbers(run, "CUMDOSE", "TRTDAYS", "COMPRATE") == [(60 + doses) * 55 / 1.6, days, None]
    assert unusual(run) == []


@pytest.mark.parametrize(
    ("rows", "milligrams"),
    [
        ([course(4, NDOSES=12)], 11 * 55),  # one of the 12 was taken on the last day
        ([course(4, EXENDTC="")], 16 * 55),
        ([course(4), course(4, MISSED="")], 16 * 55),
        ([course(4, EXDOSE=60, NDOSES=10), course(4, EXDOSE=50, NDOSES=10)], 8 * 60 + 8 * 50),
        ([course(4, EXENDTC=day(88), NDOSES=10), course(4, 91, EXENDTC=day(95), NDOSES=10, EXDOSE=50)], 550 + 6 * 50),
        ([course(4), course(5, EXSTDTC="", EXENDTC=""), course(6, EXSTDTC="")], 16 * 55),
    ],
)
def test_untidy_rows_on_day_10_of_a_course(as_of, rows, milligrams):
    run = as_of(93, EX=[*courses(3), *rows])
    assert numbers(run, "COURSES", "CUMDOSE") == [4, (3300 + milligrams) / 1.6]


def test_a_straddling_course_with_no_first_day_has_no_amount(as_of):
    run = as_of(93, EX=[*courses(3), course(4, EXSTDTC="")])
    assert numbers(run, "COURSES", "CUMDOSE") == [4, None]


def test_treatment_that_began_on_the_day_of_the_cut_off_stays(as_of):
    assert subject(as_of(0), "FASFL", "SAFFL", "CUMDOSE") == ["Y", "Y", "68.75"]


@pytest.mark.parametrize(("doses", "answers"), [(18, set()), (12, {"Yes"})])
def test_a_skip_counts_only_if_it_surely_came_by_the_cut_off(as_of, doses, answers):
    run = as_of(93, EX=[*courses(3), course(4, NDOSES=doses, SKIPPED="Y")])
    assert {level for name, level in counted(run, "T9.3") if name == "Skipped dose"} - {"Missing"} == answers
    assert any("may be of a day after the cut-off" in it for it in queried(run)) == (not answers)


@pytest.mark.parametrize(("when", "led_to"), [(99, "N"), (100, "Y")])
def test_an_event_leads_to_discontinuation_on_the_day_that_treatment_ends(as_of, when, led_to):
    events = [event(AESTDTC=day(90), AEENDTC=day(120), AEDISC="Y")]
    run = as_of(when, EX=courses(4), EOT=ended("ADVERSE EVENT", 100), AE=events)
    assert (column(run, "adae", "AEDISC"), unusual(run)) == ([led_to], [])


@pytest.mark.parametrize(("answer", "change"), [("AEREDUCE", {"EXDOSE": 50}), ("AESKIP", {"SKIPPED": "Y"})])
@pytest.mark.parametrize(("when", "led_to"), [(100, ["Y", "N"]), (130, ["Y", "Y"])])
def test_an_event_has_not_yet_led_to_a_later_change_of_dosing(as_of, answer, change, when, led_to):
    again = {"EXDOSE": 45} if answer == "AEREDUCE" else change
    given = [course(1), course(2, **change), *(course(n, EXDOSE=change.get("EXDOSE", 55)) for n in (3, 4))]
    events = [event(AESTDTC=day(onset), **{answer: "Y"}) for onset in (20, 97)]
    assert column(as_of(when, EX=[*given, course(5, **again)], AE=events), "adae", answer) == led_to


@pytest.mark.parametrize(
    "forms",
    [
        {"EX": [course(1), course(2, 100)], "EOT": ended("REFUSAL", 130)},
        {"EX": courses(1), "EOT": ended("ADVERSE EVENT", 94)},
        {"EOT": ended("COMPLETED", None)},
        {"EX": courses(3), "EOT": ended("DEATH", 80), **died(100, "OTHER")},
    ],
)
def test_treatment_that_ended_later_goes_on(as_of, forms):
    run = as_of(93, **forms)
    assert ("Still on treatment" in {level for _, level in counted(run, "T8.1")}, unusual(run)) == (True, [])


def test_a_death_that_precedes_the_recorded_end_of_treatment_ends_it(as_of):
    run = as_of(93, EX=courses(3), EOT=ended("DEATH", 100), **died(90, "OTHER"))
    assert (numbers(run, "COMPRATE"), [it[:19] for it in unusual(run)]) == ([50], ["died by the cut-off"])


def test_a_later_contact_censors_survival_and_conversion_at_the_cut_off_but_not_dfs(as_of):
    assert outcomes(as_of(93), "DFS1", "DFS2", "OS", "TTC") == [("censored", days) for days in (57, 57, 94, 94)]


def test_a_subject_who_was_lost_and_is_found_later_is_alive(as_of):
    run = as_of(300, **died(500, "OTHER") | {"SURV": [{"SURVDTC": day(200), "LOST": "Y"}]})
    assert {level for name, level in counted(run, "T10.2.3-events") if name == "CENSOR"} == {"Alive"}


def test_a_relapse_confirmed_just_after_the_cut_off_is_no_event_and_no_query(as_of):
    later = {"REL": [{"PATHDTC": day(100), "SITE": "Liver"}], "TX": [{"TXCAT": "Surgery", "TXSTDTC": day(92)}]}
    run = as_of(93, EX=courses(3), EOT=ended("RELAPSE", 90), **later)
    assert (outcomes(run, "DFS1"), unusual(run)) == ([("censored", 57)], [])


def test_a_cut_off_does_not_refuse_an_undated_relapse_beside_a_later_one(as_of):
    run = as_of(93, REL=[{"IMGDTC": day(200), "SITE": "Liver"}, {"SITE": "Lung"}])
    assert (outcomes(run, "DFS1"), bool(queried(run, "REL"))) == ([("censored", 57)], True)


def test_cutting_a_tidy_export_sets_no_forms_at_odds_and_leaves_nothing_undated(plan, tmp_path):
    simulate(plan, tmp_path, subjects=60)
    whole = {(it.subject, it.message) for it in cut(plan, tmp_path, None).study.queries}
    for when in range(0, 720, 120):
        study = cut(plan, tmp_path, day(when)).study
        new = {it.message for it in study.queries if it.subject and (it.subject, it.message) not in whole}
        assert {it for it in new if "cut-off" not in it} == set()
        assert [it for it in study.caveats if not it.startswith(("Records of AE that go on", "An adverse event"))] == []
