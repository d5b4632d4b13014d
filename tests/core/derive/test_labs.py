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
            samples += [
                sample(row["baseline"], day=BEFORE, **rest),
                sample(row["value"], fasting=row["fasting"], **rest),
            ]
        measure = ctcae_grade(test, direction, test, version=version)
        grades = grade(measure, *samples, symptomatic=EVERYONE, anticoagulated=EVERYONE)
        assert grades[1::2] == [row["grade"] for row in cases], (version, test, direction)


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
        samples = [sample(limit * share, row["unit"], 1e6, 1e-6, subject=n) for n, share in enumerate([1, past])]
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
    [(0.9, "10^9/L"), (0.9, "x10E9/l"), (0.9, "GI/L"), (900, "/mm³"), (900, "cells/µL"), (0.9, "K/uL")],
)
def test_one_count_in_several_units(grade, value, unit):
    assert grade(v4("NEUT", "low"), sample(value, unit, low=2 * value)) == ["3"]


@pytest.mark.parametrize("unit", ["", "g%", "mg/dL"])
def test_an_unknown_unit_is_refused(grade, unit):
    grade(v4("HGB", "low"), sample(9, unit, low=12))
    (problem,) = grade.study.refusals
    assert (problem.file, problem.row, problem.column, problem.value) == ("lb.csv", 2, "LBSTRESU", unit)
    assert "expected one of: g/L; mmol/L; g/dL" in problem.message


def test_a_unit_that_contradicts_the_normal_range_is_queried(grade):
    grade(v4("HGB", "low"), sample(13, "g/L", 12, 16))
    assert "check the unit" in data_queries(grade.study)[0].message


def test_limits_that_cannot_be_right_are_refused_and_a_result_in_another_unit_is_queried(grade):
    grade(v4("HGB", "low"), sample(130, "g/L", 0, 0), sample(130, "g/L", 160, 120), sample(13, "g/L", 120, 160))
    assert sorted(problem.row for problem in grade.study.refusals) == [2, 3]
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
