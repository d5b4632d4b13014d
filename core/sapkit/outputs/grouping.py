"""The columns of a table."""

from __future__ import annotations

from collections.abc import Sequence
from dataclasses import KW_ONLY, dataclass, replace

from sapkit.errors import PlanError
from sapkit.exhibit.exhibit import Exhibit
from sapkit.exhibit.results import Recorder
from sapkit.outputs.scope import Group
from sapkit.outputs.selection import Selection
from sapkit.plan import Variable
from sapkit.plan.declarations import declared_levels
from sapkit.plan.node import Declaration

TOTAL = "Total"


class Grouping(Declaration):
    def groups(self, exhibit: Exhibit, base: Selection) -> list[Group]:
        raise NotImplementedError


@dataclass(eq=False)
class ByArm(Grouping):
    """A column for each arm, and with several arms a total. `only` shows some arms; tests still compare all."""

    _: KW_ONLY
    total: bool = True
    only: Sequence[str] = ()

    def groups(self, exhibit: Exhibit, base: Selection) -> list[Group]:
        arm = base.study.plan.trial.arm_of(exhibit.population.as_treated)
        only = arm.check_levels(self.only)
        if armless := base.at(arm, ""):
            raise PlanError(f"Subject {base.study.subjects[armless.subjects][0]} is in the population but has no arm.")
        levels = declared_levels(arm)
        groups = [
            _group(exhibit, code, label, base.at(arm, code), rank, shown=not only or code in only)
            for rank, (code, label) in enumerate(levels.items())
        ]
        if self.total and len(levels) > 1 and not self.only:
            groups.append(_group(exhibit, "", TOTAL, base, len(groups)))
        return groups


# A column for each arm, and no total.
ARMS = ByArm(total=False)


class Pooled(Grouping):
    """One column for everyone, whatever their arm."""

    def groups(self, exhibit: Exhibit, base: Selection) -> list[Group]:
        return [_group(exhibit, "", TOTAL, base, 0)]


@dataclass(eq=False)
class ByArmAnd(Grouping):
    """Within each arm, a column for each level of a category."""

    variable: Variable

    def groups(self, exhibit: Exhibit, base: Selection) -> list[Group]:
        if missing := base.at(self.variable, ""):
            exhibit.note(f"those with no value (n={len(missing)}) are in no column.", self.variable.label)
        levels = base.levels(self.variable).items()
        parts = [
            (arm, label, arm.members.at(self.variable, code))
            for arm in ARMS.groups(exhibit, base)
            for code, label in levels
        ]
        groups = [
            _group(exhibit, arm.code, f"{arm.label}, {label}", who, rank)
            for rank, (arm, label, who) in enumerate(parts)
        ]
        return [replace(it, heading=(it.label.replace(", ", "\n", 1), *it.heading[1:])) for it in groups]


class By(Grouping):
    """A column for each level of a category, such as the drug.

    On records, a column's N counts the subjects with such a record. `also` gives the same category in each other
    dataset that the rows use. With `everyone`, each column's N is the whole population instead.
    """

    def __init__(self, variable: Variable, *also: Variable, total: bool = False, everyone: bool = False) -> None:
        self.variable, self.also, self.total, self.everyone = variable, also, total, everyone
        for other in also:
            other.check_levels(declared_levels(variable))

    def groups(self, exhibit: Exhibit, base: Selection) -> list[Group]:
        groups: list[Group] = []
        for code, label in base.levels(self.variable).items():
            members = base.at(self.variable, code)
            matching = {table: rows for other in self.also for table, rows in base.at(other, code).records.items()}
            members = Selection(
                base.study, (base if self.everyone else members).subjects, {**matching, **members.records}
            )
            groups.append(_group(exhibit, code, label, members, len(groups)))
        if missing := base.at(self.variable, ""):
            exhibit.note(f"those with no value (n={len(missing)}) have no column of their own.", self.variable.label)
        if self.variable.table is not None and not self.everyone:
            noun = base.study.plan.trial.noun
            exhibit.note(f"A column's N counts the {noun} who have such a record, and one may be in several columns.")
        if self.total or not groups:
            groups.append(_group(exhibit, "", TOTAL, base, len(groups)))
        return groups


def _group(exhibit: Exhibit, code: str, label: str, members: Selection, rank: int, *, shown: bool = True) -> Group:
    size = Recorder(exhibit.results, group=label).count("N", members.subjects)
    return Group(code, label, members, (label, "\nN=", size), rank, shown)
