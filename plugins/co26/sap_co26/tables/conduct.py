"""Section 7.3: study conduct."""

from sap_co26.derivations import DEATH, ON_TREATMENT
from sap_co26.endpoints import OS
from sap_co26.inputs import DURVA_TREME
from sap_co26.populations import RANDOMIZED, WAS_TREATED
from sapkit.outputs import Count, FollowUp, Table
from sapkit.plan import Output

ALL: list[Output] = [
    Table("T1", "Patient disposition", section="7.3.1", population=RANDOMIZED, rows=[
        Count("Randomized", show="N=n"),
        Count("Treated", WAS_TREATED, [
            Count("On study", ON_TREATMENT, only=[DURVA_TREME]),
            Count("Off study (off all study therapies)", ~ON_TREATMENT, only=[DURVA_TREME]),
        ]),
        Count("Never treated", ~WAS_TREATED),
    ]),
    Table("T2", "Follow-up of patients", section="7.3.1", population=RANDOMIZED, rows=[
        Count("Number of patients alive", DEATH.is_missing()),
        FollowUp(OS),
    ]),
]  # fmt: skip
