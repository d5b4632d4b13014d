"""Makes a run's files, and puts them in its folder."""

from __future__ import annotations

from pathlib import Path

from sapkit.draw.glyphs import glyph_warning
from sapkit.engine import trace
from sapkit.engine.options import Options
from sapkit.engine.provenance import manifest_json
from sapkit.engine.report import document_of
from sapkit.engine.runner import Progress, Run, analyse, mock_up
from sapkit.plan.plan import Plan
from sapkit.render import pdf
from sapkit.render.csv_text import to_csv
from sapkit.render.document import Document
from sapkit.render.docx import to_docx
from sapkit.render.html import to_html
from sapkit.render.rtf import output_to_rtf, to_rtf
from sapkit.render.xpt import to_xpt
from sapkit.store import manifest, publishing, result_files


def run_trial(
    plan: Plan, data: Path | None, out: Path, options: Options | None = None, progress: Progress | None = None
) -> Run:
    _prepare(out, options or Options(), shells=False)
    run = analyse(plan, data, options, progress, while_drawing=_add_data_files)
    run.files |= {f"figures/{name}.svg": picture.svg for name, picture in run.pictures.items()}
    for name in run.datasets if run.options.xpt else ():
        run.attempt(f"{name}.xpt", lambda: _add_transport_file(run, name))  # noqa: B023
    return _finish(run, out, progress)


def write_shells(plan: Plan, out: Path, options: Options, progress: Progress | None = None) -> Run:
    _prepare(out, options, shells=True)
    return _finish(mock_up(plan, options, progress), out, progress)


def _prepare(out: Path, options: Options, *, shells: bool) -> None:
    """Whatever would stop the writing is found before the work."""
    if "pdf" in options.formats:
        pdf.require_typst()
    publishing.prepare(out, shells=shells)


def _add_data_files(run: Run) -> None:
    run.files |= {f"datasets/{name}.csv": table.csv() for name, table in run.datasets.items()}
    run.files["results.csv"] = result_files.results_csv(run.exhibits)
    run.files["queries.csv"] = to_csv(result_files.QUERY_COLUMNS, result_files.query_rows(run.queries))
    run.files |= trace.trace_files(run)


def _add_transport_file(run: Run, name: str) -> None:
    table = run.datasets[name]
    # A name has 8 letters in version 5.
    frame = table.frame().rename(columns={"SYNTHETIC": "SYNTHFL"})
    labels = dict(zip(frame.columns, (field.label for field in table.fields.values()), strict=True))
    run.files[f"datasets/{name}.xpt"] = to_xpt(name, "SYNTHETIC: " * run.study.synthetic + table.label, frame, labels)


def _finish(run: Run, out: Path, progress: Progress | None) -> Run:
    document = document_of(run)

    if lacking := {letter for picture in run.pictures.values() for letter in picture.lacking}:
        run.cautions.append(glyph_warning(lacking, "a figure in Word or RTF"))

    def as_pdf(document: Document) -> bytes:
        content, cautions = pdf.to_pdf(document)
        run.cautions += cautions
        return content

    writers = {"html": to_html, "docx": to_docx, "rtf": to_rtf, "pdf": as_pdf}
    for name in run.options.formats:
        if progress:
            progress(f"report.{name}", len(run.exhibits) + 2, len(run.exhibits) + 3)
        run.attempt(f"report.{name}", lambda: run.files.update({f"report.{name}": writers[name](document)}))  # noqa: B023
    for section in document.sections if run.options.split else ():
        if section.number:
            run.files[f"rtf/{section.number}.rtf"] = output_to_rtf(document, section)
    run.files[manifest.FILE] = manifest_json(run)
    run.cautions += publishing.publish(out, run.files)
    return run
