"""Sections 6, 7.2.1 and 7.4: who was treated, in which arm, and until when."""

from sap_co21.disposition import MOVED_ON, OFF_INTERVENTION, RANDOMIZATION
from sap_co21.endpoints import CONFIRMED
from sap_co21.exposure import ARM_RECEIVED, AWAITS_SESSIONS, STARTS_AFTER_CUTOFF, WAS_TREATED, phase
from sap_co21.inputs import DM, INTV, SESS, SESSRS, SV
from sap_co21.time_points import due
from sapkit.plan import MONTH, query, query_far_from, query_missing, uncut

_STARTED, _ENDED = INTV["STARTDTC"], INTV["OFFDTC"]
_TREATED = [
    query(
        DM["ARM"],
        "is not the arm that SESS and INTV show was received; the safety and questionnaire tables use that",
        DM["ARM"] != ARM_RECEIVED,
    ),
    query(DM["ARM"], "has no report of sessions in SESS yet, and was taken as the arm received", AWAITS_SESSIONS),
    query(
        SV["FORM"],
        "is an Intervention Report, but INTV and SESS show none, so the participant is untreated",
        (SV["FORM"] == "3") & ~WAS_TREATED,
    ),
    query_missing(INTV["GHE"], "the first day of intervention or a session made the participant treated", WAS_TREATED),
    query_missing(
        INTV["GHE"],
        "the participant, who has no first day and no session, is untreated",
        ~WAS_TREATED & ~STARTS_AFTER_CUTOFF,
    ),
    query(
        _STARTED,
        "is recorded, but neither the materials nor a session in SESS is, so the participant is untreated",
        _STARTED.is_known() & ~WAS_TREATED,
    ),
]

_DATES = [
    query_missing(_STARTED, "the baseline period ends at randomization", WAS_TREATED),
    query(
        _STARTED,
        "is not in the 90 days from randomization in RAND; it still ends the baseline period",
        WAS_TREATED & ((_STARTED.latest_possible() < RANDOMIZATION) | (_STARTED > RANDOMIZATION + 90)),
    ),
    query_missing(
        INTV["OFFREAS"],
        "the participant is off intervention with no reason, by a death, DS or a form in SV",
        WAS_TREATED & MOVED_ON & _ENDED.is_missing(),
    ),
    query_missing(
        INTV["OFFREAS"],
        "the participant counts as on intervention, despite an event in REC",
        WAS_TREATED & ~uncut(OFF_INTERVENTION) & CONFIRMED.is_known(),
    ),
    query(
        _ENDED,
        "is under 30 months from randomization, but the reason is completion; that reason was used",
        (INTV["OFFREAS"] == "COMPLETED") & (_ENDED.latest_possible() < RANDOMIZATION + 30 * MONTH),
    ),
]

_SESSIONS = [
    *(
        query(table["MONTH"], "is in no phase, so this row is not counted by phase", phase(table["MONTH"]).is_missing())
        for table in (SESS, SESSRS)
    ),
    # A report comes early when the intervention ends, so only a date well outside its 6 months is a slip.
    query_far_from(SESS["SESSDTC"], due(SESS["MONTH"]), 270),
]

ALL = [*_TREATED, *_DATES, *_SESSIONS]
