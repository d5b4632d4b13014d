"""Table 30: progression or no response, before and after the excision."""

from sap_co28.inputs import OFF
from sap_co28.surgery.pathology import ADVERSE, DOWNSTAGED, OF_LOCAL_EXCISION
from sap_co28.surgery_forms import NOSURG, PRE
from sapkit.plan import case

PROGRESSION_REPORTS = {
    "PRE": PRE["PD"] == "Y",
    "OFF": OFF["REASON"].is_in("PROGRESSION", "SYMPTOMATIC"),
    "NOSURG": NOSURG["REASON"] == "Progressive disease",
}
PROGRESSED = case(PROGRESSION_REPORTS).is_known()
MRI_FINDINGS = {
    "cT3 or worse": PRE["CT"].contains("T3", "T4"),
    "Node positive disease": PRE["NODEPOS"] == "Y",
    "Circumferential radial margin (CRM) not clear": PRE["CRM"] == "N",
}
NO_RESPONSE_ON_MRI = case(MRI_FINDINGS).is_known()
NO_RESPONSE_IN_SPECIMEN = (OF_LOCAL_EXCISION & ADVERSE).any()
FAILED = PROGRESSED | NO_RESPONSE_ON_MRI | NO_RESPONSE_IN_SPECIMEN
ASSESSED = FAILED | PRE["PD"].is_known() | DOWNSTAGED
