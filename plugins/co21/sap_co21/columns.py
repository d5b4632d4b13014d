"""Categories that the sites may write in more ways than their levels."""

from collections.abc import Mapping
from dataclasses import dataclass, field

from sapkit.plan import Category, Variable

LAST_MONTH = 360
_MONTHS = {str(month): f"{month} months" for month in range(LAST_MONTH + 1)}
_SPELLINGS = {
    **{label: code for code, label in _MONTHS.items()},
    **{f"{month // 12} years": str(month) for month in range(12, LAST_MONTH + 1, 12)},
    **{f"{tenth / 10:.1f}": str((tenth + 5) // 10) for tenth in range(10 * LAST_MONTH)},
}


@dataclass(frozen=True)
class Grouped(Category):
    """`also` gives the finer terms that a level includes, such as T4a for T4."""

    also: Mapping[str, list[str]] = field(default_factory=dict, kw_only=True)

    @property
    def spellings(self) -> dict[str, str]:
        return {term.casefold(): code for code, terms in self.also.items() for term in terms} | super().spellings

    @property
    def expected(self) -> str:
        return "; ".join([super().expected, *(f"{', '.join(terms)} for {code}" for code, terms in self.also.items())])


@dataclass(frozen=True)
class Month(Category):
    """Any month of follow-up. The `levels` are the scheduled ones, and a decimal goes to the nearest month."""

    @property
    def labels(self) -> Mapping[str, str]:
        return _MONTHS | dict(super().labels)

    @property
    def spellings(self) -> dict[str, str]:
        return _SPELLINGS | super().spellings

    @property
    def expected(self) -> str:
        return f"months from 0 to {LAST_MONTH}, to one decimal at most; the schedule is {', '.join(self.levels)}"


def months(time_point: Variable) -> Variable:
    """The number that the code of a month stands for."""
    return time_point.lookup({code: int(code) for code in time_point.levels or _MONTHS}).named("MONTHS", "Month")
