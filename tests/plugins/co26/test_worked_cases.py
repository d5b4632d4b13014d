"""Cases worked by hand from the plan's text. The patient is randomized on 2017-01-01."""

import pytest

from support import read_rows


def outcomes(run, *names):
    rows = {row["PARAMCD"]: row for row in read_rows(run.files["datasets/adtte.csv"])}
    return [("censored" if rows[name]["CNSR"] == "1" else "event", int(rows[name]["AVAL"])) for name in names]


def subject(run, *columns):
    (row,) = read_rows(run.files["datasets/adsl.csv"])
    return [row[column] for column in columns]


def infusion(day, cycle=1, drug="DURVALUMAB", dose=1500):
    return {"EXTRT": drug, "VISITNUM": cycle, "EXSTDTC": day, "EXDOSE": dose}


def lesion(visit, name, day, kind="TARGET", site="Lung"):
    return {"VISITNUM": visit, "TRLNKID": name, "TRGRPID": kind, "TRLOC": site, "TRDTC": day}


def therapy(day, form="FOLLOW-UP", drug="Regorafenib"):
    return {"FORM": form, "TXCAT": "Chemotherapy", "TXTRT": drug, "TXSTDTC": day}


def test_survival_is_censored_at_an_infusion_after_the_last_contact(one_patient):
    run = one_patient(SV=[{"FORM": "FOLLOW-UP", "SVSTDTC": "2017-05-15"}], EX=[infusion("2017-06-01")])
    assert outcomes(run, "OS") == [("censored", 152)]


def test_neither_a_treatment_visit_nor_an_omitted_dose_censors_survival(one_patient):
    run = one_patient(
        SV=[{"FORM": "TREATMENT", "SVSTDTC": "2017-02-01"}],
        EX=[infusion("2017-01-03"), infusion("2017-02-01", cycle=2, dose=0)],
    )
    assert outcomes(run, "OS") == [("censored", 3)]


def test_an_assessment_is_dated_by_its_earliest_target_lesion_test(one_patient):
    tests = [lesion(1, "a", "2017-03-04"), lesion(1, "b", "2017-03-01"), lesion(1, "c", "2017-02-20", "NON-TARGET")]
    assert outcomes(one_patient(TR=[lesion(0, "a", "2016-12-20"), *tests]), "PFS") == [("censored", 60)]


def test_non_target_tests_date_it_for_a_patient_with_no_target_lesion(one_patient):
    tests = [lesion(1, "a", "2017-03-04", "NON-TARGET"), lesion(1, "b", "2017-03-02", "NON-TARGET")]
    assert outcomes(one_patient(TR=tests), "PFS") == [("censored", 61)]


def test_with_only_a_baseline_assessment_pfs_is_censored_at_day_1(one_patient):
    assert outcomes(one_patient(TR=[lesion(0, "a", "2016-12-20")]), "PFS") == [("censored", 1)]


def test_other_therapy_before_progression(one_patient):
    run = one_patient(TX=[therapy("2017-04-01")], PROG=[{"PROGDTC": "2017-06-01"}])
    assert outcomes(run, "PFS", "PFSS1", "PFSS2") == [("event", 152), ("censored", 91), ("event", 91)]


def test_other_therapy_after_the_last_scan_with_no_progression(one_patient):
    run = one_patient(TX=[therapy("2017-04-01")], TR=[lesion(1, "a", "2017-03-01")])
    assert outcomes(run, "PFS", "PFSS1", "PFSS2") == [("censored", 60), ("censored", 91), ("event", 91)]


SUPPORTIVE_CARE = [{"FORM": "BSC", "SVSTDTC": "2017-01-20"}]


@pytest.mark.parametrize(
    ("arm", "records", "expected"),
    [
        ("DURVA+TREME", {"EX": [infusion("2017-01-02", drug="TREMELIMUMAB", dose=75)]}, ["DURVA+TREME", "Y"]),
        ("DURVA+TREME", {"EX": [infusion("2017-01-02", dose=0)]}, ["", "N"]),
        ("BSC", {"SV": SUPPORTIVE_CARE}, ["BSC", "Y"]),
        ("BSC", {"SV": [{"FORM": "MINIMAL", "SVSTDTC": "2017-03-01"}]}, ["", "N"]),
        ("BSC", {"SV": SUPPORTIVE_CARE, "TX": [therapy("2017-01-20", "BSC", "durvalumab")]}, ["DURVA+TREME", "Y"]),
        ("BSC", {"SV": SUPPORTIVE_CARE, "TX": [therapy("2017-06-20", "SHORT", "durvalumab")]}, ["BSC", "Y"]),
    ],
)
def test_who_is_treated_and_in_which_arm(one_patient, arm, records, expected):
    assert subject(one_patient(arm, **records), "TRT01P", "TRT01A", "SAFFL") == [arm, *expected]


def test_a_death_report_with_no_date_is_refused_and_not_taken_as_alive(one_patient):
    (problem,) = one_patient(DD=[{"DDORRES": "CANCER"}]).study.refusals
    assert (problem.file, problem.row, problem.column) == ("DM.csv", 2, "DTHDTC")
