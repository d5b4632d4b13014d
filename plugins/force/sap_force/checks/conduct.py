"""The end of study."""

from sap_force.derivations import RANDOMIZATION
from sap_force.inputs import DM, DS, EX, QS
from sapkit.plan import latest, query, uncut

_END, _DEATH = DS["DSSTDTC"], DM["DTHDTC"]
_REPORTS_DEATH = DS["DSDECOD"] == "DEATH"

ALL = [
    query(
        DS["DSDECOD"],
        "is one of several ends of study; the disposition table counts the earliest",
        DS.records & (DS.records.count() > 1),
        primary=False,
    ),
    query(_END, "is before the randomization in RAND; the participant was analysed", _END < RANDOMIZATION),
    query(
        _END,
        "is before a dose in EX or a form in QS, which was used",
        _END < latest(EX["EXSTDTC"].where(~(EX["EXDOSE"] == 0)).max(), QS["QSDTC"].max()),
    ),
    query(
        DS["DSDECOD"],
        "has no date of death in DM; the participant counts as having died",
        _REPORTS_DEATH & uncut(_DEATH.is_blank()),
    ),
    query(
        _END,
        "differs from the date of death in DM; the death was counted",
        _REPORTS_DEATH & (_END != uncut(_DEATH)),
        primary=False,
    ),
    query(_DEATH, "has no end of study in DS; the death counts as that end", ~_DEATH.is_blank() & ~uncut(DS.exists())),
]
