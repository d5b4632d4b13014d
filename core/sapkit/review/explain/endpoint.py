"""Why a subject has the outcome that a run gave them for a time to an event."""

from __future__ import annotations

from collections.abc import Iterator, Mapping, Sequence
from enum import IntEnum
from itertools import groupby
from typing import Any

from sapkit.review.explain.cells import StoredCells
from sapkit.review.wrapping import wrapped

Row = Mapping[str, str]
_IMPUTED = {"D": "day imputed", "M": "day and month imputed"}
_RIVALS = {"origin": 0, "event": 1, "competing": 1, "interruption": 1, "censor": 2}
_RULES = {
    "event": "it is the earliest event",
    "competing": "this competing event comes before any event",
    "interruption": "it comes before any event, and censors",
    "censor": "there is no event, and it is the latest date that censors",
}


class Detail(IntEnum):
    """Which candidate dates are shown."""

    WINNER = 0
    EACH_SOURCE = 1
    ALL = 2


def cited(item: Mapping[str, Any]) -> str:
    return f"{item['name']}: {item['label']}" + (f" (plan {item['section']})" if item["section"] else "")


def place(file: str, row: str, column: str) -> str:
    return ", ".join(filter(None, [file, row and f"row {row}", column and f"column {column}"]))


def endpoint_lines(
    endpoint: Mapping[str, Any], outcome: Row | None, candidates: Sequence[Row], cells: StoredCells, detail: Detail
) -> Iterator[str]:
    if outcome is None:
        yield wrapped(f"{cited(endpoint)}. It does not apply to this subject, who has no origin for it.", 0)
        return
    yield cited(endpoint)
    status = {"0": "Censored", "1": "Event", "2": "Competing event"}[outcome["CAUSE"]]
    yield f"  {status} at day {outcome['AVAL']}, from {outcome['STARTDT']} to {outcome['ADT']}: {outcome['EVNTDESC']}"
    if detail:
        yield wrapped(f"The rule: {endpoint['rule']}")
    if not endpoint["traced"]:
        yield "  The records behind it are withheld, since they could betray the true arm."
        return
    winner = next((row for row in candidates if row["DECIDED"] == "Y" and row["ROLE"] != "origin"), None)
    for row in _shown(candidates, winner, detail):
        yield _candidate(row, row is winner)
        if detail is Detail.ALL or row is winner or row["ROLE"] == "origin":
            yield from _other_cells(row, cells, detail)
    if winner is None:
        yield "  No date after the origin ends or censors follow-up, so the rule censors at the origin."
    elif detail:
        rivals = (it for it in candidates if _RIVALS[it["ROLE"]] == _RIVALS[winner["ROLE"]])
        tied = any(it["DATE"] == winner["DATE"] and it["SOURCE"] != winner["SOURCE"] for it in rivals)
        yield f"  The marked date won: {_RULES[winner['ROLE']]}{'; a tie goes by the order of the rule' * tied}."
    if outcome["DERDESC"]:
        yield f"  The rule gave: {outcome['DERDESC']}, on {outcome['DERADT']} (day {outcome['DERAVAL']})."
        where = place(outcome["SRCFILE"], outcome["SRCROW"], "")
        yield wrapped(f"An adjudication overrides it ({where}): {outcome['NOTE']}")
    elif outcome["NOTE"]:
        yield wrapped(f"Note: {outcome['NOTE']}.")


def _shown(candidates: Sequence[Row], winner: Row | None, detail: Detail) -> Iterator[Row]:
    if detail is not Detail.EACH_SOURCE:
        yield from (it for it in candidates if detail or it is winner)
        return
    for (role, _), own in groupby(candidates, lambda it: (it["ROLE"], it["SOURCE"])):
        rows = list(own)  # in the order of their dates, and then those with none
        dated = [it for it in rows if it["DATE"]] or rows
        yield winner if winner is not None and winner in rows else dated[-1 if role == "censor" else 0]


def _candidate(row: Row, has_won: bool) -> str:
    notes = [
        _IMPUTED.get(row["IMPUTED"], "") if row["DATE"] else "a partial date, which counts as missing",
        row["NOTE"],
    ]
    remark = f" (recorded as {row['TEXT']}: {'; '.join(filter(None, notes))})" if any(notes) else ""
    where = place(row["FILE"], row["ROW"], row["COLUMN"]) or "derived"
    return f"  {'->' if has_won else '  '} {row['DATE']:10}  {row['ROLE']:12}  {row['SOURCE']}: {where}{remark}"


def _other_cells(row: Row, cells: StoredCells, detail: Detail) -> Iterator[str]:
    """A date that is not simply its cell was computed, or chosen by other cells."""
    own = cells.of(int(row["ITEM"])) if row.get("ITEM") else []
    is_plain = any(
        (it.file, str(it.row), it.column) == (row["FILE"], row["ROW"], row["COLUMN"])
        and it.text.startswith(row["DATE"])
        for it in own
    )
    if not is_plain or (detail is Detail.ALL and len(own) > 1):
        yield from (wrapped(f"from {line}", 9) for line in cells.told(own))
