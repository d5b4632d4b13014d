"""What a blind run may show. docs/blinding.md states the rules, and why they suffice."""

from __future__ import annotations

import re
from collections import Counter
from collections.abc import Iterable, Sequence
from dataclasses import dataclass, replace
from functools import cached_property

from sapkit.data import adjudication, corrections
from sapkit.data.arms import arm_column
from sapkit.derive import TimeToEvent
from sapkit.errors import Problem, UsageError
from sapkit.evaluate.study import Study
from sapkit.exhibit.exhibit import Exhibit
from sapkit.outputs import Figure, Table
from sapkit.outputs.figures.flow_diagrams import FLOW
from sapkit.outputs.scope import Block
from sapkit.outputs.withholding import CountsAndMeans
from sapkit.plan import Blinding, Check, Endpoint, Extract, Input, Output, Population, Variable
from sapkit.plan.declarations import declared_levels
from sapkit.plan.node import Node
from sapkit.plan.plan import Plan

WITHHELD = "Withheld in a blind run, since it could betray the true arms."
_IN_PART = "Some rows or factors are withheld in a blind run, since they could betray the true arms."
_MASKED = "has a problem in data that could betray the arms. Have someone who may see them run sap check"
_FEWEST = 5  # subjects in a column


@dataclass(frozen=True)
class _Makeup:
    """What a declaration is made from: something that `reveals` the arm, `telling` tables, and `public` facts, which
    the run shows for each subject.
    """

    reveals: bool = False
    telling: frozenset[Input] = frozenset()
    public: frozenset[Node] = frozenset()

    def __or__(self, other: _Makeup) -> _Makeup:
        return _Makeup(self.reveals or other.reveals, self.telling | other.telling, self.public | other.public)


class BlindingRules:
    """Says what a run may show. Unless it `is_on`, that is everything."""

    def __init__(self, plan: Plan, is_on: bool) -> None:
        self._plan, self._is_on, trial = plan, is_on, plan.trial
        if is_on and len(declared_levels(trial.arm)) < 2:
            raise UsageError(f"{trial.id} has one arm, so there is nothing to blind.")
        if is_on and trial.blinding is None:
            raise UsageError(f"{trial.id} does not say which of its data betray the arms. Give its Trial a blinding.")
        rules = trial.blinding or Blinding()
        self._cleared, self._revealing = set(rules.cleared), set(rules.reveals)
        owners = {it for it in plan.inputs if self._revealing & {it, *it.variables.values(), *it.each.values()}}
        self._telling = {*rules.hints, *owners}
        self._makeups: dict[Node, _Makeup] = {trial.arm: _Makeup()}

    # What things are made from

    def _of(self, *nodes: Node) -> _Makeup:
        found = _Makeup()
        for node in nodes:
            if node not in self._makeups:
                self._makeups[node] = self._find(node)
            found |= self._makeups[node]
        return found

    def _needs(self, node: Node) -> list[Node]:
        return [self._plan.resolve(need) for need in node.needs()]

    def _find(self, node: Node) -> _Makeup:
        if node in self._cleared:
            return _Makeup(public=frozenset([node]))
        if isinstance(node, Input):
            if node in self._telling:
                return _Makeup(node in self._revealing, frozenset([node]))
            return _Makeup(public=frozenset([node] if node.subject else []))
        if isinstance(node, TimeToEvent):
            return self._of_times(node)
        needs = self._needs(node)
        for extract in [it for it in needs if isinstance(it, Extract) and it.variables.get(node.name) is node]:
            needs = extract.needs_of(node.name)  # one column does not betray what its neighbours do
        if isinstance(node, Variable) and node.kind == "category":  # it names the source that ended an endpoint
            needs += [it for need in needs if isinstance(need, Endpoint) for it in self._needs(need)]
        return self._of(*needs) | _Makeup(node in self._revealing)

    def _of_times(self, endpoint: TimeToEvent) -> _Makeup:
        """The day on which a subject was last known alive tells nothing, whatever form it is on."""
        death = self._plan.trial.death
        contacts = {it for it in endpoint.continuous_sources(death) if it.continuous or endpoint.is_survival(death)}
        return self._of(*(it for it in self._needs(endpoint) if it not in contacts)) | _Makeup(
            public=frozenset([endpoint])
        )

    def withholds(self, node: Node) -> bool:
        """Whether its values for single subjects are hidden."""
        return self._is_on and bool(self._of(node).telling)

    def traces(self, endpoint: Endpoint) -> bool:
        """Whether the records behind an endpoint may be named."""
        return not any(map(self.withholds, self._needs(endpoint)))

    # Outputs

    def screened(self, output: Output) -> Output | None:
        """The output, or as much of it as may be shown."""
        if not self.withholds(output):
            return output
        population = self._plan.resolve(output.population)
        if self.withholds(population):
            return None
        footnotes = [*output.footnotes, _IN_PART]
        if isinstance(output, Table):
            frame = self._of(output.where, output.columns)
            rows = [it for block in output.rows if (it := self._block(block, frame, population))]
            is_whole = len(rows) == len(output.rows) and all(
                new is old or isinstance(new, CountsAndMeans) for new, old in zip(rows, output.rows, strict=True)
            )
            return replace(output, rows=rows, footnotes=output.footnotes if is_whole else footnotes) if rows else None
        if (
            isinstance(output, Figure)
            and (output.name == FLOW or not self._of(output).reveals)
            and not self._of(output.where, output.curves).telling
        ):
            plot = self._without_telling_parts(output.plot)
            return None if plot is None else replace(output, plot=plot, footnotes=footnotes)
        return None

    def _block(self, block: Block, frame: _Makeup, population: Population) -> Block | None:
        made = self._of(block) | frame
        if not made.telling:
            return block
        # Set against anything else that is known of a subject, a summary could point to them.
        is_alone = len(made.telling) == 1 and made.public <= self._of(population).public & self._cleared
        is_clear = all(it._is_transparent for it in self._plan.closure([block]) if isinstance(it, Block))
        if is_alone and is_clear and not made.reveals and population is self._summarized:
            return CountsAndMeans(block, _FEWEST)
        return None if frame.telling else self._without_telling_parts(block)

    def _without_telling_parts(self, block: Block) -> Block | None:
        return block.without(self.withholds) if self.withholds(block) else block

    @cached_property
    def _summarized(self) -> Population | None:
        """The one population of the summaries: the difference between two would be those few who are in only one."""
        outputs = (it for it in self._plan.outputs if it not in self._plan.extra and self.withholds(it))
        counts = Counter(self._plan.resolve(it.population) for it in outputs if not self._of(it).reveals)
        return counts.most_common(1)[0][0] if counts else None

    def singles_out(self, exhibit: Exhibit) -> bool:
        """Whether a summary of telling data has a column so small that it describes its subjects."""
        sizes = (it.value for it in exhibit.results.values() if it.key[:3] == ("", "", "") and it.key[4] == "N")
        return self.withholds(exhibit.output) and any(0 < it < _FEWEST for it in sizes)

    # Problems

    def run_check(self, check: Check, study: Study) -> None:
        """A check against the arm means nothing under dummies. One of hidden data may only refuse, and not say why."""
        if self._is_on and self._arm in set(self._plan.closure([check.where])):
            return
        if not self.withholds(check):
            study[check]
        elif check.refuse and study[check.where].data.any():
            study.refusals.add(Problem("The export", message=_MASKED))

    @cached_property
    def _arm(self) -> Variable | None:
        found = arm_column(self._plan)
        return None if found is None else found[0].each[found[1].name]

    def _is_private(self, problem: Problem) -> bool:
        return self._is_on and problem.field[0] in [
            *(it.name for it in self._telling),
            adjudication.NAME,
            corrections.NAME,
        ]

    def safe(self, problems: Iterable[Problem]) -> list[Problem]:
        return [problem for problem in problems if not self._is_private(problem)]

    def unplaced(self, queries: Sequence[Problem]) -> list[Problem]:
        """Without files and rows: an export may be sorted by arm, or have a file for each."""

        def hidden(it: Problem) -> Problem:
            message = re.sub(r"\brow \d+( of \S+)?", "another row", it.message)
            return replace(it, file=it.field[0], row=0, column=it.field[1], message=message) if it.subject else it

        return sorted(map(hidden, queries), key=lambda it: (not it.primary, it)) if self._is_on else list(queries)

    def masked(self, problems: Iterable[Problem]) -> list[Problem]:
        """A problem with a whole file or column names nobody, and may be shown."""
        return [
            Problem(it.file, message=_MASKED) if (it.row or it.subject) and self._is_private(it) else it
            for it in problems
        ]

    def notices(self, exhibits: Sequence[Exhibit]) -> list[str]:
        if not self._is_on:
            return []
        plan, endpoints = self._plan, [it for it in self._plan.endpoints if isinstance(it, Endpoint)]
        hidden = {
            "the datasets": [it.name for it in plan.datasets if self.withholds(it)],
            "adsl's": [name for name, it in plan.subject_columns.items() if self.withholds(it)],
            "the endpoints": [it.name for it in endpoints if self.withholds(it)],
            "the sources of": [it.name for it in endpoints if not self.withholds(it) and not self.traces(it)],
            "the queries on": [it.name for it in plan.inputs if it in self._telling],
        }
        parts = [f"{sum(bool(it.withheld) for it in exhibits)} outputs"] * bool(exhibits)
        parts += [f"{what} {', '.join(names)}" for what, names in hidden.items() if names]
        return [f"Withheld, since they could betray the true arms: {'; '.join(parts)}."] * bool(parts)
