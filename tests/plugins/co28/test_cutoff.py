"""The usual patient on an earlier day. Values are worked from the reading cut-off.

The cycles begin on 8 and 29 January, 19 February and 12 March 2018; each has 2000 mg/m² of capecitabine for 14 days.
"""

import pytest

from plugins.co28.patient import (
    ASSESSED,
    COMPLETED,
    SEEN,
    UNOPERATED,
    changed,
    course,
    cycles,
    event,
    operation,
    relapse,
    specimen,
)

CAPECITABINE, OXALIPLATIN = "CAPOX: capecitabine", "CAPOX: oxaliplatin"
COURSE = cycles(1, 2, 3, 4)
ADVISED_TME = {
    "SURG": [operation(NEXT="YES"), operation(2, "2018-08-10", "TME")],
    "PATH": [specimen(PT="T3"), specimen(2)],
    "RADIO": [course("2018-05-07", "2018-06-15", 5000)],  # 40 days
}
STAY = {"ADMDTC": "2018-04-15", "DISDTC": "2018-04-26", "ONGOING": "N", "ICUDAYS": 8, "DEST": "Home"}


def dose(own, drug):
    return own.value("T19", None, "median", group=drug)


def caveats(own, output):
    study = own.run.study
    return [it for it in study[study.plan.select([output])[0]].footnotes if it.startswith("Records of")]


@pytest.mark.parametrize(
    ("day", "days_taken", "intensities"),
    [("2018-01-28", 14, 1), ("2018-01-29", 15, 0), ("2018-02-04", 21, 0), ("2018-02-11", 28, 1)],
)
@pytest.mark.parametrize("cells", [{}, {"EXENDTC": ""}, {"EXSTDTC": ""}, {"EXSTDTC": "", "EXENDTC": ""}])
def test_capecitabine_counts_no_tablet_after_the_cut_off(patient, day, days_taken, intensities, cells):
    own = patient(as_of=day, EX=changed(COURSE, "CAPECITABINE", 2, **cells))
    assert dose(own, CAPECITABINE) == 2000 * days_taken
    if "EXSTDTC" not in cells:
        assert own.value("T20", group=CAPECITABINE) == intensities


def test_a_course_that_was_cut_is_no_reduction_and_leaves_no_caveat(patient):
    own = patient(as_of="2018-02-04")
    assert (dose(own, OXALIPLATIN), own.value("T21", "≥ 90%", group=OXALIPLATIN)) == (260, 1)
    assert own.value("T21", "≥ 60% to < 80%", group=CAPECITABINE) == 0
    assert not [it for it in own.queries if "under 80%" in it.message]
    assert caveats(own, "T19") == caveats(own, "T30") == []


def test_oxaliplatin_is_whole_on_its_day_whatever_the_last_day_of_its_row(patient):
    own = patient(as_of="2018-02-04", EX=changed(COURSE, "OXALIPLATIN", 2, EXENDTC="2018-02-11"))
    assert dose(own, OXALIPLATIN) == 260


def test_an_infusion_is_half_given_on_its_first_day(patient):
    own = patient(as_of="2018-01-08", EX=changed(cycles(1, regimen="FOLFOX"), "INFUSED 5-FU", EXENDTC="2018-01-09"))
    assert dose(own, "FOLFOX: continuous fluorouracil") == 1200


def test_a_modification_goes_with_the_cycle_of_its_own_regimen(patient):
    reduced = {"REGIMEN": "FOLFOX", "EXTRT": "OXALIPLATIN", "VISITNUM": 1, "TYPE": "Reduced"}
    doses = cycles(1) + cycles(1, 2, 3, 4, regimen="FOLFOX", start="2018-01-29")
    assert "REGIMEN" not in patient(as_of="2018-01-25", EX=doses, MOD=[reduced]).queried


@pytest.mark.parametrize("day", ["2018-02-15", "2018-03-30", "2018-04-15"])
def test_a_patient_on_chemotherapy_or_awaiting_surgery_is_on_study_and_in_no_rate(patient, day):
    own = patient(as_of=day, SURG=[operation(**STAY)])
    assert (own.flag("PENDFL"), own.flag("PRESFL"), own.value("T1", "On study")) == ("Y", "N", 1)
    assert own.value("T27", "Patients who received tumour excision") == 0
    assert [it.message for it in own.queries] == [
        "may still have surgery after the cut-off, so is in no rate of preservation"
    ]


def test_a_wait_of_over_26_weeks_is_no_missing_form(patient):
    own = patient(as_of="2018-10-01", SURG=[operation(day="2018-10-15")])
    (query,) = own.queries
    assert own.flag("PENDFL") == "N" and query.message.startswith("had no operation by the cut-off")


def test_radiotherapy_ends_at_the_cut_off_and_its_patient_is_on_study(patient):
    own = patient(as_of="2018-05-16", **ADVISED_TME)
    assert [own.value("T29", None, "median", variable=it) for it in ("DAYS", "DOSE")] == [10, 1250]
    assert (own.value("T1", "On study"), own.flag("TMEFL"), caveats(own, "T29")) == (1, "N", [])
    assert own.queried == {"DOSE", "RTENDTC"} and all("put back" in it.message for it in own.queries)


def test_radiotherapy_with_no_last_day_has_no_dose_so_far(patient):
    own = patient(as_of="2018-05-16", **ADVISED_TME | {"RADIO": [course("2018-05-07", "", 5000)]})
    assert (own.value("T29", "Patients with radiation treatment"), own.value("T29", variable="DOSE")) == (1, 0)


def test_the_tme_ends_the_time_on_study(patient):
    assert patient(as_of="2018-08-10", **ADVISED_TME).value("T1", "Off study") == 1


def test_radiotherapy_listed_twice_is_no_event_before_its_first_day(patient):
    listed = {"FORM": "SURGERY", "TXCAT": "Radiotherapy", "TXSTDTC": "2018-05-03"}
    assert patient(as_of="2018-05-05", TX=[listed], **ADVISED_TME).value("T31", "Patients who had a DFS event") == 0


def test_a_stay_that_ended_later_is_ongoing(patient):
    own = patient(as_of="2018-04-18", SURG=[operation(**STAY)])
    assert (own.value("T39", "Yes", variable="ONGOING"), own.value("T39", "Home")) == (1, 0)
    assert (own.value("T39", None, "median", variable="ICUDAYS"), own.flag("PRESFL")) == (3, "Y")
    assert caveats(own, "T39") == [] and not [it for it in own.queries if "missing" in it.message]


@pytest.mark.parametrize(
    "report",
    [
        {"OFF": [{"OFFDTC": "2018-03-26", "REASON": "DEATH"}], **UNOPERATED},
        {"NOSURG": [{"REASON": "Death"}], **UNOPERATED},
        {"SURG": [operation(DEST="Died")]},
    ],
)
def test_no_form_reports_a_death_before_it_happened(patient, report):
    own = patient(as_of="2018-04-18", died="2018-04-25", **report)
    assert own.value("T2", "Number of patients alive") == 1 and "DTHDTC" not in own.queried


@pytest.mark.parametrize(("day", "stopped"), [("2018-03-25", 0), ("2018-03-26", 1)])
def test_an_event_leads_to_discontinuation_when_chemotherapy_ends(patient, day, stopped):
    own = patient(as_of=day, OFF=[COMPLETED | {"REASON": "TOXICITY"}], AE=[event(AESTDTC="2018-03-15", AEDISC="Y")])
    assert own.value("T42", "Discontinued chemotherapy for adverse events") == stopped


def test_survival_runs_to_the_cut_off_and_the_relapse_endpoints_to_the_last_assessment(patient):
    visits = [SEEN | {"SVSTDTC": "2018-10-16"}, SEEN]
    own = patient(as_of="2018-12-31", died="2022-03-01", SV=visits, REL=[relapse("2019-01-15", "DISTANT", "Liver")])
    assert [own.outcome(it) for it in ("LRFS", "DRFS", "DFS", "DFSFE")] == [("censored", 184)] * 4
    assert own.outcome("OS") == ("censored", 364)


def test_a_relapse_that_was_confirmed_later_is_not_missing(patient):
    scan = {"FORM": "FOLLOW-UP", "METHOD": "MRI", "EXAMDTC": "2018-12-20", "RESULT": "MALIGNANT"}
    assert patient(as_of="2018-12-31", EXAM=[scan], REL=[relapse("2019-01-15")]).queries == []


def test_undated_records_go_with_their_reports(patient):
    problems = [{"FORM": "BASELINE", "MHTERM": "Gout"}, {"FORM": "FOLLOW-UP", "MHTERM": "Stroke"}]
    own = patient(
        as_of="2018-03-30",
        MH=problems,
        SMOKE=[{"EVER": "N"}],
        PATH=[specimen(0), specimen()],
        PRE=[ASSESSED],
        AE=[event(), event("Ileus", FORM="SURGERY")],
    )
    assert (own.value("T13", "Gout"), own.values("T45", "Stroke")) == (1, [])
    assert (bool(own.values("T32", "Diarrhea")), own.values("T32", "Ileus")) == (True, [])
    assert [it for name in ("T6", "T13", "T14", "T32") for it in caveats(own, name)] == []


def test_an_undated_event_of_unfinished_chemotherapy_keeps_its_caveat(patient):
    (caveat,) = caveats(patient(as_of="2018-02-15", AE=[event()]), "T32")
    assert "AE with no date" in caveat
