"""However a table or study.toml is damaged, the answer is a study or a refusal, and never a traceback."""

import shutil
import tempfile
from pathlib import Path

import pytest
from hypothesis import given, settings
from hypothesis import strategies as st

from core.data.readers.test_formats import WRITERS
from sapkit.data.loading import load
from sapkit.engine.runner import check_export
from sapkit.engine.synthetic import simulate
from sapkit.errors import InputError
from support import read_rows, toy_plan, write_rows
from trials import plan_of

TOML = """format_version = 1
cutoff = 2020-06-30
date_order = "dmy"
missing = [".", -99]
[[tables.EV]]
file = "wide.csv"
header_row = 1
columns = {VALUE = "{} n", EVSTDTC = "Day"}
wide.TERM = {HGB = "Hb"}
constants.EVENDTC = {HGB = 2020-05-01}
recode.VALUE = {x = 1}
keep.USUBJID = ["001"]
"""
ODD = [
    "",
    ".",
    "NA",
    "0",
    "-1",
    "1e999",
    "99999",
    "1,234",
    "<5",
    "2016-13",
    "31/02/2016",
    "0000",
    "é",
    '"',
    "\n",
    "Y",
    "²",
]
ODD_VALUES = [
    "1",
    "-1",
    "1.5",
    "true",
    '""',
    '"x"',
    '"{}"',
    '"."',
    '"\\u0000"',
    "[]",
    "[[1]]",
    "{}",
    "{a = {b = []}}",
    "2020-01-01",
]
edits = st.lists(st.tuples(st.floats(0, 1), st.integers(0, 6), st.binary(max_size=3)), min_size=1, max_size=3)


def damaged(content, changes):
    for share, lost, added in changes:
        at = int(share * len(content))
        content = content[:at] + added + content[at + lost :]
    return content


def outcome(name, change):
    with tempfile.TemporaryDirectory() as scratch:
        folder, plan = Path(scratch), toy_plan()
        WRITERS[name if name in WRITERS else "dm.tsv"](folder / (name if name in WRITERS else "dm.tsv"))
        (folder / "wide.csv").write_text("USUBJID;Day;Hb n\n001;03/04/2020;1,5\n")
        (folder / "study.toml").write_text(TOML)
        (folder / name).write_bytes(change((folder / name).read_bytes()))
        try:
            return len(load(plan, folder, plan.inputs).subjects)
        except InputError as refusal:
            return str(refusal)


def test_the_undamaged_export_is_read():
    assert outcome("study.toml", bytes) == 2


@settings(max_examples=250)
@given(name=st.sampled_from([*WRITERS, "wide.csv", "study.toml"]), changes=edits)
def test_damaged_bytes(name, changes):
    assert outcome(name, lambda content: damaged(content, changes))


@settings(max_examples=150)
@given(line=st.sampled_from([it for it in TOML.splitlines() if "=" in it]), value=st.sampled_from(ODD_VALUES))
def test_settings_of_the_wrong_kind(line, value):
    assert outcome("study.toml", lambda _: TOML.replace(line, f"{line.split('=')[0]}= {value}").encode())


@pytest.fixture(scope="module")
def small_export(tmp_path_factory):
    folder = tmp_path_factory.mktemp("small")
    simulate(plan_of("force"), folder, subjects=3)
    return folder


@settings(max_examples=60)
@given(data=st.data())
def test_odd_cells_in_a_trials_export(small_export, data):
    with tempfile.TemporaryDirectory() as scratch:
        folder = shutil.copytree(small_export, Path(scratch, "export"))
        path = data.draw(st.sampled_from(sorted(folder.glob("*.csv"))))
        rows = read_rows(path)
        rows[0][data.draw(st.sampled_from(list(rows[0])))] = data.draw(st.sampled_from(ODD))
        write_rows(path, rows)
        try:
            assert check_export(plan_of("force"), folder).failures == {}
        except InputError as refusal:
            assert refusal.problems
