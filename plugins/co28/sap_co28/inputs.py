"""The export: what the sites record on CO.28's forms."""

from functools import partial

from sap_co28.surgery_forms import CLINICAL_STAGES, COMPL, ECOG, LESION, NOSURG, PATH, PRE, RADIO, SURG, bsa, weight
from sap_co28.time_points import VISITS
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
ELIGIBLE_STAGES = {"T1": 14, "T2": 64, "T3a": 14, "T3b": 8}  # with their weights in the simulator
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
_regimen = partial(Category, "REGIMEN", "Regimen", [FOLFOX, CAPOX], heading=True)

DM = sdtm.demographics(ages=(18, 100))
DV = sdtm.violations()
SMOKE = sdtm.smoking()
SV = sdtm.visits(FORMS)
DD = sdtm.death_details(CAUSES_OF_DEATH)
DS = sdtm.disposition({"LOST TO FOLLOW-UP": "Lost to follow-up", "WITHDRAWAL BY SUBJECT": "Withdrew consent"})
AE = sdtm.adverse_events(
    FORMS,
    [
        *(sdtm.relation(name, cause) for name, cause in CAUSES.items()),
        YesNo("AEDISC", "Led to discontinuation of chemotherapy"),
    ],
)
LB = sdtm.laboratory(FORMS, [Category("VISIT", "Visit, for CEA after baseline", VISITS)])
CM, MH, TX = sdtm.medications(FORMS), sdtm.medical_history(FORMS), sdtm.other_therapy(FORMS)
QS = sdtm.questionnaires([QLQ_C30, QLQ_CR29, LARS, FIQL], [Category("VISIT", "Time point", VISITS, required=True)])
EX = sdtm.exposure(
    DRUGS, [_regimen(), Date("EXENDTC", "Last day of administration in the cycle"), bsa("BSA in this cycle (m²)")]
)

BL = Input(
    "BL",
    "Enrollment, Eligibility Worksheet and Baseline Report",
    one_per_subject=True,
    every_subject=True,
    columns=[
        Date("ENRLDTC", "Date of enrollment", required=True),
        YesNo("ELIGIBLE", "Eligible on central review"),
        Text("INELIG", "Reason for ineligibility", none_is_blank=True),
        Number("HEIGHT", "Height (cm)", low=50, high=275, plausible=(135, 210)),
        weight(),
        bsa(),
        Category("ECOG", "ECOG performance status", ECOG, rare=ECOG[2:], typical=(80, 20, 0, 0, 0)),
        Date("DIAGDTC", "Date of first histological diagnosis"),
        Category(
            "INVASION",
            "Tumour invasion based on pelvic MRI",
            [
                "Submucosa",
                "Muscularis propria",
                "No more than 5 mm into the subserosa or perirectal tissue",
                "More than 5 mm into the subserosa or perirectal tissue",
                "Not visible on pelvic MRI",
            ],
            typical=(14, 60, 21, 0, 5),
        ),
        Category(
            "CT",
            "cT-stage (based on pelvic MRI)",
            CLINICAL_STAGES,
            rare=[it for it in CLINICAL_STAGES if it not in ELIGIBLE_STAGES],
            typical=[ELIGIBLE_STAGES.get(it, 0) for it in CLINICAL_STAGES],
        ),
        Number("TUMHT", "Tumour height from anal verge (cm)", low=0, high=200, plausible=(0, 20), typical=(6.3, 2.6)),
    ],
)

MOD = Input(
    "MOD",
    "Modifications of chemotherapy: one row for each drug, cycle and type",
    [
        _regimen(required=True),
        Category("EXTRT", "Drug", DRUGS, required=True),
        Number("VISITNUM", "Cycle", low=1, whole=True, required=True, plausible=(1, 8)),
        Category("TYPE", "Type of modification", MODIFICATIONS, required=True),
        Text("REASON", "Reason"),
    ],
)

OFF = Input(
    "OFF",
    "Off neoadjuvant chemotherapy",
    one_per_subject=True,
    latest="OFFDTC",
    columns=[
        Date("OFFDTC", "Date off chemotherapy"),
        Category("REASON", "Reason off protocol therapy", sdtm.OFF_TREATMENT),
    ],
)

EXAM = Input(
    "EXAM",
    "Endoscopy and other radiology investigations",
    [
        _FORM,
        Category("METHOD", "Investigation", [*ENDOSCOPY, *RADIOLOGY], required=True),
        Date("EXAMDTC", "Date"),
        Category("RESULT", "Result", RESULTS),
    ],
    results=["RESULT"],
)

TRANS = Input(
    "TRANS",
    "Blood transfusions",
    [
        _FORM,
        Category("PRODUCT", "Type of transfusion", ["Red blood cells", "Platelets", "Other"]),
        Date("TRDTC", "Date"),
    ],
)

REL = Input(
    "REL",
    "Relapse Report: one row for each site",
    [
        Category("KIND", "Kind of relapse", list(RELAPSE_SITES)),
        Category("SITE", "Site of disease", list(dict.fromkeys(it for own in RELAPSE_SITES.values() for it in own))),
        Date("RELDTC", "Date of definitive evidence"),
    ],
)

ALL = [
    *(DM, BL, DV, SMOKE, EX, MOD, OFF, PRE, LESION, NOSURG, SURG, COMPL, PATH, RADIO),
    *(SV, REL, TX, DS, DD, AE, LB, EXAM, TRANS, MH, CM, QS),
]
