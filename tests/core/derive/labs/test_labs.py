from itertools import groupby

import pytest

from sapkit.data import sdtm
from sapkit.derive import LabGrades, above_normal, ctcae_grade, is_baseline, multiples_of_normal, urine_dipstick
from sapkit.errors import PlanError
from sapkit.plan import EVERYONE
from support import DM, data_queries, read_rows, reference, toy_plan, toy_study, values

LB = sdtm.laboratory()
BASELINE = is_baseline(LB["LBDTC"], DM["RANDDTC"], per=[LB["LBTESTCD"]])
BEFORE, AFTER = "2019-12-30", "2020-02-01"


def sample(value, unit="", low="", high="", day=AFTER, subject=1, text="", fasting="", site=""):
    return f"{subject},{value},{unit},{low},{high},{day},{text},{fasting},{site}"


@pytest.fixture
def grade(tmp_path):
    """The study, and the classes in the order of measure, subject and date."""

    def of(measures, *samples, **options):
        measures = measures if isinstance(measures, list) else [measures]
        labs = LabGrades("ADLB", LB, measures, baseline=BASELINE, **options)
        header = "USUBJID,LBSTRESN,LBSTRESU,LBSTNRLO,LBSTNRHI,LBDTC,LBSTRESC,LBFAST,LBTOXGR,LBTESTCD"
        subjects = dict.fromkeys(row.split(",")[0] for row in samples)
        study = toy_study(
            tmp_path,
            toy_plan(inputs=[LB], derivations=[labs]),
            dm="|".join(["USUBJID,ARM,RANDDTC", *(f"{subject},A,2020-01-01" for subject in subjects)]),
            lb="|".join([header, *(f"{row},{measures[0].test}" for row in samples)]),
        )
        of.study, of.labs = study, labs
        return [text.removeprefix("Grade ") for text in values(study, labs["AVALCAT"])]

    return of


def v4(test, direction="high"):
    return ctcae_grade(test, direction, test, version="4.03")


def v5(test, direction="high"):
    return ctcae_grade(test, direction, test, version="5.0")


def test_admiral_gives_the_same_grades(grade):
    def term(row):
        return row["version"], row["test"], row["direction"]

    rows = read_rows(reference("standards", "check_ctcae_labs.csv"))
    assert len(rows) == 628
    for (version, test, direction), group in groupby(sorted(rows, key=term), term):
        cases, samples = list(group), []
        for number, row in enumerate(cases):
            rest = {"unit": row["unit"], "low": row["lln"], "high": row["uln"], "subject": 1000 + number}
            samples += [sample(row["baseline"], day=BEFORE, **rest)] * bool(row["baseline"])
            samples += [sample(row["value"], fasting=row["fasting"], **rest)]
        measure = ctcae_grade(test, direction, test, version=version)
        grades = grade(measure, *samples, symptomatic=EVERYONE, anticoagulated=EVERYONE)
        later = [it for it, day in zip(grades, values(grade.study, grade.labs["ADT"]), strict=True) if day == AFTER]
        assert later == [row["grade"] for row in cases], (version, test, direction)


def test_every_absolute_limit_of_the_ncis_tables_holds_in_its_own_unit(grade):
    renamed = {"CRCL_EGFR": "GFR", "UPROT_24H": "UPROT24"}
    rows = [
        row
        for row in read_rows(reference("standards", "ctcae_labs.csv"))
        if row["version"] != "3.0"
        and row["limit_type"] == "absolute"
        and row["unit"] != "plus"
        and not row["condition"]
    ]
    assert len(rows) > 100
    for row in rows:
        limit, past = float(row["limit"]), 1.001 if row["direction"] == "high" else 0.999
        measure = ctcae_grade(renamed.get(row["test"], row["test"]), row["direction"], "", version=row["version"])
        normal = (1e-7, 1e-6) if row["direction"] == "high" else (1e6, 1e7)
        samples = [sample(limit * share, row["unit"], *normal, subject=n) for n, share in enumerate([1, past])]
        on, beyond = grade(measure, *samples)
        assert (on == row["grade"], beyond) == ("=" in row["operator"], row["grade"]), row


def test_an_abnormal_baseline_is_graded_against_the_limit_and_later_results_against_it(grade):
    samples = [sample(150, high=40, day=BEFORE), sample(200, high=40), sample(225, high=40, day="2020-03-01")]
    assert grade(v5("ALT"), *samples) == ["2", "0", "1"]
    assert grade(v4("ALT"), *samples) == ["2", "2", "3"]


def test_a_result_on_a_multiple_of_the_limit_has_not_passed_it(grade):
    assert 1.5 * 0.7 < 1.05
    assert grade(v4("BILI"), sample(1.05, high=0.7), sample(1.051, high=0.7)) == ["1", "2"]


@pytest.mark.parametrize(
    ("value", "unit"),
    [
        (0.9, "10^9/L"),
        (0.9, "x10E9/l"),
        (0.9, "GI/L"),
        (900, "/mm³"),
        (900, "cells/µL"),
        (0.9, "K/uL"),
        (0.9, "G/L"),
        (9, "10^2/uL"),
        (9, "×10²/μL"),
        (0.09, "万/μL"),
        (0.9, "/nL"),
        (900, "10*6/L"),
        (0.9, "10³/mm³"),
    ],
)
def test_one_count_in_several_units(grade, value, unit):
    assert grade(v4("NEUT", "low"), sample(value, unit, low=2 * value)) == ["3"]


@pytest.mark.parametrize("unit", ["g%", "mg/dL"])
def test_an_unknown_unit_is_refused(grade, unit):
    grade(v4("HGB", "low"), sample(9, unit, low=12))
    (problem,) = grade.study.refusals
    assert (problem.file, problem.row, problem.column, problem.value) == ("lb.csv", 2, "LBSTRESU", unit)
    assert "expected one of: g/L; mmol/L; g/dL" in problem.message


def test_a_unit_that_contradicts_the_normal_range_is_queried(grade):
    grade(v4("HGB", "low"), sample(13, "g/L", 12, 16))
    assert any("within its normal range, yet has grade 3" in it.message for it in data_queries(grade.study))


def test_limits_that_cannot_be_right_and_a_result_in_another_unit_are_queried(grade):
    samples = [sample(130, "g/L", 0, 0), sample(130, "g/L", 160, 120), sample(13, "g/L", 120, 160)]
    assert grade(v4("HGB", "low"), *samples) == ["3", "", ""]
    assert [it.row for it in data_queries(grade.study) if "no normal range" in it.message] == [2, 3]
    assert "implausibly far" in data_queries(grade.study)[-1].message


def test_a_baseline_in_another_unit_is_converted_or_refused(grade):
    later = sample(140, "µmol/L", high=150)
    assert grade(v4("CREAT"), sample(1, "mg/dL", high=1.3, day=BEFORE), later) == ["0", "2"]
    grade(v4("CREAT"), sample(1, "mg%", high=1.3, day=BEFORE), later)
    assert len(grade.study.refusals) == 1


def test_without_its_normal_limit_only_a_severe_result_has_a_grade(grade):
    assert grade(v4("HGB", "low"), sample(70, "g/L"), sample(110, "g/L")) == ["3", ""]
    assert [(query.row, query.column) for query in data_queries(grade.study)] == [(3, "LBSTNRLO")]


def test_clinical_facts_are_not_assumed(grade):
    assert grade(v4("K", "low"), sample(3.2, "mEq/L", 3.5)) == ["1"]
    assert grade(v4("K", "low"), sample(3.2, "mEq/L", 3.5), symptomatic=EVERYONE) == ["2"]
    glucose = [sample(10, "mmol/L", high=6, fasting=fasting, subject=n) for n, fasting in enumerate(["Y", "N", ""])]
    assert grade(v4("GLUC"), *glucose) == ["2", "0", "0"]


def test_a_sites_grade_goes_to_the_side_that_the_result_is_on(grade):
    measures, samples = [v4("K"), v4("K", "low")], [sample(3.2, "?", 3.5, 5, site=2)]
    assert grade(measures, *samples, site_grades=EVERYONE) == ["0", "2"]
    assert not grade.study.refusals
    assert grade(measures, sample(4, "mmol/L", 3.5, 5, site=2), site_grades=EVERYONE) == ["", ""]
    assert grade(measures, sample(3.2, "mmol/L", 3.5, 5), site_grades=EVERYONE) == ["0", "1"]


def test_classes_where_ctcae_has_no_grade(grade):
    assert grade(above_normal("CEA", ""), sample(5, high=5), sample(5.1, high=5)) == ["Normal", "High"]
    bands = grade(
        multiples_of_normal("TSH", "low", "", (1, 0.5, 0.1)), *(sample(x, low=0.4) for x in (0.03, 0.04, 0.2, 9))
    )
    assert bands == ["< 0.1 × LLN", "< 0.5 to 0.1 × LLN", "< 1 to 0.5 × LLN", "Normal"]


def test_dipstick_results(grade):
    samples = [sample("", text=text) for text in ("trace", "++", "4+")]
    assert grade(urine_dipstick(""), *samples) == ["Negative/trace", "2+", "4+"]
    assert (grade(v4("UPROT"), *samples), grade(v5("UPROT"), *samples)) == (["0", "2", "2"], ["0", "2", "3"])
    grade(urine_dipstick(""), sample("", text="30"))
    assert len(grade.study.refusals) == 1


def test_a_test_without_grades_is_an_error_in_the_plugin():
    with pytest.raises(PlanError, match="no numeric grades for GLUC high"):
        v5("GLUC")


def test_a_bound_gets_the_grade_that_it_proves_and_a_query(grade):
    results = [("<0.5", ""), ("0.5", ""), ("", "< 0.5"), ("≤0.5", "")]
    samples = [sample(value, "10^9/L", 2, 7, subject=n, text=text) for n, (value, text) in enumerate(results)]
    assert grade(v5("NEUT", "low"), *samples) == ["4", "3", "4", "3"]
    assert [it.subject for it in data_queries(grade.study) if "is a bound" in it.message] == ["0", "2", "3"]


@pytest.mark.parametrize(
    ("test", "value", "unit", "normal", "expected"),
    [
        *(("LYM", value, "/uL", (1000, 4000), grade) for value, grade in [(4000, "0"), (4001, "2"), (20_001, "3")]),
        *(("WBC", value, "10^9/L", (3, 9), grade) for value, grade in [(100, "0"), (100.1, "3")]),
        *(("HGB", value, "g/dL", (13, 16), grade) for value, grade in [(16, "0"), (18, "1"), (20, "2"), (20.1, "3")]),
    ],
)
def test_high_blood_counts(grade, test, value, unit, normal, expected):
    assert grade(v5(test), sample(value, unit, *normal)) == [expected]


def test_hemoglobin_rises_from_a_baseline_that_was_high(grade):
    assert grade(v4("HGB"), sample(175, "g/L", 130, 160, BEFORE), sample(190, "g/L", 130, 160)) == ["1", "1"]


@pytest.mark.parametrize(
    ("test", "value", "normal", "expected"),
    [
        ("HGB", 9, (12, 16), "2"),
        ("HGB", 90, (120, 160), "2"),
        ("NEUT", 900, (2000, 7500), "3"),
        ("HGB", 9, ("", ""), ""),
    ],
)
def test_a_blank_unit_is_the_one_that_fits_the_normal_range(grade, test, value, normal, expected):
    assert grade(v4(test, "low"), sample(value, "", *normal)) == [expected]
    assert not grade.study.refusals
    assert [it.column for it in data_queries(grade.study)] == ["LBSTRESU"]


def test_a_missing_limit_leaves_a_range_of_grades(grade):
    grade(v5("NEUT", "low"), sample(2.5, "10^9/L"), sample(1.2, "10^9/L"), sample(9, "10^9/L", high=7))
    assert [values(grade.study, grade.labs[name]) for name in ("MINGRADE", "MAXGRADE")] == [list("200"), list("210")]


@pytest.mark.parametrize(
    ("text", "expected"), [("(-)", "0"), ("（１＋）", "1"), ("(±)", "0"), ("( 2+ )", "2"), ("(+)", "1"), ("−", "0")]
)
def test_dipsticks_as_sites_write_them(grade, text, expected):
    assert grade(v5("UPROT"), sample("", text=text)) == [expected]


def test_a_row_that_was_not_done_displaces_no_baseline(grade):
    baseline, later = sample(50, "umol/L", 45, 110, BEFORE), sample(100, "umol/L", 45, 110)
    assert grade(v4("CREAT"), baseline, sample("", "umol/L", day="2020-01-01", text="NOT DONE"), later) == ["0", "2"]


def test_a_rise_in_creatinine_can_be_made_to_need_a_high_value(grade):
    samples = [sample(value, "umol/L", 45, 110, day) for value, day in [(60, BEFORE), (61, AFTER), (91, "2020-03-01")]]
    assert grade(v4("CREAT"), *samples) == ["0", "1", "2"]
    assert grade(v4("CREAT"), *samples, rise_needs_high=EVERYONE) == ["0", "0", "2"]


def test_calcium_corrected_for_the_albumin_of_its_day(tmp_path):
    """7.5 + 0.8 x (4 - 2.5) = 8.7, which is normal."""
    labs = LabGrades("ADLB", LB, [v5("CA", "low")], baseline=BASELINE, correct_calcium=EVERYONE)
    rows = ["1,CA,7.5,mg/dL,8.5,10,2020-02-01", "1,ALB,25,g/L,35,50,2020-02-01", "1,CA,7.5,mg/dL,8.5,10,2020-03-01"]
    lb = "|".join(["USUBJID,LBTESTCD,LBSTRESN,LBSTRESU,LBSTNRLO,LBSTNRHI,LBDTC", *rows])
    study = toy_study(tmp_path, toy_plan(inputs=[LB], derivations=[labs]), dm="USUBJID,ARM|1,A", lb=lb)
    assert values(study, labs["GRADE"]) == ["0", "2"]
    assert [it.row for it in data_queries(study) if "no albumin" in it.message] == [4]


def test_only_a_test_of_the_plan_must_be_positive(tmp_path, grade):
    grade(v4("K"), sample(-2, "mmol/L", 3, 5))
    assert [it.column for it in grade.study.refusals] == ["LBSTRESN"]
    lb = "USUBJID,LBTESTCD,LBSTRESN,LBSTRESU,LBSTNRLO,LBSTNRHI,LBDTC|1,BASEEXCS,-2,mmol/L,-3,3,2020-02-01"
    study = toy_study(tmp_path, grade.study.plan, lb=lb)
    assert (values(study, grade.labs["GRADE"]), study.refusals) == ([], set())
