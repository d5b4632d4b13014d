import json
import random
import re
import shutil
from pathlib import Path

from sapkit.run.runner import analyse
from sapkit.run.tables import RESULT_COLUMNS, results_csv
from support import read_rows, write_rows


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
