"""A plan with its data: the values, their source cells, and the evaluator of each declaration and operation."""

from sapkit.evaluate import across_records, declarations, row_by_row  # noqa: F401  (they register their evaluators)
