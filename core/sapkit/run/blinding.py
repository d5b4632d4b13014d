"""A blind run: dummy arms in place of the true ones, and a screen before whatever could betray them."""

from __future__ import annotations

import hashlib
from collections.abc import Iterable, Sequence

import numpy as np

from sapkit.errors import PlanError, Problem, UsageError
from sapkit.outputs import Listing
from sapkit.outputs.exhibit import Exhibit
from sapkit.plan import Blinding, Check, Dataset, Endpoint, Extract, Input, Output, Variable
from sapkit.plan.declarations import declared_levels
from sapkit.plan.node import Node
from sapkit.plan.plan import Plan
from sapkit.plan.study import Study
from sapkit.plan.values import Values

_FEWEST = 5  # subjects in a column
_MASKED = "has a problem in data that could betray the arms. Have someone who may see them run sap check"


class Screen:
    """Says what a run may show. Unless it `is_on`, that is everything."""

    def __init__(self, plan: Plan, is_on: bool) -> None:
        self._plan, self._is_on, trial = plan, is_on, plan.trial
        if is_on and len(declared_levels(trial.arm)) < 2:
            raise UsageError(f"{trial.id} has one arm, so there is nothing to blind.")
        if is_on and trial.blinding is None:
            raise UsageError(f"{trial.id} does not say which of its data betray the arms. Give its Trial a blinding.")
        self._rules = trial.blinding or Blinding()
        self._cleared = {*self._rules.cleared, trial.arm}
        self._revealing = set(self._rules.reveals)
        owners = {table for table in plan.inputs if self._revealing & set(table.variables.values())}
        self._private = {*self._revealing, *self._rules.hints, *owners}
        self._verdicts: dict[tuple[Node, bool], bool] = {}

    def replace_arms(self, study: Study, seed: int) -> None:
        """Deals the arms out evenly, in an order that only the seed and the ids decide."""
        arms = list(declared_levels(self._plan.trial.arm))
        table, column = self._arm_column()
        rows = study.inputs[table.name]
        recorded = rows.columns[column.name].data
        allocated = np.isin(recorded, arms)
        subjects = np.unique(rows.subject[allocated]).tolist()
        subjects.sort(key=lambda it: hashlib.sha256(f"{seed}/{study.subjects[it]}".encode()).digest())
        dummy = np.full(len(study.subjects), "", dtype=object)
        dummy[subjects] = [arms[number % len(arms)] for number in range(len(subjects))]
        rows.columns[column.name] = Values(np.where(allocated, dummy[rows.subject], recorded))
        study.blind = True

    def _arm_column(self) -> tuple[Input, Variable]:
        arm = self._plan.trial.arm
        used = set(self._plan.closure([arm]))
        columns = [(table, it) for table in self._plan.inputs for it in table.each.values() if it in used]
        if len(columns) != 1 or not set(arm.levels or ()) <= set(columns[0][1].levels or ()):
            raise PlanError("A blind run needs the arm to be one input column, under the same codes.")
        return columns[0]

    def shows(self, node: Node) -> bool:
        """A summary is hidden by what reveals the arms; subjects' own values also by what hints at them."""
        return not self._is_on or not self._betrays(node, not isinstance(node, Output) or isinstance(node, Listing))

    def singles_out(self, exhibit: Exhibit) -> bool:
        """Whether a summary of data that hint at the arms has a column so small that it describes its subjects."""
        sizes = (it.value for it in exhibit.results.values() if it.key[:3] == ("", "", "") and it.key[4] == "N")
        return self._is_on and self._betrays(exhibit.output, True) and any(0 < it < _FEWEST for it in sizes)

    def traces(self, endpoint: Endpoint) -> bool:
        """Whether the records behind an endpoint may be named. Its times are always shown."""
        return not self._is_on or not any(self._betrays(need, True) for need in self._needs(endpoint))

    def _needs(self, node: Node) -> list[Node]:
        return [self._plan.resolve(need) for need in node.needs()]

    def _betrays(self, node: Node, by_subject: bool) -> bool:
        if node in self._cleared or isinstance(node, Endpoint):
            return False
        if (node, by_subject) not in self._verdicts:
            needs = self._needs(node)
            for extract in [it for it in needs if isinstance(it, Extract) and it.variables.get(node.name) is node]:
                needs = extract.needs_of(node.name)  # one column does not betray what its neighbours do
            own = node in (self._private if by_subject else self._revealing)
            self._verdicts[node, by_subject] = own or any(self._betrays(need, by_subject) for need in needs)
        return self._verdicts[node, by_subject]

    def run_check(self, check: Check, study: Study) -> None:
        """A check against the arm means nothing under dummies. One of hidden data may only refuse, and not say why."""
        if self._is_on and self._arm_column()[1] in set(self._plan.closure([check])):
            return
        if self.shows(check):
            study[check]
        elif check.refuse and study[check.where].data.any():
            study.refusals.add(Problem("The export", message=_MASKED))

    def _is_private(self, problem: Problem) -> bool:
        if not self._is_on:
            return False
        table, column = self._arm_column()
        hidden = [it.name for it in self._private if isinstance(it, Dataset)]
        return problem.field[0] in [*hidden, "ADJUDICATION"] or problem.field == (table.name, column.name)

    def safe(self, problems: Iterable[Problem]) -> list[Problem]:
        return [problem for problem in problems if not self._is_private(problem)]

    def masked(self, problems: Iterable[Problem]) -> list[Problem]:
        """A problem with a whole file or column names nobody, and may be shown."""
        return [
            Problem(it.file, message=_MASKED) if (it.row or it.subject) and self._is_private(it) else it
            for it in problems
        ]

    def notices(self, exhibits: Sequence[Exhibit]) -> list[str]:
        if not self._is_on:
            return []
        plan = self._plan
        hidden = {
            "outputs": [str(sum(bool(it.withheld) for it in exhibits))],
            "the datasets": [it.name for it in plan.datasets if not self.shows(it)],
            "adsl's": [name for name, it in plan.subject_columns.items() if not self.shows(it)],
            "the sources of": [it.name for it in plan.endpoints if isinstance(it, Endpoint) and not self.traces(it)],
            "the queries on": [it.name for it in plan.inputs if it in self._private],
        }
        parts = [
            f"{hidden.pop('outputs')[0]} outputs",
            *(f"{what} {', '.join(names)}" for what, names in hidden.items() if names),
        ]
        return [f"Withheld, since they could betray the true arms: {'; '.join(parts)}."]
