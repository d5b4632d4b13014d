"""Untidy records of chemotherapy, safety and questionnaires. Expected values come from the plan."""

import pytest

from plugins.co28.patient import COMPLETED, ENROLLED, answers, changed, cycles, event, lab

COURSE = cycles(1, 2, 3, 4)
SWITCHED = cycles(1) + cycles(2, 3, 4, 5, regimen="FOLFOX", start="2018-01-29")
OXALIPLATIN = "CAPOX: oxaliplatin"


def cumulative(own, group=OXALIPLATIN):
    return own.value("T19", None, "median", group=group)


def test_a_dose_entered_twice_counts_once(patient):
    own = patient(EX=[*COURSE, COURSE[0]])
    assert (cumulative(own), bool(own.queries)) == (520, True)


def test_capecitabine_resumed_within_a_cycle_is_one_dose(patient):
    first = changed(COURSE, "CAPECITABINE", 2, EXDOSE=20000, EXENDTC="2018-02-02")
    own = patient(EX=[*first, COURSE[3] | {"EXSTDTC": "2018-02-06", "EXDOSE": 24000}])
    assert cumulative(own, "CAPOX: capecitabine") == 3 * 28000 + 22000
    assert own.value("T16", None, "median", group="CAPOX") == 4


def test_a_dose_of_unknown_size_is_a_cycle_but_leaves_no_total(patient):
    own = patient(EX=changed(changed(COURSE, "CAPECITABINE", 4, EXDOSE=""), "OXALIPLATIN", 4, EXDOSE=0))
    assert (own.value("T16", None, "median", group="CAPOX"), "EXDOSE" in own.queried) == (4, True)
    assert own.value("T19", group="CAPOX: capecitabine") == 0


def test_a_dose_ten_times_the_protocols_is_used_and_queried(patient):
    own = patient(EX=changed(COURSE, "OXALIPLATIN", 2, EXDOSE=2600))
    assert (cumulative(own), "EXDOSE" in own.queried) == (1690, True)


def test_a_drug_that_was_always_omitted_stays_in_table_18(patient):
    omitted = [{"REGIMEN": "FOLFOX", "EXTRT": "BOLUS 5-FU", "VISITNUM": it, "TYPE": "Omitted"} for it in range(1, 7)]
    own = patient(EX=changed(cycles(*range(1, 7), regimen="FOLFOX"), "BOLUS 5-FU", EXDOSE=0), MOD=omitted)
    assert own.value("T18", "Omitted", group="FOLFOX: bolus fluorouracil") == 1
    assert own.value("T21", "< 60%", group="FOLFOX: bolus fluorouracil") == 1


def test_an_undated_middle_cycle_keeps_the_duration(patient):
    own = patient(EX=[row | {"EXSTDTC": "", "EXENDTC": ""} if row["VISITNUM"] == 2 else row for row in COURSE])
    assert own.value("T17", None, "median", group="CAPOX") == 12


def test_completion_after_two_cycles_is_queried(patient):
    assert "REASON" in patient(EX=cycles(1, 2), OFF=[COMPLETED]).queried


def test_events_fall_under_the_regimen_on_which_they_began(patient):
    events = [event(AESTDTC="2018-01-28", RELOXALI=4), event("Nausea", AESTDTC="2018-01-29", RELOXALI=4)]
    own = patient(EX=SWITCHED, AE=events)
    found = [[any(own.values(it, term)) for term in ("Diarrhea", "Nausea")] for it in ("T34-capox-oxaliplatin", "T34")]
    assert found == [[True, False], [False, True]]


def test_an_undated_event_after_a_change_of_regimen_is_queried(patient):
    assert "AESTDTC" in patient(EX=SWITCHED, AE=[event(RELOXALI=4)]).queried


def test_grade_0_is_no_event(patient):
    assert not any(patient(AE=[event(grade=0)]).values("T32", "Patients with any AE"))


def test_a_fatal_event_with_no_death_is_queried(patient):
    assert patient(AE=[event(grade=5)]).queries


def test_none_is_no_medication_and_no_medical_problem(patient):
    own = patient(
        CM=[{"FORM": "CHEMO", "CMTRT": "None"}], MH=[{"FORM": "CHEMO", "MHTERM": "none"}], DV=[{"DVDECOD": "No"}]
    )
    assert own.value("T46", "Yes", by="during protocol treatment") == 0
    assert own.value("T45", "Yes", by="during protocol treatment") == 0
    assert own.values("T4", variable="DVDECOD") == []


def test_a_blank_transfusion_form_is_no_transfusion(patient):
    assert patient(TRANS=[{"FORM": "CHEMO"}]).value("T44", "Patients transfused during protocol treatment") == 0


def test_no_follow_up_report_is_not_a_no(patient):
    assert patient(SV=[]).value("T45", "No", by="during follow-up") == 0


def test_a_test_not_done_displaces_no_baseline(patient):
    own = patient(LB=[lab("HGB", 95, "2017-12-28"), lab("HGB", "", "2018-01-05", LBSTRESC="NOT DONE")])
    assert own.value("T8", "Grade 2", variable="HGB-LOW") == 1


def test_the_30_day_window_does_not_bind_cea(patient):
    own = patient(LB=[lab("CEA", 6, "2017-11-15"), lab("CEA", 2, "2018-04-02", "PRE-EXCISION", VISIT="Pre-excision")])
    assert own.value("T38", "Pre-excision", "mean") == -4


def test_an_old_creatinine_is_not_in_table_9_but_is_the_baseline_of_table_37(patient):
    """100 is 1.67 times the baseline, which is grade 2."""
    own = patient(LB=[lab("CREAT", 60, "2017-11-15"), lab("CREAT", 100, "2018-02-19", "CHEMO")])
    assert [own.value("T9", "Grade 0", variable="CREAT-HIGH"), own.value("T37", "Grade 2", variable="CREAT-HIGH")] == [
        0,
        1,
    ]


def test_cea_at_month_72_does_not_refuse_the_run(patient):
    results = [lab("CEA", 6, "2017-12-28"), lab("CEA", 3, "2024-04-16", "FOLLOW-UP", VISIT="Month 72")]
    own = patient(cutoff="2025-01-01", LB=results)
    assert own.value("T38", "Serum CEA at baseline (µg/L)", "mean") == 6


def test_a_repeated_cea_is_not_silently_averaged(patient):
    repeats = [lab("CEA", *it, "FOLLOW-UP", VISIT="Month 6") for it in ((9, "2018-10-10"), (3, "2018-10-20"))]
    own = patient(LB=[lab("CEA", 2, "2017-12-28"), *repeats])
    assert (own.value("T38", "Month 6", "mean") in (7, 1), bool(own.queries)) == (True, True)


def test_a_questionnaire_a_year_from_its_time_point_is_used_and_queried(patient):
    own = patient(QS=answers("2018-01-03", 1) + answers("2019-10-16", 2, "Month 6"))
    assert (own.value("T50", "Month 6", "mean"), "QSDTC" in own.queried) == (pytest.approx(-100 / 3), True)


def test_a_questionnaire_at_month_48_does_not_refuse_the_run(patient):
    own = patient(QS=answers("2018-01-03", 1) + answers("2022-04-16", 2, "Month 48"))
    assert own.value("T49", "Physical functioning", "mean") == 100


def test_a_blank_questionnaire_is_not_completed(patient):
    assert patient(QS=answers("2018-01-03", "")).flag("QOLFL") == "N"


@pytest.mark.parametrize(("cells", "column"), [({"WEIGHT": 22}, "WEIGHT"), ({"DIAGDTC": "2007-12-01"}, "DIAGDTC")])
def test_an_unlikely_baseline_value_is_queried(patient, cells, column):
    assert column in patient(BL=[ENROLLED | cells]).queried


def test_more_years_of_smoking_than_of_life_are_queried(patient):
    assert "YEARS" in patient(SMOKE=[{"EVER": "Y", "CURRENT": "Y", "STARTAGE": 20, "YEARS": 65, "AVGCIGS": 10}]).queried
