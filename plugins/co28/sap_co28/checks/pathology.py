"""Queries on the pathology that decides organ preservation and the complete excision."""

from sap_co28.surgery.operations import IS_EXCISION, IS_LOCAL, first_of, in_specimen, is_specimen_of
from sap_co28.surgery.pathology import (
    CLOSE_MARGIN,
    DEPOSITS_ONLY,
    DOWNSTAGED,
    FAVOURABLE,
    INVASION,
    OF_FIRST_LOCAL_EXCISION,
    OF_LOCAL_EXCISION,
    STAGE,
)
from sap_co28.surgery_forms import NOT_STATED, PATH, SURG
from sapkit.plan import query, query_missing

_GOOD = OF_LOCAL_EXCISION & FAVOURABLE
_GOOD_T1 = _GOOD & (STAGE == "T1")
_UNSTAGED = ~(STAGE != "Unknown").any(per=[PATH["OPNUM"]])
_UNSTATED = {
    "GRADE": ~PATH["GRADE"].is_in("Well differentiated", "Moderately differentiated"),
    **{name: ~(PATH[name] == "N") for name in ("LYMPH", "VASC")},
    **{name: PATH[name] == "Not applicable" for name in ("DEEP", "MUCOSAL")},
    **{f"{name}MM": (PATH[name] == "Negative") & PATH[f"{name}MM"].is_missing() for name in ("DEEP", "MUCOSAL")},
}
_BEYOND_T1 = ("Muscularis propria", "Serosa", "Perirectal tissue", "Subserosa")
_IS_FIRST_LOCAL = first_of(IS_LOCAL)
_OF_OPERATION = is_specimen_of(SURG.records)
_UNREPORTED = IS_EXCISION & ~in_specimen(PATH.records)

ALL = [
    query(
        SURG["OPNUM"],
        "has no row in PATH, so is no complete excision, and the organ does not count as preserved",
        _UNREPORTED & _IS_FIRST_LOCAL,
    ),
    query(
        SURG["OPNUM"],
        "has no row in PATH, so is no complete excision, and no finding of it was counted",
        _UNREPORTED & ~_IS_FIRST_LOCAL,
    ),
    query(PATH["OPNUM"], "has no row in SURG, so was not used", (PATH["OPNUM"] > 0) & ~_OF_OPERATION),
    query(
        PATH["OPNUM"],
        "has several reports; the worst decides, and an item on which they differ is tabled as missing",
        PATH.records.count(per=[PATH["OPNUM"]]) > 1,
    ),
    query(PATH["PT"], "is not known, so the organ does not count as preserved", OF_FIRST_LOCAL_EXCISION & _UNSTAGED),
    query(
        PATH["PT"],
        "is not known, so the stage of the first local excision was used",
        OF_LOCAL_EXCISION & ~OF_FIRST_LOCAL_EXCISION & _UNSTAGED,
    ),
    *(
        query(PATH[name], "is not stated, so does not make this ypT1 poor", _GOOD_T1 & unstated)
        for name, unstated in _UNSTATED.items()
    ),
    *(
        query(
            PATH[name],
            "is not stated, so this margin counts as clear",
            _OF_OPERATION & (PATH[name].is_missing() | (PATH[name] == NOT_STATED)) & ~(PATH[f"{name}MM"] < 1),
        )
        for name in ("DEEP", "MUCOSAL")
    ),
    query(
        PATH["PT"],
        "is not invasive, yet there is lymphovascular invasion or a close margin; the stage was used",
        _GOOD & STAGE.is_in("T0", "Tis") & (INVASION | CLOSE_MARGIN),
    ),
    query(
        PATH["LAYER"],
        "is too deep for ypT0 or ypT1; the stage was used",
        STAGE.is_in("T0", "Tis", "T1") & PATH["LAYER"].is_in(*_BEYOND_T1),
        primary=True,
    ),
    query(
        PATH["DEPOSITS"],
        "is Yes with no positive node, which is N1c, so the organ does not count as preserved",
        OF_LOCAL_EXCISION & DEPOSITS_ONLY,
    ),
    query(PATH["DEPOSITS"], "is not stated, so counts as none", _GOOD & DOWNSTAGED & ~(PATH["DEPOSITS"] == "N")),
    query_missing(
        PATH["NPOS"],
        "these nodes count as negative",
        OF_LOCAL_EXCISION & ((PATH["NODES"] > 0) | (PATH["SITE"] == "Nodes")),
    ),
    query(PATH["NPOS"], "is more than the nodes examined; it was used", PATH["NPOS"] > PATH["NODES"]),
    query(
        PATH["SITE"],
        "contradicts NPOS, which was used",
        OF_LOCAL_EXCISION & (PATH["SITE"] == "Nodes") & (PATH["NPOS"] == 0),
        primary=True,
    ),
]
