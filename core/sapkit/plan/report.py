"""How a trial's report is arranged."""

from __future__ import annotations

import re
from collections.abc import Mapping, Sequence
from dataclasses import dataclass, field

from sapkit.errors import PlanError
from sapkit.plan.declarations import Output


@dataclass(frozen=True, kw_only=True)
class Report:
    """`version` and `date` are those of the plan, for the title page.

    `chapters` gives a title to each of the plan's section numbers. An output is in the chapter whose number is the
    longest that its own `section` begins with. `summary` lists what the first pages show: ids, such as "FLOW" and
    "F2", and any further outputs, which are marked as not in the plan.
    """

    version: str = ""
    date: str = ""
    chapters: Mapping[str, str] = field(default_factory=dict)
    summary: Sequence[Output | str] = ()

    def __post_init__(self) -> None:
        if isinstance(self.summary, str) or not all(isinstance(it, Output | str) for it in self.summary):
            raise PlanError('A summary is a list of outputs and ids, such as ["FLOW", "F2"].')
        if not (isinstance(self.chapters, Mapping) and all(isinstance(it, str) for it in self.chapters)):
            raise PlanError('Chapters go by the number of a section, as text: {"7.6": "Efficacy"}.')

    @property
    def summary_ids(self) -> list[str]:
        return list(dict.fromkeys(it if isinstance(it, str) else it.name for it in self.summary))

    def chapter_of(self, output: Output) -> str:
        """Its number, or nothing."""
        fitting = (it for it in self.chapters if re.match(rf"{re.escape(it)}(?!\w)", output.section))
        return max(fitting, key=len, default="")
