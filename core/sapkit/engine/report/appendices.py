"""The readings, queries, corrections and adjudications, and in the shells the rules."""

from __future__ import annotations

from collections.abc import Iterator, Sequence

import numpy as np

from sapkit.derive.time_to_event import Outcomes
from sapkit.engine.runner import Run
from sapkit.errors import Problem, grouped
from sapkit.evaluate.study import Study
from sapkit.plan import Reading
from sapkit.plan.plan import Plan
from sapkit.render.document import CHAPTER, Cited, Section
from sapkit.render.layout import Cell, Row, prose
from sapkit.wording.specification import specification

_EXAMPLES = 3
_INDENT = "\N{NO-BREAK SPACE}" * 4


def appendices(run: Run) -> list[Section]:
    study = run.study
    found = [*_readings(study), *([] if study.shells else [_queries(run.queries)]), *_corrections(study)]
    found += [*_adjudications(run), *(_rules(study.plan) if study.shells and not run.options.only else ())]
    for section in found:
        section.level = CHAPTER
    return found


def cited(study: Study, reading: Reading) -> Cited:
    text = " ".join(filter(None, [reading.brief or f"{reading.plan} {reading.done}", _meaning(study, reading)]))
    return Cited(f"_reading-{reading.name}", list(study.plan.trial.readings).index(reading) + 1, text)


def _meaning(study: Study, reading: Reading) -> str:
    """Of the setting in force."""
    return " ".join(reading.options[option] for option in study[reading].split(", ") if option)


def _readings(study: Study) -> list[Section]:
    rows, anchors = [], []
    for number, it in enumerate(study.plan.trial.readings, 1):
        setting = f"\nSetting in force: {study[it]}. {_meaning(study, it)}" if it.options else ""
        rows.append([f"{number}. {it.name}\n({it.kind})", it.section, it.plan, it.done + setting, it.why])
        anchors.append(f"_reading-{it.name}")
    grid = prose(["Reading", "Where", "The plan", "What is done", "Why"], rows, anchors)
    about = "What is done where the plan is wrong, silent or open to more than one reading."
    return [Section("_readings", "Readings of the plan", about, grid=grid)] if rows else []


def _rules(plan: Plan) -> Iterator[Section]:
    about = "The derivation specification, written from the plugin's own rules."
    for number, (title, rules) in enumerate(specification(plan).items(), 1):
        grid = prose(["Term", "Rule"], [])
        for rule in rules:
            grid.body.append(Row(rule.name, [Cell(rule.about)], is_heading=True))
            for it in rule.definitions:
                # An item has a row of its own, so that no rule is too tall for a page.
                items = [Row("", [Cell(f"{_INDENT * depth}– {item}")]) for depth, item in it.items]
                grid.body += [Row(it.heading, [Cell(it.text)], indent=1), *items]
            grid.body += [Row(name, [Cell(text)], indent=1) for name, text in rule.notes.items()]
        yield Section(f"_rules-{number}", f"Rules: {title}", about, grid=grid)


def _corrections(study: Study) -> list[Section]:
    if not study.corrections:
        return []
    if study.blind:
        return [
            Section("_corrections", "Corrections", "The corrections file was applied. A blind run does not list it.")
        ]
    rows = [
        [
            it.subject,
            it.table,
            f"{it.file}, row {it.row}\n{it.column}".strip(),
            it.old,
            it.new or "(missing)",
            it.reason,
        ]
        for it in sorted(study.corrections)
    ]
    grid = prose(["Subject", "Table", "Where", "As exported", "As analysed", "Reason"], rows)
    return [Section("_corrections", "Corrections", "What the corrections file changed before any analysis.", grid=grid)]


def _adjudications(run: Run) -> list[Section]:
    study, rows = run.study, []

    def told(outcomes: Outcomes, subject: int) -> str:
        day = f"{study.text(outcomes.end.data[subject], 'date')} (day {outcomes.days[subject]:g})"
        return day if study.blind else f"{outcomes.description[subject]}, {day}"

    for endpoint in run.endpoints:
        outcomes: Outcomes = study[endpoint]
        for subject in np.flatnonzero(outcomes.adjudicated).tolist():
            both = [told(it, subject) for it in (outcomes.derived or outcomes, outcomes)]
            rows.append(
                [study.subjects[subject], endpoint.name, *both, "Withheld" if study.blind else outcomes.note[subject]]
            )
    grid = prose(["Subject", "Endpoint", "As derived", "As analysed", "Reason"], sorted(rows))
    about = "Outcomes that the adjudication file overrides. adtte.csv keeps the derived ones too."
    return [Section("_adjudications", "Adjudications", about, grid=grid)] if rows else []


def _queries(queries: Sequence[Problem]) -> Section:
    if not queries:
        return Section("_queries", "Data queries", "There are none.")
    rows = []
    for group in grouped(queries):
        places = [", ".join(filter(None, [it.subject, f"row {it.row}" if it.row else ""])) for it in group[:_EXAMPLES]]
        first, touches = group[0], "Yes" if group[0].primary else ""
        rows.append([first.file, first.column, first.message, touches, str(len(group)), "\n".join(places)])
    about = (
        "Problems that did not stop the run, and what was done about them. Those that touch the primary result come "
        "first. queries.csv gives the row, subject and value of each."
    )
    head = ["File", "Column", "Query", "Primary", "Count", "The first"]
    return Section("_queries", "Data queries", about, grid=prose(head, rows))
