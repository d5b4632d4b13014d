"""Why one subject has the values that a run gave them."""

from __future__ import annotations

import textwrap
from collections.abc import Iterator
from pathlib import Path
from typing import Any

from sapkit.errors import UsageError, suggest
from sapkit.store import trace_format
from sapkit.store.stored_run import StoredRun

_Row = dict[str, str]
_IMPUTED = {"D": "day imputed", "M": "day and month imputed"}
_RIVALS = {"origin": 0, "event": 1, "competing": 1, "interruption": 1, "censor": 2}
_RULES = {
    "event": "it is the earliest event",
    "competing": "this competing event comes before any event",
    "interruption": "it comes before any event, and censors",
    "censor": "there is no event, and it is the latest date that censors",
}


def explain_subject(folder: Path, subject: str) -> str:
    run = StoredRun(folder)
    values = next(run.rows("datasets/adsl.csv", subject), None)
    as_of = run.manifest["settings"]["as_of"]
    cut = [f"This run is as of {as_of}: later records, and subjects who entered later, are left out."] if as_of else []
    if values is None:
        known = [row["USUBJID"] for row in run.rows("datasets/adsl.csv")]
        raise UsageError(" ".join([f"This run has no subject {subject!r}.", *cut, suggest(subject, known)]))
    outcomes = {row["PARAMCD"]: row for row in run.rows("datasets/adtte.csv", subject)}
    candidates, labels = list(run.rows(trace_format.CANDIDATES, subject)), run.plan["labels"]
    lines = [
        *run.plan["marks"],
        *cut,
        f"Subject {subject} of {run.manifest['trial']}, in the arm {values['TRT01P'] or 'none'}",
    ]
    lines += ["", "Populations", *_populations(run, values)]
    for endpoint in run.plan["endpoints"]:
        own = [row for row in candidates if row["PARAMCD"] == endpoint["name"]]
        lines += ["", *_endpoint(endpoint, outcomes.get(endpoint["name"]), own)]
    flags = [f"{population['name']}FL" for population in run.plan["populations"]]
    others = [name for name in labels if name not in [*flags, *run.plan["outcomes"]]]
    for title, names in {"Other endpoints": run.plan["outcomes"], "Derived values": others}.items():
        told = [f"  {name} = {values[name] or 'missing'}  ({labels[name]})" for name in names if name in labels]
        lines += ["", title, *told] if told else []
    queries = [row for row in run.rows("queries.csv") if row["subject"] == subject]
    lines += (
        ["", "Data queries", *(f"  {_place(it['file'], it['row'], it['column'])}: {it['message']}" for it in queries)]
        if queries
        else []
    )
    return "\n".join(lines)


def _cited(item: dict[str, Any]) -> str:
    return f"{item['name']}: {item['label']}" + (f" (plan {item['section']})" if item["section"] else "")


def _wrapped(text: str, indent: int = 2) -> str:
    return textwrap.fill(text, 110, initial_indent=" " * indent, subsequent_indent=" " * (indent + 2))


def _place(file: str, row: str, column: str) -> str:
    return ", ".join(filter(None, [file, row and f"row {row}", column and f"column {column}"]))


def _populations(run: StoredRun, values: _Row) -> Iterator[str]:
    reasons = {row["POPULATION"]: row["REASON"] for row in run.rows(trace_format.EXCLUSIONS, values["USUBJID"])}
    for population in run.plan["populations"]:
        flag = values.get(f"{population['name']}FL", "")
        yield f"  {({'Y': 'In', 'N': 'NOT in'}).get(flag, 'Not shown in this run:')} {_cited(population)}"
        if flag == "N":
            reason, rule = reasons.get(population["name"]), population["rule"]
            yield _wrapped(f"Why not: {reason or 'the rule is not met'}. {rule and f'The rule: {rule}'}", 6)


def _endpoint(endpoint: dict[str, Any], outcome: _Row | None, candidates: list[_Row]) -> Iterator[str]:
    yield _cited(endpoint)
    if outcome is None:
        yield "  It does not apply to this subject, who has no origin for it."
        return
    status = {"0": "Censored", "1": "Event", "2": "Competing event"}[outcome["CAUSE"]]
    yield f"  {status} at day {outcome['AVAL']}, from {outcome['STARTDT']} to {outcome['ADT']}: {outcome['EVNTDESC']}"
    yield _wrapped(f"The rule: {endpoint['rule']}")
    if not endpoint["traced"]:
        yield "  The records behind it are withheld, since they could betray the true arm."
        return
    winner = next((row for row in candidates if row["DECIDED"] == "Y" and row["ROLE"] != "origin"), None)
    for row in candidates:
        notes = [
            _IMPUTED.get(row["IMPUTED"], "") if row["DATE"] else "a partial date, which counts as missing",
            row["NOTE"],
        ]
        remark = f" (recorded as {row['TEXT']}: {'; '.join(filter(None, notes))})" if any(notes) else ""
        place = _place(row["FILE"], row["ROW"], row["COLUMN"]) or "derived"
        arrow = "->" if row is winner else "  "
        yield f"  {arrow} {row['DATE']:10}  {row['ROLE']:12}  {row['SOURCE']}: {place}{remark}"
    if winner is None:
        yield "  No date after the origin ends or censors follow-up, so the rule censors at the origin."
    else:
        tied = any(
            row["DATE"] == winner["DATE"]
            and _RIVALS[row["ROLE"]] == _RIVALS[winner["ROLE"]]
            and row["SOURCE"] != winner["SOURCE"]
            for row in candidates
        )
        tie = "; a tie goes by the order of the rule" if tied else ""
        yield f"  The marked date won: {_RULES[winner['ROLE']]}{tie}."
    if outcome["DERDESC"]:
        yield f"  The rule gave: {outcome['DERDESC']}, on {outcome['DERADT']} (day {outcome['DERAVAL']})."
        yield _wrapped(
            f"An adjudication overrides it ({_place(outcome['SRCFILE'], outcome['SRCROW'], '')}): {outcome['NOTE']}"
        )
    elif outcome["NOTE"]:
        yield _wrapped(f"Note: {outcome['NOTE']}.")
