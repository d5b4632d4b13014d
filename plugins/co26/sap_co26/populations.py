"""Sections 6 and 7.9.2."""

from sap_co26 import readings
from sap_co26.derivations import RANDOMIZATION
from sap_co26.exposure.doses import was_infused
from sap_co26.inputs import BSC, DM, DURVA_TREME, DURVALUMAB, PROG, RS, SV, TREMELIMUMAB
from sap_co26.lesions import REASSESSED
from sap_co26.other_therapy import on_supportive_care_report
from sap_co26.quality_of_life import ADQS
from sapkit.plan import BLIND, Population, Variable, case, uncut

RANDOMIZED = Population(
    "ITT",
    "All randomized patients",
    RANDOMIZATION.is_known(),
    rule="Everyone in DM, in the arm as randomized.",
    section="6",
)


def _had(drug: str) -> Variable:
    reported = on_supportive_care_report(drug).any()
    return was_infused(drug) | reported.called(f"{drug.lower()} is on a Best Supportive Care Report", section="6")


HAD_DURVALUMAB, HAD_TREMELIMUMAB = _had(DURVALUMAB), _had(TREMELIMUMAB)
_HAD_STUDY_DRUG = (HAD_DURVALUMAB | HAD_TREMELIMUMAB).called("the patient had a dose of either drug", section="6, 7.5")
_HAS_REPORT = (SV["FORM"] == "BSC").any().called("there is a Best Supportive Care Report")
# Supportive care begins at randomization, so a report after a cut-off shows that it had begun.
HAD_SUPPORTIVE_CARE = (((DM["ARM"] == BSC) | BLIND) & uncut(_HAS_REPORT)).called(
    "the patient had supportive care on BSC", section="6"
)
ARM_RECEIVED = case({DURVA_TREME: _HAD_STUDY_DRUG, BSC: HAD_SUPPORTIVE_CARE}).called("arm as treated", section="6")
# Only one arm can be awaiting a first dose at a cut-off, which a blind run must not show.
_DOSED_IF_BLIND = (BLIND & uncut(_HAD_STUDY_DRUG)).called("a blind run counts a dose after the cut-off")
WAS_TREATED = (_HAD_STUDY_DRUG | HAD_SUPPORTIVE_CARE | _DOSED_IF_BLIND).named(
    "SAFFL", readings=[readings.TREATED], section="6"
)
TREATED = Population(
    "SAF",
    "All treated patients",
    WAS_TREATED,
    rule="A dose of either drug or, on BSC, a Best Supportive Care Report; in the arm as treated.",
    section="6",
    as_treated=True,
    why_not=case({"No study drug, and no report of supportive care on BSC": ~WAS_TREATED}),
)

_LESION_RETESTED = REASSESSED.any().called("a lesion was tested after baseline")
_HAS_RESPONSE_ASSESSMENT = RS.exists().called("there is a Response Assessment")
_RE_EVALUATED = (_LESION_RETESTED | _HAS_RESPONSE_ASSESSMENT).called("the disease was re-evaluated", section="6")
_PROGRESSED = PROG.exists().called("there is a report of objective progression", section="6")
EVALUABLE = Population(
    "EVAL",
    "Response-evaluable patients",
    WAS_TREATED & (_RE_EVALUATED | _PROGRESSED),
    rule="Treated, with a disease assessment after baseline or objective progression.",
    section="6",
    why_not=case({"Not treated": ~WAS_TREATED}, "No assessment after baseline, and no progression"),
    readings=[readings.EVALUABLE],
)

_QOL_AT_BASELINE = ADQS.at_baseline.any().called("there is a measurement at baseline", section="7.9.2")
_QOL_AFTER_BASELINE = (
    (ADQS["AVISIT"] != "Baseline").any().called("there is a measurement after baseline", section="7.9.2")
)
ASSESSED_FOR_QOL = Population(
    "QOL",
    "All patients who had baseline and at least one follow-up QoL assessment",
    _QOL_AT_BASELINE & _QOL_AFTER_BASELINE,
    rule="An answer in the baseline window, and one in a later window.",
    section="7.9.2",
    why_not=case({"No questionnaire at baseline": ~_QOL_AT_BASELINE}, "No questionnaire in a later window"),
    readings=[readings.QOL_TIME_POINTS],
)

ALL = [RANDOMIZED, TREATED, EVALUABLE, ASSESSED_FOR_QOL]
