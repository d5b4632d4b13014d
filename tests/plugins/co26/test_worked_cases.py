"""Cases worked by hand from the plan's text. The patient is randomized on 2017-01-01."""

from datetime import date, timedelta

import pytest

from trials import dataset, outcomes, subject


@pytest.fixture
def one_patient(derive):
    def patient(arm="DURVA+TREME", died="", **records):
        randomization = {"RANDDTC": "2017-01-01", "ECOG": "0", "TUMSITE": "Rectum"}
        return derive(DM=[{"ARM": arm, "DTHDTC": died}], RAND=[randomization], **records)

    return patient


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


def form(days, **answers):
    day = date(2017, 1, 1) + timedelta(days)
    return [{"QSCAT": "QLQ-C30", "QSTESTCD": item, "QSSTRESN": it, "QSDTC": day} for item, it in answers.items()]


def physical(days, *answers):
    return form(days, **{f"Q{number}": answer for number, answer in enumerate(answers, 1)})


def test_dose_intensity(one_patient):
    doses = [infusion(day, cycle) for cycle, day in enumerate(["2017-01-01", "2017-01-29", "2017-03-05"], 1)]
    (row,) = dataset(one_patient(EX=doses), "adex")
    assert [float(row[name]) for name in ("WEEKS", "INTENS", "RELINT")] == pytest.approx([13, 346.15, 92.31], abs=0.005)


@pytest.mark.parametrize(
    ("days", "visits"),
    [
        (-15, []),
        (-14, ["Baseline"]),
        (13, []),
        (14, ["Week 4"]),
        (41, ["Week 4"]),
        (42, ["Week 8"]),
        (195, ["Week 24"]),
        (196, []),
    ],
)
def test_questionnaire_windows(one_patient, days, visits):
    assert [row["AVISIT"] for row in dataset(one_patient(QS=form(days, Q8=1)), "adqs", PARAMCD="DY")] == visits


def test_items_are_averaged_before_scoring(one_patient):
    run = one_patient(QS=[*physical(0, 1, 1, 1, 1, 1), *physical(50, 1, 1, 1, 1, 1), *physical(60, "", "", 2, 2, 2)])
    (row,) = dataset(run, "adqs", PARAMCD="PF", AVISIT="Week 8")
    assert float(row["AVAL"]) == pytest.approx(90)
    assert outcomes(run, "TTDPF") == [("event", 61)]


def test_a_change_of_exactly_ten_points_is_a_deterioration(one_patient):
    run = one_patient(QS=[*physical(0, 2, 1, 1, 1, 1), *physical(20, 2, 2, 2, 1, 1), *physical(30, 2, 2, 1, 1, 1)])
    assert dataset(run, "adqr", PARAMCD="PF")[0]["RESPONSE"] == "Worsened"


def test_the_baseline_takes_the_latest_answer_to_each_question(one_patient):
    (row,) = dataset(one_patient(QS=[*form(-9, Q9=4, Q19=3), *form(-1, Q9=1, Q19="")]), "adqs", PARAMCD="PA")
    assert float(row["AVAL"]) == pytest.approx(100 / 3)


def test_pain_that_rises_and_then_falls_has_improved(one_patient):
    run = one_patient(QS=[*form(0, Q9=2, Q19=3), *form(28, Q9=3, Q19=3), *form(56, Q9=2, Q19=2)])
    assert [(row["PARAMCD"], row["RESPONSE"]) for row in dataset(run, "adqr")] == [("PA", "Improved")]


@pytest.mark.parametrize(
    ("answers", "column"), [({"Q1": 9}, "QSSTRESN"), ({"Q1": 1.5}, "QSSTRESN"), ({"Q31": 1}, "QSTESTCD")]
)
def test_an_impossible_answer_is_refused(one_patient, answers, column):
    (problem,) = one_patient(QS=form(500, **answers)).study.refusals
    assert (problem.row, problem.column) == (2, column)


def test_duration_of_response(one_patient):
    scans = [
        {"RSSTRESC": it, "RSDTC": day} for it, day in [("SD", "2017-03-01"), ("PR", "2017-05-01"), ("CR", "2017-07-01")]
    ]
    run = one_patient(RS=scans, BOR=[{"EOTBOR": "CR", "VERBOR": "SD"}], died="2017-08-08")
    assert outcomes(run, "DOR") == [("event", 100)]


@pytest.mark.parametrize(
    ("records", "message"),
    [
        ({"AE": [{"FORM": "TREATMENT", "AEDECOD": "Rash", "AETOXGR": 1}]}, "counts as never treated"),
        ({"AE": [{"FORM": "SHORT", "AEDECOD": "Sepsis", "AETOXGR": 5}]}, "no date of death"),
        ({"RS": [{"RSSTRESC": "PD", "RSDTC": "2017-03-01"}]}, "no Progression Report"),
        ({"RS": [{"RSSTRESC": "PR", "RSDTC": "2017-03-01"}]}, "best response in BOR is not"),
        ({"BOR": [{"EOTBOR": "SD", "VERBOR": "PR"}]}, "differs from EOTBOR"),
        ({"EX": [infusion("2017-01-02"), infusion("2017-03-01", cycle=3)]}, "follows a cycle with no row"),
        (
            {"EX": [infusion("2017-02-02")], "EOT": [{"EXTRT": "DURVALUMAB", "EOTDTC": "2017-02-01"}]},
            "End of Treatment",
        ),
        ({"TX": [therapy("2017-04-01")], "PROG": [{"PROGDTC": "2017-03-01"}]}, "is after progression"),
    ],
)
def test_forms_that_contradict_each_other_are_queried(one_patient, records, message):
    assert sum(message in query.message for query in one_patient(**records).study.queries) == 1
