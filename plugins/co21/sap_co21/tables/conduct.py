"""Sections 5 and 7.2: study conduct."""

from functools import partial

from sap_co21.derivations import STRATA
from sap_co21.disposition import DEATH, OFF_INTERVENTION, RANDOMIZATION
from sap_co21.endpoints import DFS, OS
from sap_co21.exposure import WAS_TREATED
from sap_co21.inputs import BL, DM, INTV
from sap_co21.populations import RANDOMIZED
from sapkit.outputs import AccrualPlot, Count, Counts, Figure, FollowUp, LogRankDesign, Table, eligibility
from sapkit.plan import Output

_table = partial(Table, population=RANDOMIZED)

ALL: list[Output] = [
    _table(
        "DESIGN",
        "Design check",
        section="5",
        rows=[
            LogRankDesign(DFS, hazard_ratio=0.75, power=0.8, events=380),
            LogRankDesign(DFS, hazard_ratio=0.67, power=0.8, events=200),
        ],
    ),
    _table(
        "T1",
        "Participant disposition",
        section="7.2.1",
        rows=[
            Count("Randomized", show="N=n"),
            Count(
                "Had intervention",
                WAS_TREATED,
                [
                    Count("On intervention", ~OFF_INTERVENTION),
                    Count("Off intervention", OFF_INTERVENTION, [Counts(INTV["OFFREAS"], "Reasons")]),
                ],
            ),
            Count("Had no intervention", ~WAS_TREATED),
        ],
    ),
    _table(
        "T2",
        "Follow-up of participants",
        section="7.2.1",
        rows=[Count("Number of participants alive", DEATH.is_missing()), FollowUp(OS)],
    ),
    _table("T3", "Accrual by country", section="7.2.2", rows=[Counts(DM["COUNTRY"], "")]),
    Figure("F1", "Accrual by calendar time", section="7.2.2", population=RANDOMIZED, plot=AccrualPlot(RANDOMIZATION)),
    _table(
        "T4",
        "Accrual by stratification factor at randomization",
        section="7.2.2",
        rows=[Counts(STRATA[position]) for position in (1, 0, 2)],
        footnotes=["Source: Centralized Randomization File."],
    ),
    _table(
        "T5",
        "Eligibility and reasons for ineligibility",
        section="7.2.3",
        rows=eligibility(BL["ELIGIBLE"], BL["INELIG"]),
    ),
]
