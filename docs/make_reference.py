"""Writes docs/reference.md from the docstrings of the public names: python docs/make_reference.py"""

import inspect
import re
from importlib import import_module
from pathlib import Path

from sapkit.engine.analysis import Analysis, Shown

PAGE = Path(__file__).with_name("reference.md")
PACKAGES = "plan data.sdtm data.adam derive instruments outputs stats simulate testing errors".split()  # noqa: SIM905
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


def own_text(value):
    """A dataclass with no docstring is given its signature for one."""
    text = inspect.cleandoc(value.__doc__ or "")
    return "" if text.startswith(f"{getattr(value, '__name__', '')}(") else text


def members(kind, public):
    """Its own, and those of its bases that have no entry of their own."""
    owners = [it for it in kind.__mro__ if it.__module__.startswith("sapkit") and (it is kind or it not in public)]
    for key, member in {key: it for owner in reversed(owners) for key, it in vars(owner).items()}.items():
        if not key.startswith("_") and key not in INTERNAL and hasattr(member, "__get__"):
            found = getattr(kind, key)
            yield f"- `.{key}{signature(found) if callable(found) else ''}` {' '.join(own_text(found).split())}".strip()


def constant(value):
    if isinstance(value, str | float | int):
        return f"`{value!r}`"
    return ""


def remark_on(name):
    """The comment above a constant, in the module that defines it."""
    for path in sorted(Path(import_module("sapkit").__file__).parent.rglob("*.py")):
        if found := re.search(rf"((?:^#.*\n)+){name} = ", path.read_text("utf-8"), re.MULTILINE):
            return " ".join(found[1].replace("#", "").split())
    return ""


def entry(name, value, public):
    if not (inspect.isclass(value) or inspect.isfunction(value)):
        return [f"### {name}", getattr(value, "label", "") or remark_on(name) or constant(value)]
    is_error = inspect.isclass(value) and issubclass(value, Exception)
    bases = [it for it in getattr(value, "__mro__", [])[1:] if it.__module__.startswith("sapkit")]
    shared = [own_text(it) for it in bases if it.__name__ in ("SurvivalBlock", "_ByFactors")]
    return [
        f"### {name}",
        *([] if is_error else [f"```python\n{name}{signature(value)}\n```"]),
        own_text(value),
        " ".join(" ".join(shared).split()),
        "\n".join(members(value, public)) if inspect.isclass(value) else "",
    ]


def public_names():
    for package in ("sapkit", *(f"sapkit.{it}" for it in PACKAGES)):
        module = import_module(package)
        named = {name: getattr(module, name) for name in module.__all__}
        yield module, named | ({"Analysis": Analysis, "Shown": Shown} if package == "sapkit" else {})


def page():
    public = [it for _, named in public_names() for it in named.values() if inspect.isclass(it)]
    parts = ["# Reference", "Every public name, from its docstring. `python docs/make_reference.py` writes this page."]
    for module, named in public_names():
        parts += [f"## {module.__name__}", module.__doc__.splitlines()[0]]
        parts += [part for name, value in named.items() for part in entry(name, value, public)]
    return "\n\n".join(filter(None, parts)) + "\n"


if __name__ == "__main__":
    PAGE.write_text(page(), encoding="utf-8", newline="\n")
