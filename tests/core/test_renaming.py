import subprocess
import sys

PACKAGE = {
    "__init__.py": "from sapkit import keep_importable\nkeep_importable(__name__, "
    "{'gone': ['new'], 'old': ['new'], 'a.b': ['new']})",
    "new.py": "MOVED, ALL = 1, 'new'",
    "old.py": "ALL = 'old'",
}
PROGRAM = """
from trial.gone import MOVED
from trial.a.b import *
from trial import old
print(MOVED, ALL, old.MOVED, old.ALL, hasattr(old, "OTHER"))
"""


def test_a_moved_name_is_found_under_its_former_module(tmp_path):
    (tmp_path / "trial").mkdir()
    for name, source in PACKAGE.items():
        (tmp_path / "trial" / name).write_text(source)
    done = subprocess.run([sys.executable, "-c", PROGRAM], cwd=tmp_path, capture_output=True, text=True)
    assert (done.stdout, done.stderr) == ("1 new 1 old False\n", "")
