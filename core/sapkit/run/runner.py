"""Runs a plan on an export: reads what the chosen outputs need, derives it once, and makes the run's files."""

from __future__ import annotations

import hashlib
import tempfile
from collections.abc import Callable, Sequence
from dataclasses import dataclass, field, replace
from functools import partial
from pathlib import Path

from sapkit.data.loading import load
from sapkit.errors import InputError
from sapkit.outputs.documents import blank_exhibit
from sapkit.outputs.exhibit import Exhibit
from sapkit.plan import Check, Dataset, Endpoint, Input, Output, Variable
from sapkit.plan.node import Node
from sapkit.plan.plan import Plan
from sapkit.plan.study import Study
from sapkit.render.html import to_html
from sapkit.render.layout import Report
from sapkit.render.svg import to_svg
from sapkit.run import folder, manifest, tables
from sapkit.run.discovery import blaming, explain
from sapkit.run.export import simulate
from sapkit.version import __version__

# Called with what is about to be done, the number of steps finished, and their total.
Progress = Callable[[str, int, int], None]


@dataclass
class Run:
    """One run's work. `failures` gives the error of each output or dataset that could not be made."""

    study: Study
    files: dict[str, bytes] = field(default_factory=dict)
    exhibits: list[Exhibit] = field(default_factory=list)
    figures: dict[str, bytes] = field(default_factory=dict)
    failures: dict[str, Exception] = field(default_factory=dict)
    overrides: list[tuple[str, ...]] = field(default_factory=list)

    def attempt(self, name: str, work: Callable[[], object]) -> bool:
        try:
            work()
        except Exception as error:  # a plugin's fault in one output must not lose the others
            self.failures[name] = error
        return name not in self.failures

    def derive(self, roots: Sequence[Node]) -> None:
        """Runs the checks and writes the datasets. adsl.csv gets every column that the inputs read can give."""
        study, plan = self.study, self.study.plan
        needed = set(plan.closure(roots))

        def possible(node: Node) -> bool:
            return all(need.name in study.inputs for need in plan.closure([node]) if isinstance(need, Input))

        def derived(name: str, node: Node) -> bool:
            return self.attempt(name, lambda: study[node])

        with blaming(plan.trial.id, "failed in a check of the data"):
            for check in plan.derivations:
                if isinstance(check, Check) and possible(check):
                    study[check]
        columns = {name: it for name, it in plan.subject_columns.items() if possible(it) and derived(name, it)}
        self.files["datasets/adsl.csv"] = tables.adsl_csv(study, columns)
        endpoints = [it for it in plan.endpoints if isinstance(it, Endpoint) and it in needed and derived(it.name, it)]
        self.files["datasets/adtte.csv"] = tables.adtte_csv(study, endpoints)
        self.overrides = tables.overrides(study, endpoints)
        for dataset in plan.datasets:
            if dataset in needed and derived(dataset.name, dataset):
                self.files[f"datasets/{dataset.name.lower()}.csv"] = tables.dataset_csv(study, dataset)

    def make(self, output: Output, *, draw: bool = True) -> None:
        def work() -> None:
            exhibit: Exhibit = self.study[output]
            if draw and exhibit.chart is not None:
                self.figures[output.name] = to_svg(exhibit.chart, output.subset, self.study.synthetic)
            self.exhibits.append(exhibit)

        if not self.attempt(output.name, work):
            failed = replace(blank_exhibit(output, self.study), failure=explain(self.failures[output.name]))
            self.exhibits.append(failed)

    @property
    def report(self) -> Report:
        study, trial = self.study, self.study.plan.trial
        fingerprint = hashlib.sha256("".join(sorted(study.file_hashes.values())).encode()).hexdigest()[:16]
        facts = {
            trial.noun.capitalize(): str(len(study.subjects)),
            "Data cut-off": str(study.settings.cutoff or "not stated"),
            "Data fingerprint": fingerprint,
            "Outputs": f"{len(self.exhibits)} of the plan's {len(study.plan.outputs)}",
            "Made with": f"sapkit {__version__}, trial {trial.id}",
        }
        readings = {reading: study[reading] for reading in trial.readings}
        failures = {name: explain(error) for name, error in self.failures.items()}
        return Report(
            trial,
            study.synthetic,
            facts,
            self.exhibits,
            self.figures,
            readings,
            sorted(study.queries),
            failures,
            self.overrides,
        )


def analyse(
    plan: Plan, data: Path | None, only: Sequence[str] = (), progress: Progress | None = None, *, draw: bool = True
) -> Run:
    """Everything but the writing. With no `data`, a synthetic export is made and read as any other is."""
    outputs = plan.select(only) if only else list(plan.outputs)
    roots = [*plan.always_needed, *outputs] if only else [it for it in plan.everything if not isinstance(it, Input)]
    inputs = plan.inputs_of([*plan.always_needed, *roots])
    tell, steps = progress or (lambda *_: None), len(outputs) + 2

    tell("Reading the export" if data else "Simulating an export", 0, steps)
    if data is None:
        with tempfile.TemporaryDirectory() as scratch:
            simulate(plan, Path(scratch))
            run = Run(load(plan, Path(scratch), inputs))
    else:
        run = Run(load(plan, data, inputs))
    tell("Deriving datasets", 1, steps)
    run.derive(roots)
    for done, output in enumerate(outputs, 2):
        if run.study.refusals:
            break
        tell(output.name, done, steps)
        run.make(output, draw=draw)
    if run.study.refusals:
        raise InputError(run.study.refusals)
    return run


def check_export(plan: Plan, data: Path) -> Run:
    """Reads every input and derives every value, but makes no output."""
    run = Run(load(plan, data, plan.inputs))
    run.derive(plan.everything)
    for node in plan.closure(plan.outputs):
        if isinstance(node, Variable | Dataset):
            run.attempt(node.name or "A variable", partial(run.study.__getitem__, node))
    return run


def run_trial(
    plan: Plan, data: Path | None, out: Path, only: Sequence[str] = (), progress: Progress | None = None
) -> Run:
    folder.prepare(out)
    run = analyse(plan, data, only, progress)
    report = run.report
    run.files |= {f"figures/{name}.svg": svg for name, svg in run.figures.items()}
    run.files["results.csv"] = tables.results_csv(run.exhibits)
    run.files["queries.csv"] = tables.queries_csv(run.study)
    run.files["report.html"] = to_html(report)
    run.files[manifest.FILE] = manifest.manifest_json(run.study, only, report.failures, run.files)
    folder.publish(out, run.files)
    return run
