"""Sections 5 and 7.2: the design and the conduct of the study."""

from functools import partial

from sap_co28 import readings
from sap_co28.derivations import ENROLLMENT
from sap_co28.disposition import IS_DEAD, OFF_STUDY
from sap_co28.endpoints import OS, PRESERVED
from sap_co28.exposure import HAD_CHEMOTHERAPY
from sap_co28.inputs import BL, DM, DV
from sap_co28.populations import ACCRUED, EXCISED
from sapkit.outputs import AccrualPlot, Count, Counts, Figure, FollowUp, Table, TwoStageDesign, eligibility
from sapkit.plan import Output

_table = partial(Table, population=ACCRUED)

ALL: list[Output] = [
    Table(
        "DESIGN",
        "Design check and decision rule",
        section="5",
        population=EXCISED,
        readings=[readings.DESIGN],
        rows=[
            TwoStageDesign(
                PRESERVED,
                ENROLLMENT,
                first_n=22,
                stop_at_most=10,
                n=50,
                succeed_at_least=30,
                rates=(0.5, 0.65),
                claimed=(0.1, 0.8),
            )
        ],
    ),
    _table(
        "T1",
        "Patient disposition",
        section="7.2.1",
        rows=[
            Count("Accrued"),
            Count("Treated", HAD_CHEMOTHERAPY, [Count("On study", ~OFF_STUDY), Count("Off study", OFF_STUDY)]),
            Count("Never treated", ~HAD_CHEMOTHERAPY),
        ],
        readings=[readings.PENDING],
        footnotes=["Off study: dead, withdrawn or lost; or operated on or off chemotherapy, with no surgery to come."],
    ),
    _table(
        "T2", "Follow-up of patients", section="7.2.1", rows=[Count("Number of patients alive", ~IS_DEAD), FollowUp(OS)]
    ),
    _table("T3", "Accrual by centre", section="7.2.2", rows=[Counts(DM["SITEID"], "")]),
    Figure("F1", "Accrual by calendar time", section="7.2.2", population=ACCRUED, plot=AccrualPlot(ENROLLMENT)),
    _table(
        "T4",
        "Eligibility, reasons for ineligibility and major protocol violations",
        section="7.2.3",
        rows=eligibility(BL["ELIGIBLE"], BL["INELIG"], DV["DVDECOD"]),
    ),
]
