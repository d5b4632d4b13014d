"""The covariates, the training log and the end of study."""

from sap_force.inputs import DM, DS, EX, QS, RAND, RT, TRAIN
from sap_force.participants import ADHERENCE, RANDOMIZATION, STAGE
from sapkit.plan import latest, query, query_missing, uncut

_END, _DEATH = DS["DSSTDTC"], DM["DTHDTC"]
_REPORTS_DEATH = DS["DSDECOD"] == "DEATH"

ALL = [
    *(query_missing(DM[name], "this participant is in no model") for name in ("SITEID", "SEX")),
    query(
        RAND["STAGE"], "is not II or III; the participant was analysed, with this stage as a class of the covariate",
        STAGE.is_in("I", "IV"),
    ),
    query(TRAIN["DONE"], "belongs to usual care in DM, so was not used", TRAIN.exists() & (DM["ARM"] != RT)),
    query(TRAIN["DONE"], "exceeds the sessions prescribed; it was used", TRAIN["DONE"] > TRAIN["PLANNED"]),
    query(
        DM["ARM"], "has no row in TRAIN, so is in no adherence group", (DM["ARM"] == RT) & ~uncut(TRAIN.exists()),
        primary=False,
    ),
    query(
        DM["ARM"], "was still in training at the cut-off, so is in no adherence group",
        (DM["ARM"] == RT) & uncut(TRAIN.exists()) & ~TRAIN.exists(), primary=False,
    ),
    query(
        TRAIN["PLANNED"], "and the sessions completed give no share, so this participant is in no adherence group",
        (DM["ARM"] == RT) & TRAIN.exists() & ADHERENCE.is_missing(),
    ),
    query(
        DS["DSDECOD"], "is one of several ends of study; the disposition table counts the earliest",
        DS.records & (DS.records.count() > 1), primary=False,
    ),
    query(_END, "is before the randomization in RAND; the participant was analysed", _END < RANDOMIZATION),
    query(
        _END, "is before a dose in EX or a form in QS, which was used",
        _END < latest(EX["EXSTDTC"].where(~(EX["EXDOSE"] == 0)).max(), QS["QSDTC"].max()),
    ),
    query(
        DS["DSDECOD"], "has no date of death in DM; the participant counts as having died",
        _REPORTS_DEATH & uncut(_DEATH.is_blank()),
    ),
    query(
        _END, "differs from the date of death in DM; the death was counted",
        _REPORTS_DEATH & (_END != uncut(_DEATH)), primary=False,
    ),
    query(_DEATH, "has no end of study in DS; the death counts as that end", ~_DEATH.is_blank() & ~uncut(DS.exists())),
]  # fmt: skip
