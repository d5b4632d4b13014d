"""Untidy laboratory results, events, medication and reports, with answers worked from the plan's text."""

import pytest

from plugins.co21.patients import MONTH_36, NO_REPORT, Patient, event, lab, report

RECURRED = [event("DISTANT", "2016-06-01")]
FATIGUE = {"FORM": "3", "AEBODSYS": "General disorders", "AEDECOD": "Fatigue", "AETOXGR": 2, "RELPA": 1, "RELFIT": 1}
STATIN = {"FORM": "1", "MONTH": 0, "CMTRT": "Atorvastatin", "CMCAT": "Statin"}


@pytest.mark.parametrize("form", ["5A", "5B", "5C", "5D"])
def test_every_year_4_and_5_form_counts(form):
    patient = Patient(
        *("T36", "T37", "T39", "T40"),
        SV=[MONTH_36, report(form, "2019-01-10", 48, HOSP="Y", SMOKED="Y", CIGS=5, QUIT="N")],
        RAD=[{"FORM": form, "RADDTC": "2019-01-05", "RESULT": "NORMAL"}],
        CM=[STATIN | {"FORM": form, "MONTH": 48}],
    )
    assert all("Yes" in patient.levels(table, under="4-5 year") for table in ("T36", "T37", "T39", "T40"))


@pytest.mark.parametrize("table", ["T13", "T36", "T37", "T39", "T40"])
def test_no_report_is_not_no(table):
    patient = Patient(table, SV=[])
    assert patient.levels(table) == {"Missing" if table == "T13" else NO_REPORT}


def test_the_period_after_a_recurrence_ends_at_five_years():
    patient = Patient(
        *("T37", "T38", "T40"),
        REC=RECURRED,
        SV=[report("5S", "2018-01-10", 36, HOSP="N", SMOKED="N"), report("5S", "2022-01-10", HOSP="Y", SMOKED="Y")],
        TX=[{"FORM": "5S", "TXCAT": "Chemotherapy", "TXTRT": "FOLFIRI", "TXSTDTC": "2021-06-01"}],
    )
    assert patient.levels("T37", under="within 5 years") == {"No"}
    assert patient.levels("T40", "SMOKED", "within 5 years") == {"No"}
    assert "Chemotherapy" not in patient.levels("T38")


def test_the_five_year_report_may_come_three_weeks_late():
    patient = Patient("T37", REC=RECURRED, SV=[report("5S", "2020-01-31", 60, HOSP="Y")])
    assert patient.levels("T37", under="within 5 years") == {"Yes"}


def test_a_scan_long_after_the_recurrence_is_not_before_it():
    scan = {"FORM": "5A", "RADDTC": "2019-01-05", "RESULT": "ABNORMAL", "CLSIG": "Y", "MALIG": "Y"}
    patient = Patient("T36", REC=RECURRED, SV=[report("5A", "2019-01-10", 48)], RAD=[scan])
    assert (patient.levels("T36"), len(patient.queries("RAD"))) == ({NO_REPORT}, 1)


def test_a_scan_with_no_result_is_not_benign():
    patient = Patient("T36", RAD=[{"FORM": "3", "RADDTC": "2016-01-05"}])
    assert "All not malignant" not in patient.levels("T36")


def test_a_report_entered_twice_does_not_weigh_twice():
    twice = [report("3", "2015-07-10", 6, SMOKED="Y", CIGS=20)] * 2
    patient = Patient("T40", SV=[*twice, report("3", "2016-01-10", 12, SMOKED="Y", CIGS=10)])
    assert patient.statistic("T40", "median") == {15}


def test_surgery_is_an_anti_cancer_treatment():
    patient = Patient(
        "T38",
        REC=RECURRED,
        SV=[report("5S", "2017-01-10", 24)],
        TX=[{"FORM": "5S", "TXCAT": "Surgery", "TXSTDTC": "2016-07-01"}],
    )
    assert patient.levels("T38", "TXCAT") == {"Surgery"}


@pytest.mark.parametrize("row", [FATIGUE | {"AETOXGR": 0}, {"FORM": "3", "AEDECOD": "None"}, {"FORM": "3"}])
def test_rows_that_are_no_adverse_event(row):
    assert not Patient("T27-ghe", AE=[row]).levels("T27-ghe")


def test_a_late_event_on_form_5b_is_counted():
    patient = Patient("T31-ghe", SV=[report("5B", "2019-01-10", 48)], AE=[FATIGUE | {"FORM": "5B"}])
    assert "Fatigue" in patient.levels("T31-ghe")


def test_none_is_no_medical_problem():
    assert not Patient("T12", MH=[{"MHTERM": "None"}]).levels("T12")


def test_none_is_no_medication():
    assert Patient("T13", BL={"ELIGIBLE": "Y"}, CM=[{"FORM": "1", "MONTH": 0, "CMTRT": "None"}]).levels("T13") == {"No"}


def test_a_medication_with_no_type_is_still_a_medication():
    assert "Yes" in Patient("T13", CM=[STATIN | {"CMCAT": ""}]).levels("T13")


@pytest.mark.parametrize("started", ["2015-01", "2015"])
def test_a_baseline_medication_that_may_have_started_in_time(started):
    assert "Statin" in Patient("T13", CM=[STATIN | {"CMSTDTC": started}]).levels("T13")


def test_a_result_that_was_not_done_displaces_nothing():
    patient = Patient("T10", LB=[lab("HGB", 95, "2015-01-02"), lab("HGB", "", "2015-01-09", LBSTRESC="NOT DONE")])
    assert patient.levels("T10", "HGB-LOW") == {"Grade 2"}


def test_the_window_of_table_10_does_not_bind_the_baseline():
    patient = Patient("T10", LB=[lab("HGB", 95, "2014-12-01")])
    assert patient.levels("T10", "HGB-LOW") == {"Not reported"}
    assert patient.numbers("adlb", "AVAL", ABLFL="Y") == [95]


def test_a_result_before_the_first_day_is_not_after_baseline():
    patient = Patient("T35", LB=[lab("CEA", 9, "2015-01-15"), lab("CEA", 2, "2015-07-10", "3")])
    assert patient.levels("T35", "CEA-ULN") == {"Normal"}


def test_an_undated_high_result_on_an_intervention_report_is_after_baseline():
    patient = Patient("T35", LB=[lab("CEA", 40, "", "3"), lab("CEA", 2, "2015-07-10", "3")])
    assert patient.levels("T35", "CEA-ULN") == {"High"}


def test_platelets_in_giga_per_litre_beside_a_test_that_the_plan_does_not_use():
    patient = Patient("T10", LB=[lab("PLAT", 70, "2015-01-08", LBSTRESU="G/L"), lab("AST", 30, "2015-01-08")])
    assert patient.levels("T10", "PLAT-LOW") == {"Grade 2"}


def test_a_normal_baseline_creatinine_above_an_earlier_one_is_grade_0():
    patient = Patient("T11", LB=[lab("CREAT", 70, "2014-12-30"), lab("CREAT", 80, "2015-01-09")])
    assert patient.levels("T11", "CREAT-HIGH") == {"Grade 0"}


def test_smoking_for_longer_than_one_has_lived_is_queried():
    assert Patient("T14", SMOKE={"EVER": "Y", "CURRENT": "N", "YEARS": 70, "AVGCIGS": 10}).queries("SMOKE")


def test_a_scan_that_was_not_done_is_no_investigation():
    patient = Patient("T36", RAD=[{"FORM": "3", "RADDTC": "2016-01-05", "RESULT": "Not done"}])
    assert patient.levels("T36", under="during intervention") == {"No"}


def test_baseline_cea_has_no_window():
    assert Patient("T11", LB=[lab("CEA", 3, "2014-12-01")]).statistic("T11", "mean") == {3}


def test_a_baseline_result_after_randomization_leaves_table_10_its_own():
    patient = Patient("T10", LB=[lab("HGB", 95, "2015-01-05"), lab("HGB", 130, "2015-01-20")])
    assert (patient.levels("T10", "HGB-LOW"), patient.numbers("adlb", "AVAL", ABLFL="Y")) == ({"Grade 2"}, [130])


@pytest.mark.parametrize(("setting", "grade"), [("any-rise", 1), ("above-normal", 0)])
def test_a_rise_in_creatinine_within_the_normal_range(setting, grade):
    results = [lab("CREAT", 70, "2014-12-01"), lab("CREAT", 80, "2015-07-10", "3")]
    patient = Patient(toml=f"[readings]|creatinine-rise = '{setting}'", LB=results)
    assert patient.numbers("adlb", "GRADE", POSTFL="Y") == [grade]
