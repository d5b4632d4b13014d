"""Untidy histories of recurrence, follow-up and eligibility, with answers worked from the plan's text."""

import pytest

from plugins.co21.patients import MONTH_36, Patient, event, fitness, report
from sapkit.errors import InputError
from trials import subject

BASELINE_CANCER = {"ELIGIBLE": "N", "INELIG": "Malignancy at baseline"}


def test_a_tidy_participant_has_no_query():
    patient = Patient("T1", "T16", "T37")
    assert (patient.dfs, patient.os, patient.queries()) == (("censored", 1097), ("censored", 1097), [])


def test_the_first_of_two_distant_recurrences_ends_dfs():
    patient = Patient(
        "T16",
        REC=[event("DISTANT", "2017-02-01"), event("DISTANT", "2016-06-01")],
        RECSITE=[{"KIND": "DISTANT", "SITE": site} for site in ("Liver", "Lung", "Liver")],
    )
    assert patient.dfs == ("event", 509)
    assert patient.levels("T16", "SITE") == {"Liver", "Lung"}
    assert patient.statistic("T16", "n", level="Liver") == {1}


def test_a_false_alarm_does_not_date_a_later_primary():
    patient = Patient(REC=[event("PRIMARY", suspected="2016-03-01"), event("PRIMARY", "2017-02-01")])
    assert patient.dfs == ("event", 754)


def test_a_suspected_local_recurrence_counts_with_any_definite_distant_one():
    records = [event("LOCAL", suspected="2016-03-01"), event("DISTANT", suspected="2015-09-01")]
    patient = Patient("T16", REC=[*records, event("DISTANT", "2016-06-01")])
    assert patient.dfs == ("event", 417)
    assert {"Local colon recurrence", "Distant recurrence"} <= patient.levels("T16")


def test_a_recurrence_entered_twice_counts_once():
    patient = Patient(REC=[event("LOCAL", "2016-06-01")] * 2)
    assert patient.dfs == ("event", 509)
    assert len(patient.queries("REC")) == 1


def test_a_blank_recurrence_report_is_no_event():
    assert Patient(REC=[{}]).dfs == ("censored", 1097)


def test_a_site_in_the_peritoneum_is_another_site():
    patient = Patient("T16", REC=[event("DISTANT", "2016-06-01")], RECSITE=[{"KIND": "DISTANT", "SITE": "Peritoneum"}])
    assert patient.levels("T16", "SITE") == {"Other"}


@pytest.mark.parametrize("month", [72, 71, 75.5])
def test_minimal_follow_up_beyond_five_years(month):
    patient = Patient(INTV={"OFFREAS": "COMPLETED"}, SV=[MONTH_36, report("5M", "2021-01-10", month)])
    assert (patient.os, patient.queries()) == (("censored", 2193), [])


def test_a_short_follow_up_at_month_42():
    patient = Patient(
        INTV={"OFFREAS": "RECURRENCE"}, REC=[event("LOCAL", "2016-06-01")], SV=[report("5S", "2018-07-10", 42)]
    )
    assert (patient.os, patient.queries()) == (("censored", 1278), [])


def test_an_undated_last_report_is_queried():
    patient = Patient(SV=[MONTH_36, report("5A", "", 48, HOSP="N")])
    assert patient.os == ("censored", 1097)
    assert len(patient.queries("SV")) == 1


def test_a_report_dated_a_year_late_is_used_and_queried():
    patient = Patient(SV=[report("3", "2019-01-10", 36)])
    assert patient.os == ("censored", 1462)
    assert len(patient.queries("SV")) == 1


def test_a_recurrence_long_after_the_last_report_is_queried():
    patient = Patient(REC=[event("DISTANT", "2021-03-01")])
    assert (patient.dfs, patient.os) == (("event", 2243), ("censored", 1097))
    assert len(patient.queries("REC", "SV")) == 1


def test_off_for_a_recurrence_that_has_no_report():
    patient = Patient(INTV={"OFFREAS": "RECURRENCE", "OFFDTC": "2016-06-01"})
    assert patient.dfs == ("censored", 1097)
    assert patient.queries("INTV")


def test_death_from_colon_cancer_with_no_recurrence():
    patient = Patient("T19", DM={"DTHDTC": "2019-01-10"}, DD=[{"DDORRES": "CANCER"}])
    assert patient.dfs == ("event", 1462)
    assert patient.queries("DD")


def test_a_cause_of_death_with_no_date_is_refused():
    with pytest.raises(InputError):
        Patient("T19", DD=[{"DDORRES": "OTHER"}])


def test_a_blank_death_report_is_no_death():
    assert Patient("T19", DD=[{}]).os == ("censored", 1097)


@pytest.mark.parametrize(
    "ended",
    [
        {"DM": {"DTHDTC": "2016-02-01"}},
        {"DS": [{"DSDECOD": "WITHDRAWAL BY SUBJECT", "DSSTDTC": "2016-02-01"}]},
        {"DS": [{"DSDECOD": "LOST TO FOLLOW-UP", "DSSTDTC": "2016-02-01"}]},
    ],
)
def test_nobody_stays_on_intervention_after_leaving(ended):
    levels = Patient("T1", SV=[report("3", "2016-01-10", 12)], **ended).levels("T1")
    assert "Off intervention" in levels
    assert "On intervention" not in levels


def test_lost_and_then_found():
    patient = Patient("T19", DS=[{"DSDECOD": "LOST TO FOLLOW-UP", "DSSTDTC": "2016-02-01"}])
    assert patient.os == ("censored", 1097)
    assert (patient.levels("T19", "CNSDTDSC"), len(patient.queries("DS"))) == ({"Still alive"}, 1)


def test_stage_iv_and_ecog_2_on_review_stay_in_the_analysis():
    patient = Patient("T6", "T7", BL={"ELIGIBLE": "N", "INELIG": "Wrong stage", "STAGE": "IV", "ECOG": 2})
    assert patient.dfs == ("censored", 1097)
    assert (patient.levels("T6", "ECOG"), patient.levels("T7", "STAGE")) == ({"2"}, {"Stage IV"})


def test_t4a_is_t4():
    assert Patient("T7", BL={"TSTAGE": "T4a"}).levels("T7", "TSTAGE") == {"T4"}


@pytest.mark.parametrize("words", ["Liver metastases at baseline", "Second cancer found on the baseline CT"])
def test_other_words_for_a_malignancy_at_baseline_are_queried(words):
    patient = Patient(BL={"ELIGIBLE": "N", "INELIG": words})
    assert patient.dfs == ("censored", 1097)
    assert patient.queries("BL")


def test_a_denial_of_malignancy_does_not_censor():
    assert Patient(BL={"ELIGIBLE": "Y", "INELIG": "No malignancy at baseline"}).dfs == ("censored", 1097)


def test_an_eligible_participant_is_not_censored_by_a_leftover_reason():
    patient = Patient(BL=BASELINE_CANCER | {"ELIGIBLE": "Y"})
    assert patient.dfs == ("censored", 1097)
    assert patient.queries("BL")


def test_none_is_no_reason_for_ineligibility():
    patient = Patient("T5", BL={"ELIGIBLE": "Y", "INELIG": "None"})
    assert (patient.levels("T5"), patient.dfs) == ({"Eligible"}, ("censored", 1097))


def test_the_stratum_and_the_baseline_report_disagree():
    patient = Patient("T4", "T7", BL={"STAGE": "II"})
    assert "Stage III" in patient.levels("T4")
    assert patient.levels("T7", "STAGE") == {"High risk stage II"}


def test_chemotherapy_that_ended_before_the_resection_is_queried():
    assert Patient("T7", BL={"RESECDTC": "2014-03-01", "CHEMODTC": "2013-10-01"}).queries("BL")


@pytest.mark.parametrize(
    ("form", "days", "queries"),
    [
        ({"INELIG": "Malignancy at baseline"}, 1, 0),
        ({"INELIG": "Second malignancy at baseline (breast)"}, 1, 1),
        ({"INELIG": "Too active; no malignancy at baseline"}, 1097, 1),
        ({"INELIG": "Spread to the liver"}, 1097, 1),
        ({}, 1097, 1),
        ({"INELIG": "Too physically active"}, 1097, 0),
        ({"INELIG": "Spread to the liver", "MALIGBL": "Y"}, 1, 0),
        ({"INELIG": "Rectal cancer", "MALIGBL": "N"}, 1097, 0),
    ],
)
def test_what_censors_an_ineligible_participant(form, days, queries):
    patient = Patient(BL={"ELIGIBLE": "N", **form})
    assert (patient.dfs, len(patient.queries())) == (("censored", days), queries)


def test_a_value_that_is_no_stratum_goes_to_the_nearest():
    patient = Patient("T4", RAND={"ECOG": 2, "STAGE": "IV"})
    assert patient.levels("T4") == {"1", "Stage III", "≤ 27.5"}
    assert len(patient.queries("RAND")) == 1


def test_the_bmi_stratum_and_the_measured_bmi_are_separate_subgroups():
    patient = Patient("T18", FIT=[fitness(0, "2015-01-08", HEIGHT=200, WEIGHT=112)])
    sizes = [patient.statistic("T18", "n", under=it) for it in ("BMI=≤ 27.5", "BMI=> 27.5", "BMIGR1=> 27.5")]
    assert sizes == [{1}, set(), {1}]


def test_a_malignant_scan_long_before_the_recurrence_is_queried():
    scan = {"FORM": "3", "RADDTC": "2016-01-05", "RESULT": "ABNORMAL", "CLSIG": "Y", "MALIG": "Y"}
    patient = Patient(RAD=[scan], REC=[event("DISTANT", "2017-02-01")])
    assert (patient.dfs, len(patient.queries("RAD"))) == (("event", 754), 1)


def test_completion_in_ds_is_no_date_known_alive():
    assert Patient(DS=[{"DSDECOD": "COMPLETED", "DSSTDTC": "2018-02-01"}]).os == ("censored", 1097)


def test_a_death_in_ds_alone_is_refused():
    with pytest.raises(InputError, match="DS reports a death"):
        Patient(DS=[{"DSDECOD": "DEATH", "DSSTDTC": "2018-02-01"}])


@pytest.mark.parametrize(("reports", "arm"), [([], "PA+GHE"), ([report("3", "2015-07-10", 6)], "GHE")])
def test_only_a_report_shows_that_there_were_no_sessions(reports, arm):
    patient = Patient(DM={"ARM": "PA+GHE"}, SV=reports)
    assert (subject(patient.run, "TRT01A"), len(patient.queries("DM"))) == ([arm], 1)


def test_a_first_day_stands_for_an_unanswered_question_on_the_materials():
    patient = Patient(INTV={"GHE": ""})
    assert (subject(patient.run, "SAFFL"), len(patient.queries("INTV"))) == (["Y"], 1)


def test_a_site_of_a_recurrence_that_has_no_definite_date_is_queried():
    patient = Patient(REC=[event("DISTANT", suspected="2016-03-01")], RECSITE=[{"KIND": "DISTANT", "SITE": "Liver"}])
    assert (patient.dfs, len(patient.queries("RECSITE"))) == (("censored", 1097), 1)


def test_an_intervention_that_ends_before_it_begins_is_queried():
    patient = Patient(INTV={"OFFREAS": "CHOICE", "OFFDTC": "2015-01-12"})
    assert patient.queries("INTV") == ["is after its end date, OFFDTC; it was used as recorded"]
