from datetime import date

import pytest

from sapkit.data import adam
from sapkit.derive import adtte_endpoint
from sapkit.engine.options import Options
from sapkit.engine.writing import run_trial
from sapkit.errors import PlanError
from sapkit.outputs import ARMS, Survival, Table
from sapkit.plan import Trial
from sapkit.plan.plan import Plan
from support import ALL, data_queries, read_rows, toy_study, write_files

ADSL, ADTTE = adam.subjects(["A", "B"]), adam.times_to_events()
OS = adtte_endpoint(ADTTE, "OS", "Survival")
TRIAL = Trial("adam", "ADaM", subjects=ADSL, arm=ADSL["TRT01P"], control="B", entry=OS.origin)
PLAN = Plan(
    TRIAL, [ADSL, ADTTE], [ALL], [], [OS], [Table("T1", "T", population=ALL, columns=ARMS, rows=[Survival(OS)])]
)


def files(first="31", second="61"):
    return {
        "adsl": "USUBJID,TRT01P|1,A|2,B",
        "adtte": f"USUBJID,PARAMCD,STARTDT,ADT,CNSR,AVAL|1,OS,2020-01-01,2020-01-31,2,{first}|"
        f"2,OS,2020-01-01,2020-03-01,0,{second}|2,PFS,2020-01-01,2020-01-05,0,5",
    }


@pytest.mark.parametrize(("times", "queried"), [(("31", "61"), []), (("1.0", "2.0"), []), (("31", "60"), ["2"])])
def test_the_dates_give_the_time_and_another_aval_is_queried(tmp_path, times, queried):
    study = toy_study(tmp_path, PLAN, **files(*times))
    assert (list(study[OS.days].data), list(study[OS.had_event].data)) == ([31, 61], [False, True])
    assert [it.subject for it in data_queries(study)] == queried


def test_no_day_need_be_added(tmp_path):
    study = toy_study(tmp_path, PLAN, **files("30", "60"))
    assert list(study[adtte_endpoint(ADTTE, "OS", "Survival", add_day=False).days].data) == [30, 60]
    assert not data_queries(study)


def test_a_later_event_is_censored_at_the_cut_off(tmp_path):
    run_trial(PLAN, write_files(tmp_path / "data", **files()), tmp_path / "run", Options(cutoff=date(2020, 2, 10)))
    rows = read_rows(tmp_path / "run/datasets/adtte.csv")
    assert [(it["AVAL"], it["CNSR"]) for it in rows] == [("31", "1"), ("41", "1")]


def test_an_unknown_parameter_is_refused(tmp_path):
    with pytest.raises(PlanError, match="Did you mean 'PFS'"):
        toy_study(tmp_path, PLAN, **files())[adtte_endpoint(ADTTE, "PFS1", "PFS").days]
