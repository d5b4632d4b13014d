"""RECIST 1.1 and missed assessments, on invented patients. A course is written as "day:response"."""

from datetime import date, timedelta

import pytest

from sapkit.derive import RESPONSES, Recist, Source, TimeToEvent, after_missed_assessments, best_percent_change
from sapkit.plan import Category, Date, Input, Number, Text
from support import DM, data_queries, toy_plan, toy_study, values

RS = Input("RS", "Responses", [Date("RSDTC", "Date"), Category("RESP", "Response", RESPONSES)])
TR = Input("TR", "Sizes", [Date("TRDTC", "Date"), Text("LESION", "Lesion"), Number("SIZE", "Size")])
ORIGIN = DM["RANDDTC"]


def on(days):
    return days or "" if days in (None, "", "2020") else str(date(2020, 1, 1) + timedelta(int(days)))


@pytest.fixture
def patient(tmp_path):
    def study(course="", sizes="", died=None):
        def rows(text):
            return "".join(f"|1,{on(it.split(':')[0])},{','.join(it.split(':')[1:])}" for it in text.split())

        return toy_study(
            tmp_path,
            toy_plan(inputs=[RS, TR], endpoints=[recist().best]),
            dm=f"USUBJID,ARM,RANDDTC,DTHDTC|1,A,2020-01-01,{on(died)}",
            rs="USUBJID,RSDTC,RESP" + rows(course),
            tr="USUBJID,TRDTC,LESION,SIZE" + rows(sizes),
        )

    return study


def recist(**options):
    return Recist(RS["RESP"], RS["RSDTC"], ORIGIN, **options)


@pytest.mark.parametrize(
    ("course", "best", "confirmed"),
    [
        # Table 3 of Eisenhauer et al. (2009), with and without the time that stable disease needs
        ("42:CR 70:CR", "CR", "CR"),
        ("42:CR 70:PD", "CR", "SD"),
        ("41:CR 70:PD", "CR", "PD"),
        ("41:CR 70:NE", "CR", "NE"),
        ("42:PR 70:CR", "CR", "PR"),
        ("42:PR 70:PR", "PR", "PR"),
        ("42:PR 70:SD", "PR", "SD"),
        ("41:PR 70:PD", "PR", "PD"),
        ("42:NE 70:NE", "NE", "NE"),
        # a day too soon; unevaluable between; stable between
        ("42:PR 69:PR", "PR", "SD"),
        ("42:PR 60:NE 90:PR", "PR", "PR"),
        ("42:PR 60:NE 75:NE 90:PR", "PR", "SD"),
        ("42:PR 60:SD 90:PR", "PR", "SD"),
        # before the origin; after progression; in any order; entered twice
        ("-3:CR 42:SD", "SD", "SD"),
        ("30:PD 60:CR 90:CR", "PD", "PD"),
        ("70:PR 42:PR 42:PR", "PR", "PR"),
        ("41:SD", "NE", "NE"),
        ("42:NON-CR/NON-PD", "NON-CR/NON-PD", "NON-CR/NON-PD"),
        ("", "MISSING", "MISSING"),
    ],
)
def test_the_best_response(patient, course, best, confirmed):
    study, rule = patient(course), recist()
    assert [study[it].data[0] for it in (rule.best, rule.confirmed_best)] == [best, confirmed]


@pytest.mark.parametrize(
    ("course", "confirmed", "query"),
    [
        ("42:CR 70:PR", "SD", "follows a complete response"),
        ("42:PR 70:PR 70:PD", "SD", "the worse was used"),
        ("42:PR :PR", "SD", "counts only where no date is needed"),
        ("-3:PD 42:SD", "SD", "a progression before the origin"),
        ("42:PR 70:", "SD", "counts neither for response nor for censoring"),
    ],
)
def test_a_doubtful_course_is_queried(patient, course, confirmed, query):
    study = patient(course)
    assert study[recist().confirmed_best].data[0] == confirmed
    assert query in str(data_queries(study))


def test_two_responses_of_one_day_are_queried_where_none_is_confirmed(patient):
    study = patient("42:CR 42:SD")
    assert study[recist().best].data[0] == "SD"
    assert "the worse was used" in str(data_queries(study))


def test_a_progression_that_is_imputed_before_the_origin_is_not_lost(patient):
    study = patient("52:SD 2020:PD")
    assert values(study, Recist(RS["RESP"], RS["RSDTC"], ORIGIN + 200).progression) == ["2020-07-01"]
    assert "is a partial date" in str(data_queries(study))


def test_the_options(patient):
    study = patient("42:PR 60:SD 90:PR")
    assert values(study, recist(accept_sd=True).first_confirmed_response) == [on(42)]
    assert study[recist(accept_sd=True, until=ORIGIN + 89).confirmed_best].data[0] == "SD"


@pytest.mark.parametrize(
    ("sizes", "change"),
    [
        ("-5:a:30 -5:b:20 40:a:20 40:b:15 80:a:25 80:b:20", -30),
        ("-5:a:30 -5:b:20 40:a:5 80:a:35 80:b:25", 20),  # a lesion was not measured
        ("-5:a:30 -5:b:20 40:a:5 40:c:5 80:a:30 80:b:20", 0),  # another lesion in its place
        ("-30:a:100 -5:a:50 40:a:40", -20),  # the last baseline
        ("-5:a:50 -5:b: 40:a:30 40:b:", -40),  # a lesion that never has a size
        ("40:a:40 80:a:10", None),
    ],
)
def test_the_best_change_in_size(patient, sizes, change):
    study = patient(sizes=sizes)
    found = study[best_percent_change(TR["SIZE"], TR["LESION"], TR["TRDTC"], ORIGIN)]
    assert bool(data_queries(study)) == (change not in (-30, -20))
    assert (found.data[0] if found.known[0] else None) == pytest.approx(change)


@pytest.mark.parametrize(
    ("course", "died", "allowed", "days", "is_event"),
    [
        ("42:SD 133:PD", None, 91, 134, True),
        ("42:SD 134:PD", None, 91, 43, False),
        ("42:SD 90:NE 134:PD", None, 91, 43, False),
        ("42:SD", 134, 91, 43, False),
        ("", 91, 91, 92, True),
        ("", 92, 91, 1, False),
        ("42:SD 300:SD 340:PD", None, 91, 341, True),  # an earlier gap does not count
        ("168:SD 300:PD", None, {1: 91, 169: 175}, 301, True),
        ("167:SD 300:PD", None, {1: 91, 169: 175}, 168, False),
    ],
)
def test_an_event_after_missed_assessments(patient, course, died, allowed, days, is_event):
    rule = recist()
    events = [Source("Progression", rule.progression), Source("Death", DM["DTHDTC"])]
    pfs = TimeToEvent("PFS", "PFS", origin=ORIGIN, events=events, censors=[Source("Scan", rule.assessed)])
    study, strict = patient(course, died=died), after_missed_assessments(pfs, allowed)
    assert (study[strict.days].data[0], study[strict.had_event].data[0]) == (days, is_event)
