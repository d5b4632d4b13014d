"""What users stored with format 1 must always open. Never regenerate the folder format-1."""

import shutil
from pathlib import Path

from support import DM, EV, read_rows, toy_study, values

STORED = Path(__file__).with_name("format-1")


def test_a_study_file_with_every_key():
    study = toy_study(STORED / "every-key")
    assert [list(study.subjects), *(values(study, DM[name]) for name in ("ARM", "RANDDTC", "AGE"))] == [
        ["001", "002"],
        ["A", "B"],
        ["2016-04-03", "2016-03-15"],
        ["61.5", ""],
    ]
    assert [values(study, EV[name]) for name in ("TERM", "VALUE")] == [["HGB", "PLAT"], ["120", "300"]]


def test_an_export_with_its_readings_and_adjudications_gives_the_stored_times(sap):
    assert sap("run", "co28", "--data", STORED / "export", "--only", "T31").exit_code == 0
    now, then = (
        [(it["USUBJID"], it["PARAMCD"], it["AVAL"], it["CNSR"]) for it in read_rows(folder / "datasets/adtte.csv")]
        for folder in (Path("out/co28"), STORED / "run")
    )
    assert [row for row in now if row[1] in {it[1] for it in then}] == then != []


def test_a_run_folder_is_explained_compared_and_replaced(sap, tmp_path):
    assert (
        "An adjudication overrides it (adjudication.csv, row 2): Benign"
        in sap("explain", STORED / "run", "SYN-0001").stdout
    )
    old = shutil.copytree(STORED / "run", tmp_path / "old")
    assert sap("diff", STORED / "run", old).stdout.startswith("No difference")
    assert (
        sap(
            "run", "co28", "--data", STORED / "export", "--only", "T31", "--out", old, "--cutoff", "2020-06-01"
        ).exit_code
        == 0
    )
    assert "setting as_of: None -> 2020-06-01" in sap("diff", STORED / "run", old).stdout
