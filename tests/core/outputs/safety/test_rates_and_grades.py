import math

import pytest

from sapkit.outputs import ByArm, CrossTab, Rate, ResponseByFactor, Table, WorstGrade
from support import ALL, DM, EV, headings, printed, result, toy_plan, toy_study

AGE, SEX, TERM, GRADE = DM["AGE"], DM["SEX"], EV["TERM"], EV["VALUE"]
SUBJECTS = "USUBJID,ARM,AGE,SEX|1,A,50,F|2,A,60,F|3,A,73,|4,A,,M|5,B,40,F"
EVENTS = "USUBJID,TERM,VALUE|1,Rash,1|1,Rash,3|1,Pain,|2,Rash,1|2,Rash,|5,Acne,4"


@pytest.fixture
def build(tmp_path):
    def table(*rows, dm=SUBJECTS, only=()):
        output = Table("T1", "Title", population=ALL, rows=rows, columns=ByArm(total=False, only=only))
        return toy_study(tmp_path, toy_plan(outputs=[output]), dm=dm, ev=EVENTS if "|1," in dm else "USUBJID")[output]

    return table


def counts(exhibit):
    return [[label, *(cell.split()[0] for cell in cells)] for label, *cells in printed(exhibit)]


def test_a_subject_counts_once_at_the_worst_grade(build):
    exhibit = build(WorstGrade("Any", GRADE, [TERM], grades=(1, 2, 3), test="fisher"), only=["A"])
    assert [heading.split(" / ")[-1] for heading in headings(exhibit)] == [
        "NR",
        "1",
        "2",
        "3",
        "Any grade",
        "For comparison, n (%)",
        "P-value",
    ]
    assert counts(exhibit) == [
        ["Any", "0", "1", "0", "1", "2", "1", "1.000"],
        ["Pain", "1", "0", "0", "0", "1", "0", "1.000"],
        ["Rash", "0", "1", "0", "1", "2", "0", "1.000"],
    ]


def test_an_unlisted_grade_gets_a_column_and_grades_can_be_merged(build):
    exhibit = build(WorstGrade("Any", GRADE, [TERM], where=GRADE > 0, grades=[(1, 2, 3)], test="fisher"))
    assert counts(exhibit)[1] == ["Acne", "0", "0", "0", "0", "1", "1", "0.200"]
    assert headings(exhibit)[:2] == ["A N=4 / Worst grade / 1–3", "A N=4 / Worst grade / 4"]


def test_a_rate_has_its_own_denominator_and_exact_limits(build):
    exhibit = build(Rate("Women", SEX == "F", among=SEX.is_known(), limits=[0.05]))
    assert printed(exhibit)[0] == ["Women", "2/3 (66.7)", "1/1 (100.0)"]
    assert result(exhibit, "percent_upper_95", group="A").value == pytest.approx(100 * 0.975 ** (1 / 3))
    assert printed(exhibit)[1][2] == "(2.5, 100.0)"


def test_a_rate_in_each_level_notes_who_has_none(build):
    exhibit = build(Rate("Sex", AGE > 55, by=SEX, headings=("N", "n (%)")))
    assert printed(exhibit)[1:] == [
        ["  Female", "2", "1 (50.0)", "1", "0 (0.0)"],
        ["  Male", "1", "0 (0.0)", "0", "0 (NE)"],
    ]
    assert exhibit.footnotes[0] == "Sex: 1 patient with another value or none is in no row."


def test_levels_across_the_columns(build):
    exhibit = build(CrossTab(SEX, "Sex", test="chi_square"))
    assert printed(exhibit)[0][:-1] == ["Sex", "3", "2 (66.7)", "1 (33.3)", "1", "1 (100.0)", "0 (0.0)"]
    assert result(exhibit, "chi_square_p").value == pytest.approx(math.erfc(math.sqrt(4 / 9 / 2)))


def test_in_matched_pairs_the_odds_ratio_is_that_of_the_discordant_pairs(build):
    # AGE numbers the pairs, and being female is the response: A alone responds in three pairs, B alone in one.
    pairs = enumerate(["FM", "FM", "FM", "MF", "FF"])
    rows = [f"{pair}{arm},{arm},{pair},{sex}" for pair, sexes in pairs for arm, sex in zip("AB", sexes, strict=True)]
    block = ResponseByFactor((SEX == "F").named("RESP"), [], strata=[AGE.as_category()])
    exhibit = build(block, dm="|".join(["USUBJID,ARM,AGE,SEX", *rows]))
    assert [result(exhibit, name).value for name in ("odds_ratio", "mh_odds_ratio")] == pytest.approx([3, 3], rel=1e-4)
    assert result(exhibit, "cmh_p").value == pytest.approx(math.erfc(math.sqrt(0.5)))
