import pytest

from sapkit.data.loading import load
from sapkit.errors import InputError
from sapkit.plan import Category, Input, Number, Reading, Text
from support import DM, EV, data_queries, toy_plan, toy_study, values, write_files


def refusal(folder, plan=None, **files):
    with pytest.raises(InputError) as caught:
        toy_study(folder, plan, **files)
    return [str(problem) for problem in caught.value.problems]


def test_every_problem_is_reported_at_once_with_its_place(tmp_path):
    problems = refusal(
        tmp_path,
        dm="USUBJID,ARM,AGE,RANDDTC|1,A,130,2020-02-30|2,C,old,soon|3,,50,2020-01-01|,A,50,2020-01-01",
        ev="USUBJID,VALUE|1,inf|1,2,3",
    )
    assert problems == [
        "dm.csv, row 2, column AGE, subject 1, value '130': expected a number from 0 to 120",
        "dm.csv, row 2, column RANDDTC, subject 1, value '2020-02-30': is not a day in the calendar",
        "dm.csv, row 3, column AGE, subject 2, value 'old': expected a number from 0 to 120",
        "dm.csv, row 3, column ARM, subject 2, value 'C': expected one of: A; B",
        "dm.csv, row 3, column RANDDTC, subject 2, value 'soon': expected a date such as 2017-03-15",
        "dm.csv, row 4, column ARM, subject 3: is missing; expected one of: A; B",
        "dm.csv, row 5, column USUBJID: is missing; expected the subject's id",
        "ev.csv, row 2, column VALUE, subject 1, value 'inf': expected a number",
        "ev.csv, row 3: has 3 cells; expected 2, as in the header (a separator in a value needs quotation marks)",
    ]


@pytest.mark.parametrize(
    ("files", "message"),
    [
        ({}, "dm.csv: is not in the folder"),
        ({"dm": ""}, "is empty"),
        ({"dm": "USUBJID,ARM"}, "has no rows"),
        ({"dm": "USUBJID,ARMM|1,A"}, "Did you mean 'ARMM'"),
        ({"dm": "USUBJID,ARM,ARM|1,A,B"}, "more than once"),
        ({"dm": 'USUBJID,ARM|1,"A'}, "not valid CSV"),
        ({"dm": "USUBJID,ARM,RANDDY|1,A,0"}, "study day other than 0"),
        ({"dm": "USUBJID,ARM,RANDDY,DTHDTC|1,A,1,2020-01-01"}, "one kind throughout"),
        ({"dm": "USUBJID,ARM|1,A", "toml": "cutof = 2020-01-01"}, "Did you mean 'cutoff'"),
        ({"dm": "USUBJID,ARM|1,A", "toml": "format_version = 2"}, "this sap reads 1"),
        ({"dm": "USUBJID,ARM|1,A", "toml": "cutoff = '2020-01-01'"}, "without quotation marks"),
        ({"dm": "USUBJID,ARM|1,A", "toml": "[readings]|x = 'y'"}, "has no setting"),
    ],
)
def test_refusals(tmp_path, files, message):
    assert message in "\n".join(refusal(tmp_path, **files))


def test_a_partial_date_is_refused_where_the_plan_imputes_none(tmp_path):
    (problem,) = refusal(tmp_path, toy_plan(partial_dates=None), dm="USUBJID,ARM,DTHDTC|1,A,2020-03")
    assert "this plan imputes none" in problem


def test_keys_coverage_and_values_declared_once(tmp_path):
    columns = [Number("VISIT", "Visit"), Category("SITE", "Site", ["X", "Y"], per_subject=True)]
    plan = toy_plan(inputs=[Input("VS", "Visits", columns, key=["VISIT"], every_subject=True)])
    visits = "USUBJID,VISIT,SITE|1,1,X|1,2,Y|1,1.0,X"
    assert refusal(tmp_path, plan, dm="USUBJID,ARM|1,A|2,B", vs=visits) == [
        "vs.csv, subject 2: has no row; expected one for every subject in DM"
    ]
    study = toy_study(tmp_path, plan, dm="USUBJID,ARM|1,A")
    assert values(study, plan.inputs[-1]["SITE"]) == [""]
    assert [it.message for it in data_queries(study)] == [
        "differs from row 2 ('X'), so neither value was used",
        "is a second entry of row 2; the two count as one record",
    ]


def test_ids_and_text_stay_as_typed(tmp_path):
    events = "USUBJID,TERM,VALUE|001,NA,1|1,None,1"
    study = toy_study(tmp_path, dm="usubjid , arm,SEX,AGE|001,a,female,NA|1,B,M,.", ev=events)
    assert list(study.subjects) == ["001", "1"]
    assert values(study, DM["SEX"]) == ["F", "M"]
    assert values(study, DM["AGE"]) == ["", ""]
    assert values(study, EV["TERM"]) == ["", "None"]
    assert any("holds NA, which was read as missing" in it.message for it in study.queries)
    assert values(toy_study(tmp_path, toml='[tables.EV]|missing = ["."]'), EV["TERM"]) == ["NA", "None"]


def test_na_stays_where_it_is_a_level_or_where_text_cannot_be_missing(tmp_path):
    table = Input("LB", "Tests", [Text("TEST", "Test", required=True), Category("REGION", "Region", ["NA", "None"])])
    study = toy_study(
        tmp_path, toy_plan(inputs=[table]), dm="USUBJID,ARM|NA,A", lb="USUBJID,TEST,REGION|NA,NA,NA|NA,K,None"
    )
    assert [values(study, table[name]) for name in ("TEST", "REGION")] == [["NA", "K"], ["NA", "None"]]


def test_spellings_of_one_term_are_merged_with_a_query(tmp_path):
    study = toy_study(tmp_path, dm="USUBJID,ARM|1,A", ev="USUBJID,TERM,VALUE|1,Nausea,1|1,NAUSEA,2|1,Nausea,3")
    assert values(study, EV["TERM"]) == ["Nausea"] * 3
    assert [(query.row, query.value) for query in data_queries(study)] == [(3, "NAUSEA")]


def test_an_accent_that_is_stored_apart_from_its_letter_makes_no_second_term(tmp_path):
    whole, apart = "Naus\xe9e", "Nause\u0301e"
    study = toy_study(tmp_path, dm="USUBJID,ARM|1,A", ev=f"USUBJID,TERM,VALUE|1,{whole},1|1,{apart},2|1,{whole},3")
    assert values(study, EV["TERM"]) == [whole] * 3
    assert [(it.row, "how its accents are stored" in it.message) for it in data_queries(study)] == [(3, True)]


@pytest.mark.parametrize("encoding", ["utf-8-sig", "utf-16"])
def test_a_byte_order_mark_is_understood(tmp_path, encoding):
    (tmp_path / "DM.CSV").write_text("USUBJID,ARM\r\nµ1,A\r\n\r\n", encoding=encoding, newline="")
    assert list(load(toy_plan(), tmp_path, [DM]).subjects) == ["µ1"]


def test_study_days_have_no_day_zero(tmp_path):
    study = toy_study(tmp_path, dm="USUBJID,ARM,RANDDY,DTHDY|1,A,-1,1")
    assert values(study, DM["DTHDTC"] - DM["RANDDTC"]) == ["1"]
    assert values(study, DM["RANDDTC"]) == ["-1"]


def test_a_reading_follows_its_setting(tmp_path):
    reading = Reading("unit", "1", "open", plan="", done="", why="", options={"mm": "", "cm": ""})
    plan = toy_plan(readings=[reading])
    assert values(toy_study(tmp_path, plan, dm="USUBJID,ARM|1,A"), reading.is_set_to("mm")) == ["Y"]
    write_files(tmp_path, toml="[readings]|unit = 'cm'")
    assert values(toy_study(tmp_path, plan), reading.is_set_to("mm")) == ["N"]
