"""Sections 10.1 and 10.2: efficacy."""

from collections.abc import Sequence
from functools import partial
from typing import Any

from sap_altair import readings
from sap_altair.derivations import STRATA, STRATA_AT_REGISTRATION
from sap_altair.disposition import LOST
from sap_altair.endpoints import (
    CONVERTED,
    DFS1,
    DFS2,
    DIAGNOSED,
    DIED,
    FIRST_RELAPSE,
    LAST_IMAGING,
    OS,
    RELAPSE,
    TIME_TO_CONVERSION,
)
from sap_altair.exposure import COMPLETION
from sap_altair.inputs import DD, REL, REVIEW
from sap_altair.populations import FAS, ITT, SP
from sap_altair.tables.common import STATISTICS
from sapkit.derive import TimeToEvent
from sapkit.outputs import (
    ARMS,
    Block,
    Count,
    Counts,
    CumulativeIncidence,
    Fallback,
    Figure,
    FollowUp,
    IncidencePlot,
    KaplanMeierPlot,
    OddsRatio,
    Rate,
    Summary,
    Survival,
    Table,
)
from sapkit.plan import Choice, Output, Variable, case, uncut

table = partial(Table, population=FAS, columns=ARMS)
_IN_EACH_ARM = Choice(readings.STRATIFICATION, {"either-arm": True, "whole-stratum": False})
_SAME_CTDNA = {"where": ~(REVIEW["CTDNACHG"] == "Y"), "subset": "without those whose ctDNA result changed"}
_NO_RELAPSE = {
    "where": ~(REVIEW["BLRELAPSE"] == "Y"),
    "subset": "without those with relapse at baseline by central review",
}


def survival(section: str, endpoint: TimeToEvent, strata: Sequence[Variable] = (), *more: Block) -> list[Output]:
    """The table and the curves. The first stratum alone is the fallback."""
    model: dict[str, Any] = {
        "strata": strata,
        "ties": "exact",
        "fallback": Fallback(strata[:1], _IN_EACH_ARM) if strata else None,
    }
    return [
        table(f"T{section}", endpoint.label, section=section, rows=[Survival(endpoint, every=3, **model), *more]),
        Figure(
            f"F{section}",
            f"Kaplan-Meier curves: {endpoint.label}",
            section=section,
            population=FAS,
            plot=KaplanMeierPlot(endpoint, **model),
        ),
    ]


def conversion(section: str) -> Table:
    return table(
        f"T{section}",
        "Rate of conversion to negative ctDNA",
        section=section,
        rows=[Rate("Converted to negative ctDNA", CONVERTED, limits=[0.05], test="fisher"), OddsRatio(CONVERTED)],
    )


def _again(outputs: Sequence[Output], suffix: str, changes: dict[str, Any]) -> list[Output]:
    return [output.repeat(suffix, **changes) for output in outputs]


def _in_all_three(outputs: list[Output]) -> list[Output]:
    return [*outputs, *_again(outputs, "itt", {"population": ITT}), *_again(outputs, "sp", {"population": SP})]


def _breakdown(section: str, endpoint: TimeToEvent, censoring: Variable) -> Table:
    details: dict[str, Sequence[Block]] = {DIED.description: [Counts(DD["DDORRES"], "")]}
    if endpoint is OS:
        details["Adjudicated event"] = details[DIED.description]
    else:
        sites = Counts(REL.each["SITE"], "", where=DIAGNOSED == FIRST_RELAPSE, readings=[readings.RELAPSES])
        details[RELAPSE[0].description] = [sites]
    return table(
        f"T{section}-events",
        f"{endpoint.label}: events and censoring",
        section=section,
        rows=[
            Count("Events", endpoint.had_event, [Counts(endpoint.event_type, "", rows=details)]),
            Count("Censored", endpoint.censored, [Counts(censoring.named("CENSOR"), "")]),
        ],
    )


def _imaging(endpoint: TimeToEvent) -> Variable:
    reasons = {endpoint.at_origin: endpoint.outcome == endpoint.at_origin, "No event": endpoint.ended_by(LAST_IMAGING)}
    return case(reasons, "Adjudicated censoring")


_PRIMARY, _PRIMARY_EVENTS = survival("10.1", DFS1, STRATA), _breakdown("10.1", DFS1, _imaging(DFS1))
_CONVERSION = conversion("10.2.1")
_STILL_LOST = LOST & ~(uncut(OS.date) > OS.date)  # news from after a cut-off shows that the subject was alive at it

ALL: list[Output] = [
    *_in_all_three(_PRIMARY),
    *_again(
        survival("10.1", DFS1, STRATA_AT_REGISTRATION), "registration", {"subset": "stratified as at registration"}
    ),
    *_again(_PRIMARY, "no-baseline-relapse", _NO_RELAPSE),
    *_again(_PRIMARY, "no-ctdna-change", _SAME_CTDNA),
    _PRIMARY_EVENTS,
    *_again([_PRIMARY_EVENTS], "no-ctdna-change", _SAME_CTDNA),
    _CONVERSION,
    *_again([_CONVERSION], "no-ctdna-change", _SAME_CTDNA),
    *_in_all_three(survival("10.2.2", DFS2, STRATA)),
    _breakdown("10.2.2", DFS2, _imaging(DFS2)),
    *_in_all_three(survival("10.2.3", OS, (), FollowUp(OS, limits=True))),
    _breakdown("10.2.3", OS, case({"Lost to follow-up": _STILL_LOST}, "Alive")),
    table(
        "T10.2.4",
        "Treatment completion rate",
        section="10.2.4",
        rows=[Summary(COMPLETION, *STATISTICS, digits=1, test="t_test")],
    ),
]

_INCIDENCE = [
    table(
        "T10.2.6",
        TIME_TO_CONVERSION.label,
        section="10.2.6",
        readings=[readings.FINE_GRAY],
        rows=[CumulativeIncidence(TIME_TO_CONVERSION, every=3)],
    ),
    Figure(
        "F10.2.6",
        "Cumulative incidence of conversion to negative ctDNA",
        section="10.2.6",
        population=FAS,
        plot=IncidencePlot(TIME_TO_CONVERSION),
        readings=[readings.FINE_GRAY],
    ),
]
TIME_TO_CONVERSION_OUTPUTS = [*_INCIDENCE, *_again(_INCIDENCE, "no-ctdna-change", _SAME_CTDNA)]
