import json
import re
from pathlib import Path

import pytest

from sapkit import testing
from sapkit.engine.report import output_section
from sapkit.store.result_files import RESULT_COLUMNS
from support import read_rows
from trials import TRIALS, default_run, shares_run

each_trial = pytest.mark.parametrize("trial", TRIALS)
each_default_run = pytest.mark.parametrize("trial", [pytest.param(it, marks=shares_run(it)) for it in TRIALS])


@shares_run("co26")
def test_a_run_with_no_arguments_equals_simulate_and_then_run(sap):
    outcome = sap("run", "co26")
    assert outcome.exit_code == 0
    assert "Primary result (T33): Overall survival" in outcome.stdout
    assert outcome.stdout.endswith(f"Report: {Path('out/co26/report.html')}\n")
    for name, content in default_run("co26").files.items():
        assert name == "manifest.json" or Path("out/co26", name).read_bytes() == content, name


@each_default_run
def test_a_simulated_export_marks_everything_made_from_it(trial):
    run = default_run(trial)
    sections = re.findall(r"<section.*?</section>", run.files["report.html"].decode(), re.DOTALL)
    assert len(sections) > len(run.exhibits) / 2  # empty repeats share one
    assert all("SYNTHETIC" in section for section in sections if "<table" in section or "<img" in section)
    assert all(b"SYNTHETIC" in content for name, content in run.files.items() if "/" in name)
    assert json.loads(run.files["manifest.json"])["synthetic"] is True


@each_default_run
def test_results_have_unique_keys_and_a_reason_for_each_gap(trial):
    rows = read_rows(default_run(trial).files["results.csv"])
    assert len({tuple(row[name] for name in RESULT_COLUMNS[:-2]) for row in rows}) == len(rows)
    assert all(bool(row["value"]) != bool(row["note"]) for row in rows)


@each_trial
@pytest.mark.parametrize("check", [testing.check_simulated_data, testing.check_row_order])
def test_the_checks_that_any_plugin_gets(trial, check):
    check(trial, seed=1, subjects=40)


@each_trial
def test_declarations(trial):
    testing.check_declarations(trial)


@each_trial
@pytest.mark.parametrize(("seed", "subjects"), [*((seed, 10 * seed) for seed in range(2, 12)), (1, 12), (2, 1)])
def test_other_seeds_and_tiny_trials_fail_no_output(trial, seed, subjects):
    testing.check_outputs(trial, seed=seed, subjects=subjects, draw=subjects == 12)


@each_default_run
def test_every_output_states_its_population_and_method(trial):
    run = default_run(trial)
    for section in (output_section(run, it) for it in run.exhibits if it.output.name not in ("FLOW", "DESIGN")):
        assert section.about.startswith("Population: "), section.name
        assert "Plan section" in section.about or "NOT IN THE PLAN" in section.about, section.name
        assert section.notes[0][1].startswith("Method: "), section.name


@each_trial
def test_a_sample_of_slips(trial):
    testing.check_slips(trial, subjects=40, rows=2)
