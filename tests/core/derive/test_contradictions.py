from dataclasses import replace

import pytest

from sapkit.derive import Source, TimeToEvent
from sapkit.engine.runner import analyse
from support import DM, EV, toy_plan, write_files

DIED, SEEN = Source("Death", DM["DTHDTC"]), Source("Visit", EV["EVSTDTC"].where(EV["TERM"] == "Visit"))
_CANCER = EV["EVENDTC"].where(EV["TERM"].is_in("Colon", "Lung"))
OS = TimeToEvent("OS", "Survival", origin=DM["RANDDTC"], events=[DIED], censors=[SEEN])
NARROW = replace(OS, name="NARROW", events=[Source("Colon", _CANCER.where(EV["TERM"] == "Colon")), DIED])
WIDE = replace(OS, name="WIDE", events=[Source("Any cancer", _CANCER), DIED])


def messages(folder, *events, **files):
    ev = "|".join(["USUBJID,TERM,EVSTDTC,EVENDTC", "1,Visit,2020-06-01,", *events])
    data = write_files(folder, dm="USUBJID,ARM,RANDDTC|1,A,2020-01-01", ev=ev, **files)
    return " ".join(it.message for it in analyse(toy_plan(endpoints=[OS, NARROW, WIDE]), data).queries if it.subject)


@pytest.mark.parametrize(("day", "is_queried"), [("2020-06-01", False), ("2020-06", False), ("2020-06-02", True)])
def test_an_event_after_survival_is_censored(tmp_path, day, is_queried):
    assert ("OS is censored" in messages(tmp_path, f"1,Lung,,{day}")) == is_queried


@pytest.mark.parametrize(
    ("rows", "is_queried"),
    [
        (["NARROW,event,2020-03-01"], True),
        (["WIDE,censored,2020-03-01"], True),
        (["WIDE,event,2020-05-01"], True),
        (["WIDE,event,2020-03-01"], False),
        (["NARROW,censored,2020-06-01"], False),
        (["NARROW,event,2020-03-01", "WIDE,event,2020-03-01"], False),
    ],
)
def test_an_adjudication_that_lets_the_wider_endpoint_outlast_the_narrower(tmp_path, rows, is_queried):
    decided = "|".join(["SUBJECT,ENDPOINT,STATUS,DATE,REASON", *(f"1,{row},Review" for row in rows)])
    assert ("adjudicate both" in messages(tmp_path, "1,Colon,,2020-04-01", adjudication=decided)) == is_queried


def test_a_blank_that_censors_at_the_origin_is_queried(tmp_path):
    endpoint = replace(OS, censors=[Source("Follow-up", DM["RANDDTC"] + DM["AGE"])])
    data = write_files(tmp_path, dm="USUBJID,ARM,RANDDTC,AGE|1,A,2020-01-01,|2,A,2020-01-01,5")
    assert [it.subject for it in analyse(toy_plan(endpoints=[endpoint]), data).queries if it.subject] == ["1"]
