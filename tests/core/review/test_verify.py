import re
import shutil
from importlib.resources import files
from pathlib import Path

import numpy as np
import pytest

from sapkit import stats
from sapkit.engine.options import Options
from sapkit.engine.synthetic import simulate
from sapkit.engine.writing import run_trial
from sapkit.exhibit.evidence import Calculation, Counted
from sapkit.review.verify.refits import Refit
from support import read_rows, with_results
from trials import plan_of

ONLY = Options(["T1", "T33"])


@pytest.fixture(scope="module")
def data(tmp_path_factory):
    folder = tmp_path_factory.mktemp("data")
    simulate(plan_of("co26"), folder, subjects=60)
    return folder


@pytest.fixture
def run(data, tmp_path):
    run_trial(plan_of("co26"), data, tmp_path / "run", ONLY)
    return tmp_path / "run"


def contents(folder):
    return {it: it.read_bytes() for it in folder.rglob("*") if it.is_file()}


def test_it_writes_a_row_for_each_result_and_changes_nothing(sap, run):
    before = contents(run)
    outcome = sap("verify", run)
    assert (outcome.exit_code, contents(run)) == (0, before)
    rows, results = read_rows(Path("run-verification/verification.csv")), read_rows(run / "results.csv")
    assert [list(it.values())[:8] for it in rows] == [list(it.values())[:8] for it in results]
    assert {(it["statistic"], it["engine"], it["verdict"]) for it in rows} >= {
        ("hazard_ratio", "statsmodels", "agrees"),
        ("median", "lifelines", "agrees"),
    }
    page = Path("run-verification/verification.html").read_text("utf-8")
    assert all(words in page for words in ("SYNTHETIC DATA", "not the derivations", "GCONV", "none differs"))
    assert "UNTESTED" in Path("run-verification/verify.sas").read_text("utf-8")


def test_only_some_outputs(sap, run):
    assert sap("verify", run, "--only", "t33", "--out", "checked").exit_code == 0
    assert {it["output"] for it in read_rows(Path("checked/verification.csv"))} == {"T33"}
    assert [sap("verify", run, *it).exit_code for it in (["--only", "T2"], ["--out", run / "inside"])] == [2, 2]


def test_a_fault_in_the_first_engine_is_caught(sap, data, monkeypatch):
    """The log-rank test forgets its strata."""
    logrank = stats.logrank
    monkeypatch.setattr(stats, "logrank", lambda data, time, event, group, *_, **__: logrank(data, time, event, group))
    run_trial(plan_of("co26"), data, Path("run"), ONLY)
    outcome = sap("verify", "run")
    differing = {
        it["statistic"] for it in read_rows(Path("run-verification/verification.csv")) if it["verdict"] == "differs"
    }
    assert (outcome.exit_code, differing) == (1, {"logrank_chi_square", "logrank_p"})


@pytest.mark.parametrize("change", ["blank", "text", "dropped"])
def test_a_result_that_was_blanked_or_dropped_differs(sap, run, change):
    rows = read_rows(run / "results.csv")
    ratio = next(it for it in rows if it["statistic"] == "hazard_ratio")
    ratio["value"] = {"blank": "", "text": "about 1"}.get(change)
    copy = with_results(run, Path("copy"), [it for it in rows if it["value"] is not None])
    assert sap("verify", copy).exit_code == 1


@pytest.mark.parametrize(
    "name", ["report.html", "results.csv", "trace/evidence.json", "trace/plan.json", "datasets/adsl.csv"]
)
@pytest.mark.parametrize("fate", ["was altered", "is missing"])
def test_an_altered_file_is_named(sap, run, name, fate):
    copy = shutil.copytree(run, Path("copy"))
    (copy / name).write_bytes((copy / name).read_bytes()[:-9]) if fate == "was altered" else (copy / name).unlink()
    outcome = sap("verify", copy)
    assert (outcome.exit_code, f"{name} {fate}" in outcome.stdout) == (1, True)
    assert f"{name} {fate}" in Path("copy-verification/verification.html").read_text("utf-8")
    compared = sap("diff", run, copy)
    assert compared.exit_code and Path(name).name in compared.output


def test_users_text_reaches_no_program(sap, data, tmp_path):
    (tmp_path / "extra.py").write_text(
        "from sap_co26.endpoints import OS\nfrom sapkit import hookimpl\n"
        "from sapkit.outputs import Section, Survival, Table\n\n@hookimpl\ndef sap_tables():\n"
        """    return [Table("X1", "T", population="ITT", rows=[Section('"); EVIL(); %x; <b>', [Survival(OS)])])]"""
    )
    assert sap("run", "co26", "--data", data, "--plugin", "extra.py", "--only", "X1", "--out", "run").exit_code == 0
    assert sap("verify", "run").exit_code == 0
    has_it = {it.name for it in Path("run-verification").iterdir() if "EVIL" in it.read_text("utf-8")}
    assert has_it == {"verification.csv", "verify_keys.csv"}


def test_each_call_of_a_program_is_defined_and_each_quantity_asked_for(sap, run):
    sap("verify", run)
    wanted = {it["quantity"] for it in read_rows(Path("run-verification/verify_keys.csv"))}
    r, sas = (Path("run-verification", name).read_text("utf-8") for name in ("verify.R", "verify.sas"))
    assert wanted == set(re.findall(r"^ask_\w+\((\d+)", r, re.M)) == set(re.findall(r"^%ask_\w+\((\d+)", sas, re.M))
    assert set(re.findall(r"^(?:fit\()?((?:fit|ask)_\w+)[,(]", r, re.M)) <= set(re.findall(r"^(\w+) <- ", r, re.M))
    assert set(re.findall(r"^%((?:fit|ask)_\w+)", sas, re.M)) <= set(re.findall(r"^%macro (\w+)", sas, re.M))


def test_sas_orders_an_autoregressive_gee_by_the_visit_as_we_do():
    visits = np.array(["Week 1", "Week 2", "Week 1", "Week 3"], object)
    columns = {"y": np.array([1.0, 2, 0, 4]), "arm": np.array([0.0, 0, 1, 1]), "visit": visits, "time": visits}
    options = {"terms": ["arm"], "classes": [], "working": "ar1"}
    refit = Refit(1, Calculation("gee", Counted.of(np.array([0, 0, 1, 1])), columns, options), "T1")
    assert list(refit.rows["visit"]) == [0, 1, 0, 2]
    assert "type=ar(1) within=visit" in (files("sapkit.review.verify") / "templates/verify.sas").read_text("utf-8")
