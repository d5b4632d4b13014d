import pytest

from sapkit.errors import PlanError
from sapkit.outputs import By, ByArm, Count, Counts, Each, Section, Summary, Table
from sapkit.plan import Category, Input
from support import ALL, DM, EV, headings, printed, result, toy_plan, toy_study

AGE, SEX, TERM, VALUE = DM["AGE"], DM["SEX"], EV["TERM"], EV["VALUE"]
SUBJECTS = "USUBJID,ARM,AGE,SEX|1,A,50,F|2,A,60,F|3,A,73,|4,A,,M|5,B,40,F"
EVENTS = "USUBJID,TERM,VALUE|1,Rash,1|1,Rash,3|1,pain,2|2,Rash,1|5,Acne,4"


@pytest.fixture
def build(tmp_path):
    def table(*rows, dm=SUBJECTS, **details):
        output = Table("T1", "Title", population=ALL, rows=rows, **details)
        return toy_study(tmp_path, toy_plan(outputs=[output]), dm=dm, ev=EVENTS)[output]

    return table


def test_missing_values_get_a_row_and_an_absent_category_keeps_its_zero(build):
    exhibit = build(Counts(SEX))
    assert headings(exhibit) == ["A N=4", "B N=1", "Total N=5"]
    assert printed(exhibit) == [
        ["Sex", "", "", ""],
        ["  Female", "2 (50.0)", "1 (100.0)", "3 (60.0)"],
        ["  Male", "1 (25.0)", "0 (0.0)", "1 (20.0)"],
        ["  Missing", "1 (25.0)", "0 (0.0)", "1 (20.0)"],
    ]
    assert result(exhibit, "N", level="Male", group="A").value == 4
    assert "Percentages are of the N" in exhibit.footnotes[0]


def test_an_arm_with_nobody_keeps_its_column(build):
    exhibit = build(Count("Women", SEX == "F"), Summary(AGE, "n", "mean (sd)"), dm="USUBJID,ARM,AGE,SEX|1,A,50,F")
    assert [line[2] for line in printed(exhibit)] == ["0 (NE)", "", "0", "NE"]
    assert result(exhibit, "sd", group="A").note == "only one value"


def test_a_summary(build):
    # 50, 60, 73: the squared deviations from 61 are 121, 1 and 144, so the SD is the root of 133.
    exhibit = build(Summary(AGE, "n", "mean (sd)", "se", "median (range)", "quartiles"), columns=ByArm(only=["A"]))
    assert [line[1] for line in printed(exhibit)] == ["", "3", "61.0 (11.5)", "6.7", "60.0 (50 – 73)", "50.0 – 73.0"]
    assert result(exhibit, "sd").value == pytest.approx(133**0.5, abs=1e-12)


def test_a_subject_counts_once_for_each_term(build):
    assert printed(build(Counts(TERM, show="n", by_frequency=True)))[1:] == [
        ["  Rash", "2", "0", "2"],
        ["  Acne", "0", "1", "1"],
        ["  pain", "1", "0", "1"],
    ]


def test_nested_conditions_must_hold_on_the_same_record(build):
    exhibit = build(Count("Pain", TERM == "pain", [Count("Severe", VALUE >= 3, show="n")], show="n"))
    assert [line[1] for line in printed(exhibit)] == ["1", "0"]


def test_among_narrows_the_denominator_and_where_does_not(build):
    rash = [Count("Rash", TERM == "Rash")]
    exhibit = build(Section("Among", rash, among=SEX == "F"), Section("Where", rash, where=SEX == "F"))
    assert [line[1] for line in printed(exhibit)] == ["N=2", "2 (100.0)", "", "2 (50.0)"]


def test_a_row_for_one_arm_shows_nap_in_the_others(build):
    assert printed(build(Count("Women", SEX == "F", only=["A"]))) == [["Women", "2 (50.0)", "NAP", "NAP"]]


def test_each_level_gets_its_own_results(build):
    exhibit = build(Each(TERM, [Count("Severe", VALUE >= 3)]))
    assert [result(exhibit, "n", by=term, group="Total").value for term in ("Acne", "pain", "Rash")] == [1, 0, 1]


def test_a_table_repeats_within_each_level(tmp_path):
    repeats = Table("T1", "Title", population=ALL, rows=[Count("Old", AGE >= 60)]).for_each(SEX)
    study = toy_study(tmp_path, toy_plan(outputs=repeats), dm=SUBJECTS)
    assert [(it.name, it.subset, printed(study[it])[0][3]) for it in repeats] == [
        ("T1-female", "Sex: Female", "1 (33.3)"),
        ("T1-male", "Sex: Male", "0 (0.0)"),
    ]


def test_a_summary_refuses_several_values_for_one_subject(build):
    with pytest.raises(PlanError, match="several values for subject 1"):
        build(Summary(VALUE))


def test_two_rows_with_one_key_are_refused(build):
    with pytest.raises(PlanError, match="Two rows give the result"):
        build(Count("Same", AGE > 50), Count("Same", AGE > 60))


def test_columns_by_drug_split_each_dataset_that_they_name(tmp_path):
    given, cut = (Input(name, name, [Category("DRUG", "Drug", ["X", "Y"])]) for name in ("EX", "MOD"))

    def build(columns):
        output = Table("T1", "Title", population=ALL, columns=columns, rows=[Count("Reduced", cut.records)])
        plan = toy_plan(inputs=[given, cut], outputs=[output])
        return toy_study(tmp_path, plan, dm=SUBJECTS, ex="USUBJID,DRUG|1,X|1,Y|2,X", mod="USUBJID,DRUG|1,X")[output]

    assert printed(build(By(given["DRUG"], cut["DRUG"]))) == [["Reduced", "1 (50.0)", "0 (0.0)"]]
    with pytest.raises(PlanError, match="do not split MOD"):
        build(By(given["DRUG"]))
