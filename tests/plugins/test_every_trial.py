import json
import random
import re
from pathlib import Path

import pytest

from sapkit.run.export import simulate
from sapkit.run.runner import analyse
from sapkit.run.tables import RESULT_COLUMNS, results_csv
from support import read_rows, write_rows
from trials import TRIALS, default_run, other_run, plan_of

each_trial = pytest.mark.parametrize("trial", TRIALS)


def test_a_run_with_no_arguments_equals_simulate_and_then_run(sap):
    outcome = sap("run", "co26")
    assert outcome.exit_code == 0
    assert "Primary result (T33): Overall survival" in outcome.stdout
    assert outcome.stdout.endswith(f"Report: {Path('out/co26/report.html')}\n")
    for name, content in default_run("co26").files.items():
        assert name == "manifest.json" or Path("out/co26", name).read_bytes() == content, name


@each_trial
def test_a_simulated_export_marks_everything_made_from_it(trial):
    run = default_run(trial)
    sections = re.findall(r"<section.*?</section>", run.files["report.html"].decode(), re.DOTALL)
    assert len(sections) > len(run.exhibits)
    assert all("SYNTHETIC" in section for section in sections)
    assert all(b"SYNTHETIC" in content for name, content in run.files.items() if "/" in name)
    assert json.loads(run.files["manifest.json"])["synthetic"] is True


@each_trial
def test_results_have_unique_keys_and_a_reason_for_each_gap(trial):
    rows = read_rows(default_run(trial).files["results.csv"])
    assert len({tuple(row[name] for name in RESULT_COLUMNS[:-2]) for row in rows}) == len(rows)
    assert all(bool(row["value"]) != bool(row["note"]) for row in rows)


@each_trial
def test_the_order_of_rows_changes_no_result(trial, tmp_path):
    expected = other_run(trial, tmp_path, seed=1, subjects=60).files["results.csv"]
    for path in tmp_path.glob("*.csv"):
        if rows := read_rows(path):
            random.Random(1).shuffle(rows)
            write_rows(path, rows)
    assert results_csv(analyse(plan_of(trial), tmp_path, draw=False).exhibits) == expected


@each_trial
@pytest.mark.parametrize(("seed", "subjects"), [*((seed, 10 * seed) for seed in range(2, 12)), (1, 12), (2, 1)])
def test_other_seeds_and_tiny_trials_fail_no_output(trial, tmp_path, seed, subjects):
    simulate(plan_of(trial), tmp_path, seed, subjects)
    assert analyse(plan_of(trial), tmp_path, draw=subjects == 12).failures == {}
