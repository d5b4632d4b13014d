"""The symptom forms."""

from sap_force.adverse_events import forms
from sap_force.adverse_events.forms import ANSWERED, CYCLE, DAY, DAY_1, FORM, USED
from sap_force.adverse_events.symptoms import GRADES, SYMPTOMS
from sap_force.exposure import doses
from sap_force.inputs import EX, QS
from sapkit.derive import matching
from sapkit.instruments import PRO_CTCAE
from sapkit.plan import WEEK, Variable, query, uncut

_ITEMS = {symptom: [item for item in PRO_CTCAE.items if item[:-2] == symptom] for symptom in SYMPTOMS}
_IS_FIRST_ITEM = QS["QSTESTCD"].is_in(*(items[0] for items in _ITEMS.values()))
_DENIES = _IS_FIRST_ITEM & (QS["QSSTRESN"] == 0)
# A form may be filled in by the cut-off for a cycle that began after it.
_BEGAN_LATER = ~(CYCLE <= doses.CYCLE.max()) & (CYCLE <= uncut(doses.CYCLE.max()))


def _once(condition: Variable) -> Variable:
    """On one of a used form's answers."""
    return (USED & condition).first_record(per=[FORM])


def _undated(condition: Variable) -> Variable:
    """On all of a form's undated rows, where it takes the place of the general query."""
    undated = QS["QSDTC"].is_missing()
    return undated & (undated & condition).any(per=[CYCLE, QS["QSDTC"].earliest_possible()])


ALL = [
    query(
        QS["QSDTC"],
        "is before randomization, so this form was not used",
        (forms.TOO_EARLY & QS["QSDTC"].is_known()).first_record(per=[CYCLE, DAY]),
    ),
    query(
        QS["QSDTC"],
        "is no full date, and this form or its cycle in EX precedes randomization, so it was not used",
        _undated(forms.TOO_EARLY),
    ),
    query(
        QS["QSDTC"],
        "is no full date, so this form is in analyses A and B, but not in C",
        _undated(USED & DAY.is_missing()),
    ),
    query(
        QS["QSDTC"], "is no full date; the answer has the date of the rest of its form", _undated(USED & DAY.is_known())
    ),
    query(
        QS["QSDTC"],
        "is over 4 weeks from day 1 of its cycle in EX; the form was used",
        _once((DAY > DAY_1 + 4 * WEEK) | (DAY < DAY_1 - 4 * WEEK)),
    ),
    query(
        QS["VISITNUM"],
        "has an earlier form too; both were used, and each is a row of analysis C",
        _once((forms.NUMBER_IN_CYCLE > 1) & DAY.is_known() & CYCLE.is_known()),
    ),
    query(
        QS["VISITNUM"],
        f"has over {forms.MOST_DATED_FORMS} forms, so this one was not used; give each its own cycle",
        forms.TOO_MANY.first_record(per=[CYCLE, DAY]),
    ),
    query(
        QS["VISITNUM"],
        "is missing; the form is in analyses A to C, but not in the figures by cycle",
        _once(CYCLE.is_missing()),
    ),
    query(
        QS["VISITNUM"],
        "is missing; the answer has the cycle of the rest of its form",
        (ANSWERED & QS["VISITNUM"].is_missing() & CYCLE.is_known()).first_record(per=[DAY]),
    ),
    query(
        QS["VISITNUM"],
        "has no row in EX, so adds no dose to the RDI; its form was used",
        _once(CYCLE.is_known() & EX.exists() & ~_BEGAN_LATER & ~matching(EX.records, (CYCLE, doses.CYCLE))),
    ),
    query(
        QS["VISITNUM"],
        "has a form on which some symptom has no grade; that symptom was counted only if no answer "
        "could change whether it is moderate or severe",
        _once(matching(GRADES["AVAL"].is_missing(), (FORM, GRADES["AVISIT"]))),
    ),
    query(
        QS["QSSTRESN"],
        "follows a first answer of 0, so the grade is 0",
        USED & (QS["QSSTRESN"] > 0) & ~_IS_FIRST_ITEM & _DENIES.any(per=[FORM, QS["QSTESTCD"].recode(_ITEMS)]),
    ),
]
