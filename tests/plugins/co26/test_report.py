import json
import random
import re
import shutil
from pathlib import Path

import pytest

from sapkit.run.export import simulate
from sapkit.run.runner import analyse
from sapkit.run.tables import RESULT_COLUMNS, results_csv
from support import read_rows, result, write_rows


def test_a_run_with_no_arguments_equals_simulate_and_then_run(sap, full_run):
    outcome = sap("run", "co26")
    assert outcome.exit_code == 0
    assert "Primary result (T33): Overall survival" in outcome.stdout
    assert outcome.stdout.endswith(f"Report: {Path('out/co26/report.html')}\n")
    for name, content in full_run.files.items():
        assert name == "manifest.json" or Path("out/co26", name).read_bytes() == content, name


def test_a_simulated_export_marks_everything_made_from_it(full_run):
    sections = re.findall(r"<section.*?</section>", full_run.files["report.html"].decode(), re.DOTALL)
    assert len(sections) > len(full_run.exhibits)
    assert all("SYNTHETIC" in section for section in sections)
    assert all(b"SYNTHETIC" in content for name, content in full_run.files.items() if "/" in name)
    assert json.loads(full_run.files["manifest.json"])["synthetic"] is True


def test_results_have_unique_keys_and_a_reason_for_each_gap(full_run):
    rows = read_rows(full_run.files["results.csv"])
    assert len({tuple(row[name] for name in RESULT_COLUMNS[:-2]) for row in rows}) == len(rows)
    assert all(bool(row["value"]) != bool(row["note"]) for row in rows)


def test_the_order_of_rows_changes_no_result(plan, export, full_run, tmp_path):
    shuffled = Path(shutil.copytree(export, tmp_path / "shuffled"))
    for path in shuffled.glob("*.csv"):
        rows = read_rows(path)
        random.Random(1).shuffle(rows)
        write_rows(path, rows)
    assert results_csv(analyse(plan, shuffled, draw=False).exhibits) == full_run.files["results.csv"]


def test_every_output_of_the_plan_is_there_and_filled(full_run):
    wanted = {f"T{number}" for number in range(1, 68)} | {"F1", "F2", "F3", "DESIGN"}
    wanted |= {"T14-bsc", "T36-censored", "T36-event", "T39-text", "T45-bsc"}
    wanted |= {"T44-tremelimumab", "T44-either", "T44-both"}
    filled = {it.output.name for it in full_run.exhibits if any(r.key[0] and r.value > 0 for r in it.results.values())}
    assert (wanted - filled, full_run.failures) == (set(), {})
    assert len([name for name in filled if name.startswith("T66")]) == 15


def test_the_design_check_gives_the_plans_150_events(full_run):
    assert result(full_run.exhibits[0], "events").value == 150


@pytest.mark.parametrize(("seed", "subjects"), [*((seed, None) for seed in range(10)), (1, 12), (2, 1)])
def test_other_seeds_and_tiny_trials_fail_no_output(plan, tmp_path, seed, subjects):
    simulate(plan, tmp_path, seed, subjects)
    assert analyse(plan, tmp_path, draw=subjects == 12).failures == {}
