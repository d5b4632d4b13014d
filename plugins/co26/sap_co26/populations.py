"""Section 6."""

from sap_co26 import readings
from sap_co26.derivations import REASSESSED
from sap_co26.inputs import BSC, DM, DURVA_TREME, DURVALUMAB, PROG, RS, SV, TREMELIMUMAB, TX
from sap_co26.quality_of_life import ADQS
from sap_co26.treatment import was_infused
from sapkit.plan import BLIND, Population, Variable, case, uncut

DRUG_NAMES = {DURVALUMAB: ["durvalumab", "Imfinzi", "MEDI4736"], TREMELIMUMAB: ["tremelimumab", "Imjudo", "CP-675,206"]}
_BOTH_NAMES = [f"durvalumab{joined}tremelimumab" for joined in (" + ", "+", " and ", "/", " / ", ", ")]


def on_supportive_care_report(*drugs: str) -> Variable:
    """By its code or, failing that, by a name that stands alone: "declined durvalumab" is no dose."""
    named = TX["TXTRT"].is_in(*(name for drug in drugs for name in DRUG_NAMES[drug]), *_BOTH_NAMES)
    return (TX["FORM"] == "BSC") & (TX["STUDYDRG"].is_in(*drugs, "BOTH") | (TX["STUDYDRG"].is_missing() & named))


def _had(drug: str) -> Variable:
    return was_infused(drug) | on_supportive_care_report(drug).any()


HAD_DURVALUMAB, HAD_TREMELIMUMAB = _had(DURVALUMAB), _had(TREMELIMUMAB)
# Supportive care begins at randomization, so a report after a cut-off shows that it had begun.
_HAS_REPORT = uncut((SV["FORM"] == "BSC").any())
HAD_SUPPORTIVE_CARE = ((DM["ARM"] == BSC) | BLIND) & _HAS_REPORT
ARM_RECEIVED = case({DURVA_TREME: HAD_DURVALUMAB | HAD_TREMELIMUMAB, BSC: HAD_SUPPORTIVE_CARE})
# Only one arm can be awaiting a first dose at a cut-off, which a blind run must not show.
WAS_TREATED = (ARM_RECEIVED.is_known() | (BLIND & uncut(ARM_RECEIVED.is_known()))).named(
    "SAFFL", readings=[readings.TREATED]
)

_UNTREATED = case({"No study drug, and no report of supportive care on BSC": ~WAS_TREATED})
RANDOMIZED = Population("ITT", "All randomized patients", rule="Everyone in DM, in the arm as randomized.", section="6")
TREATED = Population(
    "SAF",
    "All treated patients",
    WAS_TREATED,
    rule="A dose of either drug or, on BSC, a Best Supportive Care Report; in the arm as treated.",
    section="6",
    as_treated=True,
    why_not=_UNTREATED,
)
EVALUABLE = Population(
    "EVAL",
    "Response-evaluable patients",
    WAS_TREATED & (REASSESSED.any() | RS.exists() | PROG.exists()),
    rule="Treated, with a disease assessment after baseline or objective progression.",
    section="6",
    why_not=case({"Not treated": ~WAS_TREATED}, "No assessment after baseline, and no progression"),
    readings=[readings.EVALUABLE],
)
ASSESSED_FOR_QOL = Population(
    "QOL",
    "All patients who had baseline and at least one follow-up QoL assessment",
    ADQS.at_baseline.any() & (~ADQS.at_baseline).any(),
    rule="An answer in the baseline window, and one in a later window.",
    section="7.9.2",
    why_not=case({"No questionnaire at baseline": ~ADQS.at_baseline.any()}, "No questionnaire in a later window"),
)

ALL = [RANDOMIZED, TREATED, EVALUABLE, ASSESSED_FOR_QOL]
