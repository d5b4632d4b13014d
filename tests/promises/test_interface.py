"""The public names, their arguments and the commands' options. To add one: python tests/promises/test_interface.py"""

import inspect
from importlib import import_module
from pathlib import Path

from sapkit.cli import main
from sapkit.engine.analysis import Analysis, Shown
from sapkit.engine.discovery import HOOKS

RECORD = Path(__file__).with_name("interface.txt")
PACKAGES = ["", *".data .data.sdtm .derive .errors .instruments .outputs .plan .simulate .stats .testing".split()]  # noqa: SIM905
# How the core computes a declaration is its own affair.
INTERNAL = {
    *("needs", "needs_of", "compute", "build", "groups", "combine", "expect", "check_levels", "candidates", "arm_of"),
    *("table_of", "score_arrays", "spellings", "as_study_day", "classes", "data", "fit", "heading", "effect"),
    *("narrowings", "without", "event_columns", "is_survival", "continuous_sources"),
    *("of", "rowwise", "as_step", "derived_as", "scale"),
}


def signature(function):
    """Without annotations, whose text differs between versions of Python."""
    parts, starred = [], False
    for it in inspect.signature(function).parameters.values():
        if it.kind is it.KEYWORD_ONLY and not starred:
            parts.append("*")
        starred |= it.kind in (it.KEYWORD_ONLY, it.VAR_POSITIONAL)
        stars = {it.VAR_POSITIONAL: "*", it.VAR_KEYWORD: "**"}.get(it.kind, "")
        plain = isinstance(it.default, str | float | int | tuple | None)
        default = "" if it.default is it.empty else f"={it.default!r}" if plain else "=..."
        parts += [f"{stars}{it.name}{default}"] * (it.name != "self")
    return f"({', '.join(parts)})"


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
