"""Cases worked by hand from the plan's text. The subject is enrolled on 2021-04-01."""

import pytest

from plugins.altair.patients import day
from trials import dataset, outcomes, subject


@pytest.fixture
def one(derive):
    def enrolled(*scans, died="", **records):
        return derive(
            **{
                "DM": [{"ARM": "FTD/TPI", "DTHDTC": died, "AGE": 68, "SEX": "F"}],
                "ENRL": [{"ENRLDTC": day(0), "BSA": 1.6, "STAGE": "M1", "LOCATION": "Rectum", "CTDNA": "POSITIVE"}],
                **records,
                "EXAM": [*({"METHOD": "Chest CT", "EXAMDTC": it} for it in scans), *records.get("EXAM", [])],
            }
        )

    return enrolled


def ctdna(**results):
    return [{"CTDTC": when, "RESULT": result} for result, when in results.items()]


def course(number, start, **details):
    return {
        "VISITNUM": number,
        "EXSTDTC": day(start),
        "EXENDTC": day(start + 11),
        "EXDOSE": 55,
        "NDOSES": 20,
        **details,
    }


def test_dfs_is_censored_at_imaging_and_os_at_any_test(one):
    run = one(
        "2022-03-01",
        EXAM=[{"METHOD": "Total colonoscopy", "EXAMDTC": "2022-05-01"}],
        CTDNA=ctdna(Positive="2022-06-01"),
    )
    assert outcomes(run, "DFS1", "OS") == [("censored", 335), ("censored", 427)]


def test_with_no_imaging_after_enrollment(one):
    (row,) = dataset(one("2021-03-20"), "adtte", PARAMCD="DFS1")
    assert (row["CNSR"], row["AVAL"], row["EVNTDESC"]) == ("1", "1", "No imaging test")


def test_death_long_after_the_last_scan_is_an_event(one):
    assert outcomes(one("2021-10-01", died="2022-09-01"), "DFS1") == [("event", 519)]


CENSORED, EVENT = ("censored", 335), ("event", 245)


@pytest.mark.parametrize(
    ("kind", "mucosal", "resected", "expected"),
    [
        ("Colorectal", "Y", "N", [CENSORED, CENSORED]),
        ("Colorectal", "N", "Y", [EVENT, EVENT]),
        ("Other", "N", "N", [CENSORED, EVENT]),
        ("Gastric", "N", "Y", [CENSORED, EVENT]),
        ("Cervical", "N", "Y", [CENSORED, CENSORED]),
        ("Basal or squamous cell skin", "N", "N", [CENSORED, CENSORED]),
    ],
)
def test_second_cancers(one, kind, mucosal, resected, expected):
    cancer = {"TYPE": kind, "CADTC": "2021-12-01", "MUCOSAL": mucosal, "RESECTED": resected}
    assert outcomes(one("2022-03-01", CANCER=[cancer]), "DFS1", "DFS2") == expected


def test_a_conversion_before_relapse_counts_for_its_time_but_not_for_the_rate(one):
    run = one(
        CTDNA=ctdna(Negative="2021-06-01"),
        EOT=[{"REASON": "RELAPSE", "EOTDTC": "2021-10-01"}],
        REL=[{"IMGDTC": "2021-10-01"}],
    )
    assert (subject(run, "CONVFL"), outcomes(run, "TTC")) == (["N"], [("event", 62)])


def test_the_first_test_after_treatment_counts_unless_the_setting_takes_the_last(one):
    records = {
        "CTDNA": ctdna(Negative="2021-10-02", Positive="2022-01-01"),
        "EOT": [{"REASON": "COMPLETED", "EOTDTC": "2021-10-01"}],
    }
    assert subject(one(**records), "CONVFL") == ["Y"]
    assert subject(one(**records, toml="[readings]|ctdna-test = 'last'"), "CONVFL") == ["N"]


def test_dose_intensity(one):
    run = one(EX=[course(number, start, COMPLETE="Y") for number, start in enumerate([0, 28, 63], 1)])
    found = map(float, subject(run, "CUMDOSE", "RDI1", "RDI2", "COMPRATE"))
    assert list(found) == pytest.approx([2062.5, 90.66, 49.11, 50], abs=0.005)


def test_the_nearer_questionnaire_wins_and_of_two_as_near_the_earlier(one):
    forms = [{"QSCAT": "EQ-5D-5L", "QSTESTCD": "VAS", "QSSTRESN": it, "QSDTC": day(it)} for it in (53, 59, 64)]
    assert [(row["AVISIT"], row["AVAL"]) for row in dataset(one(QS=forms), "adeq5d", PARAMCD="VAS")] == [
        ("Week 8", "53")
    ]


def neutrophils(*samples):
    return [
        {"LBTESTCD": "NEUT", "LBSTRESN": value, "LBSTRESU": "/uL", "LBSTNRLO": 2000, "LBDTC": day(when)}
        for when, value in samples
    ]


def test_a_result_may_serve_two_time_points_and_post_treatment_closes_a_window(one):
    records = {
        "EX": [course(1, 0), course(2, 28)],
        "EOT": [{"REASON": "OTHER", "EOTDTC": day(29)}],
        "LB": neutrophils((27, 900), (55, 3000)),
    }
    visits = ["Course 2 D1", "Discontinuation or completion", "30 days after"]
    assert [row["AVISIT"] for row in dataset(one(**records), "adlbv")] == visits
    treated = one(**records, TX=[{"TXCAT": "Chemotherapy", "TXSTDTC": day(55)}])
    assert [row["AVISIT"] for row in dataset(treated, "adlbv")] == visits[:2]


def test_times_to_the_worst_value_and_to_recovery(one):
    (row,) = dataset(one(EX=[course(1, 0)], LB=neutrophils((14, 900), (20, 600), (24, 950), (30, 1000))), "adlbw")
    assert [float(row[name]) for name in ("WORST", "TTWORST", "TTRECOV")] == pytest.approx([0.6, 21, 11])


def test_clearance_by_cockcroft_and_gault(one):
    creatinine = {"LBTESTCD": "CREAT", "LBSTRESN": 88.4, "LBSTRESU": "umol/L", "LBSTNRHI": 110, "LBDTC": day(-3)}
    assert float(*subject(one(SCREEN=[{"WEIGHT": 60}], LB=[creatinine]), "CCR")) == pytest.approx(51)


@pytest.mark.parametrize(
    ("scans", "records", "refused"),
    [
        (["2022-03-01"], {"REL": [{"IMGDTC": "2021-12"}]}, {"DFS1", "DFS2", "TTC"}),
        (["2022-03-01"], {"REL": [{"IMGDTC": "2021-11-20", "PATHDTC": "2021-12"}]}, set()),
        (["2022-03-01", "2021-12"], {}, set()),
        (["2022-03-01", "2022-03"], {}, {"DFS1", "DFS2", "OS", "TTC"}),
        ([], {"died": "2022", "REL": [{"IMGDTC": "2021-11-20"}]}, {"OS"}),
    ],
)
def test_a_partial_date_is_refused_only_where_it_could_decide(one, scans, records, refused):
    messages = [problem.message for problem in one(*scans, **records).study.refusals]
    assert {message.split(";")[0].split()[-1] for message in messages} == refused


def test_an_adjudication_settles_a_partial_date(one, tmp_path):
    (tmp_path / "adjudication.csv").write_text("SUBJECT,ENDPOINT,STATUS,DATE,REASON\n1,OS,event,2022-03-01,Registry\n")
    run = one(died="2022", REL=[{"IMGDTC": "2021-11-20"}], DD=[{"DDORRES": "DISEASE"}])
    assert (run.study.refusals, outcomes(run, "OS")) == (set(), [("event", 335)])


def test_an_undated_death_needs_every_censored_endpoint_adjudicated(one, tmp_path):
    (tmp_path / "adjudication.csv").write_text("SUBJECT,ENDPOINT,STATUS,DATE,REASON\n1,OS,event,2022-03-01,Registry\n")
    run = one("2021-10-01", DD=[{"DDORRES": "OTHER"}])
    assert {it.message.split()[-1] for it in run.study.refusals} == {"DFS1", "DFS2", "TTC"}


@pytest.mark.parametrize(("setting", "flags"), [("within-itt", ["N", "N"]), ("all-treated", ["Y", "N"])])
def test_a_treated_subject_who_was_enrolled_in_error(one, setting, flags):
    toml = f'[readings]|safety-population = "{setting}"'
    run = one(toml=toml, EX=[course(1, 0)], REVIEW=[{"ITTEXCL": "Erroneous enrollment"}])
    assert subject(run, "SAFFL", "FASFL") == flags
    assert "ITTEXCL" in {it.column for it in run.study.queries if it.subject}


def test_imaging_that_found_the_relapse_earlier_is_queried(one):
    run = one(EXAM=[{"METHOD": "MRI", "EXAMDTC": day(100), "FINDING": "Y"}], REL=[{"IMGDTC": day(250)}])
    assert any("before the date in REL" in it.message for it in run.study.queries)


def test_a_risk_group_with_no_terms_is_refused(one, plan):
    run = one(EX=[course(1, 0)], RISK=[{"RISK": "Infection", "AEPTCD": 1}])
    for output in plan.select(["T11.1.3"]):
        run.make(output)
    refused = {it.message for it in run.study.refusals}
    assert ("has no row for: Ileus" in refused, "has no row for: Infection" in refused) == (True, False)
