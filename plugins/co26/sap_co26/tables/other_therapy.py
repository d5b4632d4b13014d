"""Section 7.8: concomitant medications, other anti-cancer treatments and major medical problems."""

from collections.abc import Sequence

from sap_co26 import readings
from sap_co26.inputs import CM, DURVA_TREME, MH, PROG, TX
from sap_co26.other_therapy import IS_THERAPY
from sap_co26.populations import RANDOMIZED
from sap_co26.tables.layouts import on_both_arms
from sap_co26.time_points import REPORTS_BEFORE_PROGRESSION, TREATMENT_REPORTS
from sapkit.outputs import Count, any_of, other_therapies
from sapkit.plan import Output

_PERIOD = "during or 4 weeks after DURVA+TREME, or before objective progression on BSC"


def _therapy(label: str, forms: Sequence[str], only: Sequence[str] = ()) -> Count:
    return other_therapies(f"Any anti-cancer treatment {label}", TX, IS_THERAPY & TX["FORM"].is_in(*forms), only)


ALL: list[Output] = [
    on_both_arms(
        "T59",
        "Concomitant medications",
        section="7.8",
        footnotes=["Patients may have had more than one medication."],
        rows=[
            any_of(f"Any concomitant medication {_PERIOD}", CM["CMTRT"], CM["FORM"].is_in(*TREATMENT_REPORTS, "BSC"))
        ],
    ),
    on_both_arms(
        "T60",
        "Anti-cancer treatment",
        section="7.8",
        population=RANDOMIZED,
        rows=[
            _therapy("during or 4 weeks after DURVA+TREME", TREATMENT_REPORTS, only=[DURVA_TREME]),
            _therapy("before progression", REPORTS_BEFORE_PROGRESSION),
            Count(
                "Of those before progression, with a treatment dated after it",
                TX["FORM"].is_in(*REPORTS_BEFORE_PROGRESSION) & (TX["TXSTDTC"] > PROG["PROGDTC"].min()),
            ),
            _therapy("after progression", ["SHORT"]),
            Count("Any anti-cancer treatment on a Minimal Follow-up Report", IS_THERAPY & (TX["FORM"] == "MINIMAL")),
        ],
        readings=[readings.OTHER_TREATMENT],
        footnotes=["Patients could have more than one type of treatment."],
    ),
    on_both_arms(
        "T61",
        "Major medical problems",
        section="7.8",
        readings=[readings.MEDICAL_PROBLEMS],
        rows=[
            any_of(f"Any problem {_PERIOD}", MH["MHTERM"], MH["FORM"].is_in(*TREATMENT_REPORTS, "BSC")),
            any_of("Any problem before progression", MH["MHTERM"], MH["FORM"].is_in(*REPORTS_BEFORE_PROGRESSION)),
        ],
        footnotes=["Patients may have more than one major medical problem."],
    ),
]
