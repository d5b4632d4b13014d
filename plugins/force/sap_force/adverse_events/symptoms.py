"""Each symptom's composite grade on each form, and the rows of analysis C (section 2.2)."""

from sap_force import readings
from sap_force.adverse_events import forms
from sap_force.derivations import RANDOMIZATION
from sap_force.inputs import QS
from sapkit.derive import Scores
from sapkit.instruments import PRO_CTCAE
from sapkit.plan import WEEK, Extract, first_known

SYMPTOMS = {scale.code: scale.label for scale in PRO_CTCAE.scales}
MUSCLE_ACHES = "MUSCLE_PAIN"
THE_EIGHT = [code for code in SYMPTOMS if code != MUSCLE_ACHES]
GRADE_NAMES = ["None", "Mild", "Moderate", "Severe"]

# Each form is a time point of its own, so that the answers of two are never scored together.
GRADES = Scores("GRADES", PRO_CTCAE, QS, visit=forms.FORM, use=forms.USED, repeats="highest")
ADPRO = Extract(
    "ADPRO",
    "PRO-CTCAE composite grades",
    where=GRADES.records,
    variables=[
        GRADES["PARAMCD"].named("PARAMCD", "Symptom", section="1.2"),
        forms.cycle_of(GRADES["AVISIT"]).named("AVISIT", "Cycle", section="1.2"),
        GRADES["ADT"],
        GRADES["AVAL"].named("AVAL", "Composite grade", readings=[readings.FORMS], section="1.2"),
        GRADES["AVALMIN"].named(
            "AVALMIN", "Lowest grade that skipped answers allow", readings=[readings.FORMS], section="1.2"
        ),
        GRADES["AVALMAX"].named("AVALMAX", "Highest grade that skipped answers allow", section="1.2"),
        forms.number_of(GRADES["AVISIT"]).named("FORMNUM", "Number of the form in its cycle"),
    ],
)

# Skipped answers do not matter if every grade that they allow is on the same side.
MODERATE_OR_SEVERE = (ADPRO["AVALMIN"] >= 2).called("the symptom is moderate or severe", section="2.2")
DECIDED = (MODERATE_OR_SEVERE | (ADPRO["AVALMAX"] < 2)).called("the symptom is known to be moderate or severe, or not")
IS_OF_THE_EIGHT = ADPRO["PARAMCD"].is_in(*THE_EIGHT).called("the symptom is one of the 8", section="2.2 A")

_SAME_SYMPTOM = [ADPRO["PARAMCD"]]
WORST_GRADE = ADPRO["AVALMIN"].max(per=_SAME_SYMPTOM).where(DECIDED.any(per=_SAME_SYMPTOM))

_COUNTS, _SAME_FORM = IS_OF_THE_EIGHT & DECIDED, [ADPRO["AVISIT"], ADPRO["FORMNUM"]]
_TOXICITIES = (IS_OF_THE_EIGHT & MODERATE_OR_SEVERE).count(per=_SAME_FORM)
ADFORM = Extract(
    "ADFORM",
    "Symptoms on each form",
    where=_COUNTS,
    one_for_each=_SAME_FORM,
    variables=[
        ADPRO["AVISIT"].lookup(forms.CYCLE_NUMBERS).named("CYCLE", "Cycle", section="2.2 C"),
        ((ADPRO["ADT"] - RANDOMIZATION) / WEEK).named("WEEKS", "Weeks since randomization", section="2.2 C"),
        _TOXICITIES.named("NTOX", "Number of the 8 symptoms in a cycle", section="2.2 C"),
        _COUNTS.count(per=_SAME_FORM).named(
            "GRADED", "Number of the 8 symptoms known to be moderate or severe, or not"
        ),
        ADPRO["FORMNUM"],
    ],
)

# A GEE takes one row at each visit. AR(1) spaces its visits by cycle; the other correlations only tell them apart.
_BY_CYCLE = readings.CORRELATION.is_set_to("ar1")
VISIT = first_known(
    ADFORM["CYCLE"].where(_BY_CYCLE & (ADFORM["WEEKS"] == ADFORM["WEEKS"].max(per=[ADFORM["CYCLE"]]))),
    (first_known(ADFORM["CYCLE"], -1) + ADFORM["FORMNUM"] / 10).where(~_BY_CYCLE),
)
