"""Queries on relapse, other therapy, death and the end of follow-up."""

from sap_co28.derivations import DEATH
from sap_co28.disposition import DEATH_REPORTS
from sap_co28.endpoints import DFS, DRFS, IS_EVENT_THERAPY, KIND_BY_SITE, PRESERVED
from sap_co28.inputs import BL, DD, DM, DS, EXAM, LB, REL, SV, TX
from sap_co28.surgery.operations import FIRST_EXCISION, of_operation
from sap_co28.surgery.radiotherapy import DURING_RADIOTHERAPY, IS_LISTED_TWICE
from sap_co28.surgery_forms import SURG
from sap_co28.time_points import ON_TREATMENT
from sapkit.plan import CUTOFF, WEEK, how_many, query, query_missing, uncut

# A record that a cut-off left out is not missing.
_RELAPSE, _FIRST_RELAPSE, _RELAPSED = REL["RELDTC"], uncut(REL["RELDTC"].min()), uncut(REL.exists())
_FOLLOWED_LATER = uncut(((SV["FORM"] == "FOLLOW-UP") & (SV["SVSTDTC"] > CUTOFF)).any())
_NO_RELAPSE = "but REL has no relapse, so none was counted"
_MALIGNANT = (EXAM["FORM"] == "FOLLOW-UP") & (EXAM["RESULT"] == "MALIGNANT")
_OPERATION_DAYS = [of_operation(place, SURG["SURGDTC"]) for place in (1, 2, 3)]
_EARLIEST, _LATEST = _RELAPSE.earliest_possible(), _RELAPSE.latest_possible()

_RELAPSES = [
    query_missing(_RELAPSE, "this relapse is no event"),
    query_missing(REL["KIND"], "it was taken from SITE", KIND_BY_SITE.is_known()),
    query_missing(REL["KIND"], "this relapse is no event", KIND_BY_SITE.is_missing()),
    query(REL["SITE"], "contradicts KIND, which was used; the site is tabled as missing", REL["KIND"] != KIND_BY_SITE),
    query(
        _RELAPSE,
        "is not after the first excision (SURG), so makes no operation salvage; it is an event at day 1",
        _RELAPSE <= FIRST_EXCISION,
    ),
    query(
        _RELAPSE,
        "is partial, and could lie before or after an operation (SURG); the imputed date decided",
        (_EARLIEST < _LATEST) & (how_many(*(day.between(_EARLIEST, _LATEST) for day in _OPERATION_DAYS)) > 0),
    ),
    *(
        query(it["FORM"], f"should follow a relapse, {_NO_RELAPSE}", (it["FORM"] == "SHORT") & ~_RELAPSED)
        for it in (SV, TX)
    ),
    query(EXAM["RESULT"], f"is malignant in follow-up, {_NO_RELAPSE}", _MALIGNANT & ~_RELAPSED),
    query(DD["DDORRES"], f"is the rectal cancer, {_NO_RELAPSE}", (DD["DDORRES"] == "DISEASE") & ~_RELAPSED),
    query(
        EXAM["RESULT"],
        "is malignant over 12 weeks before the first relapse in REL, whose date was used",
        _MALIGNANT & (EXAM["EXAMDTC"] < _FIRST_RELAPSE - 12 * WEEK),
    ),
    query(
        SV["SVSTDTC"],
        "is a Short Follow-up Report from before the first relapse in REL, whose date was used",
        (SV["FORM"] == "SHORT") & (SV["SVSTDTC"] < _EARLIEST.min()),
    ),
]

_THERAPY = [
    query_missing(TX["TXSTDTC"], "this therapy is no DFS event", IS_EVENT_THERAPY),
    query_missing(TX["TXCAT"], "this therapy is no DFS event", TX["FORM"].is_in(*ON_TREATMENT)),
    query(
        TX["TXCAT"],
        "may be a TME before any relapse, but only SURG was used, and the organ counts as preserved",
        (TX["TXCAT"] == "Surgery") & (TX["FORM"] != "SHORT") & ~(TX["TXSTDTC"] >= _FIRST_RELAPSE) & PRESERVED,
        primary=True,
    ),
    query(TX["TXCAT"], "is the radiotherapy in RADIO, so is no DFS event and is not in Table 47", IS_LISTED_TWICE),
    query(
        TX["TXCAT"],
        "began with the radiotherapy in RADIO, but counts as non-protocol therapy, and so as a DFS event",
        IS_EVENT_THERAPY & DURING_RADIOTHERAPY,
    ),
    query(
        TX["TXSTDTC"],
        "is after a relapse in REL, but counts as before it, by its form",
        (TX["FORM"] == "FOLLOW-UP") & (TX["TXSTDTC"] > _FIRST_RELAPSE),
    ),
    query(
        TX["TXSTDTC"],
        "is before the first relapse in REL, but counts as after it, by its form",
        (TX["FORM"] == "SHORT") & (TX["TXSTDTC"] < _EARLIEST.min()),
    ),
]

_CENSORED = DFS.date.where(DFS.censored & ~DFS.adjudicated & ~_FOLLOWED_LATER)
_UNREPORTED = "is over 12 weeks after the last Follow-up Report in SV, at which DFS was censored"
_ENDS = [
    *(
        query(
            DM["DTHDTC"],
            f"is missing, though {form} reports a death; the patient counts as dead, but is censored",
            reported & DEATH.is_missing(),
        )
        for form, reported in DEATH_REPORTS.items()
    ),
    query_missing(SV["SVSTDTC"], "this report cannot censor an endpoint"),
    query_missing(DS["DSSTDTC"], "it cannot censor an endpoint"),
    query(
        DS["DSSTDTC"],
        "is before a later report in SV, but censors the relapse endpoints",
        DS["DSSTDTC"] < SV["SVSTDTC"].max(),
    ),
    *(
        query(table[date], _UNREPORTED, (table["FORM"] == "FOLLOW-UP") & (table[date] > _CENSORED + 12 * WEEK))
        for table, date in {EXAM: "EXAMDTC", LB: "LBDTC"}.items()
    ),
    query(
        BL["ENRLDTC"],
        "has no Follow-up Report after the excision, so an endpoint is censored at day 1",
        ((DRFS.censored & (DRFS.days == 1)) | (DFS.censored & (DFS.days == 1))) & ~_FOLLOWED_LATER,
        primary=False,
    ),
]

ALL = [*_RELAPSES, *_THERAPY, *_ENDS]
