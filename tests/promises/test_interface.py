"""The public names, their arguments and the commands' options.

To add one: PYTHONPATH=docs python tests/promises/test_interface.py
"""

import inspect
from importlib import import_module
from pathlib import Path

from make_reference import INTERNAL, signature
from make_reference import PACKAGES as DOCUMENTED
from sapkit.cli import main
from sapkit.engine.analysis import Analysis, Shown
from sapkit.engine.discovery import HOOKS

RECORD = Path(__file__).with_name("interface.txt")
PACKAGES = ["", ".data", *(f".{it}" for it in DOCUMENTED)]


def members(kind, name):
    for owner in (it for it in kind.__mro__ if it.__module__.startswith("sapkit")):
        for key, member in vars(owner).items():
            if not key.startswith("_") and key not in INTERNAL and hasattr(member, "__get__"):
                yield f"{name}.{key}" + (signature(getattr(kind, key)) if callable(getattr(kind, key)) else "")


def interface():
    lines = {f"hook {name}" for name in HOOKS} | {*members(Analysis, "Analysis"), *members(Shown, "Shown")}
    for package in PACKAGES:
        module = import_module(f"sapkit{package}")
        for name in module.__all__:
            value, full = getattr(module, name), f"sapkit{package}.{name}"
            is_error = inspect.isclass(value) and issubclass(value, Exception)
            lines.add(full + (signature(value) if callable(value) and not is_error else ""))
            lines.update(members(value, full) if inspect.isclass(value) else ())
    for name, command in main.commands.items():
        lines |= {f"sap {name}", *(f"sap {name} {it.opts[0]}" for it in command.params)}
    return sorted(lines)


def test_the_interface_is_the_one_on_record():
    assert interface() == RECORD.read_text("utf-8").splitlines()


if __name__ == "__main__":
    RECORD.write_text("".join(f"{line}\n" for line in interface()), encoding="utf-8", newline="\n")
