"""Gathers a run into the document that the writers are given."""

from __future__ import annotations

from collections.abc import Iterator, Sequence

import numpy as np

from sapkit.derive.time_to_event import Outcomes
from sapkit.engine.queries import summary
from sapkit.engine.runner import Run
from sapkit.errors import Problem, grouped, reason_of
from sapkit.evaluate.study import Study
from sapkit.exhibit import display
from sapkit.exhibit.exhibit import Exhibit
from sapkit.outputs.figures.flow_diagrams import FLOW
from sapkit.plan.plan import Plan
from sapkit.render.document import Document, Section, section_of
from sapkit.render.layout import Cell, Row, prose
from sapkit.version import __version__
from sapkit.wording.specification import specification

_IN_FRONT = (FLOW, "DESIGN")
_EXAMPLES = 3
_INDENT = "\N{NO-BREAK SPACE}" * 4


def document_of(run: Run) -> Document:
    study, trial = run.study, run.study.plan.trial
    sections = {it.output.name: output_section(run, it) for it in run.exhibits}
    front = [sections.pop(name) for name in _IN_FRONT if name in sections]
    front += [
        *_readings(study),
        *_corrections(study),
        *_adjudications(run),
        *([] if study.shells else [_queries(run.queries)]),
    ]
    facts = _facts(run)
    warnings = [f"{name} could not be made: {reason_of(error)}" for name, error in run.failures.items()]
    footer = ", ".join([trial.id, *([] if study.shells or study.blind else [f"data {facts['Data fingerprint']}"])])
    return Document(
        trial.title,
        footer,
        run.marks,
        facts,
        primary_result(run),
        [*warnings, *run.notices],
        front,
        [*sections.values(), *(_rules(study.plan) if study.shells and not run.options.only else ())],
    )


def output_section(run: Run, exhibit: Exhibit) -> Section:
    remark = "NOT IN THE PLAN: added by an extra plugin." if exhibit.output in run.study.plan.extra else ""
    return section_of(exhibit, run.pictures.get(exhibit.output.name), remark)


def primary_result(run: Run) -> list[str]:
    name = run.study.plan.trial.primary
    headlines = (entry for it in run.exhibits if it.output.name == name for entry in it.headline)
    return [f"Primary result ({name}): {display.sentence(entry)}" for entry in headlines]


def _facts(run: Run) -> dict[str, str]:
    study, trial = run.study, run.study.plan.trial
    data = {
        trial.noun.capitalize(): str(len(study.subjects)),
        "Database lock": str(study.settings.cutoff or "not stated"),
        "Data cut-off": str(study.settings.as_of or "none: no record was left out for its date"),
        # A blind report must not change with the data that it withholds.
        "Data fingerprint": "in manifest.json" if study.blind else study.fingerprint,
        "Data queries": summary(run.queries),
    }
    made = sum(not (it.failure or it.withheld) for it in run.exhibits)
    return {
        "Trial": trial.id,
        **({} if study.shells else data),
        "Outputs": f"{made} of {len(study.plan.outputs)}",
        "Made with": f"sapkit {__version__}",
    }


def _readings(study: Study) -> list[Section]:
    rows, readings = [], study.plan.trial.readings
    for it in readings:
        meaning = " ".join(it.options[option] for option in study[it].split(", ") if option)
        setting = f"\nSetting in force: {study[it]}. {meaning}" if it.options else ""
        rows.append([f"{it.name}\n({it.kind})", it.section, it.plan, it.done + setting, it.why])
    grid = prose(
        ["Reading", "Where", "The plan", "What is done", "Why"], rows, [f"_reading-{it.name}" for it in readings]
    )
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
        yield Section(f"_rules-{number}", f"Appendix: rules. {title}", about, grid=grid)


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
