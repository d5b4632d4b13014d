"""Why one subject has the values that a run gave them."""

from __future__ import annotations

import re
from collections.abc import Iterator, Sequence
from pathlib import Path

from sapkit.data.corrections import SET_ASIDE
from sapkit.errors import UsageError, suggest
from sapkit.review.explain.cells import StoredCells
from sapkit.review.explain.endpoint import Detail, cited, endpoint_lines, place
from sapkit.review.wrapping import rule_lines, wrapped
from sapkit.store import trace_format
from sapkit.store.stored_run import StoredRun

_TWO_SCREENS = 100  # lines
_MOST_QUERIES = 5
_MARKS = ("USUBJID", "SYNTHETIC", "DUMMYARM")


def explain_subject(folder: Path, subject: str, names: Sequence[str] = (), everything: bool = False) -> str:
    """With `names`, only those values, each in full."""
    it = _Subject(StoredRun(folder), subject)
    if names or everything:
        parts = [line for name in names or it.names for line in ["", *it.in_full(name)]]
        return "\n".join([*it.heading, *parts, *it.corrections(), *it.queries(None if everything else 0)])
    for brevity in range(4):
        text = "\n".join([*it.heading, *it.overview(brevity)])
        if text.count("\n") < _TWO_SCREENS:
            break
    return text


def _rounded(text: str) -> str:
    return f"{float(text):.6g}" if re.fullmatch(r"-?\d{1,5}\.\d{6,}", text) else text


def _corrections_of(run: StoredRun, subject: str) -> list[dict[str, str]]:
    stored = run.json(trace_format.CORRECTIONS) if trace_format.CORRECTIONS in run.manifest["outputs"] else {}
    return [
        {name: str(value) for name, value in it.items()}
        for it in stored.get("corrections", ())
        if it["subject"] == subject
    ]


def _change(correction: dict[str, str]) -> str:
    if correction["new"] == SET_ASIDE:
        return "the record was set aside"
    return f"{correction['old'] or 'missing'} was corrected to {correction['new'] or 'missing'}"


class _Subject:
    def __init__(self, run: StoredRun, subject: str) -> None:
        self._run, self._id, self._plan = run, subject, run.plan
        everyone = {row["USUBJID"]: row for row in run.rows("datasets/adsl.csv")}
        as_of = run.manifest["settings"]["as_of"]
        cut = [f"This run is as of {as_of}: later records, and subjects who entered later, are left out."] * bool(as_of)
        if subject not in everyone:
            aside = [f"A correction: {_change(it)}. {it['reason']}" for it in _corrections_of(run, subject)]
            told = [f"This run has no subject {subject!r}.", *cut, *(aside or [suggest(subject, everyone)])]
            raise UsageError(" ".join(told))
        self._values, self._labels = everyone[subject], self._plan["labels"]
        self._outcomes = {row["PARAMCD"]: row for row in run.rows("datasets/adtte.csv", subject)}
        self._candidates = list(run.rows(trace_format.CANDIDATES, subject))
        position = list(everyone).index(subject)
        self._items = {name: number * len(everyone) + position for number, name in enumerate(self._labels)}
        dates = (int(row["ITEM"]) for row in self._candidates if row.get("ITEM"))
        self._cells = StoredCells(run, {*self._items.values(), *dates})
        self._populations = {f"{it['name']}FL": it for it in self._plan["populations"]}
        self._endpoints = {it["name"]: it for it in self._plan["endpoints"]}
        self._datasets = [Path(it).stem.upper() for it in run.datasets if Path(it).stem not in ("adsl", "adtte")]
        arm = self._value("TRT01P") if self._values["TRT01P"] else "none"
        self.heading = [*self._plan["marks"], *cut, f"Subject {subject} of {run.manifest['trial']}, in the arm {arm}"]
        self.names = list(dict.fromkeys([*self._populations, *self._endpoints, *self._labels]))

    def _value(self, name: str) -> str:
        code = self._values[name]
        return self._plan.get("levels", {}).get(name, {}).get(code, code) or "missing"

    # In short

    def overview(self, brevity: int) -> Iterator[str]:
        """Each step of `brevity` leaves out more, and last of all from the first endpoint."""
        yield from ["", "Populations", *(line for flag in self._populations for line in self._population(flag))]
        for number, name in enumerate(self._endpoints):
            detail = Detail.EACH_SOURCE if not (brevity and number) else Detail.WINNER
            if brevity < 3 or name in self._outcomes:
                yield from [*[""] * (brevity < 3 or number < 2), *self._endpoint(name, detail)]
        outcomes = [name for name in self._plan["outcomes"] if name in self._labels]
        others = [name for name in self._labels if name not in [*self._populations, *outcomes]]
        for title, names in {"Other endpoints": outcomes, "Derived values": others}.items():
            told = [f"{self._labels[name]} ({name}): {_rounded(self._value(name))}" for name in names]
            if brevity == 3 and names is others:
                told = [", ".join(names)]
            elif brevity > 1:
                told = ["; ".join(told)]
            yield from ["", title, *map(wrapped, told)] if names else []
        yield from [*self.corrections(), *self.queries(_MOST_QUERIES)]
        datasets = f", or a dataset ({', '.join(self._datasets)})" * bool(self._datasets)
        yield ""
        yield wrapped(
            f"For a rule and its cells, add the name of a value{datasets}. --all gives every candidate.", 0, 0
        )

    def corrections(self) -> list[str]:
        lines = [
            wrapped(f"{place(it['file'], it['row'], it['column'])}: {_change(it)}. {it['reason']}")
            for it in _corrections_of(self._run, self._id)
        ]
        return ["", "Corrections", *lines] if lines else []

    def queries(self, most: int | None) -> list[str]:
        rows = [row for row in self._run.rows("queries.csv") if row["subject"] == self._id] if most != 0 else []
        lines = [wrapped(f"{place(it['file'], it['row'], it['column'])}: {it['message']}") for it in rows[:most]]
        lines += [f"  ... and {len(rows) - len(lines)} more"] * (len(rows) > len(lines))
        return ["", "Data queries", *lines] if rows else []

    def _population(self, flag: str) -> Iterator[str]:
        population, value = self._populations[flag], self._values.get(flag, "")
        yield f"  {({'Y': 'In', 'N': 'NOT in'}).get(value, 'Not shown in this run:')} {cited(population)}"
        if value == "N":
            reasons = {row["POPULATION"]: row["REASON"] for row in self._run.rows(trace_format.EXCLUSIONS, self._id)}
            reason, rule = reasons.get(population["name"]), population["rule"]
            yield wrapped(f"Why not: {reason or 'the rule is not met'}. {rule and f'The rule: {rule}'}", 6)

    def _endpoint(self, name: str, detail: Detail) -> Iterator[str]:
        own = [row for row in self._candidates if row["PARAMCD"] == name]
        return endpoint_lines(self._endpoints[name], self._outcomes.get(name), own, self._cells, detail)

    # In full

    def in_full(self, asked: str) -> Iterator[str]:
        known = {it.upper(): it for it in [*self._datasets, *self.names]}
        known = {it["name"].upper(): flag for flag, it in self._populations.items()} | known
        table, _, column = asked.upper().partition(".")
        if table not in known or (column and table not in self._datasets):
            raise UsageError(f"This run has no value or dataset {asked!r}. {suggest(asked, known)}")
        name = known[table]
        if name in self._endpoints:
            yield from self._endpoint(name, Detail.ALL)
        elif name in self._populations:
            yield from (line[2:] for line in self._population(name))
        elif name in self._labels:
            yield f"{self._labels[name]} ({name}): {self._value(name)}"
        else:
            yield from self._dataset(name, column)
        rules = {own.upper(): lines for own, lines in self._plan.get("rules", {}).items()}
        if rule := rules.get(self._populations.get(name, {"name": name})["name"].upper()):
            yield from ["  The rule in full:" if name in self._endpoints else "  The rule:", *rule_lines(rule, 4)]
        if name in self._items:
            yield from self._made_from(name)

    def _made_from(self, name: str) -> Iterator[str]:
        if not self._cells.are_stored:
            why = "a blind run" if self._run.manifest["format_version"] > 1 else "a run of format 1"
            yield f"  Its cells are not stored in {why}."
        elif cells := self._cells.of(self._items[name]):
            yield from ["  Made from:", *(wrapped(line, 4) for line in self._cells.told(cells))]
        else:
            yield "  No record of this subject meets the rule's conditions."

    def _dataset(self, name: str, column: str) -> Iterator[str]:
        every = enumerate(self._run.rows(f"datasets/{name.lower()}.csv"))
        rows = {number: row for number, row in every if row["USUBJID"] == self._id}
        columns = [it for it in next(iter(rows.values()), {}) if it not in _MARKS]
        if column and rows and column not in map(str.upper, columns):
            raise UsageError(f"{name} has no column {column!r}. {suggest(column, columns)}")
        shown = [it for it in columns if not column or it.upper() in (column, "PARAMCD", "AVISIT", "ADT")]
        sources = self._cells.records(name, rows)
        yield f"{name}: {len(rows)} row{'s' * (len(rows) != 1)} of this subject"
        for number, row in rows.items():
            values = "; ".join(f"{it} = {row[it]}" for it in shown if row[it])
            yield wrapped(
                f"Row {number + 2}: {values}" + (f"  (from {sources[number]})" if sources.get(number) else "")
            )
