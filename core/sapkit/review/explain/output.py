"""The subjects behind each cell of an output."""

from __future__ import annotations

from collections import Counter
from collections.abc import Mapping
from itertools import groupby
from typing import NamedTuple

from sapkit.errors import UsageError
from sapkit.exhibit.evidence import PRIVATE, Counted, Estimate, Evidence, subjects_behind
from sapkit.exhibit.places import Place, narrowed
from sapkit.render.csv_text import to_csv
from sapkit.review.wrapping import wrapped
from sapkit.store.result_files import KEY_COLUMNS
from sapkit.store.stored_run import StoredRun

_FEW = 10  # subjects, who are listed again for each estimate


class _Behind(NamedTuple):
    row: Mapping[str, str]
    place: Place
    evidence: Evidence | None
    subjects: list[str]


def _named(run: StoredRun, output: str) -> list[str]:
    """The output itself or, if there are only its repeats, those."""
    names = run.select([output])
    return [it for it in names if it.lower() == output.lower()] or names


def _behind(run: StoredRun, output: str, row: str | None, column: str | None) -> list[_Behind]:
    stored = run.evidence
    if stored is None:
        raise UsageError("A run of format 1 does not store who is behind its results. Run the trial again.")
    rows, evidence = run.results.get(output, []), stored.of(output)
    if evidence is None or (not rows and run.manifest["settings"]["blind"] is not None):
        raise UsageError(PRIVATE)
    if len(evidence) != len(rows):
        raise UsageError(f"results.csv no longer has the rows that the run wrote for {output}. Run the trial again.")
    places = stored.places(output)
    return [
        _Behind(rows[it], places[it], evidence[it], stored.subjects[subjects_behind(evidence[it])].tolist())
        for it in narrowed([[own[name] for name in KEY_COLUMNS[2:]] for own in rows], places, row, column)
    ]


def cells_csv(run: StoredRun, output: str, row: str | None, column: str | None) -> bytes:
    rows = (
        [*(it.row[name] for name in KEY_COLUMNS), subject]
        for name in _named(run, output)
        for it in _behind(run, name, row, column)
        for subject in it.subjects
    )
    return to_csv([*KEY_COLUMNS, "subject"], rows)


def explain_output(run: StoredRun, output: str, row: str | None, column: str | None) -> str:
    lines = [*run.plan["marks"]]
    listed: dict[tuple[str, ...], tuple[int, str]] = {}
    for name in _named(run, output):
        found = _behind(run, name, row, column)
        lines += [f"{name}. {run.plan['titles'][name]}", *["  It has no results."] * (not found)]
        for (cell, subjects), own in groupby(found, lambda it: (_cell(it), it.subjects)):
            results = list(own)
            values = ", ".join(f"{it.row['statistic']} {_short(it.row['value'])}" for it in results)
            first = listed.setdefault(tuple(subjects), (len(lines), cell))
            is_repeat = first[0] < len(lines) and len(subjects) > _FEW and isinstance(results[0].evidence, Estimate)
            who = (
                f"The same {len(set(subjects))} subjects as for {first[1]}."
                if is_repeat
                else _listed(results, subjects)
            )
            lines += ["", wrapped(f"{cell}: {values}", 0), wrapped(who, 4, 4)]
    return "\n".join(lines)


def _cell(it: _Behind) -> str:
    row = " / ".join(it.place.row or filter(None, (it.row[name] for name in ("by", "variable", "level"))))
    column = " / ".join(it.place.column)
    group = it.row["group"] * (it.row["group"] not in column)
    return " | ".join(filter(None, [row, column, group])) or "All"


def _short(value: str) -> str:
    try:
        return f"{float(value):.6g}"
    except ValueError:
        return value or "NE"


def _listed(results: list[_Behind], subjects: list[str]) -> str:
    if not subjects:
        return "Not computed from subjects' values." if all(it.evidence is None for it in results) else "Nobody."
    times = Counter(subjects)
    ids = ", ".join(name + f" (×{count})" * (count > 1) for name, count in times.items())
    is_estimate = not any(isinstance(it.evidence, Counted) for it in results) and isinstance(
        results[0].evidence, Estimate
    )
    records = f"{len(subjects)} records of " * (len(subjects) > len(times))
    return f"{'From ' * is_estimate}{records}{len(times)} subject{'s' * (len(times) > 1)}: {ids}"
