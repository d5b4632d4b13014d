"""What a plugin's author may get wrong, and what they are told."""

import math

import pytest

from sapkit.derive import Source, TimeToEvent
from sapkit.errors import PlanError, SapError
from sapkit.outputs import Rate, Survival
from sapkit.plan import DAY_ONE
from support import DM, toy_study

AGE, SEX = DM["AGE"], DM["SEX"]
SUBJECTS = "USUBJID,ARM,AGE,SEX,RANDDTC,DTHDTC|1,A,4,F,2020-01-01,2020-01-11|2,B,0,M,2020-01-01,2020-01-01"
PLUGIN = """
from sapkit import hookimpl
from sapkit.outputs import Summary, Table
from sapkit.plan import Input, Number, Population, Trial
DM = Input("DM", "Subjects", [Number("AGE", "Age")], one_per_subject=True)
{line}
sap_trial = hookimpl(lambda: Trial("mine", "Mine", subjects=DM))
"""


def survival(origin=DM["RANDDTC"], **options):
    events, censors = [Source("Death", DM["DTHDTC"])], [Source("Seen", DM["RANDDTC"])]
    return TimeToEvent("OS", "Survival", origin=origin, events=events, censors=censors, **options)


@pytest.mark.parametrize(
    ("variable", "expected"),
    [
        (abs(AGE - 5), [1, 5]),
        (-AGE, [-4, 0]),
        (AGE**2, [16, 0]),
        (AGE.sqrt(), [2, 0]),
        (AGE.exp(), [math.e**4, 1]),
        (AGE.log(), [2 * math.log(2), math.nan]),
        (SEX == "Female", [True, False]),
        (SEX.is_in("Male"), [False, True]),
    ],
)
def test_arithmetic_and_levels_by_label(tmp_path, variable, expected):
    assert list(toy_study(tmp_path, dm=SUBJECTS)[variable].data) == pytest.approx(expected, nan_ok=True)


def test_the_added_day_can_be_switched_off(tmp_path):
    study = toy_study(tmp_path, dm=SUBJECTS)
    assert [list(study[survival(add_day=it).days].data) for it in (True, False)] == [[11, 1], [10, 0]]


def test_day_one_with_calendar_dates_is_refused(tmp_path):
    with pytest.raises(SapError, match="DAY_ONE"):
        toy_study(tmp_path, dm=SUBJECTS)[survival(DAY_ONE).days]


@pytest.mark.parametrize(
    "declare", [lambda: Survival(survival(), alpha=0.95), lambda: Rate("Women", SEX == "F", limits=[0.9])]
)
def test_a_confidence_level_is_not_an_alpha(declare):
    with pytest.raises(PlanError, match="alpha"):
        declare()


@pytest.mark.parametrize(
    ("line", "mend"),
    [
        ('X = Counts(DM["AGE"].cut(65))', "from sapkit.outputs import Counts"),
        ('X = DM["AEG"]', "Did you mean 'AGE'"),
        ('X = DM["AGE"].betwen(1, 2)', "Did you mean 'between'"),
        ('X = Table("T1", "Age", populaton="ITT", rows=[])', "population"),
        ("from sapkit.outputs import Sumary", "Did you mean 'Summary'"),
        ("X = (", "never closed"),
    ],
)
def test_an_error_in_a_plugin_names_its_line_and_the_mend(sap, install, line, mend):
    install("mine", PLUGIN.format(line=line))
    outcome = sap("describe", "mine")
    assert outcome.exit_code and ".py, line 6: " in outcome.output and mend in outcome.output
    assert "Traceback" not in outcome.output
