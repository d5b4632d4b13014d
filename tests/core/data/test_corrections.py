"""The corrections file."""

from pathlib import Path

import pytest

from sapkit.engine.options import Options
from sapkit.engine.writing import run_trial
from sapkit.errors import InputError
from sapkit.outputs import Summary, Table
from sapkit.plan import Blinding
from support import ALL, DM, EV, toy_plan, toy_study, values, write_files

HEADER = "Table,Subject,Row key,Column,Old value,New value,Reason"
FILES = {
    "dm": "USUBJID,ARM,Years,SEX,DTHDTC|1,A,610,1,13/03/2021|2,B,50,2,",
    "ev": "USUBJID,EVSEQ,TERM,VALUE|1,1,Rash,3|1,2,Rash,3|1,3,Pain,1|2,1,Rash,2",
    "toml": "[tables.DM]|columns.AGE = 'Years'|recode.SEX = { 1 = 'F', 2 = 'M' }",
}
AGE = "DM,1,,AGE,610,61,Typed with a 0"


def corrected(folder, *lines):
    return toy_study(folder, **FILES, corrections="|".join([HEADER, *lines]))


@pytest.mark.parametrize(
    ("line", "variable", "expected"),
    [
        ("DM,2,,years,50.0,51,Why", DM["AGE"], ["61", "51"]),
        ("DM,2,,AGE,50,,Why", DM["AGE"], ["61", ""]),
        ("DM,2,,DTHDTC,,2021-04,Why", DM["DTHDTC"], ["2021-03-13", "2021-04-15"]),
        ("DM,1,,DTHDTC,2021-03-13,2021-03-04,Why", DM["DTHDTC"], ["2021-03-04", ""]),
        ("DM,1,,DTHDTC,3/13/2021,14 Mar 2021,As Excel saves it", DM["DTHDTC"], ["2021-03-14", ""]),
        ("DM,1,,SEX,1,Male,Why", DM["SEX"], ["M", "M"]),
        ("DM,1,,SEX,F,2,Why", DM["SEX"], ["M", "M"]),
        ("DM,2,,,,Set aside,A test patient", DM["SEX"], ["F"]),
        ("EV,1,2,VALUE,3,4,Why", EV["VALUE"], ["3", "4", "1", "2"]),
        ("EV,1,TERM=rash; EVSEQ=1,,,set aside,Why", EV["VALUE"], ["3", "1", "2"]),
        ("EV,1,row=4,TERM,Pain,set aside,Why", EV["VALUE"], ["3", "3", "2"]),
        ("EV,1,,TERM,Pain,Ache,Why", EV["TERM"], ["Rash", "Rash", "Ache", "Rash"]),
    ],
)
def test_a_record_is_mended_or_set_aside(tmp_path, line, variable, expected):
    study = corrected(tmp_path, AGE, line)
    assert (values(study, variable), len(study.corrections)) == (expected, 2)
    assert "corrections.csv" in study.file_hashes and "was not read" not in str(study.queries)


def test_a_record_goes_to_another_subject(tmp_path):
    study = corrected(tmp_path, AGE, "EV,1,3,USUBJID,1,2,Filed under the wrong patient")
    assert list(study[EV["VALUE"].sum()].data) == [6, 3]


@pytest.mark.parametrize(
    ("line", "message"),
    [
        ("DM,2,,AGE,55,51,Why", "row 3, column OLD.*is not what the export has, which is '50'"),
        ("DM,2,,AGE,,51,Why", "is not what the export has"),
        ("DM,3,,AGE,50,51,Why", "has no such record"),
        ("DM,2,,AEG,50,51,Why", "Did you mean 'AGE'"),
        ("MD,2,,AGE,50,51,Why", "Did you mean 'DM'"),
        ("DM,2,,AGE,50,51,", "column REASON"),
        ("DM,1,,AGE,610,62,Why", "is corrected in row 2 too"),
        ("DM,2,,DTHDTC,,04/03/2021,Why", "expected a date such as"),
        ("DM,2,,SEX,2,X,Why", "expected one of"),
        ("DM,2,,AGE,50,510,Why", "dm.csv, row 3, column Years"),
        ("EV,1,,VALUE,3,4,Why", r"fits several records \(row 2, VALUE, row 3, VALUE\)"),
        ("EV,1,9,VALUE,3,4,Why", "fits no record"),
        ("EV,1,3,TERM,Rash,set aside,Why", "is not what the export has"),
    ],
)
def test_a_correction_that_does_not_fit_is_refused(tmp_path, line, message):
    with pytest.raises(InputError, match=message):
        corrected(tmp_path, AGE, line)


def test_another_file_of_that_name_is_only_queried(tmp_path):
    study = toy_study(tmp_path, dm="USUBJID,ARM|1,A", corrections="when,who|2020,the site")
    assert "Corrections must be in a file named" in str(study.queries)


@pytest.mark.parametrize("blind", [None, 1])
def test_the_report_and_explain_show_it_unless_they_are_blind(sap, blind):
    plan = toy_plan(outputs=[Table("T1", "Age", population=ALL, rows=[Summary(DM["AGE"])])], blinding=Blinding())
    data = write_files(Path("data"), **FILES, corrections=f"{HEADER}|{AGE} <b>")
    run_trial(plan, data, Path("run"), Options(blind=blind))
    assert ("Typed with a 0 &lt;b&gt;" in Path("run/report.html").read_text("utf-8")) == (not blind)
    told = "dm.csv, row 2, column Years: 610 was corrected to 61. Typed with a 0"
    assert (told in sap("explain", "run", "1").stdout) == (not blind)


@pytest.mark.parametrize(
    ("line", "expected"),
    [
        ("EV,1,EVSEQ=2,VALUE,7,8,Why", ["", "8"]),
        ("EV,1,row=3,VALUE,7,8,Why", ["", "8"]),
        ("EV,1,row=2 of v.csv,VALUE,7,8,Why", ["", "8"]),
        ("EV,1,row=2,VALUE,,8,Why", ["8", "7"]),
    ],
)
def test_a_joined_value_is_corrected_by_its_record_s_key(tmp_path, line, expected):
    files = {"ev": "USUBJID,EVSEQ,visit,TERM|1,1,1,a|1,2,2,b", "v": "USUBJID,visit,x|1,2,7", "dm": "USUBJID,ARM|1,A"}
    toml = "[[tables.EV.join]]|file = 'v.csv'|on = ['visit']|columns.VALUE = 'x'"
    assert values(toy_study(tmp_path, **files, toml=toml, corrections=f"{HEADER}|{line}"), EV["VALUE"]) == expected


def test_a_blank_cell_of_a_wide_file_is_filled(tmp_path):
    files = {"dm": "USUBJID,ARM|1,A", "ev": "USUBJID,hb,k|1,,4", "corrections": f"{HEADER}|EV,1,TERM=hb,VALUE,,120,Why"}
    study = toy_study(tmp_path, **files, toml="[tables.EV]|wide.TERM = ['hb', 'k']|columns.VALUE = '{}'")
    assert values(study, EV["VALUE"]) == ["120", "4"]
