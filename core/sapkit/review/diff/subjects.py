"""The subjects whose analysis values changed between two runs."""

from __future__ import annotations

from collections import defaultdict
from collections.abc import Iterator
from pathlib import Path

from sapkit.review.diff.numbers import number, same
from sapkit.store.stored_run import StoredRun

# These follow the order of an export's rows, and are no analysis values.
_PLACES = ("SRCSEQ", "SRCFILE", "SRCROW")


def changed_subjects(first: StoredRun, second: StoredRun, tolerance: float) -> list[str]:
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
        a, b = number(before), number(after)
        return before == after or (a is not None and b is not None and same(a, b, tolerance))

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
