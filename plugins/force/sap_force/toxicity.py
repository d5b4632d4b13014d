"""Sections 1.2 and 2.2 A to C: moderate or severe symptoms."""

from sap_force import forms, readings
from sap_force.inputs import FORM_CYCLES, QS
from sap_force.participants import RANDOMIZATION
from sapkit.derive import Scores
from sapkit.instruments import PRO_CTCAE
from sapkit.plan import WEEK, Extract, Variable, first_known

SYMPTOMS = {scale.code: scale.label for scale in PRO_CTCAE.scales}
MUSCLE_ACHES = "MUSCLE_PAIN"
_EIGHT = [code for code in SYMPTOMS if code != MUSCLE_ACHES]

# Each form is a time point of its own, so that the answers of two are never scored together.
GRADES = Scores("GRADES", PRO_CTCAE, QS, visit=forms.FORM, use=forms.USED, repeats="highest")
ADPRO = Extract("ADPRO", "PRO-CTCAE composite grades", where=GRADES.records, variables=[
    GRADES["PARAMCD"].named("PARAMCD", "Symptom"),
    forms.cycle_of(GRADES["AVISIT"]).named("AVISIT", "Cycle"),
    GRADES["ADT"],
    GRADES["AVAL"].named("AVAL", "Composite grade", readings=[readings.FORMS]),
    GRADES["AVALMIN"].named("AVALMIN", "Lowest grade that skipped answers allow", readings=[readings.FORMS]),
    GRADES["AVALMAX"].named("AVALMAX", "Highest grade that skipped answers allow"),
    forms.number_of(GRADES["AVISIT"]).named("FORMNUM", "Number of the form in its cycle"),
])  # fmt: skip
GRADE_NAMES = ["None", "Mild", "Moderate", "Severe"]
# Skipped answers do not matter if every grade that they allow is on the same side.
_TOXIC = (ADPRO["AVALMIN"] >= 2).as_number().where((ADPRO["AVALMIN"] >= 2) | (ADPRO["AVALMAX"] < 2))
_SAME_SYMPTOM = [ADPRO["PARAMCD"]]
WORST_GRADE = ADPRO["AVALMIN"].max(per=_SAME_SYMPTOM).where(_TOXIC.count(per=_SAME_SYMPTOM) > 0)


def _ever(*codes: str) -> Variable:
    """1 if any of these symptoms was ever moderate or severe; missing if that was never known of any."""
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
_FORM = [ADPRO["AVISIT"], ADPRO["FORMNUM"]]
ADFORM = Extract("ADFORM", "Symptoms on each form", where=_OF_THE_EIGHT.is_known(), one_for_each=_FORM, variables=[
    ADPRO["AVISIT"].lookup({cycle: int(cycle) for cycle in FORM_CYCLES}).named("CYCLE", "Cycle"),
    ((ADPRO["ADT"] - RANDOMIZATION) / WEEK).named("WEEKS", "Weeks since randomization"),
    _OF_THE_EIGHT.sum(per=_FORM).named("NTOX", "Number of the 8 symptoms in a cycle"),
    _OF_THE_EIGHT.count(per=_FORM).named("GRADED", "Number of the 8 symptoms known to be moderate or severe, or not"),
    ADPRO["FORMNUM"],
])  # fmt: skip
# A GEE takes one row at each visit. AR(1) spaces its visits by cycle; the other correlations only tell them apart.
_BY_CYCLE = readings.CORRELATION.is_set_to("ar1")
VISIT = first_known(
    ADFORM["CYCLE"].where(_BY_CYCLE & (ADFORM["WEEKS"] == ADFORM["WEEKS"].max(per=[ADFORM["CYCLE"]]))),
    (first_known(ADFORM["CYCLE"], -1) + ADFORM["FORMNUM"] / 10).where(~_BY_CYCLE),
)

OUTCOMES = [ANY, *EACH.values(), *GROUPS, NUMBER]
