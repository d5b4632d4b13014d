"""Each trial's default run, held against the second engines and against its own subjects."""

import json
import math
from collections import Counter
from functools import cache

import pytest

from sapkit.exhibit.evidence import Estimate
from sapkit.render.csv_text import from_cell
from sapkit.review.explain.output import cells_csv
from sapkit.review.explain.subject import explain_subject
from sapkit.review.verify.verdicts import AGREES, DIFFERS, SURVIVAL
from sapkit.review.verify.verification import verify_run
from sapkit.store.result_files import KEY_COLUMNS
from sapkit.store.stored_run import StoredRun
from support import REPOSITORY, read_rows, with_results
from trials import TRIALS, default_export, default_folder, default_run, shares_run

pytestmark = pytest.mark.parametrize("trial", [pytest.param(it, marks=shares_run(it)) for it in TRIALS])
COUNTS = {"n", "N", "events", "censored", "records", "at_risk"}


@cache
def verified(trial):
    return verify_run(default_folder(trial))


def test_no_result_differs_and_the_manual_gives_the_share_confirmed(trial):
    found = verified(trial)
    assert (found.faults, found.differences) == ({}, [])
    (line,) = (it for it in (REPOSITORY / "docs/proof.md").read_text("utf-8").splitlines() if f"| `{trial}` |" in it)
    assert f"| {found.tallies[-1].share} |" in line
    if trial in ("co26", "co28"):
        assert all(it.agree >= 0.9 * it.results for it in found.tallies if it.kind in (SURVIVAL, "All"))


def test_an_error_planted_in_each_kind_of_statistic_is_caught(trial, tmp_path):
    planted = {}
    for number, it in enumerate(verified(trial).verdicts):
        source = it.evidence
        kind = (
            (source.calculation.method, source.what, source.part) if isinstance(source, Estimate) else (type(source),)
        )
        if it.verdict == AGREES and it.row["value"] and 0.1 < abs(float(it.row["value"])) != 1:
            planted.setdefault(kind, number)
    rows = read_rows(default_run(trial).files["results.csv"])
    for kind, number in planted.items():
        value, is_between_models = float(rows[number]["value"]), kind[1:2] in [("shift",), ("se_change",)]
        rows[number]["value"] = repr(value + 2 if is_between_models else value * (1.1 if kind[0] == "gee" else 1.002))
    folder = with_results(default_folder(trial), tmp_path / "run", rows)
    found = verify_run(folder, only=[rows[number]["output"] for number in planted.values()])
    assert not found.faults
    assert sorted(it.key for it in found.verdicts if it.verdict == DIFFERS) == sorted(
        [from_cell(rows[number][name]) for name in KEY_COLUMNS] for number in planted.values()
    )


def test_the_subjects_listed_for_a_count_number_exactly_n(trial):
    run = StoredRun(default_folder(trial))
    for output, rows in run.results.items():
        stored = run.evidence.of(output)
        counts = {
            tuple(row[name] for name in KEY_COLUMNS): int(row["value"])
            for row in rows
            if row["statistic"] in COUNTS and output != "DESIGN"
        }
        listed = {
            tuple(row[name] for name in KEY_COLUMNS): len(it.subjects)
            for row, it in zip(rows, stored, strict=True)
            if row["statistic"] in COUNTS and it is not None
        }
        assert counts.items() <= listed.items(), output
    first = next(name for name in run.results if name.startswith("T"))
    printed = Counter(tuple(row[name] for name in KEY_COLUMNS) for row in read_rows(cells_csv(run, first, None, None)))
    for row in (it for it in run.results[first] if it["statistic"] in COUNTS):
        assert printed[tuple(row[name] for name in KEY_COLUMNS)] == int(row["value"])


def test_a_cited_cell_holds_what_the_export_does(trial):
    stored, files, seen = json.loads(default_run(trial).files["trace/cells.json"]), {}, 0
    ids = [row["USUBJID"] for row in read_rows(default_run(trial).files["datasets/adsl.csv"])]
    values = len(ids) * len(default_run(trial).datasets["adsl"].own)
    for part in (it for it in stored["cells"] if "file" in it):
        rows = files.setdefault(part["file"], None) or read_rows(default_export(trial) / part["file"])
        files[part["file"]] = rows
        for item, cell in zip(part["items"], part["cells"], strict=True):
            row, text = rows[part["rows"][cell] - 2], part["texts"][cell]
            assert item >= values or row["USUBJID"] == ids[item % len(ids)]
            written = row.get(part["column"], "")
            if written.replace(".", "").isdigit() and text.replace(".", "").isdigit() and part["file"] != "lb.csv":
                assert math.isclose(float(text), float(written)), part["name"]
                seen += 1
    assert seen > len(ids)


def test_a_subject_fits_two_screens_and_all_gives_more(trial):
    folder = default_folder(trial)
    short, whole = (explain_subject(folder, "SYN-0003", everything=it) for it in (False, True))
    assert short.count("\n") < 100 < whole.count("\n")
