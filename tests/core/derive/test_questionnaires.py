import pytest

from sapkit.data import sdtm
from sapkit.derive import Scores, is_latest
from sapkit.instruments import PRO_CTCAE, PSQI, QLQ_C30
from sapkit.plan import EVERYONE, Category
from support import data_queries, toy_plan, toy_study, values

QS = sdtm.questionnaires([QLQ_C30, PRO_CTCAE, PSQI], [Category("VISIT", "Visit", ["Baseline"])])


@pytest.fixture
def score(tmp_path):
    """One scale's columns and the queries, from answers given as (item, answer, day of January)."""

    def of(instrument, scale, answers, use=EVERYONE, **options):
        scores = Scores("ADQS", instrument, QS, visit=QS["VISIT"], use=use, **options)
        rows = [f"1,{instrument.name},{item},{answer},2020-01-{day:02},Baseline" for item, answer, day in answers]
        qs = "|".join(["USUBJID,QSCAT,QSTESTCD,QSSTRESN,QSDTC,VISIT", *rows])
        of.study = toy_study(tmp_path, toy_plan(inputs=[QS], derivations=[scores]), dm="USUBJID,ARM|1,A", qs=qs)
        own = values(of.study, scores["PARAMCD"]).index(scale)
        found = [values(of.study, it)[own] for name, it in scores.variables.items() if name.startswith("AVAL")]
        return found, [it.message for it in data_queries(of.study)]

    return of


@pytest.mark.parametrize(
    ("repeats", "day", "expected", "queries"),
    [
        ("average", 2, "50", 1),
        ("planned average", 2, "50", 0),
        ("planned average", 1, "50", 1),
        ("highest", 1, "100", 1),
        ("missing", 1, "", 1),
    ],
)
def test_two_answers_to_one_item(score, repeats, day, expected, queries):
    found, messages = score(QLQ_C30, "DY", [("Q8", 1, 1), ("Q8", 4, day)], repeats=repeats)
    assert (found, len(messages)) == ([expected], queries)


@pytest.mark.parametrize(
    ("later", "expected"), [([("Q11", 1, 2)], "100"), ([("Q11", 1, 20)], ""), ([("Q9", 1, 2), ("Q11", 1, 2)], "")]
)
def test_a_form_finished_within_a_week_is_one_form(score, later, expected):
    found, messages = score(QLQ_C30, "DY", [("Q8", 4, 1), ("Q9", 2, 1), *later], use=is_latest(QS["QSDTC"]))
    assert (found, bool(messages)) == ([expected], bool(expected))


def test_an_unknown_item_is_passed_over_unless_all_are(score):
    found, (message,) = score(QLQ_C30, "DY", [("Q8", 4, 1), ("TOTAL", 77, 1)])
    assert (found, "no row with this code was used" in message, score.study.refusals) == (["100"], True, set())


@pytest.mark.parametrize(
    ("answers", "expected"),
    [({"F": 4, "S": 4}, ["", "2", "3"]), ({"F": 0}, ["0", "0", "0"]), ({"F": 1}, ["", "0", "3"]), ({}, ["", "", ""])],
)
def test_the_range_of_grades_over_the_skipped_answers(score, answers, expected):
    given = [("FATIGUE_S", 0, 1), *((f"GENERAL_PAIN_{item}", answer, 1) for item, answer in answers.items())]
    assert score(PRO_CTCAE, "GENERAL_PAIN", given)[0] == expected


def test_a_grade_that_every_answer_would_give_is_known(score):
    assert score(PRO_CTCAE, "NAUSEA", [("NAUSEA_S", 0, 1), ("NAUSEA_F", 2, 1)])[0] == ["1"] * 3
    assert score(PRO_CTCAE, "GENERAL_PAIN", [("GENERAL_PAIN_F", 0, 1), ("GENERAL_PAIN_I", 4, 1)])[0] == ["0"] * 3


@pytest.mark.parametrize(("bed", "slept", "queries"), [(23, 7.5, 0), (11, 7.5, 1), (23, 17, 1)])
def test_impossible_sleep_is_queried(score, bed, slept, queries):
    assert len(score(PSQI, "EFFICIENCY", [("Q1", bed, 1), ("Q3", 7, 1), ("Q4", slept, 1)])[1]) == queries
