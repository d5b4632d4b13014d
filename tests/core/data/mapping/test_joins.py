"""Joins, ages, the rows that keep leaves out, and cells that mean nothing."""

import pytest

from sapkit.errors import InputError
from sapkit.plan import Category, Input, Number
from support import DM, EV, data_queries, toy_plan, toy_study, values

JOINED = """[tables.DM]|columns.USUBJID = 'id'
[[tables.DM.join]]|file = 'rand.csv'|columns = { USUBJID = 'patient', ARM = 'group' }|recode.ARM = { 1 = 'A', 2 = 'B' }
[[tables.DM.join]]|file = 'visits.csv'|date_order = 'dmy'|columns = { AGE = 'age', DTHDTC = 'died' }"""
FILES = {"dm": "id,SEX|1,F|2,M", "rand": "patient,group|2,2|1,1", "toml": JOINED}


def told(study):
    return [(it.file, it.row, it.column, it.subject, it.message) for it in data_queries(study)]


def test_the_columns_come_from_three_files_and_each_cites_its_own(tmp_path):
    study = toy_study(tmp_path, **FILES, visits="id,age,died|2,61,|2,61.0,UN/03/2021|2,,04/03/2021")
    assert [values(study, DM[it]) for it in ("ARM", "AGE", "DTHDTC")] == [["A", "B"], ["", "61"], ["", "2021-03-04"]]
    cell = study.cells[study[DM["DTHDTC"]].traced[1]]
    assert (cell.file, cell.row, cell.column, cell.text) == ("visits.csv", 4, "died", "04/03/2021")
    assert told(study) == [] and "was not read" not in str(study.queries)


def test_a_conflict_is_named_and_refused_where_it_decides_the_outcome(tmp_path):
    study = toy_study(tmp_path, **FILES, visits="id,age,died|2,61,|2,62,")
    assert values(study, DM["AGE"]) == ["", ""]
    assert told(study) == [("visits.csv", 3, "age", "2", "differs from row 2 ('61'), so neither value was used")]
    with pytest.raises(InputError, match=r"visits.csv, row 3, column died, subject 2.*differs from row 2"):
        toy_study(tmp_path, visits="id,age,died|2,,04/03/2021|2,,05/03/2021")


def test_a_joined_cell_is_refused_in_its_own_file_and_a_stranger_is_queried(tmp_path):
    with pytest.raises(InputError, match=r"visits.csv, row 2, column age, subject 2, value '610'"):
        toy_study(tmp_path, **FILES, visits="id,age,died|2,610,")
    assert [it[:4] for it in told(toy_study(tmp_path, visits="id,age,died|3,61,"))] == [("visits.csv", 2, "id", "3")]


def test_a_subform_is_joined_on_its_form(tmp_path):
    toml = "[[tables.EV.join]]|file = 'forms.csv'|on = ['doc']|columns.EVSTDTC = 'day'"
    files = {"ev": "USUBJID,doc,TERM|1,7,Rash|1,8,Pain", "forms": "USUBJID,doc,day|1,8,2020-02-02|1,7,2020-01-01"}
    study = toy_study(tmp_path, dm="USUBJID,ARM|1,A", toml=toml, **files)
    assert values(study, EV["EVSTDTC"]) == ["2020-01-01", "2020-02-02"]


@pytest.mark.parametrize(
    ("born", "on", "age", "query"),
    [
        ("1960-03-04", "2020-03-03", "59", ""),
        ("1960-03-04", "2020-03-04", "60", ""),
        ("1960-02-29", "2021-02-28", "60", ""),
        ("1960-02-29", "2021-03-01", "61", ""),
        ("1960-02", "2020-03-04", "60", ""),
        ("1960", "2020-03-04", "59", "leaves the age in doubt"),
        ("1960-03-04", "", "", "is missing, so the age is too"),
        ("", "2020-03-04", "", ""),
    ],
)
def test_an_age_in_completed_years(tmp_path, born, on, age, query):
    toml = "[tables.DM]|columns.AGE.birth = 'dob'|[[tables.DM.join]]|file = 'r.csv'|columns.AGE.at = 'day'"
    study = toy_study(tmp_path, dm=f"USUBJID,ARM,dob|1,A,{born}", r=f"USUBJID,day|1,{on}", toml=toml)
    assert (values(study, DM["AGE"]), query in str(told(study)), bool(told(study))) == ([age], True, bool(query))


@pytest.mark.parametrize(
    ("toml", "message"),
    [
        ("[tables.DM]|columns.AGE = { birth = 'RANDDTC', at = 'dob' }", "is after dob, so gives no age"),
        ("[tables.DM]|columns.AGE = { birth = 'dob' }", "needs both birth and at"),
        ("[[tables.DM.join]]|file = 'dm.csv'", "gives no column"),
        ("[[tables.DM.join]]|columns.AGE = 'dob'|on = ['visit']", "is not there to join on"),
        ("[[tables.DM.join]]|columns.AGE = 'years'", "column years: is not in the header"),
    ],
)
def test_a_wrong_join_or_age_is_named(tmp_path, toml, message):
    with pytest.raises(InputError, match=message):
        toy_study(tmp_path, dm="USUBJID,ARM,dob,RANDDTC|1,A,1960-01-01,2020-01-01", toml=toml)


def test_keep_does_not_drop_the_only_value_in_silence(tmp_path):
    dm = "USUBJID,event,ARM,died|1,first,A,|1,last,,2021-05-06|2,first,B,2020-01-01|2,last,,2020-01-01"
    toml = "[tables.DM]|keep.event = 'first'|columns.DTHDTC = 'died'"
    assert [it[:4] for it in told(toy_study(tmp_path, dm=dm, toml=toml))] == [("dm.csv", 3, "died", "1")]
    study = toy_study(
        tmp_path, ev="USUBJID,form,TERM,VALUE|1,a,Rash,|1,b,,3", toml=f"{toml}|[tables.EV]|keep.form = 'a'"
    )
    assert "ev.csv, column VALUE: has values only in rows that keep" in " ".join(map(str, study.queries))


def test_rows_under_the_header_and_a_repeated_header(tmp_path):
    dm, toml = "USUBJID,ARM,Date,Date|Id,Arm,Randomized,Died|1,A,2020-01-01,2021-01-01", "[tables.DM]|skip_rows = 1"
    study = toy_study(tmp_path, dm=dm, toml=f"{toml}|columns = {{ RANDDTC = 'Date [1]', DTHDTC = 'date [2]' }}")
    assert [values(study, DM[it]) for it in ("RANDDTC", "DTHDTC")] == [["2020-01-01"], ["2021-01-01"]]
    assert study.cells[study[DM["DTHDTC"]].traced[0]].row == 3
    with pytest.raises(InputError, match=r'appears more than once.*the second "Date \[2\]"'):
        toy_study(tmp_path, toml=f"{toml}|columns.DTHDTC = 'Date'")


@pytest.mark.parametrize("nothing", ["", "NA", ".", "-99.0"])
def test_every_way_to_write_nothing_gives_the_same_records_of_a_wide_file(tmp_path, nothing):
    table = Input("SC", "Scores", [Category("ITEM", "Item", ["a", "b"]), Number("SCORE", "Score")])
    toml = "missing = [-99]|[tables.SC]|wide.ITEM = ['a', 'b']|columns.SCORE = '{}'"
    blank = nothing.replace("-99.0", "")
    files = {"dm": f"USUBJID,ARM|1,A|{blank},{blank}", "sc": f"USUBJID,a,b|1,3,{nothing}"}
    study = toy_study(tmp_path, toy_plan(inputs=[table]), toml=toml, **files)
    assert (list(study.subjects), values(study, table["ITEM"]), told(study)) == (["1"], ["a"], [])


@pytest.mark.parametrize(
    ("written", "expected"),
    [("999.00", ""), ("999,0", ""), ("0999", ""), ("99,9", ""), ("999.000", ""), ("9990", "9990")],
)
def test_a_missing_code_matches_by_value(tmp_path, written, expected):
    study = toy_study(
        tmp_path, dm="USUBJID,ARM|1,A", ev=f'USUBJID,TERM,VALUE|1,a,"{written}"', toml="missing = [999, 99.9]"
    )
    assert values(study, EV["VALUE"]) == [expected]


def test_thousands_are_no_missing_code(tmp_path):
    toml = "missing = [999]|decimal = '.'"
    study = toy_study(tmp_path, dm="USUBJID,ARM|1,A", ev='USUBJID,VALUE|1,"999,000"', toml=toml)
    assert values(study, EV["VALUE"]) == ["999000"]


def test_a_column_that_both_files_have_is_read_from_both(tmp_path):
    files = {
        "dm": "USUBJID,ARM,DTHDTC|1,A,2017-01-01|2,B,",
        "toml": "[[tables.DM.join]]|file = 'd.csv'|columns.DTHDTC = 'dod'",
    }
    assert values(toy_study(tmp_path, **files, d="USUBJID,dod|2,2017-05-05"), DM["DTHDTC"]) == [
        "2017-01-01",
        "2017-05-05",
    ]
    with pytest.raises(InputError, match=r"differs from row 2 of dm.csv"):
        toy_study(tmp_path, d="USUBJID,dod|1,2017-05-05")


def test_a_key_that_matches_no_record_is_queried(tmp_path):
    toml = "[[tables.EV.join]]|file = 'v.csv'|on = ['visit']|columns.VALUE = 'x'"
    files = {"ev": "USUBJID,visit,TERM|1,1.1,a|1,1.10,b|1,2,c", "v": "USUBJID,visit,x|1,1.1,5|1,Wk 2,6"}
    study = toy_study(tmp_path, dm="USUBJID,ARM|1,A", toml=toml, **files)
    assert values(study, EV["VALUE"]) == ["5", "", ""] and "matches no record of ev.csv in rows 3" in str(study.queries)


def test_a_second_header_with_other_columns_is_refused(tmp_path):
    with pytest.raises(InputError, match="row 3: is a second header"):
        toy_study(tmp_path, dm="USUBJID,ARM|1,A", ev="USUBJID,TERM,VALUE|1,3,4|USUBJID,VALUE,TERM|1,5,6")
