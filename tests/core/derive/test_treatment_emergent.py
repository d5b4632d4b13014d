import pytest

from sapkit.derive import treatment_emergent
from support import DM, EV, toy_study

FIRST = DM["RANDDTC"]
DOSED = "USUBJID,ARM,RANDDTC|1,A,2020-03-10|2,B,"


@pytest.mark.parametrize(
    ("event", "expected"),
    [
        ("1,2020-03-09,", False),
        ("1,2020-03-10,", True),
        ("1,2020-04-19,", True),  # 30 days after the last dose
        ("1,2020-04-20,", False),
        ("1,2020-03,", True),
        ("1,2020-04,", True),
        ("1,2020-02,", False),
        ("1,2020-03,2020-03-05", False),
        ("1,,2020-03-12", True),
        ("1,,2020-03-05", False),
        ("2,2020-03-12,", False),  # never treated
    ],
)
def test_the_onset(tmp_path, event, expected):
    study = toy_study(tmp_path, dm=DOSED, ev=f"USUBJID,EVSTDTC,EVENDTC,TERM|{event},Rash")
    assert list(study[treatment_emergent(EV["EVSTDTC"], FIRST, FIRST + 10, end=EV["EVENDTC"])].data) == [expected]


@pytest.mark.parametrize(
    ("before", "expected"),
    [
        ("Rash,2,", False),
        ("Rash,1,", True),
        ("Cough,2,", True),
        ("Rash,2,2020-03-01", True),
        ("Rash,2,2020-03-15", True),
    ],
)
def test_an_event_that_was_present_counts_only_if_worse_or_new(tmp_path, before, expected):
    events = f"USUBJID,EVSTDTC,TERM,VALUE,EVENDTC|1,2020-02-01,{before}|1,2020-03-20,Rash,2,"
    flag = treatment_emergent(EV["EVSTDTC"], FIRST, end=EV["EVENDTC"], term=EV["TERM"], grade=EV["VALUE"])
    assert list(toy_study(tmp_path, dm=DOSED, ev=events)[flag].data) == [False, expected]
