"""Endpoints that an ADTTE dataset already holds."""

from __future__ import annotations

from dataclasses import KW_ONLY, dataclass

import numpy as np

from sapkit.derive.time_to_event import Outcomes, Source, TimeToEvent
from sapkit.errors import PlanError, suggest
from sapkit.evaluate.study import Study
from sapkit.plan import MONTH, WEEK, YEAR, Dataset, Variable


@dataclass(eq=False)
class _Parameter(TimeToEvent):
    _: KW_ONLY
    table: Dataset
    rows: Variable
    time: Variable
    code: str

    def compute(self, study: Study) -> Outcomes:
        whole, table = study.whole or study, self.table
        own = whole[self.rows].data
        if not (own.any() or study.shells):
            raise PlanError(
                f"{table.name} has no PARAMCD {self.code!r}. "
                f"{suggest(self.code, sorted(set(whole[table['PARAMCD']].data)))}"
            )
        start, end, time = (whole[it].data for it in (table["STARTDT"], table["ADT"], self.time))
        whole.query(
            table, own & np.isnan(end), f"is missing, so {self.name} is undecided", column=table["ADT"], refuse=True
        )
        # AVAL may be in any unit, and rounded.
        days, known = end - start + self.add_day, own & ~np.isnan(end + time)
        misses = min(
            (known & ~(np.abs(time - days / unit) <= (0.051 if unit > 1 else 0)) for unit in (1, WEEK, MONTH, YEAR)),
            key=sum,
        )
        message = (
            "is not the time from STARTDT to ADT, "
            f"{'counting both ends' if self.add_day else 'with no day added'}; the dates were used"
        )
        whole.query(table, misses, message, column=table["AVAL"])
        study.refusals |= whole.refusals
        return super().compute(study)


def adtte_endpoint(table: Dataset, code: str, label: str, *, add_day: bool = True, section: str = "") -> TimeToEvent:
    """The rows of `adam.times_to_events` that have this PARAMCD. The dates give the time, and an AVAL that differs is
    queried.

    Those with no row are left out of it, with a footnote. At a cut-off, whoever has a later ADT is censored on that
    day.
    """
    rows = table["PARAMCD"] == code
    date, origin = table["ADT"].where(rows), table["STARTDT"].where(rows).min()
    return _Parameter(
        code,
        label,
        section=section,
        origin=origin,
        where=origin.is_known(),
        events=[Source("Event", date.where(table["CNSR"] == 0))],
        censors=[Source("Censored", date.where(table["CNSR"] > 0), continuous=True)],
        add_day=add_day,
        table=table,
        rows=rows,
        time=table["AVAL"],
        code=code,
    )
