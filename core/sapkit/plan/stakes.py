"""What each input is to the plan: whether it is used at all, and whether the primary result hangs on it."""

from __future__ import annotations

from functools import cached_property, lru_cache

from sapkit.errors import Problem
from sapkit.plan.datasets import Dataset, Input
from sapkit.plan.declarations import Check, Endpoint
from sapkit.plan.node import Node
from sapkit.plan.plan import Plan
from sapkit.plan.variable import Variable


class Stakes:
    def __init__(self, plan: Plan) -> None:
        self._plan = plan

    def _closure(self, roots: list[Node]) -> set[Node]:
        return set(self._plan.closure(roots))

    @cached_property
    def used(self) -> set[Node]:
        """All that a population, a dataset, an endpoint or an output needs."""
        return self._closure([it for it in self._plan.everything if not isinstance(it, Check)])

    @cached_property
    def of_populations(self) -> set[Node]:
        return self._closure([it.where for it in self._plan.populations])

    @cached_property
    def of_primary(self) -> set[Node]:
        return self._closure([it for it in self._plan.outputs if it.name == self._plan.trial.primary])

    @cached_property
    def outcomes(self) -> list[Endpoint | Variable]:
        """The primary output's endpoints; all of them if the trial names none."""
        return [it for it in self._plan.endpoints if it in self.of_primary or not self._plan.trial.primary]

    def _dates(self, *roles: str) -> list[Node]:
        endpoints = (it for it in self.outcomes if isinstance(it, Endpoint))
        return [date for it in endpoints for role, _, date in it.candidates() if role in roles]

    @cached_property
    def deciding(self) -> set[Node]:
        """What decides a subject's arm, or whether and when they had the primary outcome."""
        dates = self._dates("origin", "event", "competing", "interruption")
        return self._closure([self._plan.trial.arm, *dates, *(it for it in self.outcomes if isinstance(it, Variable))])

    @cached_property
    def lists(self) -> list[Input]:
        """The tables that say who was randomized or enrolled, apart from the subject table."""
        trial = self._plan.trial
        entry = self._closure([trial.arm, *([] if trial.entry is None else [trial.entry])])
        allocation = self._closure([*trial.strata, *self._dates("origin")])
        return [
            it
            for it in self._plan.inputs
            if it is not trial.subjects
            and it.one_per_subject
            and (it in entry or (it.every_subject and it in allocation))
        ]

    def can_spare_no_row(self, table: Input) -> bool:
        """True of the subjects, of lists, and of a table that the core adds, such as the adjudications."""
        plan = self._plan
        return table is plan.trial.subjects or table.every_subject or not table.subject or table not in plan.inputs

    @cached_property
    def _evidence(self) -> set[Node]:
        """The primary outcomes, and the forms that report their events."""
        dates = (it for it in self._closure(self._dates("event")) if isinstance(it, Variable) and it.kind == "date")
        tables = {need for it in dates for need in it.needs() if isinstance(need, Input)}
        return self.of_primary & {*self.outcomes, *(tables - {self._plan.trial.subjects, *self.lists})}

    def of_check(self, condition: Variable, said: bool | Variable | None) -> bool | None:
        """Whether a check touches the primary result; None if that depends on the column that it cites."""
        if isinstance(said, Variable):
            return said in self.of_primary or None
        return said if said is not None else bool(self._closure([condition]) & self._evidence) or None

    @cached_property
    def _read_whole(self) -> set[Node | str]:
        """The inputs of which a dataset reads columns that it does not name."""
        return {need for it in self.of_primary if isinstance(it, Dataset) for need in it.needs()}

    def touches_primary(self, problem: Problem) -> bool:
        if problem.primary is not None:
            return problem.primary
        name, column = problem.field
        table = next((it for it in self._plan.inputs if it.name == name), None)
        if table is None or table not in self.of_primary:
            return False
        by_column = {it.name: it for it in table.columns}
        if column not in by_column and column.endswith("DY"):
            column = column.removesuffix("DY") + "DTC"
        return column not in by_column or table in self._read_whole or table.each[column] in self.of_primary


@lru_cache(maxsize=8)
def stakes_of(plan: Plan) -> Stakes:
    return Stakes(plan)
