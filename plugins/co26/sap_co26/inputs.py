"""The export: what the sites record on CO.26's forms."""

from sapkit.data import sdtm
from sapkit.instruments import QLQ_C30
from sapkit.plan import Category, Date, Input, Number, Text, YesNo

DURVA_TREME, BSC = "DURVA+TREME", "BSC"
DURVALUMAB, TREMELIMUMAB = "DURVALUMAB", "TREMELIMUMAB"
DRUGS = {DURVALUMAB: "Durvalumab", TREMELIMUMAB: "Tremelimumab"}

FORMS = {
    "BASELINE": "Eligibility Checklist and Baseline Report",
    "TREATMENT": "Treatment Report",
    "BSC": "Best Supportive Care Report",
    "POST-TREATMENT": "4-Week Post-Treatment Report",
    "FOLLOW-UP": "Follow-up Report",
    "SHORT": "Short Follow-up Report",
    "MINIMAL": "Minimal Follow-up Report",
}
ECOG = {"0": "ECOG 0", "1": "ECOG 1"}
TUMOUR_SITES = ["Right colon", "Transverse colon", "Left colon", "Rectum", "Unknown"]
MUTATION = ["Wildtype", "Mutated", "Unknown"]
MSI = {
    "MSI-H": "MSI high (MSI-H)",
    "MSI-L": "MSI low (MSI-L)",
    "MSS": "Microsatellite stable (MSS)",
    "Unknown": "Unknown",
}
LESION_SITES = [
    *("Abdomen", "Adrenals", "Bone", "Brain", "Liver", "Lung", "Nodes", "Pleura", "Skin", "Subcutaneous tissue"),
    "Other",
]
# The shell of Table 13 has no row for these, so they are listed under Other.
FURTHER_SITES = [
    *("Bladder", "Colon", "Kidney", "Mediastinum", "Omentum", "Ovary", "Pancreas", "Pelvis", "Peritoneum", "Rectum"),
    *("Soft tissue", "Spleen"),
]
CAUSES_OF_DEATH = {
    "CANCER": "Colorectal cancer only",
    "TOXICITY": "Toxicity from protocol treatment",
    "CANCER+TOXICITY": "Colorectal cancer + toxicity from protocol treatment complication",
    "COMPLICATION": "Non-protocol treatment complication",
    "CANCER+COMPLICATION": "Colorectal cancer + non-protocol treatment complication",
    "OTHER MALIGNANCY": "Other primary malignancy",
    "OTHER": "Other condition or circumstance",
}
RESPONSES = {
    "CR": "Complete response (CR)",
    "PR": "Partial response (PR)",
    "SD": "Stable disease (SD)",
    "NON-CR/NON-PD": "Non-CR/non-PD",
    "PD": "Progressive disease (PD)",
    "IN": "Inevaluable for response (IN)",
}
_RECIST = RESPONSES | {"NE": "Not evaluable"}  # RECIST's word for IN
_NOT_IN_SHELL = ["NON-CR/NON-PD"]
STUDY_DRUGS_GIVEN = DRUGS | {"BOTH": "Both", "NEITHER": "Neither"}
PRIOR_USE = {
    "FAILED": "Yes and failed",
    "RELAPSED": "Yes and relapsed within 6 months",
    "YES": "Yes without failure",
    "UNSUITABLE": "No but with documented unsuitability",
    "NO": "No without documented unsuitability",
}
PRIOR_EGFR = {
    "NOT APPLICABLE": "Not applicable (not RAS wildtype)",
    "FAILED": PRIOR_USE["FAILED"],
    "YES": PRIOR_USE["YES"],
    "UNSUITABLE": PRIOR_USE["UNSUITABLE"],
    "NO": "No for RAS wildtype patients without documented unsuitability",
}
FAILURES = ["Progression", "Intolerance"]
UNSUITABLE = {
    "IRINO": [
        *("Hypersensitivity", "Abnormal glucuronidation of bilirubin", "Gilbert's syndrome"),
        *("Previous pelvic/abdominal irradiation", "Other"),
    ],
    "OXALI": ["Hypersensitivity", "Pre-existing renal impairment", "Grade 2 or worse neurosensory neuropathy", "Other"],
    "EGFR": ["Hypersensitivity", "Other"],
}

DM = sdtm.demographics([DURVA_TREME, BSC], ages=(18, 100))
SV = sdtm.visits(FORMS)
DD = sdtm.death_details(CAUSES_OF_DEATH)
DS = sdtm.disposition(
    {
        "LOST TO FOLLOW-UP": "Lost to follow-up",
        "WITHDRAWAL BY SUBJECT": "Withdrew consent",
        "DEATH": "Died",
        "COMPLETED": "Followed to the end of the trial",
    }
)
_DOSES = sdtm.exposure(
    DRUGS,
    extra=[
        Text("EXADJ", "Reason for a reduced or omitted dose"),
        YesNo("DELAY", "Dose delayed"),
        Text("DELAYRS", "Reason for the delay"),
        YesNo("INTERR", "IV rate decreased or infusion interrupted"),
        Text("INTERRRS", "Reason for the decrease or interruption"),
    ],
)
# A row with neither a dose nor a date must not make a patient treated.
EX = Input(_DOSES.name, _DOSES.label, _DOSES.columns, results=["EXDOSE", "EXSTDTC"])
AE = sdtm.adverse_events(FORMS, [sdtm.relation("RELDURVA", "durvalumab"), sdtm.relation("RELTREME", "tremelimumab")])
LB = sdtm.laboratory(FORMS)
VS = sdtm.vital_signs({"BSA": "Body surface area (m²)"}, FORMS, plausible={"BSA": (1, 3.2)})
CM = sdtm.medications(FORMS)
MH = sdtm.medical_history(FORMS)
QS = sdtm.questionnaires([QLQ_C30])

RAND = Input(
    "RAND",
    "Centralized Randomization File",
    one_per_subject=True,
    every_subject=True,
    columns=[
        Date("RANDDTC", "Date of randomization", required=True),
        Category("ECOG", "Performance status", ECOG, required=True),
        Category("TUMSITE", "Site of tumour", TUMOUR_SITES, required=True),
    ],
)

BL = Input(
    "BL",
    "Eligibility Checklist and Baseline Report",
    one_per_subject=True,
    columns=[
        YesNo("ELIGIBLE", "Eligible on central review"),
        Text("INELIG", "Reason for ineligibility"),
        Category("ECOG", "Performance status at baseline", {it: f"ECOG {it}" for it in "01234"}, rare=["3", "4"]),
        Date("DIAGDTC", "Date of first histological diagnosis", if_missing="Table 7 has no time since diagnosis"),
        Category("HISTOL", "Histology", ["Adenocarcinoma", "Squamous", "Other"], typical=(96, 1, 3)),
        Category("TUMSITE", "Site of tumour", TUMOUR_SITES),
        Category("KRAS", "KRAS status", MUTATION, typical=(35, 60, 5)),
        Category("NRAS", "NRAS status", MUTATION, typical=(60, 8, 32)),
        Category("BRAF", "BRAF status", MUTATION, typical=(60, 8, 32)),
        Category("MSI", "Microsatellite instability (MSI) status", MSI, typical=(2, 4, 84, 10)),
    ],
)

EG = Input(
    "EG",
    "Electrocardiograms",
    [
        Category("FORM", "Case report form", FORMS, required=True),
        Category("EGSTRESC", "Result", {"NORMAL": "Normal", "ABNORMAL": "Abnormal"}),
        YesNo("EGCLSIG", "Clinically important, if abnormal"),
        Date("EGDTC", "Date of the ECG"),
    ],
    results=["EGSTRESC"],
)

DV = sdtm.violations()

SURG = Input("SURG", "Prior surgery for colorectal cancer", [Text("PROC", "Procedure / site")])

RADIO = Input(
    "RADIO",
    "Prior radiotherapy: one row for each course",
    [
        Category("SETTING", "Type", ["Adjuvant", "Neo-adjuvant", "Palliative", "Other"], rare=["Other"]),
        Text("SITE", "Site", typical=["Pelvis", "Pelvis", "Rectum", "Spine", "Lung", "Liver"]),
        Number("DOSE", "Dose (cGy)", low=0, plausible=(400, 8000)),
    ],
)

SYST = Input(
    "SYST",
    "Prior systemic therapy: one row for each regimen",
    [Category("SETTING", "Type", ["Adjuvant", "Neo-adjuvant", "Metastatic", "Other"], rare=["Other"])],
)

CHEMO = Input(
    "CHEMO",
    "Specific prior chemotherapy, from the Eligibility Checklist",
    one_per_subject=True,
    columns=[
        YesNo("TS", "Prior thymidylate synthase inhibitor", typical=(99, 1)),
        Category("IRINO", "Prior irinotecan containing regimen", PRIOR_USE, rare=["YES"]),
        Category("IRINORS", "Reason of failure of irinotecan", FAILURES),
        Category("OXALI", "Prior oxaliplatin containing regimen", PRIOR_USE, rare=["YES"]),
        Category("OXALIRS", "Reason of failure of oxaliplatin", FAILURES),
        Category("EGFR", "Prior cetuximab or panitumumab containing regimen", PRIOR_EGFR, rare=["YES"]),
        Category("EGFRRS", "Reason of failure of cetuximab or panitumumab", FAILURES),
        YesNo("VEGF", "Prior VEGF targeting therapy", typical=(72, 28)),
        YesNo("TAS102", "Prior TAS-102 therapy", typical=(4, 96)),
    ],
)

UNSUIT = Input(
    "UNSUIT",
    "Reasons why a prior regimen was unsuitable",
    [
        Category("REGIMEN", "Regimen, as named in CHEMO", list(UNSUITABLE), required=True),
        Category("REASON", "Reason unsuitable", list(dict.fromkeys(it for own in UNSUITABLE.values() for it in own))),
    ],
)

TR = Input(
    "TR",
    "Tumour lesions: one row for each lesion at each assessment",
    [
        Number("VISITNUM", "Assessment number; 0 is baseline", low=0, required=True, plausible=(0, 40)),
        Text("TRLNKID", "Lesion id"),
        Category("TRGRPID", "Kind of lesion", ["TARGET", "NON-TARGET", "NEW"], required=True),
        Category("TRLOC", "Site of lesion", [*LESION_SITES, *FURTHER_SITES]),
        Text("TRLOCOTH", "Site, if other"),
        Number("TRSTRESN", "Diameter of a target lesion (mm)", low=0, high=1000, plausible=(0, 300)),
        Date("TRDTC", "Date of the test"),
    ],
)

RS = Input(
    "RS",
    "Response Assessment on the Treatment and Best Supportive Care Reports",
    [
        Category("RSSTRESC", "Response at this assessment", _RECIST, required=True, rare=_NOT_IN_SHELL),
        Date("RSDTC", "Date of the assessment"),
    ],
)

BOR = Input(
    "BOR",
    "Best objective response (RECIST 1.1)",
    one_per_subject=True,
    columns=[
        Category("EOTBOR", "Best response on the End of Treatment Report", _RECIST, rare=_NOT_IN_SHELL),
        Category("VERBOR", "Best response verified by the senior investigator", _RECIST, rare=_NOT_IN_SHELL),
        Text("INREAS", "Reason inevaluable"),
    ],
)

PROG = Input("PROG", "Relapse/Progression Report", [Date("PROGDTC", "Date of objective progression", required=True)])

EOT = Input(
    "EOT",
    "End of Treatment Report: one row for each drug stopped",
    key=["EXTRT"],
    latest="EOTDTC",
    columns=[
        Category("EXTRT", "Drug", DRUGS, required=True),
        Date("EOTDTC", "Date off treatment"),
        Category("REASON", "Reason off protocol therapy", sdtm.OFF_TREATMENT),
    ],
)

EOTAE = Input(
    "EOTAE",
    "End of Treatment Report: the adverse events for which a drug was stopped",
    [Category("EXTRT", "Drug", DRUGS, required=True), Text("AEDECOD", "Adverse event", required=True)],
)

TX = sdtm.other_therapy(
    {code: label for code, label in FORMS.items() if code != "BASELINE"},
    extra=[Category("STUDYDRG", "Study drug given", STUDY_DRUGS_GIVEN, optional=True, blank_means="told from TXTRT")],
)

BY_FORM = [SV, AE, LB, CM, MH, EG, VS, TX]  # the tables whose records name their case report form

ALL = [
    *(DM, RAND, BL, DV, SURG, RADIO, SYST, CHEMO, UNSUIT, VS, MH, CM),
    *(EX, EOT, EOTAE, SV, TR, RS, BOR, PROG, TX, DS, DD, AE, LB, EG, QS),
]
