"""Cases worked by hand from the plan's text. The excision is on 2018-06-01."""

from datetime import date, timedelta

import pytest

from sapkit.exhibit import display
from support import printed, result
from trials import dataset, outcomes, subject

CLEAR = {"OPNUM": 1, "PT": "T0", "DEEP": "Negative", "MUCOSAL": "Negative"}
EXCISION = {"OPNUM": 1, "SURGDTC": "2018-06-01", "PROC": "TEMS", "RESECT": "R0"}
TME = {"OPNUM": 2, "SURGDTC": "2018-08-01", "PROC": "TME", "RESECT": "R0"}


def dose(cycle, drug="OXALIPLATIN", per_m2=130, days=1):
    start = date(2018, 2, 1) + timedelta(21 * (cycle - 1))
    given = {"EXSTDTC": start, "EXENDTC": start + timedelta(days - 1), "EXDOSE": 2 * per_m2, "BSA": 2}
    return {"REGIMEN": "CAPOX", "EXTRT": drug, "VISITNUM": cycle, **given}


def forms(died="", **records):
    return {
        "DM": [{"DTHDTC": died}],
        "BL": [{"ENRLDTC": "2018-01-25"}],
        "EX": [dose(1)],
        "SURG": [EXCISION],
        "PATH": [CLEAR],
        "SV": [{"FORM": "FOLLOW-UP", "SVSTDTC": "2019-12-01"}],
        **records,
    }


def test_33_preserved_of_56_excised_of_58_treated(derive, plan):
    records = {}
    for number in range(58):
        own = forms(PATH=[CLEAR | {"PT": "T0" if number < 33 else "T2"}]) if number < 56 else forms(SURG=[], PATH=[])
        for table, rows in own.items():
            records.setdefault(table, []).extend({"USUBJID": number, **row} for row in rows)
    study = derive(**records).study
    assert [display.text(entry).split(": ")[1] for entry in study[plan.select(["T30"])[0]].headline] == [
        "33/56 (58.9); 95% CI (45.0, 71.9)",
        "33/58 (56.9); 95% CI (43.2, 69.8)",
    ]
    # Stopping at 10 of 22 and needing 30 of 56, summed over binomial terms in R.
    attained = result(study[plan.outputs[0]], "type_1_error", by="At the size attained").value
    assert attained == pytest.approx(0.29460271, abs=1e-7)


@pytest.mark.parametrize(
    ("pathology", "preserved"),
    [
        ({"PT": "T1", "LYMPH": "N", "DEEPMM": 1}, "Y"),
        ({"PT": "T1", "LYMPH": "U"}, "Y"),
        ({"PT": "T1", "LYMPH": "Y"}, "N"),
        ({"PT": "T1", "DEEPMM": 0.9}, "N"),
        ({"PT": "T1", "GRADE": "Poorly differentiated"}, "N"),
        ({"PT": "T0", "NPOS": 1}, "N"),
    ],
)
def test_declining_an_advised_tme_preserves_nothing(derive, pathology, preserved):
    run = derive(**forms(SURG=[EXCISION | {"NEXT": "DECLINED"}], PATH=[CLEAR | pathology]))
    assert subject(run, "PRESFL") == [preserved]


@pytest.mark.parametrize(("relapses", "preserved"), [([], "N"), (["2018-07-15"], "Y")])
def test_only_a_salvage_tme_leaves_preservation_standing(derive, relapses, preserved):
    run = derive(**forms(SURG=[EXCISION, TME], REL=[{"KIND": "LOCOREGIONAL", "RELDTC": it} for it in relapses]))
    assert subject(run, "PRESFL") == [preserved]


def test_a_distant_relapse_censors_the_locoregional_endpoint(derive):
    run = derive(**forms(REL=[{"KIND": "DISTANT", "RELDTC": "2019-06-01"}]))
    assert outcomes(run, "LRFS", "DRFS", "DFS") == [("censored", 366), ("event", 366), ("event", 366)]


def test_death_is_an_event_only_for_dfs(derive):
    run = derive(**forms(died="2020-01-15"))
    assert outcomes(run, "LRFS", "DRFS", "DFS") == [("censored", 594), ("censored", 594), ("event", 594)]


def test_therapy_before_the_excision_is_an_event_on_day_1_and_is_queried(derive):
    run = derive(**forms(TX=[{"FORM": "CHEMO", "TXCAT": "Radiotherapy", "TXSTDTC": "2018-04-01"}]))
    assert outcomes(run, "DFS") == [("event", 1)]
    assert any("before its origin" in it.message for it in run.study.queries)


def test_four_cycles_of_capox_oxaliplatin(derive):
    (row,) = dataset(derive(**forms(EX=[dose(cycle) for cycle in (1, 2, 3, 4)])), "adex")
    assert (row["WEEKS"], round(float(row["INTENS"]), 2), float(row["RELINT"]) >= 90) == ("12", 43.33, True)


@pytest.mark.parametrize(("setting", "relative"), [("cycle-start", 100), ("last-dose", 86.6)])
def test_a_perfect_course_of_capecitabine(derive, setting, relative):
    doses = [dose(cycle, "CAPECITABINE", 28_000, days=14) for cycle in (1, 2, 3, 4)]
    (row,) = dataset(derive(f'[readings]|last-day = "{setting}"', **forms(EX=doses)), "adex")
    assert round(float(row["RELINT"]), 1) == relative


def test_a_transfusion_on_the_surgery_report_is_in_table_44(derive, plan):
    study = derive(**forms(COMPL=[{"OPNUM": 1, "KIND": "TRANSFUSION", "DETAIL": "Platelets"}])).study
    assert [line[1] for line in printed(study[plan.select(["T44"])[0]])[:4]] == ["1 (100.0)", "0", "1", "0"]


@pytest.mark.parametrize(
    ("records", "column"),
    [
        ({"SURG": [EXCISION | {"MESO": "Total/complete"}]}, "PROC"),
        ({"SURG": [EXCISION | {"RESECT": "R2"}]}, "RESECT"),
        ({"SURG": [EXCISION | {"SURGDTC": "2017-06-01"}]}, "SURGDTC"),
        ({"PATH": [CLEAR | {"NODES": 3}]}, "NPOS"),
        ({"EX": [dose(1), dose(3)]}, "VISITNUM"),
        ({"EX": []}, "ENRLDTC"),
        ({"SV": []}, "ENRLDTC"),
        ({"DS": [{"DSDECOD": "LOST TO FOLLOW-UP", "DSSTDTC": "2018-09-01"}]}, "DSSTDTC"),
    ],
)
def test_forms_that_contradict_each_other_are_queried(derive, records, column):
    plain, edited = (derive(**forms(**own)).study.queries for own in ({}, records))
    assert column in {it.column for it in edited - plain if it.subject}
