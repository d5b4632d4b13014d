"""Records that straddle a cut-off. From randomization on 2015-01-10, 2017-01-10 is day 732 and 2017-06-30 day 903."""

from datetime import date
from functools import partial

import pytest

from plugins.co21.patients import Patient, event, fitness, lab, report
from trials import dataset, subject

AsOf = partial(Patient, cutoff=date(2017, 6, 30))
# In the third month, before any Intervention Report.
Early = partial(Patient, cutoff=date(2015, 3, 31), SV=[report("3", "2015-07-10", 6)])
MONTH_24, MONTH_30 = report("3", "2017-01-10", 24), report("3", "2017-07-10", 30)
REPORTS = [MONTH_24, MONTH_30]
PROGRAM = {"ARM": "PA+GHE"}
NAUSEA = {"AEBODSYS": "Gastrointestinal", "AEDECOD": "Nausea", "AETOXGR": 2, "RELPA": 1, "RELFIT": 1}


def sessions(month, day, attended):
    return {"MONTH": month, "SESSDTC": day, "MANDBS": attended}


def caveats(patient):
    return [text for text, columns in patient.run.study.caveats.items() if columns]


@pytest.mark.parametrize(
    ("records", "os"),
    [
        ({"SV": REPORTS}, 903),
        ({"DM": {"DTHDTC": "2017-09-01"}}, 903),
        ({"DS": [{"DSDECOD": "WITHDRAWAL BY SUBJECT", "DSSTDTC": "2017-08-01"}]}, 903),
        ({}, 732),
    ],
)
def test_dfs_needs_an_assessment_and_os_does_not(records, os):
    patient = AsOf(**{"SV": [MONTH_24]} | records)
    assert (patient.dfs, patient.os, patient.queries()) == (("censored", 732), ("censored", os), [])


@pytest.mark.parametrize(("definite", "dfs"), [("2017-06-30", ("event", 843)), ("2017-07-01", ("censored", 732))])
def test_a_recurrence_counts_once_it_is_definite_and_is_not_at_odds_before(definite, dfs):
    patient = AsOf(
        SV=REPORTS,
        REC=[event("DISTANT", definite, "2017-05-01")],
        RECSITE=[{"KIND": "DISTANT", "SITE": "Liver"}],
        RAD=[{"FORM": "3", "RADDTC": "2017-05-01", "RESULT": "ABNORMAL", "MALIG": "Y"}],
        INTV={"OFFREAS": "RECURRENCE", "OFFDTC": "2017-05-01"},
    )
    assert (patient.dfs, patient.queries(), caveats(patient)) == (dfs, [], [])


def test_a_later_distant_recurrence_does_not_confirm_a_local_one():
    patient = AsOf(SV=REPORTS, REC=[event("LOCAL", suspected="2017-03-01"), event("DISTANT", "2017-08-01")])
    assert patient.dfs == ("censored", 732)


def test_a_malignant_scan_that_is_never_confirmed_is_still_queried():
    patient = AsOf(SV=REPORTS, RAD=[{"FORM": "3", "RADDTC": "2017-05-01", "RESULT": "ABNORMAL", "MALIG": "Y"}])
    assert len(patient.queries("RAD")) == 1


def test_sites_of_recurrences_on_both_sides_get_a_caveat():
    patient = AsOf(
        SV=REPORTS,
        REC=[event("DISTANT", "2016-03-01"), event("DISTANT", "2017-10-01")],
        RECSITE=[{"KIND": "DISTANT", "SITE": site} for site in ("Lung", "Liver")],
    )
    assert caveats(patient) == ["Records of RECSITE with no date could not be cut, and may be later (n=2)."]


@pytest.mark.parametrize(
    ("randomized", "attended", "intervention", "received"),
    [
        ("PA+GHE", 8, {}, "PA+GHE"),
        ("PA+GHE", 3, {"OFFREAS": "CHOICE", "OFFDTC": "2015-03-01"}, "PA+GHE"),
        ("PA+GHE", 8, {"GHE": "N", "GHEREAS": "Site oversight"}, "PA+GHE"),
        ("PA+GHE", 0, {}, "GHE"),
        ("GHE", 8, {}, "PA+GHE"),
    ],
)
def test_the_first_report_gives_the_arm_but_no_sessions(randomized, attended, intervention, received):
    patient = Early(DM={"ARM": randomized}, INTV=intervention, SESS=[sessions(6, "2015-07-10", attended)])
    assert (subject(patient.run, "TRT01A"), dataset(patient.run, "adsess")) == ([received], [])
    assert len(patient.queries()) == (randomized != received)


def test_a_later_crossover_does_not_change_the_arm():
    assert subject(AsOf(SV=REPORTS, SESS=[sessions(36, "2018-01-10", 1)]).run, "TRT01A") == ["GHE"]


def test_one_who_has_yet_to_begin_is_untreated_and_keeps_their_baseline():
    patient = Early(
        cutoff=date(2015, 1, 15),
        DM=PROGRAM,
        SESS=[sessions(6, "2015-07-10", 8)],
        FIT=[fitness(0, "2015-01-12", WALK=480)],
    )
    assert (subject(patient.run, "SAFFL", "WALKBL"), patient.queries()) == (["N", "480"], [])


def test_a_blank_first_day_and_a_later_end_leave_the_participant_treated():
    patient = AsOf("T1", SV=REPORTS, INTV={"STARTDTC": "", "OFFREAS": "COMPLETED", "OFFDTC": "2018-01-10"})
    assert patient.levels("T1") == {"Randomized", "Had intervention", "On intervention"}


@pytest.mark.parametrize("day", ["2017-07-10", ""])
def test_sessions_on_a_later_report_are_not_counted(day):
    patient = AsOf(DM=PROGRAM, SV=REPORTS, SESS=[sessions(24, "2017-01-10", 5), sessions(30, day, 4)])
    assert (patient.numbers("adsess", "MANDBS"), caveats(patient)) == ([5], [])


@pytest.mark.parametrize(
    "records",
    [
        {"INTV": {"OFFREAS": "DEATH"}, "DM": {"DTHDTC": "2018-01-01"}},
        {"INTV": {"OFFREAS": "CHOICE"}},
        {"INTV": {"OFFREAS": "RECURRENCE", "OFFDTC": "2017-07-10"}, "REC": [event("LOCAL", "2017-06-20")]},
        {"DS": [{"DSDECOD": "WITHDRAWAL BY SUBJECT"}]},
    ],
)
def test_an_intervention_that_ended_later_goes_on(records):
    patient = AsOf("T1", SV=REPORTS, **records)
    assert (patient.levels("T1"), patient.queries()) == ({"Randomized", "Had intervention", "On intervention"}, [])


def test_one_who_is_found_after_the_cut_off_was_not_lost():
    patient = AsOf("T19", SV=REPORTS, DS=[{"DSDECOD": "LOST TO FOLLOW-UP", "DSSTDTC": "2017-03-01"}])
    assert (patient.os, "Still alive" in patient.levels("T19")) == (("censored", 903), True)


def test_undated_assessments_go_with_their_reports():
    patient = AsOf(
        SV=REPORTS,
        TPAQ=[{"MONTH": month, "DONE": "Y"} for month in (24, 30)],
        ACT=[{"MONTH": month, "MET": 4, "HOURS": 1, "FREQ": 3, "PERIOD": "W"} for month in (24, 30)],
        FIT=[fitness(month, "", WALK=walk) for month, walk in {0: 400, 24: 450, 36: 500}.items()],
        LB=[lab("CEA", 9, "", form="5A")],
    )
    assert (patient.numbers("adpa", "TMETHW"), patient.numbers("adfit", "CHGWALK")) == ([12], [50])
    assert (dataset(patient.run, "adlb"), caveats(patient)) == ([], [])


@pytest.mark.parametrize(
    ("form", "onset", "kept", "doubts"),
    [("3", "2017-06-01", 1, 0), ("3", "", 1, 1), ("1", "", 1, 0), ("5A", "", 0, 0), ("5A", "2016-05-01", 0, 0)],
)
def test_an_adverse_event_needs_its_period_to_have_begun(form, onset, kept, doubts):
    patient = AsOf(SV=REPORTS, AE=[NAUSEA | {"FORM": form, "AESTDTC": onset}])
    assert (len(dataset(patient.run, "adae")), len(caveats(patient))) == (kept, doubts)


@pytest.mark.parametrize(
    ("form", "month", "started", "counts"),
    [("3", 30, "2017-04-01", True), ("3", 30, "", False), ("3", 24, "", True), ("5A", 48, "2017-04-01", False)],
)
def test_a_medication_on_a_later_report_counts_if_it_had_started(form, month, started, counts):
    patient = AsOf("T39", SV=REPORTS, CM=[{"FORM": form, "MONTH": month, "CMCAT": "Statin", "CMSTDTC": started}])
    assert ("Statin" in patient.levels("T39")) is counts


def test_a_beta_blocker_on_a_later_report_still_excludes_its_test():
    patient = Early(
        cutoff=date(2015, 7, 5),
        FIT=[fitness(0, "2015-01-08", VO2MAX=30, WALK=400), fitness(6, "2015-07-01", VO2MAX=35, WALK=420)],
        CM=[{"FORM": "3", "MONTH": 6, "CMCAT": "Beta blocker"}],
    )
    assert (patient.numbers("adfit", "CHGVO2MAX"), patient.numbers("adfit", "CHGWALK")) == ([], [20])


def test_baseline_forms_need_no_caveat():
    patient = AsOf(
        SV=REPORTS,
        INTV={"OFFREAS": "COMPLETED", "OFFDTC": "2018-01-10"},
        SMOKE=[{"EVER": "N"}],
        MH=[{"MHTERM": "Diabetes", "ONGOING": "Y"}],
        LTEQ=[{"PERIOD": "DIAGNOSIS", "MODERATE": 60, "VIGOROUS": 0}],
    )
    assert caveats(patient) == []
