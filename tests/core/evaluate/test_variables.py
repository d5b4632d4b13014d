import pytest

from sapkit.errors import PlanError
from sapkit.plan import Extract, case, earliest, first_known, latest
from support import DM, EV, data_queries, toy_study, values

AGE, SEX, TERM, VALUE, START = DM["AGE"], DM["SEX"], EV["TERM"], EV["VALUE"], EV["EVSTDTC"]


@pytest.fixture
def study(tmp_path):
    return toy_study(
        tmp_path,
        dm="USUBJID,ARM,AGE,SEX,RANDDTC|3,A,,,2020-01-01|1,A,64,F,2020-01-01|2,B,65,M,2020-02-01",
        ev="USUBJID,TERM,VALUE,EVSTDTC|2,Rash,4,2020-03-01|1,Pain,1,2020-01-05|1,Rash,,2020-01-09|1,Pain,3,2020-01-02",
    )


@pytest.mark.parametrize(
    ("variable", "expected"),
    [
        (AGE >= 65, ["N", "Y", "N"]),
        (AGE != 65, ["Y", "N", "N"]),
        (~(AGE >= 65), ["Y", "N", "Y"]),
        (SEX != "F", ["N", "Y", "N"]),
        (AGE.between(64, 65), ["Y", "Y", "N"]),
        (AGE.cut(65), ["< 65", "≥ 65", ""]),
        (AGE.cut(60, 64, right=True), ["> 60 to ≤ 64", "> 64", ""]),
        (1 / (AGE - 64), ["", "1", ""]),
        (SEX.recode({"Woman": "F"}), ["Woman", "", ""]),
        (case({"old": AGE >= 65, "known": AGE.is_known()}, "unknown"), ["known", "old", "unknown"]),
        (first_known(AGE, 0), ["64", "65", "0"]),
        (EV.exists(), ["Y", "Y", "N"]),
        (VALUE.count(), ["2", "1", "0"]),
        (VALUE.sum(), ["4", "4", ""]),
        (VALUE.mean(), ["2", "4", ""]),
        (TERM.count_distinct(), ["2", "1", "0"]),
        ((TERM == "rash").any(), ["Y", "Y", "N"]),
        (VALUE.first(START), ["3", "4", ""]),
        (VALUE.last(START), ["1", "4", ""]),
        (VALUE.max(per=[TERM]), ["4", "3", "", "3"]),
        (START - DM["RANDDTC"], ["29", "4", "8", "1"]),
        (earliest(START.min(), DM["RANDDTC"] + 3), ["2020-01-02", "2020-02-04", "2020-01-04"]),
        (latest(START.max(), DM["RANDDTC"]), ["2020-01-09", "2020-03-01", "2020-01-01"]),
    ],
)
def test_values(study, variable, expected):
    assert values(study, variable) == expected


def test_a_threshold_holds_in_spite_of_floating_point(study):
    change = (AGE * 0 + 0.1 + 0.2) * 10  # 3.0000000000000004
    assert values(study, change <= 3) == ["Y", "Y", "N"]
    assert values(study, change.cut(3, right=True)) == ["≤ 3", "≤ 3", ""]


def test_records_that_tie_but_differ_are_queried(tmp_path):
    study = toy_study(tmp_path, dm="USUBJID,ARM|1,A", ev="USUBJID,VALUE,EVSTDTC|1,2,2020-01-01|1,5,2020-01-01")
    assert values(study, VALUE.last(START)) == ["5"]
    assert [(query.file, query.row) for query in data_queries(study)] == [("ev.csv", 2)]


def test_an_extract_keeps_one_row_for_each_key(study):
    worst = VALUE.max(per=[TERM]).named("WORST")
    extract = Extract("ADEV", "Worst", [TERM, worst], where=EV.records, one_for_each=[TERM])
    assert values(study, extract["TERM"]) == ["Pain", "Rash", "Rash"]
    assert values(study, extract["WORST"]) == ["3", "", "4"]


@pytest.mark.parametrize(
    ("mistake", "message"),
    [
        (lambda: SEX == "Woman", "not a level"),
        (lambda: DM["AGEE"], "Did you mean 'AGE'"),
        (lambda: (AGE > 1) and (AGE < 9), "Join conditions with &"),
        (lambda: AGE & SEX, "where a condition is needed"),
        (lambda: START > 5, "where a date is needed"),
        (lambda: AGE.max(), "already has one value"),
        (lambda: AGE.cut(65, 60), "must rise"),
    ],
)
def test_a_mistake_is_caught_when_it_is_declared(mistake, message):
    with pytest.raises(PlanError, match=message):
        mistake()
