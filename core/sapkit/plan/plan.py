"""Everything that a plugin declares, checked as a whole."""

from __future__ import annotations

from collections.abc import Iterable, Mapping, Sequence
from dataclasses import dataclass, field
from functools import cached_property
from itertools import zip_longest
from typing import Any

from sapkit.errors import PlanError, UsageError, suggest
from sapkit.locating import about
from sapkit.plan.datasets import Dataset, Input
from sapkit.plan.declarations import Check, Endpoint, Output, Population, Reading, Simulator
from sapkit.plan.node import Node
from sapkit.plan.report import Report
from sapkit.plan.trial import Trial
from sapkit.plan.variable import Variable

_HOOK_OF = {Input: "sap_inputs", Population: "sap_populations", Endpoint: "sap_endpoints", Reading: "sap_trial"}


@dataclass(eq=False)
class Plan:
    trial: Trial
    inputs: Sequence[Input] = ()
    populations: Sequence[Population] = ()
    derivations: Sequence[Variable | Dataset | Check] = ()
    endpoints: Sequence[Endpoint | Variable] = ()
    outputs: Sequence[Output] = ()
    simulator: Simulator | None = None
    extra: Sequence[Output] = ()  # the outputs that are not in the plan
    extra_files: Mapping[str, str] = field(default_factory=dict)  # the SHA-256 of each file that added some
    report: Report = field(default_factory=Report)
    for_summary: Sequence[Output] = ()  # the outputs that only the summary has
    _named: dict[str, Node] = field(default_factory=dict, init=False)
    _needs: dict[Node, list[Node]] = field(default_factory=dict, init=False)

    def __post_init__(self) -> None:
        named = [node for node in [*self.inputs, *self.derivations, *self.endpoints] if not isinstance(node, Check)]
        for node in [*named, *self.populations]:
            if not node.name:
                raise PlanError(f"{node!r} needs a name: add .named(...).")
            if isinstance(node, Variable) and node.table is not None:
                raise about(
                    node, PlanError(f"{node.name} has a value for each {node.table.name} record; put it in an Extract.")
                )
        for what, nodes in {
            "name": [*named, *self.populations],
            "output id": self.outputs,
            "reading": self.trial.readings,
        }.items():
            _refuse_duplicates(what, [it.name for it in nodes], nodes)
        _refuse_duplicates("adsl.csv column", ["USUBJID", *(name for name, _ in self._subject_columns())])
        _refuse_duplicates("dataset", ["ADSL", "ADTTE", *(dataset.name for dataset in self.datasets)])
        self._named = {node.name: node for node in [*named, *self.populations]}
        for output in self.outputs:
            if not isinstance(self.resolve(output.population, output), Population):
                raise about(
                    output, PlanError(f"The population of {output.name}, {output.population!r}, is not a Population.")
                )
        ids = [output.name for output in self.outputs]
        if self.trial.primary and self.trial.primary not in ids:
            raise PlanError(f"The primary output {self.trial.primary!r} is unknown. {suggest(self.trial.primary, ids)}")
        for name in (it for it in self.report.summary_ids if it not in ids):
            raise PlanError(f"The summary names the output {name!r}, which is unknown. {suggest(name, ids)}")

        declared = {*self._named.values(), *self.trial.readings}
        for used in self.closure(self.everything):
            for kind, hook in _HOOK_OF.items():
                if isinstance(used, kind) and used not in declared:
                    fault = f"The {kind.__name__.lower()} {used.name!r} is used, but {hook} does not list it."
                    raise about(used, PlanError(f"{fault} Add it there."))

    @property
    def everything(self) -> list[Node]:
        roots = [*self.always_needed, *self.inputs, *self.populations, *self.derivations, *self.endpoints]
        return [*roots, *self.subject_columns.values(), *self.outputs]

    @property
    def always_needed(self) -> list[Node]:
        return [self.trial.subjects, self.trial.arm, *([] if self.trial.death is None else [self.trial.death])]

    @property
    def datasets(self) -> list[Dataset]:
        return [node for node in self.derivations if isinstance(node, Dataset)]

    @cached_property
    def subject_columns(self) -> dict[str, Variable]:
        """The columns of adsl.csv."""
        return dict(self._subject_columns())

    def label_of(self, column: str) -> str:
        labels = {"TRT01P": "Arm as planned", "TRT01A": "Arm as received"}
        labels |= {f"{population.name}FL": population.label for population in self.populations}
        return labels.get(column, self.subject_columns[column].label)

    def _subject_columns(self) -> list[tuple[str, Variable]]:
        trial = self.trial
        columns = [("TRT01P", trial.arm), ("TRT01A", trial.arm_of(as_treated=True))]
        columns += [(f"{population.name}FL", population.where) for population in self.populations]
        for suffix, factors in {"R": trial.strata, "V": trial.corrected_strata or trial.strata}.items():
            columns += [(f"STRAT{number}{suffix}", factor) for number, factor in enumerate(factors, 1)]
        named = [node for node in [*self.derivations, *self.endpoints] if isinstance(node, Variable)]
        return [*columns, *((variable.name, variable) for variable in named)]

    def resolve(self, reference: Node | str, user: Node | None = None) -> Any:
        if not isinstance(reference, str):
            return reference
        if reference not in self._named:
            who = f"{user.name} needs" if user is not None else "There is a reference to"
            raise about(
                user, PlanError(f"{who} {reference!r}, which is not declared. {suggest(reference, self._named)}")
            )
        return self._named[reference]

    def closure(self, roots: Iterable[Node]) -> list[Node]:
        """The roots and all that they need, each after its own needs."""
        done: dict[Node, None] = {}
        path: dict[Node, None] = {}

        def visit(node: Node) -> None:
            if node in path:
                names = [step.name for step in path if isinstance(step, Dataset)]
                start = names.index(node.name) if node.name in names else 0
                raise PlanError(
                    f"These depend on each other in a cycle: {' -> '.join([*names[start:], names[start]])}."
                )
            if node not in done:
                path[node] = None
                for need in self._needs_of(node):
                    if need not in done:
                        visit(need)
                del path[node]
                done[node] = None

        for root in roots:
            visit(root)
        return list(done)

    def _needs_of(self, node: Node) -> list[Node]:
        if node not in self._needs:
            arm = [self.trial.arm_of(node.as_treated)] if isinstance(node, Population) else []
            self._needs[node] = [*(self.resolve(need, node) for need in node.needs()), *arm]
        return self._needs[node]

    def inputs_of(self, roots: Iterable[Node]) -> list[Input]:
        needed = set(self.closure(roots))
        return [table for table in self.inputs if table in needed]

    def readings_of(self, root: Node) -> list[Reading]:
        needed = set(self.closure([root]))
        return [reading for reading in self.trial.readings if reading in needed]

    def select(self, ids: Sequence[str]) -> list[Output]:
        """The outputs with these ids and their repeats, in the plan's order."""
        names = set(with_repeats(ids, [output.name for output in self.outputs], self.trial.id))
        return [output for output in self.outputs if output.name in names]


def with_repeats(ids: Sequence[str], names: Sequence[str], owner: str) -> list[str]:
    def matches(name: str, wanted: str) -> bool:
        return f"{name}-".lower().startswith(f"{wanted}-".lower())

    for wanted in ids:
        if not any(matches(name, wanted) for name in names):
            raise UsageError(f"{owner} has no output {wanted!r}. {suggest(wanted, names)}")
    return [name for name in names if any(matches(name, wanted) for wanted in ids)]


def _refuse_duplicates(what: str, names: Iterable[str], owners: Iterable[Node] = ()) -> None:
    seen = set()
    for name, owner in zip_longest(names, owners):
        if name.lower() in seen:  # names become files, and Windows ignores letter case
            raise about(owner, PlanError(f"The {what} {name!r} is declared twice. Rename one, or list it once."))
        seen.add(name.lower())
