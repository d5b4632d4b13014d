"""Section 7.7: organ preservation and disease outcomes."""

from sap_co28 import readings
from sap_co28.derivations import DEATH
from sap_co28.disposition import IS_DEAD, PENDING
from sap_co28.endpoints import (
    DFS,
    DIED,
    DRFS,
    EVENT_THERAPIES,
    FROM_FIRST_EXCISION,
    IS_EVENT_THERAPY,
    LRFS,
    PRESERVED,
    RELAPSE_KIND,
    THERAPY,
)
from sap_co28.exposure import HAD_CHEMOTHERAPY
from sap_co28.inputs import DS, REL, RELAPSE_SITES, TX
from sap_co28.populations import ACCRUED, EXCISED, TREATED
from sap_co28.surgery import pathway
from sap_co28.surgery.operations import HAD_SALVAGE_TME, HAD_TME, IS_LOCAL
from sap_co28.surgery.pathology import (
    ADVERSE,
    DEPOSITS_ONLY,
    DOWNSTAGED,
    NODE_POSITIVE,
    OF_LOCAL_EXCISION,
    POOR_FEATURES,
    POOR_T1,
    STAGE,
)
from sapkit.derive import TimeToEvent
from sapkit.outputs import Block, Count, Counts, Figure, FlowDiagram, KaplanMeierPlot, Landmark, Rate, Table, no_yes
from sapkit.plan import Output

_LOCAL = IS_LOCAL.any()
_UNDATED_DEATH = IS_DEAD & DEATH.is_missing()
_SALVAGE = Count("Salvage TME after a relapse", HAD_SALVAGE_TME)
_WHY = [
    Count("Disease progression", pathway.PROGRESSED),
    Count(
        "No response based on pre-excision MRI",
        pathway.NO_RESPONSE_ON_MRI,
        [Count(*item) for item in pathway.MRI_FINDINGS.items()],
    ),
    Count(
        "No response based on excision specimen",
        OF_LOCAL_EXCISION & ADVERSE,
        [
            Count(
                "Node positive disease", NODE_POSITIVE, [Count("Tumour deposits only (N1c)", DEPOSITS_ONLY, rare=True)]
            ),
            *(Count(f"yp{stage}", STAGE == stage, rare=stage == "T4") for stage in ("T2", "T3", "T4")),
            Count("ypT1 tumours with", POOR_T1, [Count(*item) for item in POOR_FEATURES.items()]),
        ],
    ),
    Count("Treated with TME", HAD_TME),
]
_PATHWAY = Count(
    "Accrued",
    rows=[
        Count("No chemotherapy", ~HAD_CHEMOTHERAPY),
        Count(
            "Neoadjuvant chemotherapy",
            HAD_CHEMOTHERAPY,
            [
                Count("Neither excision nor TME", ~_LOCAL & ~HAD_TME, [Count(PENDING.label, PENDING)]),
                Count("Immediate TME", ~_LOCAL & HAD_TME),
                Count(
                    "TEMS or TAMIS",
                    _LOCAL,
                    [
                        Count(
                            "ypT0 or good ypT1, N0",
                            DOWNSTAGED,
                            [
                                Count("Surveillance: organ preserved", ~HAD_TME, [_SALVAGE]),
                                Count("Subsequent TME", HAD_TME),
                            ],
                        ),
                        Count(
                            "Other pathology",
                            ~DOWNSTAGED,
                            [Count("Subsequent TME", HAD_TME), Count("No TME", ~HAD_TME, [_SALVAGE])],
                        ),
                    ],
                ),
            ],
        ),
    ],
)


def _relapses(kind: str, label: str) -> Count:
    sites = {site: [site] for site in RELAPSE_SITES[kind]}
    return Count(label, RELAPSE_KIND == kind, [Counts(REL["SITE"].recode(sites), "")])


def _outcomes(locoregional: TimeToEvent, distant: TimeToEvent, dfs: TimeToEvent, no_origin: str) -> list[Block]:
    therapies = TX["TXCAT"].only(*EVENT_THERAPIES)
    return [
        Count(
            "Patients who had a DFS event",
            dfs.had_event,
            [
                _relapses("LOCOREGIONAL", "Locoregional relapse"),
                _relapses("DISTANT", "Distant disease"),
                Count(
                    "Non-protocol therapy without a documented site of failure",
                    dfs.ended_by(THERAPY),
                    [Counts(therapies, "", where=IS_EVENT_THERAPY)],
                ),
                Count("Death (due to any other reason)", dfs.ended_by(DIED)),
            ],
        ),
        Count(
            "Patients who were censored",
            dfs.censored,
            [
                Count("Alive at the clinical cut-off", ~DS.exists() & ~_UNDATED_DEATH),
                Count("Lost to follow-up", DS.exists() & ~_UNDATED_DEATH),
                Count("Died on an unknown date", _UNDATED_DEATH, rare=True),
            ],
        ),
        Count(no_origin, dfs.origin.is_missing(), [Count("With a relapse, which is in no rate", REL.exists())]),
        Landmark(locoregional, 3, "3-year locoregional relapse rate", unit="years", complement=True),
        Landmark(distant, 3, "3-year distant relapse rate", unit="years", complement=True),
        Landmark(dfs, 3, "3-year disease-free survival", unit="years"),
    ]


_TABLE_31 = Table(
    "T31",
    "Summary of disease outcomes",
    section="7.7.2-7.7.4",
    population=EXCISED,
    rows=_outcomes(LRFS, DRFS, DFS, "Patients with no complete excision"),
    readings=[readings.POPULATIONS, readings.BOTH],
    footnotes=["Every relapse counts in its row, first event or not."],
)
_FROM_FIRST_EXCISION = _TABLE_31.repeat(
    "first-excision",
    title="Summary of disease outcomes, timed from the first excision",
    rows=_outcomes(*FROM_FIRST_EXCISION, "Patients with no dated excision"),
)
_OUTCOMES: list[Output] = [
    _TABLE_31,
    *(
        Figure(
            name, f"Kaplan-Meier curve: {it.label}", section=it.section, population=EXCISED, plot=KaplanMeierPlot(it)
        )
        for name, it in {"F2": LRFS, "F3": DRFS, "F4": DFS}.items()
    ),
]

ALL: list[Output] = [
    Table(
        "T30",
        "Summary of organ preservation",
        section="7.7.1",
        population=ACCRUED,
        readings=[readings.PATHWAY],
        rows=[
            no_yes(
                "Received neoadjuvant chemotherapy",
                HAD_CHEMOTHERAPY,
                [
                    Counts(
                        pathway.FAILED.yes_no().where(pathway.ASSESSED),
                        "Disease progression or no response",
                        rows={"Y": _WHY},
                        missing="Not assessed",
                    ),
                    *(row for branch in _PATHWAY.rows[1:] if isinstance(branch, Count) for row in branch.rows),
                ],
            ),
            Rate(
                "Organ preservation among chemotherapy and excision treated",
                PRESERVED,
                among=EXCISED.where,
                limits=[0.05],
            ),
            Rate(
                "Organ preservation among all chemotherapy treated",
                PRESERVED,
                among=TREATED.where & ~PENDING,
                limits=[0.05],
            ),
        ],
        footnotes=["ypT0 includes ypTis. No TME means none before a relapse."],
    ),
    Figure(
        "T30-flow", "The pathway to organ preservation", section="7.7.1", population=ACCRUED, plot=FlowDiagram(_PATHWAY)
    ),
    *_OUTCOMES,
    *(output.repeat("chemotherapy", population=TREATED) for output in _OUTCOMES),
    *(output.repeat("preserved", where=PRESERVED, subset="with organ preservation") for output in _OUTCOMES),
    _FROM_FIRST_EXCISION,
    _FROM_FIRST_EXCISION.repeat("chemotherapy", population=TREATED),
]
