"""Cases worked by hand from the plan's text. The participant is randomized on 2015-01-10."""

import pytest

from trials import dataset, outcomes, subject


@pytest.fixture
def one(derive):
    def participant(last_form="2018-01-10", died="", **records):
        return derive(
            **{
                "DM": [{"ARM": "PA+GHE", "DTHDTC": died, "AGE": 60}],
                "RAND": [{"RANDDTC": "2015-01-10", "ECOG": "0", "STAGE": "III", "BMI": "LOW"}],
                "SV": [{"FORM": "3", "SVSTDTC": last_form}],
                **records,
            }
        )

    return participant


def event(kind, suspected="", definite=""):
    return {"KIND": kind, "SUSPDTC": suspected, "DEFDTC": definite}


@pytest.mark.parametrize(
    ("events", "expected"),
    [
        ([event("LOCAL", "2016-03-01", "2016-04-15")], ("event", 417)),
        ([event("LOCAL", "2016-03-01")], ("censored", 1097)),
        ([event("LOCAL", "2016-03-01"), event("DISTANT", definite="2016-06-01")], ("event", 417)),
        ([event("DISTANT", "2016-03-01"), event("PRIMARY", definite="2016-06-01")], ("event", 509)),
        ([event("DISTANT", definite="2016-03")], ("event", 431)),
        ([event("DISTANT", definite="2016")], ("event", 539)),
    ],
)
def test_suspected_and_definite_dates(one, events, expected):
    assert outcomes(one(REC=events), "DFS") == [expected]


def summary_of_events(run):
    (table,) = run.study.plan.select(["T16"])
    return {key[1] for key, it in run.study[table].results.items() if key[4] == "n" and it.value}


def test_a_suspected_local_recurrence_is_counted_with_a_definite_distant_one(one):
    run = one(REC=[event("LOCAL", "2016-03-01"), event("DISTANT", definite="2016-06-01")])
    assert {"Local colon recurrence", "Distant recurrence"} < summary_of_events(run)


def test_death_after_a_recurrence_that_was_only_suspected(one):
    run = one("2016-12-01", died="2017-02-01", REC=[event("DISTANT", "2016-03-01")])
    assert outcomes(run, "DFS") == [("event", 754)]
    assert summary_of_events(run) == {
        "Participants who had an event",
        "Death without recurrence or new primary malignancy",
    }


MALIGNANT = [{"ELIGIBLE": "N", "INELIG": "Malignancy at baseline"}]


def test_malignancy_at_baseline(one):
    assert outcomes(one(BL=MALIGNANT), "DFS", "OS") == [("censored", 1), ("censored", 1097)]
    relapsed = {"BL": MALIGNANT, "REC": [event("LOCAL", definite="2016-03-01")]}
    assert outcomes(one(**relapsed), "DFS") == [("event", 417)]
    assert outcomes(one(**relapsed, toml="[readings]|malignancy-at-baseline = 'always-censored'"), "DFS") == [
        ("censored", 1)
    ]


def test_met_hours(one):
    run = one(
        TPAQ=[{"MONTH": month, "DONE": done} for month, done in [(0, "Y"), (6, "Y"), (12, "N"), (18, "Y")]],
        ACT=[
            {"MONTH": 0, "MET": 4, "HOURS": 1, "FREQ": 3, "PERIOD": "W"},
            {"MONTH": 0, "MET": 7, "HOURS": 2, "FREQ": 2, "PERIOD": "M"},
            {"MONTH": 18, "MET": 7, "HOURS": 2, "FREQ": 2, "PERIOD": "M"},
            {"MONTH": 18, "MET": 7, "FREQ": 2, "PERIOD": "M"},
        ],
    )
    assert {row["MONTH"]: row["TMETHW"][:5] for row in dataset(run, "adpa")} == {"0": "18.46", "6": "0", "18": ""}


def test_the_multi_stage_estimate_of_vo2_max(one):
    stages = {"MONTH": 0, "SPEED1": 80, "GRADE1": 4, "HR1": 115, "SPEED2": 80, "GRADE2": 6, "HR2": 127}
    assert float(*subject(one(FIT=[stages]), "VO2MAXBL")) == pytest.approx(28.06)
    assert subject(one(FIT=[stages | {"VO2MAX": 31}]), "VO2MAXBL") == ["31"]


def test_a_beta_blocker_or_a_negative_result_excludes_that_time_point(one):
    tests = [{"MONTH": month, "VO2MAX": value} for month, value in [(0, 30), (6, 33), (12, 34), (24, -5)]]
    run = one(FIT=tests, CM=[{"FORM": "3", "MONTH": 12, "CMTRT": "Metoprolol", "CMCAT": "Beta blocker"}])
    assert {row["MONTH"]: row["CHGVO2MAX"] for row in dataset(run, "adfit")} == {"0": "", "6": "3", "12": "", "24": ""}


def answered(questionnaire, form="1", month=0, on_report="2015-01-05", **answers):
    return {
        "QS": [
            {"QSCAT": questionnaire, "QSTESTCD": item, "QSSTRESN": it, "QSDTC": "2015-01-05"}
            for item, it in answers.items()
        ],
        "QSDONE": [{"FORM": form, "MONTH": month, "QSCAT": questionnaire, "QSDTC": on_report}],
    }


@pytest.mark.parametrize(
    ("name", "records", "scale", "score"),
    [
        ("adpsqi", answered("PSQI", Q1=23, Q3=7, Q4=6), "EFFICIENCY", 1),
        ("adpsqi", answered("PSQI", Q1=22, Q3=8, Q4=8.5), "EFFICIENCY", 1),
        ("adpsqi", answered("PSQI", Q4=7), "DURATION", 1),
        ("adpsqi", answered("PSQI", Q2=15, Q5A=1), "LATENCY", 0),
        ("adpsqi", answered("PSQI", Q9=4), "QUALITY", 3),
        ("adfacit", answered("FACIT-F", GP1=0, GP2=0, GP3=0, GP4=0), "PWB", 28),
        ("adfacit", answered("FACIT-F", GE1=4, GE2=4, GE3=1), "EWB", 14),
        ("adsf36", answered("SF-36", Q6=2, Q10=5), "SF", 92.5),
        ("adsf36", answered("SF-36", Q6=2, Q10=5) | {"toml": "[readings]|sf36-item-6 = 'manual'"}, "SF", 87.5),
        ("adhads", answered("HADS", HADSA=9, Q1=0, Q3=0, Q5=0, Q7=0), "HADSA", 9),
        ("adhads", answered("HADS", Q2=1, Q4=1, Q6=2, Q8=2), "HADSD", 10.5),
    ],
)
def test_the_plans_scoring(one, name, records, scale, score):
    (row,) = dataset(one(**records), name, PARAMCD=scale)
    assert float(row["AVAL"]) == pytest.approx(score)


def test_a_questionnaire_takes_the_time_point_of_the_report_with_its_date(one):
    assert {row["AVISIT"] for row in dataset(one(**answered("SF-36", "5S", 12, Q1=1)), "adsf36")} == {"12"}
    for records in (answered("HADS", "5S", 12, Q1=1, Q2=1), answered("HADS", on_report="2015-01-06", Q1=1, Q2=1)):
        run = one(**records)
        assert dataset(run, "adhads") == []
        assert sum("matches no usable" in query.message for query in run.study.queries) == 1
