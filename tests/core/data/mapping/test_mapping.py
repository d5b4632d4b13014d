"""study.toml, its draft, and `sap check`."""

import re
import shutil
import tomllib
from collections import Counter

import pandas as pd
import pytest

from sapkit.engine.runner import analyse
from sapkit.errors import InputError
from sapkit.store.result_files import results_csv
from support import DM, EV, REPOSITORY, data_queries, read_rows, toy_study, values, write_files, write_rows
from trials import default_export, default_run, plan_of, shares_run

ONE = "USUBJID,ARM|1,A"


def test_wide_to_long_with_constants_and_each_problem_in_its_own_cell(tmp_path):
    toml = """[tables.ev]|file = 'sub\\Labs.CSV'|columns = {usubjid = "Id", VALUE = "{} value"}
        wide.TERM = {HGB = "Hb", PLAT = "Plt"}|constants.EVSTDTC = {HGB = 2020-01-01}"""
    write_files(tmp_path / "sub", labs="Id,Hb value,Plt value|1,120,|1,110,300")
    study = toy_study(tmp_path, dm=ONE, toml=toml)
    assert [values(study, EV[name]) for name in ("TERM", "VALUE", "EVSTDTC")] == [
        ["HGB", "HGB", "PLAT"],
        ["120", "110", "300"],
        ["2020-01-01", "2020-01-01", ""],
    ]
    write_files(tmp_path / "sub", labs="Id,Hb value,Plt value|1,120,low")
    with pytest.raises(InputError, match=r"sub/labs\.csv, row 2, column Plt value, subject 1, value 'low'"):
        toy_study(tmp_path)


def test_stacked_files_keep_their_places(tmp_path):
    toml = "[[tables.EV]]|file = 'a.csv'|[[tables.EV]]|file = 'b.csv'|columns.EVSTDTC = 'When'|date_order = 'mdy'"
    files = {"a": "USUBJID,EVSTDTC|1,2020-01-01", "b": "USUBJID,When||1,03/04/2020"}
    study = toy_study(tmp_path, dm="USUBJID,ARM,DTHDTC|1,A,2020-02-01", toml=toml, **files)
    assert [str(it).split(":")[0] for it in data_queries(study)] == [
        "b.csv, row 3, column When, subject 1, value '03/04/2020'"
    ]


def test_recodes_and_kept_rows(tmp_path):
    toml = "[tables.DM]|recode.ARM = {1 = 'A', 2 = 'B'}|recode.AGE = {999 = ''}|keep.Status = ['in']"
    study = toy_study(tmp_path, dm="USUBJID,ARM,AGE,Status|1,2.0,999,IN|2,A,50,in|3,,,out", toml=toml)
    assert [values(study, DM[name]) for name in ("ARM", "AGE")] == [["B", "A"], ["", "50"]]
    assert any("is out in 1 rows, which keep" in it.message for it in study.queries)


@pytest.mark.parametrize(
    ("toml", "message"),
    [
        ("[tables.DN]", "unknown table 'DN'"),
        ("[tables.DM]|colums = {}", "Did you mean 'columns'"),
        ("[tables.DM]|cutoff = 2020-01-01", "belongs at the top"),
        ("[tables.DM]|columns.SEXX = 'x'", "Did you mean 'SEX'"),
        ("[tables.DM]|columns.SEX = 'Gender'", "column Gender: is not in the header"),
        ("[tables.DM]|columns.SEX = 'x'|constants.SEX = 'F'", "in two ways"),
        ("[tables.DM]|file = 'dn.csv'", "Did you mean 'dm.csv'"),
        ("[tables.DM]|file = '../dm.csv'", "outside the export's folder"),
        ("[tables.EV]|columns.TERM = 'x'", "ev.csv: is not in the folder"),
        ("[tables.EV]|wide.TERM = ['a']", "{} in a header"),
        ("[tables.DM]|keep.ARM = ['A', 'BB']", "has no row with ARM 'BB'"),
        ("encoding = 'rot13'", "expected an encoding"),
        ("date_order = 'DD/MM'", "expected one of 'dmy'"),
    ],
)
def test_a_wrong_setting_is_named(tmp_path, toml, message):
    with pytest.raises(InputError, match=re.escape(message)):
        toy_study(tmp_path, dm=ONE, toml=toml)


def test_a_footer_is_refused_until_last_row_leaves_it_out(tmp_path):
    with pytest.raises(InputError, match="set last_row"):
        toy_study(tmp_path, dm=f"{ONE}|Exported today")
    assert list(toy_study(tmp_path, toml="[tables.DM]|last_row = 2").subjects) == ["1"]


def test_a_file_that_no_table_comes_from_is_queried_or_refused(tmp_path):
    study = toy_study(tmp_path, dm=ONE, ev="USUBJID", ev_2="USUBJID|1")
    assert [it.file for it in study.queries if "was not read" in it.message] == ["ev_2.csv"]
    with pytest.raises(InputError, match="would be ignored; name it adjudication"):
        toy_study(tmp_path, adjudications="SUBJECT")


def day_first(text):
    return "/".join(reversed([*text.split("-"), "UN", "UN"][:3])) if text else ""


@pytest.fixture
def units_export(tmp_path):
    """CO.26's default export, rewritten as docs/data.md describes."""
    folder = shutil.copytree(default_export("co26"), tmp_path / "export")
    tables = {}
    for path in folder.glob("*.csv"):
        rows = [{k: day_first(v) if k.endswith("DTC") else v for k, v in row.items()} for row in read_rows(path)]
        tables[path.stem] = pd.DataFrame(rows)
        write_rows(path, rows)
    for name in ("dm.csv", "lb.csv", "study.toml"):
        (folder / name).unlink()
    names = {"USUBJID": "Patient", "ARM": "Group", "SITEID": "Centre", "SEX": "Gender", "DTHDTC": "Date of death"}
    names |= {"LBDTC": "Sample date"}
    codes = {"DURVA+TREME": 1, "BSC": 2, "M": 1, "F": 2}
    patients = tables["dm"].assign(ARM=tables["dm"].ARM.map(codes), SEX=tables["dm"].SEX.map(codes))
    patients.drop(columns="ARM").rename(columns=names).to_excel(folder / "Patients.xlsx", index=False)
    patients[["USUBJID", "ARM"]].rename(columns=names).to_csv(folder / "allocation.csv", index=False)
    events = tables["ae"]
    events[events.FORM != "BASELINE"].to_csv(folder / "ae.csv", index=False)
    events[events.FORM == "BASELINE"].drop(columns="FORM").to_csv(folder / "baseline_symptoms.csv", index=False)
    endings = {"LBSTRESN": "", "LBSTRESC": " text", "LBSTRESU": " unit", "LBSTNRLO": " low", "LBSTNRHI": " high"}
    samples, seen = {}, Counter()
    for row in tables["lb"].to_dict("records"):
        key = row["USUBJID"], row["FORM"], row["LBDTC"]
        seen[key, row["LBTESTCD"]] += 1
        sample = samples.setdefault(
            (key, seen[key, row["LBTESTCD"]]), dict(zip(["Patient", "FORM", "Sample date"], key, strict=True))
        )
        sample |= {row["LBTESTCD"] + end: row[name] for name, end in (endings | {"LBFAST": " fasting"}).items()}
    pd.DataFrame(samples.values()).to_csv(folder / "labs.csv", index=False)
    return folder


@shares_run("co26")
def test_the_manuals_worked_example_gives_the_clean_exports_results(units_export):
    (toml,) = re.findall(
        r"### A worked example.*?```toml\n(.*?)```", (REPOSITORY / "docs/data.md").read_text("utf-8"), re.DOTALL
    )
    tests = sorted({row["LBTESTCD"] for row in read_rows(default_export("co26") / "lb.csv")})
    write_files(units_export, toml=toml.replace('["HGB", "PLAT", "WBC"]', str(tests)))
    run = analyse(plan_of("co26"), units_export, draw=False)
    assert results_csv(run.exhibits) == default_run("co26").files["results.csv"]


def test_a_draft_guesses_only_in_comments_and_never_overwrites(sap, units_export):
    assert sap("check", "co26", "--data", units_export, "--init").exit_code == 0
    draft = (units_export / "study.toml").read_text("utf-8")
    tables = tomllib.loads(draft)["tables"]
    assert (tables["RAND"], "DM" in tables) == ({"file": "rand.csv"}, False)
    for guess in (
        '# file = "Patients.xlsx"',
        '# columns.DTHDTC = "Date of death"',
        '# recode.SEX = { "1" = "?", "2" = "?" }',
    ):
        assert guess in draft
    assert sap("check", "co26", "--data", units_export, "--init").exit_code == 2


def test_check_lists_queries_and_then_errors_and_writes_nothing(sap, tmp_path):
    sap("simulate", "co26", "--out", "data", "--subjects", 5)
    visits = read_rows("data/sv.csv")
    write_rows(tmp_path / "data/sv.csv", visits + [visits[0] | {"USUBJID": f"X{n // 2}"} for n in range(10)])
    outcome = sap("check", "co26", "--data", "data")
    assert (outcome.exit_code, "column USUBJID: 2 more like this, 5 in all" in outcome.stdout) == (0, True)
    assert sap("check", "co26", "--data", "data", "--all").stdout.count("subject X") == 5
    write_rows(tmp_path / "data/qs.csv", [read_rows("data/qs.csv")[0] | {"QSSTRESN": 9}])
    outcome = sap("check", "co26", "--data", "data")
    assert (outcome.exit_code, "qs.csv, row 2, column QSSTRESN" in outcome.stdout) == (3, True)
    assert [path.name for path in tmp_path.iterdir()] == ["data"]
