"""A run's datasets and results as frames, and its outputs for a notebook."""

from __future__ import annotations

import warnings
from functools import cached_property

import pandas as pd

from sapkit.draw.pictures import draw
from sapkit.engine.report import output_section, primary_result
from sapkit.engine.runner import Run
from sapkit.errors import UsageError, reason_of, suggest
from sapkit.exhibit.evidence import PRIVATE, subjects_behind
from sapkit.exhibit.exhibit import Exhibit
from sapkit.exhibit.places import narrowed, places_of
from sapkit.render.document import Section
from sapkit.render.html import fragment
from sapkit.store import result_files


class Analysis:
    """What `sapkit.run` returns. `analysis["T33"]` is one output; `failures` gives the reason for each that failed."""

    def __init__(self, run: Run) -> None:
        self._run, self._exhibits = run, {it.output.name: it for it in run.exhibits}
        self.synthetic = run.study.synthetic
        self.failures = {name: reason_of(error) for name, error in run.failures.items()}
        for name, reason in self.failures.items():
            warnings.warn(f"{name} failed: {reason}", stacklevel=3)

    @cached_property
    def datasets(self) -> dict[str, pd.DataFrame]:
        """By name: adsl, adtte and the trial's own."""
        return {name: table.frame() for name, table in self._run.datasets.items()}

    @cached_property
    def results(self) -> pd.DataFrame:
        """The rows of results.csv."""
        return _results(self._run.exhibits)

    @cached_property
    def queries(self) -> pd.DataFrame:
        """The rows of queries.csv."""
        return pd.DataFrame(result_files.query_rows(self._run.queries), columns=list(result_files.QUERY_COLUMNS))

    @property
    def outputs(self) -> dict[str, str]:
        """Each output's title, by id."""
        return {name: it.output.title for name, it in self._exhibits.items()}

    def subjects(self, output: str, row: str | None = None, column: str | None = None) -> pd.DataFrame:
        """Who is behind an output's results, or those of one row or column: the keys of results.csv, and `subject`."""
        return self[output].subjects(row, column)

    def __getitem__(self, name: str) -> Shown:
        if name not in self._exhibits:
            raise KeyError(f"This run has no output {name!r}. {suggest(name, self._exhibits)}")
        return Shown(self._run, self._exhibits[name])

    def __repr__(self) -> str:
        run = self._run
        size = f"{len(run.study.subjects)} subjects, {len(run.exhibits)} outputs, {len(run.queries)} data queries"
        return "\n".join([*run.marks, run.study.plan.trial.title, size, *run.notices, *primary_result(run)])


class Shown:
    """One table, figure or listing, which a notebook shows as the report does."""

    def __init__(self, run: Run, exhibit: Exhibit) -> None:
        self._run, self._exhibit = run, exhibit

    @property
    def results(self) -> pd.DataFrame:
        """Its rows of results.csv."""
        return _results([self._exhibit])

    @property
    def table(self) -> pd.DataFrame:
        """Its cells as printed; empty for a figure."""
        grid = self._section.grid
        if grid is None:
            return pd.DataFrame()
        levels = [[span.text.replace("\n", " ") for span in row for _ in range(span.columns)][1:] for row in grid.head]
        cells = [[cell.text for cell in row.cells] for row in grid.body]
        columns = [" / ".join(filter(None, path)) for path in zip(*levels, strict=True)]
        return pd.DataFrame(cells, ["  " * row.indent + row.label for row in grid.body], columns)

    def subjects(self, row: str | None = None, column: str | None = None) -> pd.DataFrame:
        """Who is behind its results, as `Analysis.subjects` gives them."""
        exhibit, ids = self._exhibit, self._run.study.subjects
        if exhibit.is_private or exhibit.withheld:
            raise UsageError(PRIVATE)
        results = list(exhibit.results.values())
        rows = [
            (exhibit.output.name, exhibit.population.name, *results[number].key, subject)
            for number in narrowed([it.key for it in results], places_of(exhibit), row, column)
            for subject in ids[subjects_behind(results[number].evidence)]
        ]
        return pd.DataFrame(rows, columns=[*result_files.KEY_COLUMNS, "subject"])

    @cached_property
    def _section(self) -> Section:
        return output_section(self._run, self._exhibit)

    def _repr_html_(self) -> str:
        section, chart = self._section, self._exhibit.chart
        if chart and section.picture is None:
            section.picture = draw(chart, bitmap=False)
        return fragment(section, self._run.marks)

    def __repr__(self) -> str:
        section = self._section
        body = (
            self.table.to_string() if section.grid else "".join(section.warnings) or "A figure: show it in a notebook."
        )
        notes = [f"{mark} {text}".strip() for mark, text in section.all_notes]
        return "\n".join([*self._run.marks, section.heading, section.about, body, *notes])


def _results(exhibits: list[Exhibit]) -> pd.DataFrame:
    frame = pd.DataFrame(result_files.result_rows(exhibits), columns=list(result_files.RESULT_COLUMNS))
    return frame.assign(value=[result.value for it in exhibits for result in it.results.values()])
