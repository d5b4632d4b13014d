"""Runs a plan on an export: reads what the chosen outputs need, derives it once, and builds each output."""

from __future__ import annotations

import tempfile
from collections.abc import Callable, Sequence
from contextlib import closing
from dataclasses import dataclass, field, replace
from functools import partial
from pathlib import Path

from sapkit.data.loading import empty_study, load
from sapkit.derive.contradictions import check_between_forms
from sapkit.draw.pictures import Picture
from sapkit.draw.worker import DrawingQueue
from sapkit.engine.blinding import WITHHELD, BlindingRules
from sapkit.engine.datasets import DataTable, endpoint_table, record_table, subject_table
from sapkit.engine.late_events import late_events
from sapkit.engine.options import Options
from sapkit.engine.queries import one_for_each_form
from sapkit.engine.synthetic import simulate
from sapkit.errors import InputError, Problem, SapError, blaming, lacks_memory, reason_of
from sapkit.evaluate.study import Study
from sapkit.exhibit.exhibit import Exhibit
from sapkit.outputs.figures.flow_diagrams import FLOW
from sapkit.outputs.table_and_figure import Figure, blank_exhibit
from sapkit.plan import Check, Dataset, Endpoint, Input, Output, Variable
from sapkit.plan.node import Node
from sapkit.plan.plan import Plan
from sapkit.plan.stakes import stakes_of
from sapkit.store.spool import Spool

# Called with what is about to be done, the number of steps finished, and their total.
Progress = Callable[[str, int, int], None]
Step = Callable[["Run"], None]
SYNTHETIC = "SYNTHETIC DATA: simulated records, not the results of the trial"
BLIND = "BLIND: the arms are dummies, assigned at random"
SHELLS = "SHELLS: the layout alone, with no data"


@dataclass
class Run:
    """One run's work. `failures` gives the error of each output or dataset that could not be made."""

    study: Study
    options: Options = field(default_factory=Options)
    datasets: dict[str, DataTable] = field(default_factory=dict)
    endpoints: list[Endpoint] = field(default_factory=list)
    exhibits: list[Exhibit] = field(default_factory=list)
    pictures: dict[str, Picture] = field(default_factory=dict)
    failures: dict[str, Exception] = field(default_factory=dict)
    files: Spool = field(default_factory=Spool)
    cautions: list[str] = field(default_factory=list)
    _late_events: list[str] = field(default_factory=list)

    def __post_init__(self) -> None:
        self.blinding = BlindingRules(self.study.plan, self.study.blind)
        self.study.withholds = self.blinding.withholds

    @property
    def marks(self) -> list[str]:
        study = self.study
        return [SYNTHETIC] * study.synthetic + [BLIND] * study.blind + [SHELLS] * study.shells

    @property
    def notices(self) -> list[str]:
        """What a reader must know about the run as a whole."""
        return [*self.study.notices, *self._late_events, *self.blinding.notices(self.exhibits)]

    @property
    def queries(self) -> list[Problem]:
        return self.blinding.unplaced(one_for_each_form(self.study, self.blinding.safe(self.study.queries)))

    def attempt(self, name: str, work: Callable[[], object]) -> bool:
        try:
            work()
        except Exception as error:  # a plugin's fault in one output must not lose the others
            if lacks_memory(error):
                raise
            self.failures[name] = error
        return name not in self.failures

    def derive(self, roots: Sequence[Node]) -> None:
        """Runs the checks and makes the datasets. adsl gets every column that the inputs read can give."""
        study, plan, blinding = self.study, self.study.plan, self.blinding
        needed = set(plan.closure(roots))

        def possible(node: Node) -> bool:
            return all(need.name in study.inputs for need in plan.closure([node]) if isinstance(need, Input))

        def derived(name: str, node: Node) -> bool:
            return self.attempt(name, lambda: study[node])

        with blaming(plan.trial.id, "failed in a check of the data"):
            for check in plan.derivations:
                if isinstance(check, Check) and possible(check):
                    blinding.run_check(check, study)
        columns = {name: it for name, it in plan.subject_columns.items() if possible(it) and not blinding.withholds(it)}
        self.datasets["adsl"] = subject_table(study, {name: it for name, it in columns.items() if derived(name, it)})
        shown = [it for it in plan.endpoints if isinstance(it, Endpoint) and not blinding.withholds(it)]
        self.endpoints = [it for it in shown if it in needed and derived(it.name, it)]
        if not self.failures:
            self._late_events = late_events(study)
        check_between_forms(study, self.endpoints)
        self.datasets["adtte"] = endpoint_table(
            study, self.endpoints, [it for it in self.endpoints if not blinding.traces(it)]
        )
        for dataset in plan.datasets:
            if dataset in needed and not blinding.withholds(dataset) and derived(dataset.name, dataset):
                self.datasets[dataset.name.lower()] = record_table(study, dataset)

    def check(self) -> None:
        """Derives every value, and so raises every query, but makes no output."""
        plan = self.study.plan
        self.derive(plan.everything)
        for node in plan.closure(plan.outputs):
            if isinstance(node, Variable | Dataset) and not self.blinding.withholds(node):
                self.attempt(node.name or "A variable", partial(self.study.__getitem__, node))

    def make(self, output: Output) -> None:
        blank, shown = partial(blank_exhibit, output, self.study), self.blinding.screened(output)
        if shown is not None and not self.attempt(output.name, lambda: self.study[shown]):
            if self.blinding.withholds(shown):  # the reason may name a subject
                self.failures[output.name] = SapError("its data could betray the arms, so the reason is withheld")
            self.exhibits.append(replace(blank(), failure=reason_of(self.failures[output.name])))
        elif shown is None or self.blinding.singles_out(self.study[shown]):
            self.exhibits.append(replace(blank(), footnotes=[], withheld=WITHHELD))
        else:
            self.exhibits.append(replace(self.study[shown], output=output, is_private=self.blinding.withholds(shown)))

    def make_all(
        self, outputs: Sequence[Output], drawing: DrawingQueue | None, tell: Progress, before_tables: Step | None = None
    ) -> None:
        # Figures go first, so that they are drawn while the tables are computed.
        for are_figures in (True, False):
            for output in (it for it in outputs if isinstance(it, Figure) == are_figures):
                self.stop_if_refused()
                tell(output.name, len(self.exhibits) + 2, len(outputs) + 3)
                self.make(output)
                if drawing and (chart := self.exhibits[-1].chart):
                    drawing.order(output.name, chart, self.options.needs_bitmaps)
            self.stop_if_refused()
            if are_figures and before_tables:
                before_tables(self)
        position = {output: number for number, output in enumerate(outputs)}
        self.exhibits.sort(key=lambda it: position[it.output])

    def collect_pictures(self, drawing: DrawingQueue) -> None:
        drawing.finish()
        for exhibit in (it for it in self.exhibits if it.chart):
            name = exhibit.output.name
            if not self.attempt(name, lambda: self.pictures.update({name: drawing.collect(name)})):  # noqa: B023
                exhibit.failure = reason_of(self.failures[name])

    def stop_if_refused(self) -> None:
        if self.study.refusals:
            raise InputError(self.blinding.masked(self.study.refusals))


def _silent(what: str, done: int, total: int) -> None:
    pass


def analyse(
    plan: Plan,
    data: Path | None,
    options: Options | None = None,
    progress: Progress | None = None,
    *,
    draw: bool = True,
    before_tables: Step | None = None,
    while_drawing: Step | None = None,
) -> Run:
    """Everything but the writing. With no `data`, a synthetic export is made and read as any other is.

    `before_tables` gets the run once it has its datasets, while the tables' results take no memory yet.
    `while_drawing` gets it once it has its results, before it waits for the last figures.
    """
    options, tell = options or Options(), progress or _silent
    plan = _as_run(plan, options)
    outputs = _chosen(plan, options)
    roots = (
        [*plan.always_needed, *outputs] if options.only else [it for it in plan.everything if not isinstance(it, Input)]
    )
    with closing(DrawingQueue(draw * sum(isinstance(it, Figure) for it in outputs))) as drawing:
        tell("Reading the export" if data else "Simulating an export", 0, len(outputs) + 3)
        run = Run(_study_for(plan, data, roots, options), options)
        tell("Deriving datasets", 1, len(outputs) + 3)
        run.derive(roots)
        run.make_all(outputs, drawing if draw else None, tell, before_tables)
        if while_drawing:
            while_drawing(run)
        if draw:
            run.collect_pictures(drawing)
    return run


def summary_ids(plan: Plan) -> list[str]:
    """Where a plugin declares none: the flow diagram and the primary result."""
    usual = [it.name for name in (FLOW, plan.trial.primary) for it in plan.outputs if it.name == name]
    return plan.report.summary_ids or usual


def _chosen(plan: Plan, options: Options) -> list[Output]:
    asked = plan.select(options.only) if options.only else plan.outputs
    names = {it.name for it in asked} | set(summary_ids(plan) if options.summary else ())
    return [it for it in plan.outputs if it.name in names]


def _as_run(plan: Plan, options: Options) -> Plan:
    """In a blind run the arm received is the dummy too."""
    return plan if options.blind is None else replace(plan, trial=replace(plan.trial, actual_arm=None))


def _study_for(plan: Plan, data: Path | None, roots: Sequence[Node], options: Options) -> Study:
    """Also reads the files that could refuse or cast doubt on the chosen results, if they can be read."""
    needed, used = plan.inputs_of([*plan.always_needed, *roots]), set(plan.closure(roots))
    has_primary = any(it.name == plan.trial.primary for it in roots if isinstance(it, Output))
    guards = [
        it
        for it in plan.derivations
        if isinstance(it, Check)
        if (it.refuse and it.column in used) or (has_primary and stakes_of(plan).of_check(it.where, it.primary))
    ]
    wanted = plan.inputs_of([*needed, *guards, *stakes_of(plan).lists])
    try:
        return _study(plan, data, wanted, options)
    except InputError:
        if wanted == needed:
            raise
    study = _study(plan, data, needed, options)
    names = ", ".join(it.name for it in wanted if it not in needed)
    message = f"has an error in one of {names}, so these results were not checked against them; run sap check"
    study.queries.add(Problem("The export", message=message, primary=has_primary))
    return study


def _study(plan: Plan, data: Path | None, inputs: Sequence[Input], options: Options) -> Study:
    blinding = BlindingRules(plan, options.blind is not None)
    try:
        with tempfile.TemporaryDirectory() as scratch:
            if data is None:
                simulate(plan, Path(scratch))
            return load(plan, data or Path(scratch), inputs, options.cutoff, options.blind)
    except InputError as refusal:
        raise InputError(blinding.masked(refusal.problems)) from None


def mock_up(plan: Plan, options: Options, progress: Progress | None = None, *, draw: bool = True) -> Run:
    """The outputs with no data behind them."""
    run, outputs = Run(empty_study(plan), options), _chosen(plan, options)
    with closing(DrawingQueue(draw * sum(isinstance(it, Figure) for it in outputs))) as drawing:
        run.make_all(outputs, drawing if draw else None, progress or _silent)
        if draw:
            run.collect_pictures(drawing)
    return run


def check_export(plan: Plan, data: Path, options: Options | None = None) -> Run:
    """Reads every input and derives every value, but makes no output."""
    options = options or Options()
    plan = _as_run(plan, options)
    run = Run(_study(plan, data, plan.inputs, options), options)
    run.check()
    return run
