"""What becomes of untidy rows, in any trial's tables. docs/records.md states the policy."""

from __future__ import annotations

from collections.abc import Collection

from sapkit.data.checks import consistency, empty_forms, missing_values, qualifiers, repeats
from sapkit.data.checks.checked_table import CheckedTable
from sapkit.plan.plan import Plan


def apply_policy(plan: Plan, checked: CheckedTable, subjects: Collection[str], as_of: float) -> None:
    """The order matters: a row that records nothing can be no repeat, and has no value that could be wrong.

    `as_of` is the day of a cut-off, or missing.
    """
    table = checked.table
    if all(map(checked.has, table.headers)):
        qualifiers.honour(plan, checked)
        empty_forms.leave_out(plan, checked, subjects)
        repeats.count_once(checked)
        missing_values.check_keys(plan, checked)
    for name, parsed in checked.parsed.items():
        checked.errors += checked.problems(name, parsed.refused)
        checked.queries += checked.problems(name, parsed.queried)
    if all(map(checked.has, table.headers)):
        empty_forms.read_none_as_blank(plan, checked)
        repeats.settle_entries(plan, checked, as_of)
        missing_values.check_values(plan, checked)
        consistency.query_unlikely_for_its_test(checked)
        consistency.give_each_term_one_class(checked)
        consistency.query_order(checked)
