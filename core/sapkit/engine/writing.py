"""Makes a run's files, and puts them in its folder."""

from __future__ import annotations

from collections.abc import Callable, Iterable
from itertools import product
from pathlib import Path

from sapkit.draw.glyphs import glyph_warning
from sapkit.draw.pictures import captioned
from sapkit.engine import trace
from sapkit.engine.options import Options
from sapkit.engine.provenance import manifest_json
from sapkit.engine.report import document_of, output_section, summary_of
from sapkit.engine.runner import Progress, Run, analyse, mock_up
from sapkit.plan.plan import Plan
from sapkit.render import pdf
from sapkit.render.csv_text import to_csv
from sapkit.render.document import Document
from sapkit.render.docx import to_docx
from sapkit.render.html import to_html
from sapkit.render.rtf import output_to_rtf, to_rtf
from sapkit.render.xlsx import Records, to_xlsx
from sapkit.render.xpt import to_xpt
from sapkit.store import manifest, publishing, result_files


def run_trial(
    plan: Plan, data: Path | None, out: Path, options: Options | None = None, progress: Progress | None = None
) -> Run:
    _prepare(out, options or Options(), shells=False)
    run = analyse(plan, data, options, progress, before_tables=_add_datasets, while_drawing=_add_results)
    for output in (it.output for it in run.exhibits if it.output.name in run.pictures):
        run.files[f"figures/{output.name}.svg"] = captioned(run.pictures[output.name], output.subset, run.marks)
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


def _add_datasets(run: Run) -> None:
    for name, table in run.datasets.items():
        run.files.write(f"datasets/{name}.csv", table.csv_pieces())
    for name, pieces in trace.of_datasets(run):
        run.files.write(name, pieces)


def _add_results(run: Run) -> None:
    run.files.write("results.csv", result_files.results_pieces(run.exhibits))
    run.files["queries.csv"] = to_csv(result_files.QUERY_COLUMNS, result_files.query_rows(run.queries))
    for name, pieces in trace.of_results(run):
        run.files.write(name, pieces)


def _add_transport_file(run: Run, name: str) -> None:
    table = run.datasets[name]
    # A name has 8 letters in version 5.
    frame = table.frame().rename(columns={"SYNTHETIC": "SYNTHFL"})
    labels = dict(zip(frame.columns, (field.label for field in table.fields.values()), strict=True))
    run.files[f"datasets/{name}.xpt"] = to_xpt(name, "SYNTHETIC: " * run.study.synthetic + table.label, frame, labels)


def _records(run: Run) -> list[Records]:
    results, queries = result_files.result_rows(run.exhibits), result_files.query_rows(run.queries)
    return [
        Records("Results", result_files.RESULT_COLUMNS, results, (16, 11, 18, 30, 30, 24, 22, 14, 40), ["value"]),
        Records("Queries", [*result_files.QUERY_COLUMNS, "answer"], queries, (18, 7, 14, 14, 16, 90, 9, 50), ["row"]),
    ]


def _finish(run: Run, out: Path, progress: Progress | None) -> Run:
    document = document_of(run)

    if lacking := {letter for picture in run.pictures.values() for letter in picture.lacking}:
        run.cautions.append(glyph_warning(lacking, "a figure in Word or RTF"))

    def as_pdf(document: Document) -> Iterable[bytes]:
        content, cautions = pdf.to_pdf(document)
        run.cautions += [it for it in cautions if it not in run.cautions]
        return [content]

    def as_xlsx(document: Document) -> Iterable[bytes]:
        return [to_xlsx(document, _records(run) if document.has_contents and not run.study.shells else [])]

    writers: dict[str, Callable[[Document], Iterable[bytes]]] = {
        "html": to_html,
        "docx": lambda it: [to_docx(it)],
        "rtf": to_rtf,
        "pdf": as_pdf,
        "xlsx": as_xlsx,
    }
    documents = {"report": document} | ({"summary": summary_of(run)} if run.options.summary else {})
    for stem, kind in product(documents, run.options.formats):
        name = f"{stem}.{kind}"
        if progress:
            progress(name, len(run.exhibits) + 2, len(run.exhibits) + 3)
        run.attempt(name, lambda: run.files.write(name, writers[kind](documents[stem])))  # noqa: B023
    for exhibit in run.exhibits if run.options.split else ():
        run.files.write(f"rtf/{exhibit.output.name}.rtf", output_to_rtf(document, output_section(run, exhibit)))
    run.files[manifest.FILE] = manifest_json(run)
    run.cautions += publishing.publish(out, run.files)
    return run
