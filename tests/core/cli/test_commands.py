import re
import subprocess
import sys
from pathlib import Path

import pytest

from sapkit import hookspecs
from sapkit.engine.discovery import HOOKS
from support import REPOSITORY, read_rows, write_files, write_rows

PLUGIN = """
from sapkit import hookimpl
from sapkit.outputs import Count, Summary, Table
from sapkit.plan import Derivation, Input, Number, Population, Trial

DM = Input("DM", "Subjects", [Number("AGE", "Age")], one_per_subject=True)
ALL = Population("ITT", "Everyone")

@hookimpl
def sap_trial():
    return Trial("mine", "My trial", subjects=DM)

@hookimpl
def sap_inputs():
    return [DM]

@hookimpl
def sap_populations():
    return [ALL]
"""
FAILING_TABLE = """
BAD = Derivation("BAD", "Bad", [Number("X", "X")], lambda frame: 1 / 0, needs=[DM], one_per_subject=True)

@hookimpl
def sap_tables():
    variables = {"T1": BAD["X"], "T2": DM["AGE"]}
    return [Table(name, "Title", population=ALL, rows=[Summary(it)]) for name, it in variables.items()]
"""


def test_a_failed_output_says_why_and_the_rest_are_written(sap, install, tmp_path):
    install("mine", PLUGIN + FAILING_TABLE)
    write_files(tmp_path / "data", dm="USUBJID,AGE|1,50")
    outcome = sap("run", "mine", "--data", "data")
    assert outcome.exit_code == 1
    assert re.search(r"T1 failed: In \w+.py, line 21: ZeroDivisionError", outcome.stderr)
    assert "Traceback" not in outcome.output
    assert {row["output"] for row in read_rows("out/mine/results.csv")} == {"T2", "FLOW"}
    page = (tmp_path / "out/mine/report.html").read_text("utf-8")
    assert re.search("This output could not be made: In .*ZeroDivisionError", page)
    assert "Traceback" in sap("run", "mine", "--data", "data", "--debug").stderr
    assert "Traceback" in sap("--debug", "run", "mine", "--data", "data").stderr


@pytest.mark.parametrize(
    ("source", "message"),
    [
        ("import no_such_module", "line 1: ModuleNotFoundError"),
        ("raise SystemExit", "cannot be imported"),
        (PLUGIN + "@hookimpl\ndef sap_tabels(): pass", "no hook 'sap_tabels'. Did you mean 'sap_tables'?"),
        (PLUGIN + "def sap_tables(): pass", "sap_tables lacks the @hookimpl mark"),
        (PLUGIN + "@hookimpl\ndef sap_tables(): return [ALL]", "sap_tables returned a Population"),
        (PLUGIN + "@hookimpl\ndef sap_tables(study): pass", "study"),
        (PLUGIN.replace('"mine"', '"other"'), "must equal the entry point's name"),
        ("", "sap_trial must be implemented"),
    ],
)
def test_a_broken_plugin_is_named_and_does_not_stop_the_others(sap, install, source, message):
    install("mine", source)
    outcome = sap("run", "mine")
    assert outcome.exit_code == 1
    assert "The plugin mine" in outcome.stderr
    assert message in outcome.stderr
    listing = sap("list")
    assert listing.exit_code == 0
    assert "CO.26" in listing.stdout
    assert "BROKEN: The plugin mine" in listing.stdout


def test_two_plugins_with_one_id_are_both_named(sap, install):
    install("mine", PLUGIN)
    install("mine", PLUGIN)
    assert sap("describe", "mine").stderr.count("plugin_site") == 4  # each one's module and distribution


@pytest.mark.parametrize(
    ("arguments", "message"),
    [
        (["run", "co62"], "Did you mean 'co26'?"),
        (["run", "co26", "--only", "T999"], "no output 'T999'"),
        (["run", "co26", "--only", ""], "at least one output"),
        (["run", "co26", "--out", "."], "cannot be run from inside"),
        (["run", "mine"], "has no simulator"),
        (["simulate", "co26", "--out", "x", "--subjects", "0"], "--subjects"),
    ],
)
def test_wrong_usage_exits_2(sap, install, tmp_path, arguments, message):
    install("mine", PLUGIN)
    outcome = sap(*arguments)
    assert (outcome.exit_code, list(tmp_path.iterdir())) == (2, [])
    assert message in outcome.stderr


def test_bad_input_exits_3_and_a_bad_column_does_not_bury_the_rest(sap, install, tmp_path):
    install("mine", PLUGIN)
    write_files(tmp_path / "data", dm="|".join(["USUBJID,AGE", *(f"{number},old" for number in range(60)), ",1"]))
    outcome = sap("run", "mine", "--data", "data")
    assert outcome.exit_code == 3
    assert "dm.csv, row 2, column AGE, subject 0, value 'old': expected a number" in outcome.stderr
    assert "expected the subject's id" in outcome.stderr
    assert "column AGE: 50 more like this, 60 in all" in outcome.stderr
    assert not (tmp_path / "out").exists()


def test_simulate_replaces_only_synthetic_files(sap, tmp_path):
    simulate = ("simulate", "co26", "--out", "data", "--subjects", 3)
    assert sap(*simulate).exit_code == 0
    first = read_rows("data/dm.csv")
    assert sap(*simulate, "--seed", 0).exit_code == 0
    assert len(first) == 3
    assert read_rows("data/dm.csv") != first
    write_rows(tmp_path / "data/dm.csv", [{"USUBJID": "real"}])
    assert sap(*simulate).exit_code == 2
    assert read_rows("data/dm.csv") == [{"USUBJID": "real"}]


def test_describe_needs_no_data(sap):
    text = sap("describe", "co26").stdout
    for expected in [
        "SAF: All treated patients",
        "OS: Overall survival (plan 7.6.1)",
        "T33:",
        "treated: slip",
        "RANDDTC",
    ]:
        assert expected in text


@pytest.mark.parametrize("argument", ["--help", "list"])
def test_help_and_list_import_no_heavy_library(argument):
    process = subprocess.run(
        [sys.executable, "-X", "importtime", "-m", "sapkit", argument], capture_output=True, text=True
    )
    imported = {line.split("|")[-1].strip() for line in process.stderr.splitlines()}
    assert process.returncode == 0
    assert "click" in imported
    assert not imported & {"pandas", "scipy", "matplotlib"}


def test_every_hook_is_documented():
    manual = (REPOSITORY / "docs/plugins.md").read_text("utf-8")
    assert set(HOOKS) == {name for name in vars(hookspecs) if name.startswith("sap_")}
    assert all(getattr(hookspecs, hook).__doc__ and f"`{hook}`" in manual for hook in HOOKS)


def test_running_out_of_memory_stops_the_run_and_says_what_to_do(sap, monkeypatch):
    def exhaust(*_):
        raise MemoryError

    monkeypatch.setattr("sapkit.outputs.Counts.build", exhaust)
    outcome = sap("run", "co28", "--only", "T30")
    assert (outcome.exit_code, "memory ran out" in outcome.stderr, Path("out/co28").exists()) == (1, True, False)


def test_a_library_that_would_abort_is_not_called_without_its_memory(sap, monkeypatch):
    monkeypatch.setattr("sapkit.render.pdf._BATCH_BYTES", 2**62)
    outcome = sap("run", "co28", "--only", "T1", "--format", "pdf")
    assert (outcome.exit_code, "memory ran out" in outcome.stderr) == (1, True)
