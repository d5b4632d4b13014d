"""Labels, formats and encodings in the files of SAS, SPSS and Stata."""

from datetime import date, datetime

import pandas as pd
import pyreadstat
import pytest

from sapkit.data.export.systems.sas_formats import of_program
from sapkit.errors import InputError
from sapkit.plan import Category, Input, Number, Text, YesNo
from support import DM, toy_plan, toy_study, values

DAYS = (date(2021, 5, 6) - date(1960, 1, 1)).days
ECOG = Category("X", "Performance status", {"0": "ECOG 0", "1": "ECOG 1", "2": "ECOG 2"})


def read(folder, column, cells, kind="xport", files=None, **options):
    table = Input("PT", "Patients", [column])
    frame = pd.DataFrame({"USUBJID": ["1"] * len(cells), "N": range(len(cells)), "X": cells})
    getattr(pyreadstat, f"write_{kind}")(frame, folder / f"pt.{kind.replace('xport', 'xpt')}", **options)
    for name, text in (files or {}).items():
        (folder / name).write_text(text)
    study = toy_study(folder, toy_plan(inputs=[table]), dm="USUBJID,ARM|1,A")
    return values(study, table["X"]), " ".join(str(it) for it in study.queries if it.column == "X")


@pytest.mark.parametrize(
    ("names", "stored"),
    [
        ("DATE9 YYMMDD10 DDMMYYP10 MMDDYYN8 E8601DA B8601DA WORDDATX WEEKDATE JULIAN NLDATE MONYY7 YYQ NENGO", DAYS),
        ("DATETIME20 DTDATE9 E8601DT E8601DN B8601DZ E8601DX DATEAMPM MDYAMPM NLDATM DTMONYY", 86_400 * DAYS + 86_399),
    ],
)
def test_every_sas_date_format(tmp_path, names, stored):
    frame = pd.DataFrame({"USUBJID": ["1"], "ARM": ["A"], "RANDDTC": [float(stored)]})
    for name in names.split():
        pyreadstat.write_xport(frame, tmp_path / "dm.xpt", variable_format={"RANDDTC": f"{name}."})
        study = toy_study(tmp_path)
        assert (values(study, DM["RANDDTC"]), "RANDDTC" in str(study.queries)) == (["2021-05-06"], False), name


@pytest.mark.parametrize(
    ("kind", "form", "stored", "expected"),
    [
        ("sav", "EDATE10", (datetime(2021, 5, 6) - datetime(1582, 10, 14)).total_seconds(), "2021-05-06"),
        ("sav", "MOYR8", (datetime(2021, 5, 1) - datetime(1582, 10, 14)).total_seconds(), "2021-05-15"),
        ("dta", "%tdDD/NN/CCYY", DAYS, "2021-05-06"),
        ("dta", "%tc", DAYS * 86_400_000 + 1000, "2021-05-06"),
        ("dta", "%tm", 61 * 12 + 4, "2021-05-15"),
        ("dta", "%ty", 2021, "2021-07-01"),
    ],
)
def test_the_dates_of_spss_and_stata(tmp_path, kind, form, stored, expected):
    frame = pd.DataFrame({"USUBJID": ["1"], "ARM": ["A"], "RANDDTC": [float(stored)]})
    getattr(pyreadstat, f"write_{kind}")(frame, tmp_path / f"dm.{kind}", variable_format={"RANDDTC": form})
    assert values(toy_study(tmp_path), DM["RANDDTC"]) == [expected]


@pytest.mark.parametrize("kind", ["sav", "dta"])
@pytest.mark.parametrize(
    ("label", "expected", "query"),
    [("Not measured", [], "was read as missing"), ("Over the scale", ["999"], "999 (Over the scale)")],
)
def test_a_number_with_a_label(tmp_path, kind, label, expected, query):
    found, queries = read(tmp_path, Number("X", "Weight"), [70, 999], kind, variable_value_labels={"X": {999: label}})
    assert found == ["70", *expected] and query in queries


def test_formats_that_change_what_a_number_shows(tmp_path):
    assert read(tmp_path, Number("X", "LVEF (%)"), [0.55], variable_format={"X": "PERCENT8.1"})[0] == ["55"]
    assert read(tmp_path, Text("X", "Site"), [7.0], variable_format={"X": "Z3."})[0] == ["007"]


@pytest.mark.parametrize(
    ("files", "expected", "query"),
    [
        ({"f.sas": "proc format; value ECOGF 1='ECOG 0' 2='ECOG 1'; run;"}, ["0", "1"], ""),
        ({"f.sas": "proc format; value ECOGF 1='0: active' 2='1: restricted'; run;"}, ["0", "1"], ""),
        ({"formats.csv": "FMTNAME,START,END,LABEL,TYPE\nECOGF,1,1,ECOG 0,N\nECOGF,2,2,ECOG 1,N\n"}, ["0", "1"], ""),
        (
            {"f.sas": "proc format; value ECOGF 1='Active' 2='Restricted'; run;"},
            ["1", "2"],
            "1 (Active), 2 (Restricted)",
        ),
        ({}, ["1", "2"], "the SAS format ECOGF, which the export does not define"),
    ],
)
def test_codes_under_a_sas_format(tmp_path, files, expected, query):
    found, queries = read(tmp_path, ECOG, [1.0, 2.0], files=files, variable_format={"X": "ECOGF."})
    assert (found, query in queries, bool(query)) == (expected, True, bool(queries))


def test_a_code_is_not_the_plan_s_once_another_is_shown_not_to_be(tmp_path):
    files = {"f.sas": "proc format; value ECOGF 1='ECOG 0' 2='Restricted'; run;"}
    with pytest.raises(InputError, match="has the label 'Restricted', which is no level"):
        read(tmp_path, ECOG, [1.0, 2.0], files=files, variable_format={"X": "ECOGF."})


def test_a_proc_format_program():
    program = """* the patient's formats; PROC FORMAT library=work; /* value x 1='no'; */
        VALUE yn (default=8) 0,-1='No; never' 1.0 = "Yes" 2-5='Range' 6 - high='More' other='?' .='Missing';
        value $sex 'M'='Male' F='Woman''s'; invalue grade 'a'=1; run;"""
    assert of_program(program) == {
        "YN": {"0": "No; never", "-1": "No; never", "1": "Yes", "2-5": "Range", "6-high": "More", "**OTHER**": "?"},
        "$SEX": {"M": "Male", "F": "Woman's"},
    }


@pytest.mark.parametrize("encoding", ["euc-jp", "shift_jis", "euc-kr", "gb2312"])
def test_an_eastern_encoding_in_a_transport_file(tmp_path, encoding):
    table = Input("PT", "Patients", [Text("X", "Site")])
    pyreadstat.write_xport(pd.DataFrame({"USUBJID": ["1"], "X": ["QQQQ"]}), path := tmp_path / "pt.xpt")
    path.write_bytes(path.read_bytes().replace(b"QQQQ", "北京".encode(encoding)))
    study = toy_study(tmp_path, toy_plan(inputs=[table]), dm="USUBJID,ARM|1,A", toml=f"encoding = '{encoding}'")
    assert values(study, table["X"]) == ["北京"]


@pytest.mark.parametrize(
    ("column", "values_of", "cells", "expected"),
    [
        (YesNo("X", "Smoker"), "0='Yes' other='No'", [1.0, 0.0], ["N", "Y"]),
        (YesNo("X", "Smoker"), "low-<1='Yes' 1-high='No'", [1.0, 0.0], ["N", "Y"]),
        (Number("X", "Age"), "0-64='Younger' 65-120='Older' 900-high='Unknown'", [70.0, 999.0], ["70"]),
    ],
)
def test_the_ranges_of_a_format(tmp_path, column, values_of, cells, expected):
    files = {"f.sas": f"proc format; value own {values_of}; run;"}
    found, queries = read(tmp_path, column, cells, files=files, variable_format={"X": "OWN."})
    assert found == expected and "does not define" not in queries
