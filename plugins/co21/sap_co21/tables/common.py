"""Rows that several tables share."""

from collections.abc import Sequence

from sapkit.outputs import Block, Counts
from sapkit.plan import Variable

NO_REPORT = "No report, or not answered"


def answered(label: str, found: Variable, reported: Variable, rows: Sequence[Block] = ()) -> Counts:
    """Yes, with `rows` under it, if a record is `found`. No needs the report on which it would have been."""
    answer = found.any().yes_no().only("N", "Y").where(found.any() | reported)
    return Counts(answer.named("", label), label, rows={"Y": rows}, missing=NO_REPORT)
