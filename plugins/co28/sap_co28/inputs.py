"""The export: what the sites record on CO.28's forms."""

from sap_co28.surgery_forms import COMPL, LESION, NOSURG, PATH, PRE, RADIO, SURG
from sapkit.data import sdtm
from sapkit.instruments import FIQL, LARS, QLQ_C30, QLQ_CR29
from sapkit.plan import Category, Date, Input, Number, Text, YesNo

FORMS = {
    "BASELINE": "Eligibility Worksheet and Baseline Report",
    "CHEMO": "Chemotherapy Report",
    "PRE-EXCISION": "Pre-Excision Report",
    "SURGERY": "Surgery Report",
    "FOLLOW-UP": "Follow-up Report",
    "SHORT": "Short Follow-up Report",
}
ON_TREATMENT = ("CHEMO", "PRE-EXCISION", "SURGERY")
MONTHS = (6, 12, 24, 36)
TIME_POINTS = ["Baseline", "Pre-excision", *(f"Month {month}" for month in MONTHS)]
CEA_VISITS = ["Pre-excision", *(f"Month {month}" for month in (*range(6, 37, 6), 48, 60))]
FOLFOX, CAPOX = "FOLFOX", "CAPOX"
DRUGS = {
    "OXALIPLATIN": "Oxaliplatin",
    "LEUCOVORIN": "Leucovorin",
    "BOLUS 5-FU": "Bolus fluorouracil",
    "INFUSED 5-FU": "Continuous fluorouracil",
    "CAPECITABINE": "Capecitabine",
}
MODIFICATIONS = [
    *("Given early", "Delayed", "Omitted", "Reduced", "Interrupted", "Discontinued", "Increased"),
    *("Infusion rate increased", "Infusion rate decreased"),
]
CAUSES = {
    "RELOXALI": "oxaliplatin",
    "RELLV": "leucovorin",
    "RELFU": "fluorouracil",
    "RELCAPE": "capecitabine",
    "RELSURG": "surgery",
    "RELRT": "radiotherapy",
}
CAUSES_OF_DEATH = {
    "DISEASE": "Study-specific malignant disease only",
    "ADVERSE EVENT": "Adverse event possibly, probably or definitely related to protocol treatment",
    "COMPLICATION": "Complication from a non-protocol treatment for this malignancy",
    "OTHER MALIGNANCY": "Other primary malignancy",
    "OTHER": "Other condition or circumstance",
}
RELAPSE_SITES = {
    "LOCOREGIONAL": ["Rectum", "Pelvis", "Pelvic lymph nodes", "Other"],
    "DISTANT": [
        *("Lung", "Liver", "Brain", "Distant lymph nodes", "Bone", "Skin", "Ascites", "Pleural effusion"),
        *("Adrenal glands", "Other"),
    ],
}
ENDOSCOPY, RADIOLOGY = ["Sigmoidoscopy", "Colonoscopy"], ["CT", "MRI", "Ultrasound", "PET", "X-ray", "Other radiology"]
RESULTS = {"NORMAL": "Normal", "BENIGN": "Abnormal, non-malignant", "MALIGNANT": "Abnormal, malignant"}
_FORM = Category("FORM", "Case report form", FORMS, required=True)
_REGIMEN = Category("REGIMEN", "Regimen", [FOLFOX, CAPOX], required=True)

DM = sdtm.demographics()
DV = sdtm.violations()
SMOKE = sdtm.smoking()
SV = sdtm.visits(FORMS)
DD = sdtm.death_details(CAUSES_OF_DEATH)
DS = sdtm.disposition({"LOST TO FOLLOW-UP": "Lost to follow-up", "WITHDRAWAL BY SUBJECT": "Withdrew consent"})
AE = sdtm.adverse_events(FORMS, [
    *(sdtm.relation(name, cause) for name, cause in CAUSES.items()),
    YesNo("AEDISC", "Led to discontinuation of chemotherapy"),
])  # fmt: skip
LB = sdtm.laboratory(FORMS, [Category("VISIT", "Visit, for CEA after baseline", CEA_VISITS)])
CM, MH, TX = sdtm.medications(FORMS), sdtm.medical_history(FORMS), sdtm.other_therapy(FORMS)
QS = sdtm.questionnaires([QLQ_C30, QLQ_CR29, LARS, FIQL], [Category("VISIT", "Time point", TIME_POINTS, required=True)])
EX = sdtm.exposure(DRUGS, [
    _REGIMEN,
    Date("EXENDTC", "Last day of administration in the cycle"),
    Number("BSA", "BSA in this cycle (m²)", low=1, high=3.5),
])  # fmt: skip

BL = Input("BL", "Enrollment, Eligibility Worksheet and Baseline Report", one_per_subject=True, every_subject=True,
           columns=[
    Date("ENRLDTC", "Date of enrollment", required=True),
    YesNo("ELIGIBLE", "Eligible on central review"),
    Text("INELIG", "Reason for ineligibility"),
    Number("HEIGHT", "Height (cm)", low=100, high=230),
    Number("WEIGHT", "Weight (kg)", low=25, high=300),
    Number("BSA", "BSA (m²)", low=1, high=3.5),
    Category("ECOG", "ECOG performance status", ["0", "1"], typical=(80, 20)),
    Date("DIAGDTC", "Date of first histological diagnosis"),
    Category("INVASION", "Tumour invasion based on pelvic MRI", [
        "Submucosa", "Muscularis propria", "No more than 5 mm into the subserosa or perirectal tissue",
        "More than 5 mm into the subserosa or perirectal tissue", "Not visible on pelvic MRI",
    ], typical=(14, 60, 21, 0, 5)),
    Category("CT", "cT-stage (based on pelvic MRI)", ["T1", "T2", "T3a", "T3b"], typical=(14, 64, 14, 8)),
    Number("TUMHT", "Tumour height from anal verge (cm)", low=0, high=30, typical=(6.3, 2.6)),
])  # fmt: skip

MOD = Input("MOD", "Modifications of chemotherapy: one row for each drug, cycle and type", [
    _REGIMEN,
    Category("EXTRT", "Drug", DRUGS, required=True),
    Number("VISITNUM", "Cycle", low=1, whole=True, required=True),
    Category("TYPE", "Type of modification", MODIFICATIONS, required=True),
    Text("REASON", "Reason"),
])  # fmt: skip

OFF = Input("OFF", "Off neoadjuvant chemotherapy", one_per_subject=True, columns=[
    Date("OFFDTC", "Date off chemotherapy"),
    Category("REASON", "Reason off protocol therapy", sdtm.OFF_TREATMENT),
])  # fmt: skip

EXAM = Input("EXAM", "Endoscopy and other radiology investigations", [
    _FORM,
    Category("METHOD", "Investigation", [*ENDOSCOPY, *RADIOLOGY], required=True),
    Date("EXAMDTC", "Date"),
    Category("RESULT", "Result", RESULTS),
])  # fmt: skip

TRANS = Input("TRANS", "Blood transfusions", [
    _FORM,
    Category("PRODUCT", "Type of transfusion", ["Red blood cells", "Platelets", "Other"]),
    Date("TRDTC", "Date"),
])  # fmt: skip

REL = Input("REL", "Relapse Report: one row for each site", [
    Category("KIND", "Kind of relapse", list(RELAPSE_SITES), required=True),
    Category("SITE", "Site of disease", list(dict.fromkeys(it for own in RELAPSE_SITES.values() for it in own))),
    Date("RELDTC", "Date of definitive evidence", required=True),
])  # fmt: skip

ALL = [
    *(DM, BL, DV, SMOKE, EX, MOD, OFF, PRE, LESION, NOSURG, SURG, COMPL, PATH, RADIO),
    *(SV, REL, TX, DS, DD, AE, LB, EXAM, TRANS, MH, CM, QS),
]
