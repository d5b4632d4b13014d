"""Each line of plugin_names.txt is a plugin's module, and the names that a release had in it."""

from importlib import import_module
from pathlib import Path

import pytest

from trials import TRIALS

RECORD = [line.split() for line in Path(__file__).with_name("plugin_names.txt").read_text("utf-8").splitlines()]


@pytest.mark.parametrize("trial", TRIALS)
def test_a_released_name_can_still_be_imported(trial):
    own = [(import_module(module), names) for module, *names in RECORD if module.split(".")[0] == f"sap_{trial}"]
    assert own
    assert [f"{module.__name__}.{name}" for module, names in own for name in names if not hasattr(module, name)] == []
