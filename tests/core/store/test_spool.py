import errno
import hashlib

import pytest

from sapkit.errors import SapError
from sapkit.store import spool


def test_files_come_back_whole_from_the_temporary_file(monkeypatch):
    monkeypatch.setattr(spool, "_IN_MEMORY", 4)
    files = spool.Spool()
    files.write("a", [b"abc", b"def"])
    assert files["a"] == b"abcdef"
    files["b"] = b"gh"
    assert (dict(files), files.hashes["a"]) == ({"a": b"abcdef", "b": b"gh"}, hashlib.sha256(b"abcdef").hexdigest())


def test_a_full_temporary_folder_is_named(monkeypatch):
    def fail(*_):
        raise OSError(errno.ENOSPC, "No space left on device")

    monkeypatch.setattr(spool.SpooledTemporaryFile, "write", fail)
    with pytest.raises(SapError, match=r"temporary folder .*No space left.*TMPDIR"):
        spool.Spool()["a"] = b"abc"
