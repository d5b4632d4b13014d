"""The primary endpoints: the average relative dose intensity (section 1.1), and symptoms (2.2 A and B)."""

from sap_force import readings
from sap_force.adverse_events.symptoms import ADPRO, DECIDED, IS_OF_THE_EIGHT, MODERATE_OR_SEVERE, SYMPTOMS
from sap_force.exposure.dose_intensity import ADRDI
from sapkit.plan import Variable

_NO_LEUCOVORIN = (ADRDI["EXTRT"] == "LEUCOVORIN") & ~readings.AGENTS.is_set_to("all")
_NO_BOLUS = (ADRDI["EXTRT"] == "BOLUS 5-FU") & readings.AGENTS.is_set_to("no-leucovorin-or-bolus")
_LEFT_OUT = _NO_LEUCOVORIN.called("it is leucovorin, left out") | _NO_BOLUS.called("it is bolus 5-FU, left out")
_AVERAGED = (~_LEFT_OUT & (ADRDI["PLANCYC"] > 0)).called("the agent counts in the average", section="1.1")


def _average(rdi: Variable) -> Variable:
    """Missing if any agent's is: the mean of the others would be another regimen's."""
    lacks_one = (_AVERAGED & rdi.is_missing()).any().called("an agent that counts has no RDI")
    return rdi.where(_AVERAGED).mean().where(~lacks_one)


ARDI = _average(ADRDI["RDI"]).named("ARDI", "ARDI (%)", section="1.1")
LOWEST_ARDI = _average(ADRDI["RDIMIN"])

_SYMPTOM = ADPRO["PARAMCD"]


def _ever(symptoms: Variable) -> Variable:
    """1 if any of these symptoms was ever moderate or severe; missing if that was never known of any."""
    return MODERATE_OR_SEVERE.as_number().where(DECIDED & symptoms).max()


def _group(name: str, label: str, codes: list[str]) -> Variable:
    return _ever(_SYMPTOM.is_in(*codes)).named(name, label, readings=[readings.GROUPS], section="2.2 A")


ANY = _ever(IS_OF_THE_EIGHT).named("ANYTOX", "Any of the 8 symptoms", section="2.2 A")
EACH = {code: _ever(_SYMPTOM == code).named(code, label, section="2.2 A") for code, label in SYMPTOMS.items()}
GROUPS = [
    _group("GI", "Gastrointestinal", ["NAUSEA", "VOMITING", "DIARRHOEA"]),
    _group("HANDFOOT", "Hands and feet", ["HAND_FOOT_SYNDROME", "NUMBNESS_TINGLING"]),
    _group("GENERAL", "General", ["GENERAL_PAIN", "FATIGUE", "SHORTNESS_OF_BREATH"]),
]

_EVER_REPORTED = _SYMPTOM.where(IS_OF_THE_EIGHT & MODERATE_OR_SEVERE).count_distinct()
NUMBER = _EVER_REPORTED.where(ANY.is_known()).named("NTOX", "Number of the 8 symptoms", section="2.2 B")

OUTCOMES = [ANY, *EACH.values(), *GROUPS, NUMBER]
ALL = [ARDI, *OUTCOMES]
