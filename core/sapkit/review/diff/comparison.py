"""What changed between two runs, or between a run and another programmer's results."""

from __future__ import annotations

import math
from collections import Counter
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
from sapkit.exhibit.evidence import Counted, Evidence
from sapkit.exhibit.results import Digits, Result
from sapkit.render.csv_text import from_cell
from sapkit.review.diff.numbers import number, same
from sapkit.review.diff.subjects import changed_subjects
from sapkit.store import manifest, trace_format
from sapkit.store.result_files import KEY_COLUMNS, RESULT_COLUMNS
from sapkit.store.stored_run import StoredRun

_Key = tuple[str, ...]


@dataclass
class Comparison:
    """A line for each change. `context` holds those to the inputs, settings and versions, which are no difference."""

    altered: list[str] = field(default_factory=list)
    context: list[str] = field(default_factory=list)
    subjects: list[str] = field(default_factory=list)
    results: list[str] = field(default_factory=list)
    printed: int = 0
    compared: int = 0

    @property
    def differs(self) -> bool:
        return bool(self.altered or self.subjects or self.results)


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
        self._counts: dict[str, dict[_Key, Evidence | None]] = {}

    def keys(self, names: list[str]) -> list[_Key]:
        return list(zip(*(self.sheet.columns[name].map(_key_part).array() for name in names), strict=True))

    def counted(self, key: _Key) -> Counter[str] | None:
        """The subjects of a count, if the run stored them."""
        stored = self.run.evidence if self.run and not self.run.altered else None
        if self.run is None or stored is None:
            return None
        if key[0] not in self._counts:
            keys = (tuple(_key_part(row[name]) for name in KEY_COLUMNS) for row in self.run.results.get(key[0], []))
            self._counts[key[0]] = dict(zip(keys, stored.of(key[0]) or (), strict=False))
        it = self._counts[key[0]].get(key)
        return Counter(stored.subjects[it.subjects]) if isinstance(it, Counted) else None

    def results(self, names: list[str], wanted: set[_Key] | None) -> dict[_Key, tuple[float, str]]:
        """The value of each wanted result, and the letter that says how it is printed, if this side knows."""
        columns, file, every = self.sheet.columns, str(self.path), self.keys(names)
        rows = np.flatnonzero([wanted is None or it in wanted for it in every])
        keys = [every[row] for row in rows]
        lacking = ", ".join(name for name in KEY_COLUMNS if name not in names)
        mend = f"both sides need more of the columns {lacking}" if lacking else "each must be unique"
        repeated = {key: times for key, times in Counter(keys).items() if times > 1}
        errors = [
            Problem(file, message=f"has the key {_named(it)} {times} times; {mend}") for it, times in repeated.items()
        ]
        texts = columns["value"].take(rows).array()
        values = [
            math.nan if it in ("", ".", "NA", "NE") else number(it, self.sheet.maker == "semicolons") for it in texts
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
    runs = [it.run for it in (a, b) if it.run]
    found.altered += [f"{run.folder / name} {fate}" for run in runs for name, fate in run.altered.items()]
    names, wanted = [name for name in KEY_COLUMNS if name in a.sheet.columns and name in b.sheet.columns], None
    if a.run and b.run:
        found.context += _context(a.run.manifest, b.run.manifest)
        if manifest.MISSING not in (run.altered.get(name) for run in runs for name in run.datasets):
            found.subjects += changed_subjects(a.run, b.run, tolerance)
    elif runs:  # an independent programmer seldom does every result
        ours, theirs = (a, b) if a.run else (b, a)
        wanted = set(theirs.keys(names)) or None
        if left := wanted and sum(it not in wanted for it in ours.keys(names)):
            found.context.append(f"{left} of the run's results are not in the results file, and were not compared")
    before, after, moved = a.results(names, wanted), b.results(names, wanted), []
    for key in before | after:
        (old, letter), (new, other) = before.get(key, (None, "")), after.get(key, (None, ""))
        if old is None or new is None or not same(old, new, tolerance):
            who = _who_moved(a.counted(key), b.counted(key), old, new) if len(runs) == 2 else ""
            moved.append(_moved(key, old, new, letter or other) + who)
    found.compared, found.printed = len(before | after), sum(it[0] == "*" for it in moved)
    found.results = sorted(moved, key=lambda it: it[0] != "*")
    return found


def _key_part(text: str) -> str:
    """R writes an empty cell as NA."""
    return "" if text == "NA" else from_cell(text)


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


def _who_moved(before: Counter[str] | None, after: Counter[str] | None, old: float | None, new: float | None) -> str:
    """A row that only one run has counted nobody in the other."""
    before, after = Counter() if old is None else before, Counter() if new is None else after
    if before is None or after is None:
        return ""
    moves = {"entered": after - before, "left": before - after}
    return "".join(
        f"; {verb}: {', '.join(name + f' (×{times})' * (times > 1) for name, times in sorted(who.items()))}"
        for verb, who in moves.items()
        if who
    )


def _flat(values: Mapping[str, Any]) -> dict[str, Any]:
    flat: dict[str, Any] = {}
    for name, value in values.items():
        flat |= {f"{name}.{key}": it for key, it in value.items()} if isinstance(value, dict) else {name: value}
    return flat


def _context(first: Mapping[str, Any], second: Mapping[str, Any]) -> Iterator[str]:
    for name in ("trial", "synthetic"):
        if first[name] != second[name]:
            yield f"{name}: {first[name]} -> {second[name]}"
    for part, noun in {"inputs": "input", "settings": "setting", "versions": "version", "code": "code of"}.items():
        if part == "code" and not (part in first and part in second):
            continue
        whole = "export" if part == "inputs" and "export" in first and "export" in second else part
        old, new = _flat(first.get(whole, {})), _flat(second.get(whole, {}))
        for name in (name for name in old | new if old.get(name) != new.get(name)):
            state = "added" if name not in old else "removed" if name not in new else "changed"
            yield f"{noun} {name}: " + (state if part in ("inputs", "code") else f"{old.get(name)} -> {new.get(name)}")
