"""A long table is held in other forms than a short one, and must give the same results."""

import math
import sys

import numpy as np
import pytest

from sapkit.engine.options import Options
from sapkit.engine.synthetic import simulate
from sapkit.engine.writing import run_trial
from sapkit.evaluate import memo, squeezing
from sapkit.evaluate.grouping import crossed, members, pick
from sapkit.evaluate.values import Coded, Values, text_array
from sapkit.exhibit import evidence
from trials import plan_of

RANDOM, SIZE = np.random.default_rng(23), 70_000


@pytest.mark.parametrize(
    "array",
    [
        RANDOM.random(SIZE) < 0.3,
        np.arange(SIZE, dtype=np.int32) + 7,
        np.repeat(np.array([-1, 127, 0, 126, -1], np.int8), SIZE // 5),
        RANDOM.integers(1000, size=SIZE),
    ],
    ids=["flags", "counting", "runs", "scattered"],
)
def test_a_squeezed_array_comes_back(array):
    back = squeezing.expanded(squeezing.squeezed(array))
    assert (back.dtype, back.tolist()) == (array.dtype, array.tolist())


@pytest.mark.parametrize("levels", [126, 127, 128, 129, 255, 256])
def test_coded_values_at_the_edge_of_a_byte(levels):
    data = text_array([f"v{it}" for it in range(levels)])[np.arange(SIZE) % levels]
    coded, keep = Values(data).packed(), RANDOM.random(SIZE) < 0.5
    assert isinstance(coded, Coded)
    assert coded.where(keep).data.tolist() == [it if own else "" for it, own in zip(data, keep, strict=True)]
    backwards = coded.take(np.arange(SIZE - 2, -2, -1))
    assert backwards.data.tolist() == [*data[-2::-1], ""]
    assert coded.replaced(keep, backwards).data.tolist() == np.where(keep, backwards.data, data).tolist()


def test_groups_against_plain_loops():
    groups, usable = RANDOM.integers(300, size=SIZE), RANDOM.random(SIZE) < 0.5
    key = RANDOM.choice([1.5, -2.0, math.inf, math.nan], SIZE, p=[0.002, 0.002, 0.002, 0.994])
    rows_of = [[] for _ in range(301)]
    for row in np.flatnonzero(usable).tolist():
        rows_of[groups[row]].append(row)
    order = [(math.isnan(it), 0 if math.isnan(it) else it) for it in key.tolist()]
    assert pick(groups, 301, usable, key).tolist() == [min(it, key=order.__getitem__, default=-1) for it in rows_of]
    asker, rows = members(np.where(usable, groups, -1), np.array([7, -1, 300, 2]), 70)
    assert (asker.tolist(), rows.tolist()) == ([0] * 70 + [3] * 70, rows_of[7][:70] + rows_of[2][:70])
    pairs = list(zip(groups.tolist(), order, strict=True))
    number = {it: n for n, it in enumerate(sorted(set(pairs)))}
    assert crossed(groups, key).tolist() == [number[it] for it in pairs]


@pytest.mark.parametrize(
    ("trial", "only"),
    [
        ("altair", ["T10.1", "T11.2.3.2", "T11.1.2", "L7"]),
        ("co21", ["T17", "T23", "T35", "T41", "T43", "T44"]),
        ("co26", ["T25", "T33", "T38", "T47", "T63", "T64", "T67"]),
        ("co28", ["T18", "T30", "T31", "T38", "T50"]),
        ("force", ["T1.1", "T1.2", "T2.2-b"]),
    ],
)
def test_a_run_is_the_same_when_every_table_counts_as_long(trial, only, tmp_path, monkeypatch):
    def files(name):
        run = run_trial(plan_of(trial), tmp_path / "data", tmp_path / name, Options(only))
        assert not run.failures
        return {name: it for name, it in run.files.hashes.items() if name != "manifest.json"}

    simulate(plan_of(trial), tmp_path / "data", subjects=40)
    short = files("short")
    for module in [it for name, it in sys.modules.items() if name.startswith("sapkit.") and "LONG" in vars(it)]:
        monkeypatch.setattr(module, "LONG", 8)
    monkeypatch.setattr(squeezing, "_BLOCK", 200)
    monkeypatch.setattr(memo, "_AT_FULL_SIZE", 0)
    monkeypatch.setattr(evidence, "_MANY_BYTES", 0)
    assert files("long") == short
