import errno
import hashlib
import json
import os
import stat
import subprocess
import sys
import time
from pathlib import Path

import pytest

from sapkit.errors import SapError, UsageError
from sapkit.store import publishing, work_folder


def run_files(text, *names, format_version=1):
    manifest = {
        "format_version": format_version,
        "trial": "toy",
        "synthetic": True,
        "outputs": dict.fromkeys(names, hashlib.sha256(text.encode()).hexdigest()),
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
    (folder := tmp_path / "out").mkdir()
    for name, content in files.items():
        (folder / name).write_bytes(content)
    with pytest.raises(UsageError):
        publishing.publish(folder, NEW)
    assert contents(folder) == files


def test_an_edited_file_is_kept_each_time(out):
    for text in (b"first review", b"second review"):
        (out / "results.csv").write_bytes(text)
        (warning,) = publishing.publish(out, NEW)
    assert "kept as results.edited-2.csv" in warning
    assert contents(out) == NEW | {"results.edited.csv": b"first review", "results.edited-2.csv": b"second review"}


def test_a_users_file_with_the_name_of_a_new_output_is_kept(out):
    (out / "report.pdf").write_bytes(b"signed")
    publishing.publish(out, run_files("new", "report.pdf"))
    assert [(out / name).read_bytes() for name in ("report.pdf", "report.edited.pdf")] == [b"new", b"signed"]


@pytest.mark.parametrize("lock", ["~$sults.csv", "~$results.csv", ".~lock.results.csv#"])
def test_an_open_file_is_found_before_the_analysis(out, lock):
    (out / lock).touch()
    with pytest.raises(UsageError, match=r"is open: results\.csv"):
        publishing.prepare(out)


def locked(monkeypatch, folder, times):
    """As Windows refuses to move a folder in which a file is open."""
    rename, refusals = Path.rename, iter(range(times))

    def refusing(path, target):
        if path == folder and next(refusals, None) is not None:
            raise PermissionError(errno.EACCES, "Access is denied")
        return rename(path, target)

    monkeypatch.setattr(Path, "rename", refusing)
    monkeypatch.setattr(time, "sleep", lambda _: None)


def test_a_passing_lock_is_waited_out(out, monkeypatch):
    locked(monkeypatch, out, 3)
    publishing.publish(out, NEW)
    assert contents(out) == NEW


def test_a_lasting_lock_loses_neither_run(out, monkeypatch):
    locked(monkeypatch, out, 100)
    with pytest.raises(SapError, match=r"The finished run is in .*out-new"):
        publishing.publish(out, NEW)
    assert {it.name: contents(it) for it in out.parent.iterdir()} == {"out": OLD, "out-new": NEW}


@pytest.mark.skipif(os.name != "posix", reason="needs POSIX groups")
def test_a_teams_folder_keeps_its_group_and_permissions(tmp_path):
    (out := tmp_path / "team").mkdir()
    group = 1234 if os.geteuid() == 0 else os.getgroups()[-1]
    os.chown(out, -1, group)
    out.chmod(0o2770)
    publishing.publish(out, OLD)
    publishing.publish(out, NEW)
    assert {it.stat().st_gid for it in [out, *out.rglob("*")]} == {group}
    assert {stat.S_IMODE(it.stat().st_mode) for it in (out, out / "datasets")} == {0o2770}


@pytest.mark.skipif(os.name != "posix", reason="Windows waits for an hour")
def test_what_a_killed_run_left_is_removed_but_not_the_work_of_a_live_one(out):
    script = "import sys, pathlib; from sapkit.store.work_folder import make; make(pathlib.Path(sys.argv[1]))"
    subprocess.run([sys.executable, "-c", script, out], check=True)
    live = work_folder.make(out)
    assert len(list(out.parent.iterdir())) == 3
    publishing.prepare(out)
    assert set(out.parent.iterdir()) == {out, live}


def test_a_folder_with_only_the_systems_own_file_is_empty(tmp_path):
    (tmp_path / "out").mkdir()
    (tmp_path / "out/.DS_Store").touch()
    publishing.publish(tmp_path / "out", NEW)
    assert contents(tmp_path / "out") == NEW | {".DS_Store": b""}
