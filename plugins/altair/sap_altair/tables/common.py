"""What several sections' tables share."""

from sap_altair.populations import FAS, SP
from sapkit.outputs import Block, Counts, Summary, Table
from sapkit.plan import EVERYONE, Dataset, Variable

STATISTICS = ("n", "mean (sd)", "quartiles", "median", "range")  # 5.1


def item(variable: Variable, where: Variable = EVERYONE, digits: int = 0) -> Block:
    if variable.kind == "number":
        return Summary(variable, *STATISTICS, where=where, digits=digits)
    return Counts(variable.yes_no() if variable.kind == "condition" else variable, variable.label, where=where)


def in_all_three(table: Table) -> list[Table]:
    return [table, table.repeat("fas", population=FAS), table.repeat("sp", population=SP)]


def by_visit(values: Dataset, test: str, label: str, digits: int) -> Summary:
    return Summary(
        values["AVAL"], *STATISTICS, label=label, where=values["PARAMCD"] == test, by=values["AVISIT"], digits=digits
    )
