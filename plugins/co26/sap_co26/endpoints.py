"""Section 7.6."""

from dataclasses import replace

from sap_co26 import readings
from sap_co26.derivations import DEATH, RANDOMIZATION
from sap_co26.disposition import ON_TREATMENT
from sap_co26.exposure.doses import LAST_DOSE
from sap_co26.inputs import BOR, PROG, RESPONSES, RS, SV, TX
from sap_co26.lesions import ASSESSMENT_DATE
from sap_co26.time_points import FOLLOW_UP_REPORTS
from sapkit.derive import Source, TimeToEvent
from sapkit.plan import BLIND, Endpoint, Variable, first_known

_CONTACT = SV["SVSTDTC"].where(SV["FORM"].is_in("BSC", *FOLLOW_UP_REPORTS))

DIED = Source("Death", DEATH)
LAST_CONTACT = Source("Last attendance or contact", _CONTACT, continuous=True, readings=[readings.KNOWN_ALIVE])
LAST_INFUSION = Source("Last infusion", LAST_DOSE, continuous=True)
PROGRESSED = Source("Objective progression", PROG["PROGDTC"])
OTHER_THERAPY = Source("Other anti-cancer therapy", TX["TXSTDTC"], readings=[readings.OTHER_THERAPY])
LAST_ASSESSMENT = Source(
    "Last disease assessment", ASSESSMENT_DATE, continuous=False, readings=[readings.ASSESSMENT_DATE]
)

OS = TimeToEvent(
    "OS",
    "Overall survival",
    section="7.6.1",
    origin=RANDOMIZATION,
    events=[DIED],
    censors=[LAST_CONTACT, LAST_INFUSION],
)
PFS = TimeToEvent(
    "PFS",
    "Progression-free survival",
    section="7.6.3",
    origin=RANDOMIZATION,
    events=[PROGRESSED, DIED],
    censors=[LAST_ASSESSMENT],
)
PFS_CENSORED_AT_THERAPY = replace(
    PFS, name="PFSS1", label="PFS, censored at other therapy", interruptions=[OTHER_THERAPY]
)
PFS_THERAPY_AS_EVENT = replace(
    PFS, name="PFSS2", label="PFS, other therapy as an event", events=[*PFS.events, OTHER_THERAPY]
)


def _in_plans_words(response: Variable) -> Variable:
    return first_known(first_known("IN").where(response == "NE"), response).only(*RESPONSES)


def best_assessment(where: Variable) -> Variable:
    """Of these Response Assessments, the best up to the first PD."""
    first_pd = RS["RSDTC"].where(RS["RSSTRESC"] == "PD").min().called("date of the first PD")
    return RS["RSSTRESC"].where(where & ~(RS["RSDTC"] > first_pd)).min().called("best assessment up to the first PD")


# 7.6.5, 7.6.7
INVESTIGATORS_RESPONSE = _in_plans_words(BOR["EOTBOR"]).called("investigator's best response", section="7.6.5")
VERIFIED_RESPONSE = _in_plans_words(BOR["VERBOR"]).called("best verified response", section="7.6.5")
_RECORDED = first_known(VERIFIED_RESPONSE.where(ON_TREATMENT), INVESTIGATORS_RESPONSE, VERIFIED_RESPONSE).called(
    "best response on record"
)
# Only one arm has End of Treatment Reports, so having a best response on record can tell the arm.
_ASSESSED = _in_plans_words(best_assessment(RS.records)).called("best response by the Response Assessments")
BEST_RESPONSE = first_known(_RECORDED.where(~BLIND), _ASSESSED.where(BLIND)).named(
    "BESTRESP", "Best response", readings=[readings.RESPONSE], section="7.6.5"
)
WHY_INEVALUABLE = first_known(first_known("Reason withheld").where(BLIND), BOR["INREAS"]).named("INREAS")
RESPONDED = BEST_RESPONSE.is_in("CR", "PR").named("RESPFL", "Objective response (CR or PR)", section="7.6.5")
_FIRST_RESPONSE = RS["RSDTC"].where(RS["RSSTRESC"].is_in("CR", "PR")).min()
DURATION_OF_RESPONSE = replace(
    PFS, name="DOR", label="Duration of response", section="7.6.7", origin=_FIRST_RESPONSE, where=RESPONDED
)

ALL: list[Endpoint | Variable] = [
    *(OS, PFS, PFS_CENSORED_AT_THERAPY, PFS_THERAPY_AS_EVENT),
    *(BEST_RESPONSE, RESPONDED, DURATION_OF_RESPONSE),
]
