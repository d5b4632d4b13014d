"""Rows that several tables share."""

from collections.abc import Sequence

from sapkit.outputs import Block, Counts
from sapkit.plan import Variable

NO_REPORT = "No report, or not answered"


def answered(
    label: str, found: Variable, reported: Variable, rows: Sequence[Block] = (), *, rare: bool = False
) -> Counts:
    """Yes, with `rows` under it, if a record is `found`. No needs the report on which it would have been.

    Where it is `rare` to have no report, there is a line for that only if someone has none.
    """
    answer = found.any().yes_no().only("N", "Y").where(found.any() | reported)
    return Counts(answer.named("", label), label, rows={"Y": rows}, missing="" if rare else NO_REPORT)
