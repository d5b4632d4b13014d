"""Section 7.6.1: death, and the last day known alive."""

from sap_co26.derivations import DEATH, RANDOMIZATION
from sap_co26.disposition import END_OF_REPORTS, LEFT
from sap_co26.endpoints import OS
from sap_co26.exposure.doses import INFUSED, LAST_DOSE
from sap_co26.inputs import DD, DM, DS, EOT, LB, QS, SV, TR
from sapkit.derive import refuse_undated_death
from sapkit.plan import YEAR, latest, query, query_missing

_CONTACT, _LEFT_ON = SV["SVSTDTC"], DS["DSSTDTC"].latest_possible().where(LEFT).max()
_HEARD_OF_BEFORE = latest(RANDOMIZATION, LAST_DOSE, _CONTACT.where(_CONTACT < OS.date).max())

ALL = [
    refuse_undated_death(DM["DTHDTC"], DD=DD.exists()),
    refuse_undated_death(DM["DTHDTC"], EOT=(EOT["REASON"] == "DEATH").any()),
    refuse_undated_death(DM["DTHDTC"], DS=(DS["DSDECOD"] == "DEATH").any()),
    query(
        DS["DSSTDTC"],
        "dates the death otherwise than DM, whose date was used",
        (DS["DSDECOD"] == "DEATH") & (DS["DSSTDTC"] != DEATH),
    ),
    query(DM["DTHDTC"], "is more than 5 years after randomization; it was used", DEATH > RANDOMIZATION + 5 * YEAR),
    query_missing(_CONTACT, "this contact cannot censor survival"),
    query(
        _CONTACT,
        "is before randomization, but not on the baseline form; it does not censor survival",
        (SV["FORM"] != "BASELINE") & (_CONTACT < RANDOMIZATION),
    ),
    query(
        _CONTACT,
        "is more than a year after any other contact; it was used to censor survival",
        OS.censored & (_CONTACT == OS.date) & (_CONTACT > _HEARD_OF_BEFORE + YEAR),
    ),
    query(
        _CONTACT,
        "is more than 12 weeks from the end of treatment, for a 4-week report; it was used",
        (SV["FORM"] == "POST-TREATMENT")
        & INFUSED.any()
        & ((_CONTACT > END_OF_REPORTS + 84) | (_CONTACT < LAST_DOSE - 84)),
    ),
    query(
        _CONTACT,
        "is after DS has the patient lost or withdrawn; it was used, but Table 35 follows DS",
        (_CONTACT == _CONTACT.max()) & (_CONTACT.earliest_possible() > _LEFT_ON),
    ),
    *(
        query(
            date,
            "is more than 24 weeks after the last contact in SV and dose in EX, where survival stays censored",
            OS.censored & (date == date.max()) & (date > OS.date + 168),
        )
        for date in (_CONTACT, TR["TRDTC"], LB["LBDTC"], QS["QSDTC"])
    ),
    query_missing(QS["QSDTC"], "this answer is at no time point", QS["QSSTRESN"].is_known()),
]
