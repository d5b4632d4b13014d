"""Rows that several of the shells share."""

from sap_co28 import readings
from sap_co28.derivations import of_operation
from sap_co28.inputs import EXAM
from sap_co28.surgery_forms import PATH
from sapkit.outputs import Block, Counts, Summary
from sapkit.plan import EVERYONE, Variable


def described(variable: Variable, digits: int = 0, where: Variable = EVERYONE) -> Block:
    if variable.kind == "category":
        return Counts(variable, variable.label, where=where)
    return Summary(variable, "n", "mean (se)", "median", "range", digits=digits, where=where, readings=[readings.BOTH])


def pathology(operation: int) -> list[Block]:
    omitted = ["OPNUM", *(["SITE", "LYMPH", "VASC"] if operation == 0 else [])]
    return [described(of_operation(operation, it)) for name, it in PATH.variables.items() if name not in omitted]


def investigations(form: str) -> list[Block]:
    on_form = EXAM["FORM"] == form
    worst = EXAM["RESULT"].where(on_form).max(per=[EXAM["METHOD"]])
    return [Counts(EXAM["METHOD"], "Investigation, and its worst result", where=on_form, rows=[Counts(worst, "")])]
