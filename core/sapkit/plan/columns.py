"""Typed columns. One declaration drives the check, the data dictionary, the labels and the simulator's defaults."""

from __future__ import annotations

from collections.abc import Mapping, Sequence
from dataclasses import KW_ONLY, dataclass, field
from typing import ClassVar

from sapkit.plan.node import Kind


class Rare(str):
    """The label of a level that is shown only if it occurs."""


@dataclass(frozen=True)
class Column:
    """`required`: a row is of no use without it. `optional`: the file may lack the column.

    `per_subject`: the value is repeated on all of a subject's rows, and is used as one value for the subject.
    `heading`: it says which form a row is, as FORM, VISIT and VISITNUM do, and is no content of that form.
    `blank_means` says what a blank stands for, where it is an answer. `if_missing` has a blank queried, and says what
    follows from it.
    """

    kind: ClassVar[Kind]

    name: str
    label: str
    _: KW_ONLY
    required: bool = False
    optional: bool = False
    per_subject: bool = False
    heading: bool = False
    blank_means: str = ""
    if_missing: str = ""

    @property
    def labels(self) -> Mapping[str, str] | None:
        return None

    @property
    def expected(self) -> str:
        """What a cell must hold, in words."""
        raise NotImplementedError


@dataclass(frozen=True)
class Number(Column):
    """A value outside `low` to `high` is impossible, and is refused. One outside `plausible` is used, with a query.
    `plausible_by` names a category, such as the test, and gives a range for each of its levels.

    `typical` is the mean and standard deviation from which the simulator draws. With `bounds`, a result such as <0.5
    is read as just past its bound, with a query.
    """

    kind = "number"

    _: KW_ONLY
    low: float | None = None
    high: float | None = None
    whole: bool = False
    bounds: bool = False
    typical: tuple[float, float] | None = None
    plausible: tuple[float | None, float | None] = (None, None)
    plausible_by: tuple[str, Mapping[str, tuple[float, float]]] | None = None

    @property
    def expected(self) -> str:
        noun = "a whole number" if self.whole else "a number"
        if self.low is not None and self.high is not None:
            return f"{noun} from {self.low:g} to {self.high:g}"
        if self.low is not None:
            return f"{noun} of {self.low:g} or more"
        return noun if self.high is None else f"{noun} of at most {self.high:g}"


@dataclass(frozen=True)
class Date(Column):
    """A date. If its name ends in DTC, the file may give study days instead, under the same name ending in DY.

    `ends` names the column that closes the same interval: an imputed date is never put after it. A record
    with no date at all is queried, unless the date is `often_blank`, as where the form places the record in time.
    """

    kind = "date"

    _: KW_ONLY
    ends: str = ""
    often_blank: bool = False

    @property
    def expected(self) -> str:
        return "a date such as 2017-03-15"

    @property
    def as_study_day(self) -> StudyDay | None:
        if not self.name.endswith("DTC"):
            return None
        return StudyDay(self.name.removesuffix("DTC") + "DY", self.label, required=self.required)


@dataclass(frozen=True)
class StudyDay(Column):
    """A day counted as SDTM does: day 1 is the subject's first, the day before it is -1, and there is no day 0."""

    kind = "date"

    @property
    def expected(self) -> str:
        return "a whole study day other than 0 (the day before day 1 is -1)"


@dataclass(frozen=True)
class Text(Column):
    """Free text, such as an adverse event's term. Tables list whatever values occur.

    A `topic` names the event, so that "None" there is no record; a required text is one. With `none_is_blank`, such
    words, and N or 0, are read as a blank.
    """

    kind = "category"

    _: KW_ONLY
    typical: Sequence[str] = ()
    topic: bool = False
    none_is_blank: bool = False

    @property
    def expected(self) -> str:
        return "text"


@dataclass(frozen=True)
class Category(Column):
    """One of the `levels`: a list, or a mapping of codes to labels. `typical` gives the simulator their weights.

    With `others_unused`, a row with another code is left out, as for a test that the plan does not analyse.
    A `topic` names the event or gives the result, so that a row with "None" or "Not done" there is no record.
    The `rare` levels, such as those of an ineligible patient, get a row in a table only if someone has them.
    """

    kind = "category"

    levels: Sequence[str] | Mapping[str, str]
    _: KW_ONLY
    typical: Sequence[float] = ()
    topic: bool = False
    others_unused: bool = False
    rare: Sequence[str] = ()

    @property
    def labels(self) -> Mapping[str, str]:
        labels = self.levels if isinstance(self.levels, Mapping) else {level: level for level in self.levels}
        return {code: Rare(label) if code in self.rare else label for code, label in labels.items()}

    @property
    def spellings(self) -> dict[str, str]:
        """The code for each accepted spelling, in lower case."""
        yes_no = {"1": "Y", "0": "N", "true": "Y", "false": "N"} if {"Y", "N"} <= set(self.labels) else {}
        by_label = {" ".join(label.casefold().split()): code for code, label in self.labels.items()}
        return yes_no | by_label | {code.casefold(): code for code in self.labels}

    @property
    def expected(self) -> str:
        return "one of: " + "; ".join(
            code if code == label else f"{code} ({label})" for code, label in self.labels.items()
        )


@dataclass(frozen=True)
class YesNo(Category):
    """Y or N, which may also be written Yes or No, 1 or 0, True or False."""

    levels: Sequence[str] | Mapping[str, str] = field(default_factory=lambda: {"Y": "Yes", "N": "No"})


def range_text(low: float | None, high: float | None) -> str:
    if low is not None and high is not None:
        return f"{low:g} to {high:g}"
    return f"{low:g} or more" if low is not None else f"at most {high:g}"


def unlikely(low: float | None, high: float | None) -> str:
    """The query on a value outside its plausible range."""
    return f"is outside the plausible range ({range_text(low, high)}); it was used"
