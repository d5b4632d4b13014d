"""Sections 1.2 and 2.2 A to C: moderate or severe symptoms."""

from sap_force import readings
from sap_force.inputs import QS
from sap_force.participants import RANDOMIZATION
from sapkit.derive import Scores
from sapkit.instruments import PRO_CTCAE
from sapkit.plan import WEEK, Extract, Variable

SYMPTOMS = {scale.code: scale.label for scale in PRO_CTCAE.scales}
MUSCLE_ACHES = "MUSCLE_PAIN"
_EIGHT = [code for code in SYMPTOMS if code != MUSCLE_ACHES]

_GRADES = Scores("GRADES", PRO_CTCAE, QS, visit=QS["VISITNUM"], use=~(QS["QSDTC"] < RANDOMIZATION))
ADPRO = Extract("ADPRO", "PRO-CTCAE composite grades", where=_GRADES.records, variables=[
    _GRADES["PARAMCD"].named("PARAMCD", "Symptom"),
    _GRADES["AVISIT"].named("AVISIT", "Cycle"),
    _GRADES["ADT"],
    _GRADES["AVAL"].named("AVAL", "Composite grade", readings=[readings.FORMS]),
])  # fmt: skip
GRADE_NAMES = ["None", "Mild", "Moderate", "Severe"]
_TOXIC = (ADPRO["AVAL"] >= 2).as_number().where(ADPRO["AVAL"].is_known())


def _ever(*codes: str) -> Variable:
    """1 if any of these symptoms was ever moderate or severe; missing if none was ever graded."""
    return _TOXIC.where(ADPRO["PARAMCD"].is_in(*codes)).max()


# A
ANY = _ever(*_EIGHT).named("ANYTOX", "Any of the 8 symptoms")
EACH = {code: _ever(code).named(code, label) for code, label in SYMPTOMS.items()}
GROUPS = [
    _ever(*codes).named(name, label, readings=[readings.GROUPS])
    for name, label, *codes in [
        ("GI", "Gastrointestinal", "NAUSEA", "VOMITING", "DIARRHOEA"),
        ("HANDFOOT", "Hands and feet", "HAND_FOOT_SYNDROME", "NUMBNESS_TINGLING"),
        ("GENERAL", "General", "GENERAL_PAIN", "FATIGUE", "SHORTNESS_OF_BREATH"),
    ]
]

# B
_OF_THE_EIGHT = _TOXIC.where(ADPRO["PARAMCD"].is_in(*_EIGHT))
NUMBER = ADPRO["PARAMCD"].where(_OF_THE_EIGHT == 1).count_distinct().where(ANY.is_known())
NUMBER = NUMBER.named("NTOX", "Number of the 8 symptoms")

# C
_FORM = [ADPRO["AVISIT"]]
ADFORM = Extract("ADFORM", "Symptoms on each form", where=_OF_THE_EIGHT.is_known(), one_for_each=_FORM, variables=[
    ADPRO["AVISIT"].lookup({cycle: int(cycle) for cycle in ADPRO["AVISIT"].levels or ()}).named("CYCLE", "Cycle"),
    ((ADPRO["ADT"] - RANDOMIZATION) / WEEK).named("WEEKS", "Weeks since randomization"),
    _OF_THE_EIGHT.sum(per=_FORM).named("NTOX", "Number of the 8 symptoms in a cycle"),
    _OF_THE_EIGHT.count(per=_FORM).named("GRADED", "Number of the 8 symptoms that have a grade"),
])  # fmt: skip

OUTCOMES = [ANY, *EACH.values(), *GROUPS, NUMBER]
