"""Sections 7.5.1 and 7.5.2: disease-free and overall survival."""

from functools import partial

from sap_co21 import readings
from sap_co21.derivations import FACTORS, STRATA, SUBGROUPS
from sap_co21.disposition import WAS_LOST, WITHDREW
from sap_co21.endpoints import DFS, DISTANT, LOCAL, MALIGNANCY_AT_BASELINE, NEW_PRIMARY, OS
from sap_co21.inputs import DD, GHE, PA_GHE, RECSITE
from sap_co21.populations import RANDOMIZED
from sapkit.derive import TimeToEvent
from sapkit.outputs import (
    ARMS,
    Count,
    Counts,
    Figure,
    ForestPlot,
    KaplanMeierPlot,
    SurvivalByFactor,
    SurvivalBySubset,
    Table,
)
from sapkit.plan import Output, Variable, case

_table = partial(Table, population=RANDOMIZED, columns=ARMS)


def _analyses(endpoint: TimeToEvent, figure: str, models: str, subgroups: str) -> list[Output]:
    label, section, cited = endpoint.label, endpoint.section, [readings.FACTORS]
    subsets = partial(SurvivalBySubset, endpoint, SUBGROUPS, strata=STRATA, unit="years", overall="All participants")
    return [
        Figure(
            figure,
            f"Kaplan-Meier curves: {label}",
            section=section,
            population=RANDOMIZED,
            plot=KaplanMeierPlot(endpoint, strata=STRATA, unit="years"),
        ),
        _table(
            models,
            f"Log-rank test and Cox regression model: {label}",
            section=section,
            readings=cited,
            rows=[SurvivalByFactor(endpoint, FACTORS, strata=STRATA, unit="years", landmark=3)],
        ),
        _table(
            subgroups, f"{label} by subgroups", section=section, readings=cited, rows=[subsets(landmark=3, test=True)]
        ),
        Figure(
            f"{figure}-forest",
            f"Forest plot: {label} by subgroups",
            section=section,
            population=RANDOMIZED,
            plot=ForestPlot([subsets(brief=True)], favours=(PA_GHE, GHE)),
            readings=cited,
        ),
    ]


def _sites(kind: str, *listed: str) -> list[Counts]:
    site = case({name: RECSITE["SITE"].is_in(name) for name in listed}, "Other").named("SITE")
    return [Counts(site, "", where=RECSITE["KIND"] == kind, show="n")]


def _censored(endpoint: TimeToEvent, otherwise: str, first: dict[str, Variable]) -> Count:
    ended = {"Consent withdrawal": WITHDREW, "Lost to follow-up": WAS_LOST}
    reason = case(first | ended, otherwise).named("CNSDTDSC", readings=[readings.DISPOSITION])
    return Count("Participants who were censored", endpoint.censored, [Counts(reason, "", show="n")])


_RECURRENCES = [
    Count("Local colon recurrence", LOCAL.any(), show="n"),
    Count("Distant recurrence", DISTANT.any(), _sites("DISTANT", "Liver", "Lung", "Omental"), show="n"),
]
_EVENTS = [
    Count("Recurrence", (LOCAL | DISTANT).any(), _RECURRENCES, show="n"),
    Count("New primary malignancy", NEW_PRIMARY.any(), _sites("PRIMARY", "Colon", "Rectum"), show="n"),
    Count("Death without recurrence or new primary malignancy", ~(LOCAL | DISTANT | NEW_PRIMARY).any(), show="n"),
]
_CENSORED_AT_ONCE = {"Malignancy at baseline": MALIGNANCY_AT_BASELINE}

ALL: list[Output] = [
    _table(
        "T16",
        "Summary of DFS events",
        section="7.5.1",
        readings=[readings.EVENTS],
        rows=[
            Count("Participants who had an event", DFS.had_event, _EVENTS),
            _censored(DFS, "Alive without recurrence or new primary malignancy", _CENSORED_AT_ONCE),
        ],
        footnotes=["Participants may have more than one site of recurrence and new primary malignancy."],
    ),
    *_analyses(DFS, "F2", "T17", "T18"),
    _table(
        "T19",
        "Summary of deaths",
        section="7.5.2",
        rows=[
            Count("Participants who died", OS.had_event, [Counts(DD["DDORRES"], show="n")]),
            _censored(OS, "Still alive", {}),
        ],
    ),
    *_analyses(OS, "F3", "T20", "T21"),
]
