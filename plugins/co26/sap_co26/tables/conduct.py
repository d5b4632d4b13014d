"""Sections 5 and 7.3: study conduct."""

from sap_co26.derivations import DEATH, RANDOMIZATION, STRATA
from sap_co26.disposition import ON_TREATMENT
from sap_co26.endpoints import OS
from sap_co26.inputs import BL, BSC, DM, DURVA_TREME, DV
from sap_co26.populations import ARM_RECEIVED, HAD_DURVALUMAB, HAD_TREMELIMUMAB, RANDOMIZED, WAS_TREATED
from sapkit.outputs import AccrualPlot, Count, Counts, Figure, FollowUp, LogRankDesign, Table, eligibility
from sapkit.plan import Output, case

_RECEIVED = case(
    {
        "Both durvalumab and tremelimumab": HAD_DURVALUMAB & HAD_TREMELIMUMAB,
        "Durvalumab only": HAD_DURVALUMAB,
        "Tremelimumab only": HAD_TREMELIMUMAB,
        "BSC only": ARM_RECEIVED == BSC,
        "Not treated": ~WAS_TREATED,
    }
).named("RECEIVED", "Treatment received")

ALL: list[Output] = [
    Table(
        "DESIGN",
        "Design check",
        section="5",
        population=RANDOMIZED,
        rows=[LogRankDesign(OS, hazard_ratio=0.65, power=0.8, allocation=2, events=150)],
    ),
    Table(
        "T1",
        "Patient disposition",
        section="7.3.1",
        population=RANDOMIZED,
        rows=[
            Count("Randomized", show="N=n"),
            Count(
                "Treated",
                WAS_TREATED,
                [
                    Count("On study", ON_TREATMENT, only=[DURVA_TREME]),
                    Count("Off study (off all study therapies)", ~ON_TREATMENT, only=[DURVA_TREME]),
                ],
            ),
            Count("Never treated", ~WAS_TREATED),
        ],
    ),
    Table(
        "T2",
        "Follow-up of patients",
        section="7.3.1",
        population=RANDOMIZED,
        rows=[Count("Number of patients alive", DEATH.is_missing()), FollowUp(OS)],
    ),
    Table("T3", "Accrual by centre", section="7.3.2", population=RANDOMIZED, rows=[Counts(DM["SITEID"], "")]),
    Table(
        "T4",
        "Accrual by stratification factor at randomization",
        section="7.3.2",
        population=RANDOMIZED,
        rows=[Counts(factor) for factor in STRATA],
        footnotes=["Source: Centralized Randomization File."],
    ),
    Figure("F1", "Accrual by calendar time", section="7.3.2", population=RANDOMIZED, plot=AccrualPlot(RANDOMIZATION)),
    Table(
        "T5",
        "Eligibility, reasons for ineligibility and major protocol violations",
        section="7.3.3",
        population=RANDOMIZED,
        rows=eligibility(BL["ELIGIBLE"], BL["INELIG"], DV["DVDECOD"]),
    ),
    Table(
        "T6",
        "Treatment as randomized versus as treated",
        section="7.3.3",
        population=RANDOMIZED,
        rows=[Counts(_RECEIVED)],
        footnotes=["The columns are the arms as randomized."],
    ),
]
