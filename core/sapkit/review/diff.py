"""What changed between two runs, or between a run and another programmer's results."""

from __future__ import annotations

import math
from collections import Counter, defaultdict
from collections.abc import Iterator, Mapping
from dataclasses import dataclass, field
from pathlib import Path
from typing import Any

import numpy as np

from sapkit.data.readers import read_sheet
from sapkit.data.readers.grid import Request
from sapkit.data.readers.sheet import refusal
from sapkit.errors import InputError, Problem, UsageError
from sapkit.exhibit import display
from sapkit.exhibit.results import Digits, Result
from sapkit.render.csv_text import from_cell
from sapkit.store import trace_format
from sapkit.store.result_files import RESULT_COLUMNS
from sapkit.store.stored_run import StoredRun

_KEY = RESULT_COLUMNS[:-2]
# These follow the order of an export's rows, and are no analysis values.
_PLACES = ("SRCSEQ", "SRCFILE", "SRCROW")
_Key = tuple[str, ...]


@dataclass
class Comparison:
    """A line for each change. `context` holds those to the inputs, settings and versions, which are no difference."""

    context: list[str] = field(default_factory=list)
    subjects: list[str] = field(default_factory=list)
    results: list[str] = field(default_factory=list)
    printed: int = 0
    compared: int = 0

    @property
    def differs(self) -> bool:
        return bool(self.subjects or self.results)


class _Side:
    def __init__(self, path: Path) -> None:
        if not path.exists():
            raise UsageError(f"{path} does not exist. Give a run folder or a results.csv.")
        self.run = StoredRun(path) if path.is_dir() else None
        self.path = path / "results.csv" if self.run else path
        self.sheet = read_sheet(self.path, Request(str(self.path), frozenset(RESULT_COLUMNS)))
        lacking = [name for name in ("output", "statistic", "value") if name not in self.sheet.columns]
        if lacking:
            raise refusal(str(self.path), f"has no column {', '.join(lacking)}; expected {', '.join(RESULT_COLUMNS)}")
        if self.sheet.errors:
            raise InputError(self.sheet.errors)

    @property
    def outputs(self) -> set[str]:
        return set(self.sheet.columns["output"].counts())

    def results(self, names: list[str], outputs: set[str]) -> dict[_Key, tuple[float, str]]:
        """The value of each result of these outputs, and the letter that says how it is printed, if this side knows."""
        columns, file = self.sheet.columns, str(self.path)
        rows = np.flatnonzero(columns["output"].where(outputs.__contains__))
        keys = list(zip(*(columns[name].take(rows).map(_key_part).array() for name in names), strict=True))
        lacking = ", ".join(name for name in _KEY if name not in names)
        mend = f"both sides need more of the columns {lacking}" if lacking else "each must be unique"
        repeated = {key: times for key, times in Counter(keys).items() if times > 1}
        errors = [
            Problem(file, message=f"has the key {_named(it)} {times} times; {mend}") for it, times in repeated.items()
        ]
        texts = columns["value"].take(rows).array()
        values = [
            math.nan if it in ("", ".", "NA", "NE") else _number(it, self.sheet.maker == "semicolons") for it in texts
        ]
        for line, text, value in zip(self.sheet.lines[rows], texts, values, strict=True):
            errors += [Problem(file, int(line), "value", value=text, message="expected a number")] * (value is None)
        if errors:
            raise InputError(errors)
        letters = "".join(self.run.plan["printed"].values()) if self.run else ""
        printing = [letters[row] if len(letters) == len(self.sheet.lines) else "" for row in rows]
        return dict(zip(keys, zip(values, printing, strict=True), strict=True))  # type: ignore[arg-type]


def compare(first: Path, second: Path, tolerance: float) -> Comparison:
    a, b, found = _Side(first), _Side(second), Comparison()
    outputs = a.outputs | b.outputs
    if a.run and b.run:
        found.context += _context(a.run.manifest, b.run.manifest)
        found.subjects += _subjects(a.run, b.run, tolerance)
    elif a.run or b.run:  # an independent programmer seldom does every output
        covered = (b if a.run else a).outputs or outputs
        if outputs - covered:
            found.context.append(f"{len(outputs - covered)} outputs are not in the results file, and were not compared")
        outputs = covered
    names = [name for name in _KEY if name in a.sheet.columns and name in b.sheet.columns]
    before, after, moved = a.results(names, outputs), b.results(names, outputs), []
    for key in before | after:
        (old, letter), (new, other) = before.get(key, (None, "")), after.get(key, (None, ""))
        if old is None or new is None or not _same(old, new, tolerance):
            moved.append(_moved(key, old, new, letter or other))
    found.compared, found.printed = len(before | after), sum(it[0] == "*" for it in moved)
    found.results = sorted(moved, key=lambda it: it[0] != "*")
    return found


def _key_part(text: str) -> str:
    """R writes an empty cell as NA."""
    return "" if text == "NA" else from_cell(text)


def _number(text: str, decimal_comma: bool = False) -> float | None:
    try:
        return float(text.replace(",", ".") if decimal_comma else text)
    except ValueError:
        return None


def _same(old: float, new: float, tolerance: float) -> bool:
    return old == new or abs(old - new) <= tolerance or (math.isnan(old) and math.isnan(new))


def _named(key: _Key) -> str:
    return " | ".join(filter(None, key))


def _moved(key: _Key, old: float | None, new: float | None, letter: str) -> str:
    full = " -> ".join("absent" if it is None else "NE" if math.isnan(it) else f"{it:.12g}" for it in (old, new))
    if letter in ("", trace_format.NOT_PRINTED):
        return f"  {_named(key)}: {full}"
    digits: Digits = int(letter) if letter.isdigit() else {it: name for name, it in trace_format.DIGITS.items()}[letter]  # type: ignore[assignment]
    cells = ["absent" if it is None else display.number(Result(("",) * 5, it, "", digits)) for it in (old, new)]
    if cells[0] == cells[1]:
        return f"  {_named(key)}: {full}"
    return f"* {_named(key)}: {full}" + (f", printed {' -> '.join(cells)}" if " -> ".join(cells) != full else "")


def _flat(values: Mapping[str, Any]) -> dict[str, Any]:
    flat: dict[str, Any] = {}
    for name, value in values.items():
        flat |= {f"{name}.{key}": it for key, it in value.items()} if isinstance(value, dict) else {name: value}
    return flat


def _context(first: Mapping[str, Any], second: Mapping[str, Any]) -> Iterator[str]:
    for name in ("trial", "synthetic"):
        if first[name] != second[name]:
            yield f"{name}: {first[name]} -> {second[name]}"
    for part, noun in {"inputs": "input", "settings": "setting", "versions": "version"}.items():
        old, new = _flat(first.get(part, {})), _flat(second.get(part, {}))
        for name in (name for name in old | new if old.get(name) != new.get(name)):
            state = "added" if name not in old else "removed" if name not in new else "changed"
            yield f"{noun} {name}: " + (state if part == "inputs" else f"{old.get(name)} -> {new.get(name)}")


def _subjects(first: StoredRun, second: StoredRun, tolerance: float) -> list[str]:
    changes: dict[str, list[str]] = defaultdict(list)
    ids = [{row["USUBJID"] for row in run.rows("datasets/adsl.csv")} for run in (first, second)]
    for file in dict.fromkeys(["datasets/adsl.csv", "datasets/adtte.csv", *first.datasets, *second.datasets]):
        name = Path(file).stem
        if file not in first.datasets or file not in second.datasets:
            changes["(all)"].append(f"{name} is only in the {'first' if file in first.datasets else 'second'} run")
            continue
        columns = [list(next(run.rows(file), {})) for run in (first, second)]
        unshared = [it for it in columns[0] + columns[1] if all(columns) and (it in columns[0]) != (it in columns[1])]
        for which, own in zip(("first", "second"), columns, strict=True):
            if only := [it for it in unshared if it in own]:
                changes["(all)"].append(f"{name}'s {', '.join(only)} only in the {which} run")
        old, new = (_by_subject(run, file, [*_PLACES, *unshared]) for run in (first, second))
        for subject in sorted((old.keys() | new.keys()) & ids[0] & ids[1]):
            if old[subject] != new[subject]:
                changes[subject] += _changes(name, old[subject], new[subject], tolerance)
    for subject in ids[0] ^ ids[1]:
        changes[subject].append(f"only in the {'first' if subject in ids[0] else 'second'} run")
    return [f"{subject}: {'; '.join(own)}" for subject, own in sorted(changes.items()) if own]


def _by_subject(run: StoredRun, file: str, without: list[str]) -> dict[str, list[dict[str, str]]]:
    rows = defaultdict(list)
    for row in run.rows(file):
        rows[row["USUBJID"]].append({name: text for name, text in row.items() if name not in without})
    return rows


def _changes(name: str, old: list[dict[str, str]], new: list[dict[str, str]], tolerance: float) -> Iterator[str]:
    def differing(before: dict[str, str], after: dict[str, str]) -> list[str]:
        pairs = {column: (before.get(column, ""), after.get(column, "")) for column in before | after}
        return [f"{column} {a or 'missing'} -> {b or 'missing'}" for column, (a, b) in pairs.items() if not alike(a, b)]

    def alike(before: str, after: str) -> bool:
        a, b = _number(before), _number(after)
        return before == after or (a is not None and b is not None and _same(a, b, tolerance))

    if name in ("adsl", "adtte"):
        before, after = (
            {row.get("PARAMCD", name) if name == "adtte" else name: row for row in rows} for rows in (old, new)
        )
        for key in before | after:
            if key not in before or key not in after:
                yield f"{key} {'added' if key in after else 'removed'}"
            elif columns := differing(before[key], after[key]):
                yield f"{key} {', '.join(columns)}"
    elif len(old) != len(new):
        yield f"{name} has {len(old)} -> {len(new)} rows"
    else:
        pairs = zip(*(sorted(rows, key=lambda row: list(row.values())) for rows in (old, new)), strict=True)
        if columns := [it for pair in pairs for it in differing(*pair)]:
            yield f"{name} {columns[0]}" + (f", and {len(columns) - 1} more values" if columns[1:] else "")
