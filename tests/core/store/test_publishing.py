import errno
import json
import os
from pathlib import Path

import pytest

from sapkit.errors import SapError, UsageError
from sapkit.store import publishing


def run_files(text, *names, format_version=1):
    manifest = {
        "format_version": format_version,
        "trial": "toy",
        "synthetic": True,
        "outputs": dict.fromkeys(names, ""),
    }
    return {"manifest.json": json.dumps(manifest).encode(), **dict.fromkeys(names, text.encode())}


def contents(path):
    return {file.relative_to(path).as_posix(): file.read_bytes() for file in path.rglob("*") if file.is_file()}


OLD, NEW = run_files("old", "results.csv", "figures/F1.svg"), run_files("new", "results.csv")


@pytest.fixture
def out(tmp_path):
    publishing.publish(tmp_path / "out", OLD)
    return tmp_path / "out"


def test_a_new_run_replaces_the_old_and_keeps_what_the_user_added(out):
    (out / "figures" / "notes.txt").write_bytes(b"mine")
    publishing.publish(out, NEW)
    assert contents(out) == NEW | {"figures/notes.txt": b"mine"}
    assert list(out.parent.iterdir()) == [out]


def test_a_full_disk_leaves_the_previous_run_whole(out, monkeypatch):
    def full(_):
        raise OSError(errno.ENOSPC, "No space left on device")

    monkeypatch.setattr(os, "fsync", full)
    with pytest.raises(SapError, match="No space left on device"):
        publishing.publish(out, NEW)
    assert contents(out) == OLD
    assert list(out.parent.iterdir()) == [out]


def test_ctrl_c_between_the_two_moves_leaves_the_previous_run_whole(out, monkeypatch):
    rename = Path.rename

    def interrupted(path, target):
        if path.name == "new":
            raise KeyboardInterrupt
        return rename(path, target)

    monkeypatch.setattr(Path, "rename", interrupted)
    with pytest.raises(KeyboardInterrupt):
        publishing.publish(out, NEW)
    assert contents(out) == OLD


def test_a_run_killed_between_the_two_moves_is_recovered(out):
    work = out.parent / ".out.sap-killed"
    work.mkdir()
    out.rename(work / "previous")
    publishing.prepare(out)
    assert contents(out) == OLD


@pytest.mark.parametrize(
    "files", [{"thesis.txt": b"mine"}, {"manifest.json": b'{"name": "app"}'}, run_files("", format_version=99)]
)
def test_a_folder_that_is_not_our_run_is_left_alone(tmp_path, files):
    for name, content in files.items():
        (tmp_path / name).write_bytes(content)
    with pytest.raises(UsageError):
        publishing.publish(tmp_path, NEW)
    assert contents(tmp_path) == files
