"""What users stored must always open. Never regenerate a format's folder."""

import re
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


def test_verify_says_what_it_can_and_cannot_check_in_format_1(sap):
    outcome = sap("verify", STORED / "run", "--out", "checked")
    assert outcome.exit_code == 0
    assert "files match the manifest" in outcome.stdout and "no result can be computed again" in outcome.stdout
    assert {it["verdict"] for it in read_rows(Path("checked/verification.csv"))} == {"not checked"}
    assert "format 1 does not store who" in sap("explain", STORED / "run", "--output", "T31").stderr
    assert "not stored in a run of format 1" in sap("explain", STORED / "run", "SYN-0001", "--all").stdout


def test_a_run_folder_of_format_2_is_verified_and_explained(sap):
    run = STORED.with_name("format-2") / "run"
    outcome = sap("verify", run, "--out", "checked")
    assert (outcome.exit_code, "none differs, and 0 were not checked" in outcome.stdout) == (0, True)
    assert "SYN-0001" in sap("explain", run, "--output", "T31").stdout
    assert re.search(r"Made from:\n +\w+.csv, row 2: ", sap("explain", run, "SYN-0001", "ITT", "AGE").stdout)


def test_a_study_file_that_cuts_the_data(sap):
    data = shutil.copytree(STORED / "export", Path("export"))
    shutil.copy(STORED.with_name("format-2") / "study.toml", data)
    assert sap("run", "co28", "--data", data, "--only", "T31").exit_code == 0
    assert max(it["ADT"] for it in read_rows(Path("out/co28/datasets/adtte.csv"))) <= "2020-06-01"


def test_a_study_file_with_joins_ages_corrections_and_a_title_page():
    study = toy_study(STORED.with_name("format-2") / "every-key")
    assert [values(study, DM[name]) for name in ("ARM", "SEX", "AGE")] == [["A", "B"], ["F", "M"], ["65", "56"]]
    assert [values(study, EV[name]) for name in ("TERM", "VALUE")] == [["HGB", "PLAT"], ["120", "300"]]
    assert (study.settings.report.status, study.settings.report.dictionaries) == ("final", {"MedDRA": "27.0"})


def test_a_run_folder_with_corrections(sap):
    run = STORED.with_name("format-2") / "corrected-run"
    assert sap("verify", run, "--out", "checked").exit_code == 0
    assert "The digits were swapped" in sap("explain", run, "SYN-0001").stdout
    assert sap("diff", run.with_name("run"), run).exit_code == 1
