import pytest

from sapkit.derive import drug_exposure, is_baseline, is_latest, is_nearest, taken_before, visit_windows
from sapkit.errors import PlanError
from support import DM, EV, toy_study, values

DAYS, SUBJECT = EV["VALUE"], "USUBJID,ARM,RANDDTC|1,A,2020-01-10"


def test_the_nearest_and_the_latest_record_of_each_window(tmp_path):
    study = toy_study(tmp_path, dm=SUBJECT, ev="USUBJID,VALUE,TERM|1,59,|1,53,|1,64,|1,10,|1,29,|1,,x")
    visit = visit_windows(DAYS, {"Week 4": (10, 40), "Week 8": (49, 63)})
    target = visit.lookup({"Week 4": 28, "Week 8": 56})
    assert values(study, visit) == ["Week 8", "Week 8", "", "Week 4", "Week 4", ""]
    assert "".join(values(study, is_nearest(DAYS, target, per=[visit]))) == "NYNNYN"
    assert "".join(values(study, is_latest(DAYS.where(visit.is_known()), per=[visit]))) == "YNNNYN"


def test_windows_may_not_overlap():
    with pytest.raises(PlanError, match="overlap"):
        visit_windows(DAYS, {"Week 4": (14, 42), "Week 8": (42, 69)})


def test_the_baseline_is_the_last_record_up_to_the_reference_day(tmp_path):
    study = toy_study(tmp_path, dm=SUBJECT, ev="USUBJID,EVSTDTC,TERM|1,2020-01-11,|1,2020-01-10,|1,2020-01-01,|1,,x")
    assert "".join(values(study, is_baseline(EV["EVSTDTC"], DM["RANDDTC"]))) == "NYNN"


def test_exposure_skips_omitted_doses_and_needs_every_given_one(tmp_path):
    doses = "a,100,2020-01-01|a,50,2020-01-22|a,0,2020-03-01|b,10,2020-01-01|b,10,|c,,2020-01-01|d,0,2020-01-01"
    study = toy_study(tmp_path, dm=SUBJECT, ev="USUBJID,TERM,VALUE,EVSTDTC|1," + doses.replace("|", "|1,"))
    adex = drug_exposure(
        "ADEX",
        drug=EV["TERM"],
        cycle=EV["EVSTDTC"],
        date=EV["EVSTDTC"],
        dose=EV["VALUE"],
        days_after_last=14,
        planned_per_week=50,
    )
    assert [values(study, adex[name]) for name in ("EXTRT", "WEEKS", "CUMDOSE", "RELINT")] == [
        ["a", "b", "c"],
        ["5", "", "2"],
        ["150", "20", ""],
        ["60", "", ""],
    ]


def test_an_undated_record_is_the_baseline_only_if_no_dated_one_is(tmp_path):
    events = "USUBJID,EVSTDTC,TERM|1,,Baseline|1,2020-01-09,Baseline|2,,Baseline|2,2020-01-11,Baseline|2,,Later"
    study = toy_study(tmp_path, dm=f"{SUBJECT}|2,A,2020-01-10", ev=events)
    on_form = EV["TERM"] == "Baseline"
    chosen = is_baseline(EV["EVSTDTC"].where(on_form), DM["RANDDTC"], or_undated=on_form)
    assert "".join(values(study, chosen)) == "NYYNN"


@pytest.mark.parametrize(("undated", "weeks"), [(1, ""), (2, "12"), (3, "")])
def test_only_an_undated_first_or_last_dose_costs_the_duration(tmp_path, undated, weeks):
    days = {1: "2020-01-01", 2: "2020-01-29", 3: "2020-02-26"} | {undated: ""}
    rows = [f"1,a,{cycle},{day}" for cycle, day in days.items()]
    study = toy_study(tmp_path, dm=SUBJECT, ev="|".join(["USUBJID,TERM,VALUE,EVSTDTC", *rows]))
    exposure = drug_exposure(
        "ADEX", drug=EV["TERM"], cycle=DAYS, date=EV["EVSTDTC"], dose=DAYS, days_after_last=28, planned_per_week=1
    )
    assert values(study, exposure["WEEKS"]) == [weeks]


def test_a_partial_start_on_the_baseline_form_counts_if_it_could_be_in_time(tmp_path):
    events = "USUBJID,EVSTDTC,TERM|1,2020,Baseline|1,2020,Later|1,2020-02,Baseline|1,,Baseline|1,2019,Later"
    study = toy_study(tmp_path, dm=SUBJECT, ev=events)
    taken = taken_before(
        DM["RANDDTC"], 14, start=EV["EVSTDTC"], end=EV["EVENDTC"], at_baseline=EV["TERM"] == "Baseline"
    )
    assert "".join(values(study, taken)) == "YNNYY"
