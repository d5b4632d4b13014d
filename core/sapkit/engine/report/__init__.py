"""Gathers a run into the documents that the writers are given."""

from __future__ import annotations

from dataclasses import replace

from sapkit.engine.queries import summary
from sapkit.engine.report.appendices import appendices, cited
from sapkit.engine.report.chapters import arranged
from sapkit.engine.runner import Run, summary_ids
from sapkit.errors import reason_of
from sapkit.exhibit import display
from sapkit.exhibit.exhibit import Exhibit
from sapkit.outputs.figures.flow_diagrams import FLOW
from sapkit.render.document import CHAPTER, Document, Section, section_of
from sapkit.version import __version__


def document_of(run: Run) -> Document:
    plan, sections = run.study.plan, {it.output.name: output_section(run, it) for it in run.exhibits}
    ids = [] if run.options.only else plan.report.summary_ids
    moved = {FLOW, *(it.name for it in plan.for_summary)} & set(ids)
    # The plan's own outputs stay in their chapters too, which keep their anchors.
    front = [sections.pop(it) if it in moved else replace(sections[it], name=f"_summary-{it}") for it in ids]
    return _document(run, [*_summary(front), *arranged(plan, list(sections.values()), appendices(run))])


def summary_of(run: Run) -> Document:
    """The summary alone. Its footnotes cite the readings of the whole report."""
    exhibits = {it.output.name: it for it in run.exhibits}
    sections = [output_section(run, exhibits[it]) for it in summary_ids(run.study.plan)]
    whole = _document(run, _summary(sections))
    facts = {name: it for name, it in whole.facts.items() if name != "Outputs"}
    facts |= {"This document": "The summary alone. The report has all the outputs, the readings and the queries."}
    return replace(whole, facts=facts, has_contents=False)


def _summary(sections: list[Section]) -> list[Section]:
    heading = Section("_summary", "Summary", level=CHAPTER)
    return [heading, *(replace(it, follows_on=True) for it in sections)] if sections else []


def _document(run: Run, sections: list[Section]) -> Document:
    study, trial, told = run.study, run.study.plan.trial, run.study.settings.report
    warnings = [f"{name} could not be made: {reason_of(error)}" for name, error in run.failures.items()]
    data = "" if study.shells or study.blind else f"data {study.fingerprint}"
    footer = ", ".join(filter(None, [trial.id, told.status.upper() * (told.status == "draft"), data]))
    notices = [*warnings, *run.notices]
    return Document(
        trial.title, footer, run.marks, _facts(run), primary_result(run), notices, sections, told.signatures
    )


def output_section(run: Run, exhibit: Exhibit) -> Section:
    plan, output = run.study.plan, exhibit.output
    added = "by an extra plugin" if output in plan.extra else "for the summary" if output in plan.for_summary else ""
    section = section_of(exhibit, run.pictures.get(output.name), f"NOT IN THE PLAN: added {added}." * bool(added))
    section.readings = [] if section.warnings else [cited(run.study, it) for it in exhibit.readings]
    return section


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
    report, told = study.plan.report, study.settings.report
    changes = {"Corrections": len(study.corrections) * (not study.blind)}
    changes["Adjudications"] = sum(int(study[it].adjudicated.sum()) for it in run.endpoints)
    data |= {name: f"{it}, listed in an appendix" for name, it in changes.items() if it}
    stated = {
        "Status": told.status.capitalize(),
        "Analysis plan": ", ".join(filter(None, [report.version and f"Version {report.version}", report.date])),
        "Dictionaries": "; ".join(f"{name} {version}" for name, version in told.dictionaries.items()),
    }
    return {
        "Trial": trial.id,
        **{name: it for name, it in stated.items() if it},
        **({} if study.shells else data),
        "Outputs": f"{made} of {len(study.plan.outputs)}",
        "Made with": f"sapkit {__version__}",
    }
