"""Sections 7.6.1 to 7.6.4: overall and progression-free survival."""

from sap_co26 import readings
from sap_co26.derivations import (
    AGE_GROUP,
    ECOG,
    LIVER,
    ORGAN_SITES,
    RACE_GROUP,
    RANDOMIZATION,
    SEX,
    STRATA,
    TUMOUR_SITE,
)
from sap_co26.disposition import END_OF_TREATMENT, LEFT
from sap_co26.endpoints import DIED, OS, PFS, PFS_CENSORED_AT_THERAPY, PFS_THERAPY_AS_EVENT, PROGRESSED
from sap_co26.exposure.doses import FIRST_DOSE, INFUSED
from sap_co26.inputs import BL, DD, DURVA_TREME
from sap_co26.populations import RANDOMIZED
from sapkit.derive import TimeToEvent
from sapkit.outputs import (
    ARMS,
    Count,
    Counts,
    Figure,
    KaplanMeierPlot,
    Section,
    SurvivalByFactor,
    SurvivalBySubset,
    Table,
)
from sapkit.plan import Output, first_known

PROGNOSTIC_FACTORS = [SEX.only("M", "F"), AGE_GROUP, ORGAN_SITES, LIVER]  # 7.6.1
MARKERS = [
    *(BL[gene].only("Wildtype", "Mutated") for gene in ("KRAS", "NRAS", "BRAF")),
    BL["MSI"].only("MSI-H", "MSI-L", "MSS"),
]
SUBSETS = [ECOG.only("0", "1"), AGE_GROUP, SEX, RACE_GROUP, TUMOUR_SITE, *MARKERS]  # 7.6.2

_ON_DRUG = INFUSED.any() & (PFS.date >= first_known(FIRST_DOSE, RANDOMIZATION)) & ~(PFS.date > END_OF_TREATMENT)


def _curves(name: str, endpoint: TimeToEvent) -> Figure:
    return Figure(
        name,
        f"Kaplan-Meier curves: {endpoint.label}",
        section=endpoint.section,
        population=RANDOMIZED,
        plot=KaplanMeierPlot(endpoint, strata=STRATA),
        readings=[readings.ALPHA],
    )


def _models(name: str, endpoint: TimeToEvent) -> Table:
    return Table(
        name,
        f"Log-rank test and Cox regression model: {endpoint.label}",
        section=endpoint.section,
        population=RANDOMIZED,
        columns=ARMS,
        readings=[readings.ALPHA, readings.RATIO_DIRECTION],
        rows=[SurvivalByFactor(endpoint, PROGNOSTIC_FACTORS, strata=STRATA)],
    )


def _subsets(table: str, figure: str, endpoint: TimeToEvent, section: str) -> list[Output]:
    unstratified = Figure(
        figure,
        f"Kaplan-Meier curves: {endpoint.label}",
        section=section,
        population=RANDOMIZED,
        plot=KaplanMeierPlot(endpoint, test=False),
        readings=[readings.ALPHA],
    )
    return [
        Table(
            table,
            f"{endpoint.label} by subsets",
            section=section,
            population=RANDOMIZED,
            columns=ARMS,
            rows=[SurvivalBySubset(endpoint, SUBSETS)],
            readings=[readings.ALPHA, readings.UNKNOWN_SITE],
        ),
        *unstratified.for_each(*SUBSETS),
    ]


ALL: list[Output] = [
    Table(
        "T32",
        "All deaths",
        section="7.6.1",
        population=RANDOMIZED,
        columns=ARMS,
        rows=[Count("Number of patients who died", OS.had_event), Counts(DD["DDORRES"], where=OS.had_event, show="n")],
    ),
    _curves("F2", OS),
    _models("T33", OS),
    *_subsets("T34", "F2", OS, "7.6.2"),
    Table(
        "T35",
        "Progression summary",
        section="7.6.3",
        population=RANDOMIZED,
        columns=ARMS,
        rows=[
            Count(
                "Patients who progressed",
                PFS.had_event,
                [
                    Count(
                        "Documented progression",
                        PFS.ended_by(PROGRESSED),
                        show="n",
                        rows=[
                            Count("Progression on Durva+Treme", _ON_DRUG, show="n", only=[DURVA_TREME]),
                            Count("Progression off Durva+Treme", ~_ON_DRUG, show="n", only=[DURVA_TREME]),
                        ],
                    ),
                    Count("Death (without documented progression)", PFS.ended_by(DIED), show="n"),
                ],
            ),
            Count(
                "Patients who were censored",
                PFS.censored,
                [
                    Section(
                        "Reason censored",
                        [
                            Count("Lost to follow-up", LEFT.any(), show="n"),
                            Count("Not progressed", ~LEFT.any(), show="n"),
                        ],
                    )
                ],
            ),
        ],
        readings=[readings.PROGRESSION_SUMMARY],
    ),
    _curves("F3", PFS),
    _models("T36", PFS),
    _models("T36-censored", PFS_CENSORED_AT_THERAPY),
    _models("T36-event", PFS_THERAPY_AS_EVENT),
    *_subsets("T37", "F3", PFS, "7.6.4"),
]
