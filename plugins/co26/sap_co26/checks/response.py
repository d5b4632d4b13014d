"""Sections 7.6.3 to 7.6.7: progression and response, on one form and another."""

from sap_co26.derivations import BASELINE_SIZE, RANDOMIZATION
from sap_co26.disposition import ON_TREATMENT
from sap_co26.endpoints import BEST_RESPONSE, INVESTIGATORS_RESPONSE, PFS, RESPONDED, VERIFIED_RESPONSE
from sap_co26.inputs import BOR, DM, EOT, PROG, RS, SV, TR
from sap_co26.lesions import AT_BASELINE, NEW_LESION, TARGET
from sap_co26.populations import EVALUABLE
from sapkit.plan import Check, Variable, query, query_missing, uncut

_RESPONSE, _DATE = RS["RSSTRESC"], RS["RSDTC"]
_PROGRESSION = PROG["PROGDTC"].min()
_AT_THE_LATEST = PROG["PROGDTC"].latest_possible().min()
# A report that is dated after a cut-off is not a missing one.
_REPORTED, _AT_THE_EARLIEST = uncut(PROG.exists()), uncut(PROG["PROGDTC"].earliest_possible().min())
_MEASURABLE = (AT_BASELINE & TARGET).any()
_SUM = TR["TRSTRESN"].where(TARGET).sum(per=[TR["VISITNUM"]])
_BASELINE_SUM = BASELINE_SIZE.sum().where(~(AT_BASELINE & TARGET & TR["TRSTRESN"].is_missing()).any())
_GREW = ~AT_BASELINE & TARGET & (_SUM >= 1.2 * _BASELINE_SUM) & (_SUM >= _BASELINE_SUM + 5)  # RECIST 1.1

# What shows progression, the plainest first: the column to cite, what it says, where, and on which day.
_SIGNS = [
    (_RESPONSE, "is progression", _RESPONSE == "PD", _DATE),
    (TR["TRGRPID"], "is a new lesion", NEW_LESION, TR["TRDTC"]),
    (TR["TRSTRESN"], "puts the target lesions 20% or more above baseline", _GREW, TR["TRDTC"]),
    (EOT["REASON"], "is objective progression", EOT["REASON"] == "PROGRESSION", EOT["EOTDTC"]),
    (SV["FORM"], "is a report for after progression", SV["FORM"] == "SHORT", SV["SVSTDTC"]),
]


def _against_the_progression_report() -> list[Check]:
    """A patient's missing or late report is queried once, on the plainest sign."""
    checks, told = [], PROG["PROGDTC"].count() < 0
    for column, says, shown, date in _SIGNS:
        unreported = shown & ~_REPORTED & ~told
        early = shown & (date < _AT_THE_EARLIEST - 14) & ~told
        checks += [
            query(
                column,
                f"{says}, but PROG has no Progression Report, so it is no PFS event",
                unreported.first_record(per=[shown]),
            ),
            query(
                column,
                f"{says}, more than 2 weeks before the Progression Report in PROG, whose date was used for PFS",
                early.first_record(per=[shown]),
            ),
        ]
        told = told | (unreported | early).any()
    only_best = (BEST_RESPONSE == "PD") & ~_REPORTED & ~told
    return [*checks, *_on_best("is progression, but PROG has no Progression Report, so it is no PFS event", only_best)]


def _on_best(message: str, where: Variable) -> list[Check]:
    """Cites the column that gave the best response."""
    verified = VERIFIED_RESPONSE.is_known() & (ON_TREATMENT | INVESTIGATORS_RESPONSE.is_missing())
    return [query(BOR["VERBOR"], message, where & verified), query(BOR["EOTBOR"], message, where & ~verified)]


def _assessed(*responses: str) -> Variable:
    return _RESPONSE.is_in(*responses).any()


def _first(response: str) -> Variable:
    return _DATE.where(_RESPONSE == response).min()


_SHORT_OF_PD = _RESPONSE.is_in("CR", "PR", "SD", "NON-CR/NON-PD")
_DIFFER = INVESTIGATORS_RESPONSE != VERIFIED_RESPONSE
_UNSUPPORTED = (
    ((BEST_RESPONSE == "CR") & ~_assessed("CR"))
    | ((BEST_RESPONSE == "PR") & ~_assessed("CR", "PR"))
    | (BEST_RESPONSE.is_in("SD", "NON-CR/NON-PD") & ~_SHORT_OF_PD.any())
)
# At a cut-off, the lesions' tests may have begun while the response is not yet assessed.
_ASSESSED_LATER = uncut(BEST_RESPONSE.is_known() & RS.exists()) & ~RS.exists()

ALL = [
    *_against_the_progression_report(),
    query(
        PROG["PROGDTC"], "is one of several dates of progression; the earliest was used", PROG["PROGDTC"] > _PROGRESSION
    ),
    query(
        PROG["PROGDTC"],
        "is more than 4 weeks before the first PD in RS; it was used for PFS",
        (PROG["PROGDTC"] == _PROGRESSION) & (_AT_THE_LATEST + 28 < _first("PD")),
    ),
    query_missing(_DATE, "this assessment cannot start the duration of response", _RESPONSE.is_in("CR", "PR")),
    query(_DATE, "is not after randomization; it was used", _DATE <= RANDOMIZATION),
    query(
        _RESPONSE,
        "differs from another assessment of the same day; the best response in BOR was used",
        _DATE.is_known() & (_RESPONSE.count_distinct(per=[_DATE]) > 1),
    ),
    query(
        _RESPONSE,
        "follows a CR, after which RECIST allows only CR or PD; it does not end the response",
        _RESPONSE.is_in("PR", "SD", "NON-CR/NON-PD") & (_DATE > _first("CR")),
    ),
    query(
        _RESPONSE,
        "follows PD in RS or progression in PROG; PFS follows PROG, and the best response BOR",
        _SHORT_OF_PD & ((_DATE > _first("PD")) | (_DATE >= _AT_THE_LATEST)),
    ),
    query(
        _RESPONSE,
        "is a response, but the best response in BOR is not, so it does not count",
        _RESPONSE.is_in("CR", "PR") & ~RESPONDED,
    ),
    query(
        _DATE,
        "is more than 4 weeks after the last assessment that TR dates, where PFS stays censored",
        PFS.censored
        & (_DATE == _DATE.max())
        & (_DATE > PFS.date + 28)
        & ~TR["TRDTC"].is_missing().any()
        & ~_RESPONSE.is_in("IN", "NE"),
    ),
    query(BOR["VERBOR"], "differs from EOTBOR, which was used", _DIFFER & ~ON_TREATMENT),
    query(
        BOR["EOTBOR"],
        "differs from VERBOR, which was used, since EOT shows a drug still going on",
        _DIFFER & ON_TREATMENT,
    ),
    query(
        BOR["EOTBOR"],
        "is for a patient whom EOT shows still on a drug; with no verified response, it was used",
        uncut(ON_TREATMENT) & INVESTIGATORS_RESPONSE.is_known() & VERIFIED_RESPONSE.is_missing(),
    ),
    *_on_best("is better than any assessment in RS; it was used", RS.exists() & _UNSUPPORTED),
    *_on_best("counts as a response, though the patient is not evaluable", RESPONDED & ~EVALUABLE.where),
    *_on_best(
        "is not in Table 38, since the patient was not treated or has no reassessment in TR, RS or PROG",
        BEST_RESPONSE.is_in("SD", "NON-CR/NON-PD", "PD") & ~EVALUABLE.where,
    ),
    *_on_best(
        "is for patients with no target lesion, but TR has one; it counts as no response",
        (BEST_RESPONSE == "NON-CR/NON-PD") & _MEASURABLE,
    ),
    query(
        DM["ARM"],
        "was reassessed or progressed, but has no best response in BOR, so counts as a non-responder",
        EVALUABLE.where & BEST_RESPONSE.is_missing() & ~_assessed("CR", "PR") & ~_ASSESSED_LATER,
        primary=False,
    ),
]
