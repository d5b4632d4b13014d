"""Section 7.6.1: acute and late adverse events."""

from functools import partial

from sap_co21 import time_points
from sap_co21.adverse_events import ADAE
from sap_co21.inputs import GHE, PA_GHE
from sap_co21.populations import TREATED
from sap_co21.time_points import INTERVENTION, YEARS_4_AND_5
from sapkit.outputs import ARMS, Table, WorstGrade
from sapkit.plan import Output

_table = partial(Table, population=TREATED, columns=ARMS)
_events = partial(WorstGrade, "Participants with any AE", ADAE["AETOXGR"], [ADAE["AEBODSYS"], ADAE["AEDECOD"]])


def _adverse_events(first: int, when: str, period: str, *program_arms: str) -> list[Table]:
    reported, table = time_points.of_form(ADAE["FORM"]) == period, partial(_table, section="7.6.1")
    severe = _events(where=reported & (ADAE["AETOXGR"] >= 3), grades=(3, 4, 5), total="Any grade\n3 or higher")
    program, testing = _events(where=reported & ADAE["PAFL"]), _events(where=reported & ADAE["FITFL"])
    related = partial(table, footnotes=["Related: possibly, probably or definitely."])
    title, to_program = f"{when} adverse events", "related to the physical activity program"
    return [
        *table(f"T{first}", title, rows=[_events(where=reported)]).for_arms(PA_GHE, GHE),
        *table(f"T{first + 1}", f"Severe {title.lower()}", rows=[severe]).for_arms(PA_GHE, GHE),
        *related(f"T{first + 2}", f"{title} {to_program}", rows=[program]).for_arms(*program_arms),
        *related(f"T{first + 3}", f"{title} related to fitness testing", rows=[testing]).for_arms(PA_GHE, GHE),
    ]


ALL: list[Output] = [
    *_adverse_events(27, "Acute", INTERVENTION, PA_GHE),
    *_adverse_events(31, "Late", YEARS_4_AND_5, PA_GHE, GHE),
]
