"""Rows that several of the shells share."""

from dataclasses import replace

from sap_co28 import readings
from sap_co28.inputs import EXAM, SV
from sap_co28.surgery.operations import of_operation
from sap_co28.surgery.pathology import STAGE
from sap_co28.surgery_forms import PATH
from sapkit.outputs import Block, Counts, Summary, any_of
from sapkit.plan import EVERYONE, Dataset, Variable

# 1 mm is the plan's threshold, so no margin below it may print as 1.
_DIGITS = {"SIZE": 1, "DEPTH": 1, "DEEPMM": 2, "MUCOSALMM": 2}
INVESTIGATIONS = "Investigation, and its worst result"


def described(variable: Variable, digits: int = 0, where: Variable = EVERYONE) -> Block:
    if variable.kind == "category":
        return Counts(variable, variable.label, where=where)
    return Summary(variable, "n", "mean (se)", "median", "range", digits=digits, where=where, readings=[readings.BOTH])


def pathology(operation: int) -> list[Block]:
    omitted = ["OPNUM", *(["SITE", "LYMPH", "VASC"] if operation == 0 else [])]
    items = {name: it for name, it in (PATH.variables | {"PT": STAGE}).items() if name not in omitted}
    return [described(of_operation(operation, it), _DIGITS.get(name, 0)) for name, it in items.items()]


def investigations(form: str) -> list[Block]:
    return [Counts(EXAM["METHOD"], INVESTIGATIONS, where=EXAM["FORM"] == form, rows=worst_result(EXAM["FORM"] == form))]


def worst_result(examinations: Variable) -> list[Block]:
    return [Counts(EXAM["RESULT"].where(examinations).max(per=[EXAM["METHOD"]]), "")]


def any_in_follow_up(label: str, table: Dataset, term: str) -> Counts:
    """A patient with no Follow-up Report has not answered No."""
    listed = table["FORM"] == "FOLLOW-UP"
    rows, reported = any_of(label, table[term], listed), listed.any() | (SV["FORM"] == "FOLLOW-UP").any()
    return replace(rows, variable=rows.variable.where(reported), missing="No Follow-up Report")
