"""The export: what the sites and the clinical conferences record."""

from sap_altair.background import GALAXY, LOCATIONS, ORGAN, PATH, SCREEN, SURG
from sapkit.data import sdtm
from sapkit.instruments import EQ5D_5L_JAPAN, QLQ_C30
from sapkit.plan import Category, Date, Input, Number, Text, YesNo

FTD_TPI, PLACEBO = "FTD/TPI", "Placebo"
STAGES = ["Stage II or lower", "Stage III", "M1"]
CTDNA_STATUS = {"POSITIVE": "Positive", "NEGATIVE": "Negative/unmeasurable/unmeasured"}
DISCONTINUATIONS = {
    "RELAPSE": "Relapse of the primary disease",
    "DEATH": "Death during the study treatment",
    "ADVERSE EVENT": "Adverse event",
    "REFUSAL": "Subject's refusal",
    "INELIGIBLE": "Found to be ineligible",
    "OTHER": "Other",
}
CAUSES_OF_DEATH = {
    "DISEASE": "Primary disease",
    "ADVERSE EVENT": "Adverse event",
    "OTHER": "Other",
    "UNKNOWN": "Unknown",
}
IMAGING = ["Chest CT", "Abdominal CT", "Pelvic CT", "MRI", "Other imaging"]
CANCERS = ["Colorectal", "Gastric", "Esophageal", "Cervical", "Basal or squamous cell skin", "Other"]
VITAL_SIGNS = {
    "SYSBP": "Systolic blood pressure (mmHg)",
    "DIABP": "Diastolic blood pressure (mmHg)",
    "PULSE": "Pulse rate (beats/min)",
    "TEMP": "Body temperature (°C)",
    "ECOG": "ECOG performance status",
}
RISKS = ["Bone marrow suppression", "Infection", "Ileus", "Interstitial lung disease", "Cardiac disorders"]

DM = sdtm.demographics([FTD_TPI, PLACEBO], without=["RACE"], extra=[
    Category("COUNTRY", "Country", {"JPN": "Japan", "TWN": "Taiwan"}),
])  # fmt: skip
DD = sdtm.death_details(CAUSES_OF_DEATH, [Text("DDTEXT", "Details")])
AE = sdtm.adverse_events(meddra=True, extra=[
    Date("AEENDTC", "Date of outcome"),
    YesNo("AESER", "Serious"),
    YesNo("AEREL", "Related to the investigational drug"),
    YesNo("AEDISC", "Led to study discontinuation"),
    YesNo("AESKIP", "Led to a skipped dose"),
    YesNo("AEREDUCE", "Led to dose reduction"),
    Category("AEOUT", "Outcome", ["Recovered", "Recovering", "Not recovered", "Sequelae", "Fatal", "Unknown"]),
])  # fmt: skip
LB = sdtm.laboratory()
VS = sdtm.vital_signs(VITAL_SIGNS)
MH = sdtm.medical_history(extra=[Category("MHCAT", "Kind", ["Medical history", "Complication"])])
CM = sdtm.medications(extra=[Category("CMCAT", "Kind", ["Drug", "Therapy"], required=True)])
TX = sdtm.other_therapy()
QS = sdtm.questionnaires([QLQ_C30, EQ5D_5L_JAPAN])

ENRL = Input("ENRL", "Enrollment and allocation", one_per_subject=True, every_subject=True, columns=[
    Date("ENRLDTC", "Date of enrollment", required=True),
    Number("BSA", "Body surface area at enrollment (m²)", low=0.8, high=3.5),
    Category("STAGE", "Disease stage (at registration)", STAGES, required=True),
    Category("LOCATION", "Primary location of lesion (at registration)", LOCATIONS, required=True),
    Category("CTDNA", "ctDNA at 1 month after resection (at registration)", CTDNA_STATUS, required=True),
    Category("STAGEC", "Disease stage, if corrected", STAGES),
    Category("LOCATIONC", "Primary location of lesion, if corrected", LOCATIONS),
    Category("CTDNAC", "ctDNA at 1 month after resection, if corrected", CTDNA_STATUS),
])  # fmt: skip

REVIEW = Input("REVIEW", "Subject handling decided in clinical conferences", one_per_subject=True, columns=[
    Category("ITTEXCL", "Reason for exclusion from ITT", ["Duplicate enrollment", "Erroneous enrollment"]),
    Text("FASEXCL", "Ineligibility that excludes from the FAS"),
    YesNo("BLRELAPSE", "Relapse at baseline by central review"),
    YesNo("CTDNACHG", "ctDNA result changed by the pipeline revision"),
    Text("DEVIATION", "Protocol deviation"),
])  # fmt: skip

PRIOR = Input("PRIOR", "Previous treatment", [
    Category("KIND", "Kind", ["Chemotherapy before resection", "Adjuvant chemotherapy", "Radiotherapy", "Surgery"]),
    Text("TREATMENT", "Treatment"),
    Date("PRSTDTC", "Date started", ends="PRENDTC"),
    Date("PRENDTC", "Date ended"),
])  # fmt: skip

EX = Input("EX", "Study treatment: one row for each course, or for each dose level within it", [
    Number("VISITNUM", "Course", low=1, high=6, whole=True, required=True),
    Date("EXSTDTC", "First day of administration", required=True, ends="EXENDTC"),
    Date("EXENDTC", "Last day of administration", required=True),
    Number("EXDOSE", "Dose (mg), taken twice daily", low=0, high=100, required=True),
    Number("NDOSES", "Number of doses taken", low=0, high=28, whole=True, required=True),
    YesNo("COMPLETE", "Course completed"),
    YesNo("SKIPPED", "Skipped dose"),
    YesNo("DELAYED", "Delay of administration"),
    YesNo("MISSED", "Missed dose"),
])  # fmt: skip

EOT = Input("EOT", "End of study treatment", one_per_subject=True, columns=[
    Category(
        "REASON", "Completion, or reason for discontinuation", {"COMPLETED": "Completed", **DISCONTINUATIONS},
        required=True
    ),
    Date("EOTDTC", "End or discontinuation date", required=True),
])  # fmt: skip

CTDNA = Input("CTDNA", "ctDNA tests", key=["CTDTC"], columns=[
    Date("CTDTC", "Date of collection", required=True),
    Category("RESULT", "ctDNA", ["Positive", "Negative", "Unmeasurable"]),
])  # fmt: skip

EXAM = Input("EXAM", "Imaging tests and colonoscopies", [
    Category("METHOD", "Method", [*IMAGING, "Total colonoscopy"], required=True),
    Date("EXAMDTC", "Date of the test"),
    YesNo("FINDING", "Relapse found"),
])  # fmt: skip

REL = Input("REL", "Relapse", one_per_subject=True, columns=[
    Date("IMGDTC", "Date of diagnosis by imaging"),
    Date("PATHDTC", "Date of diagnosis by biopsy"),
    Text("SITE", "Site of relapse", typical=["Liver", "Liver", "Lung", "Lung", "Peritoneum", "Lymph node", "Local"]),
])  # fmt: skip

CANCER = Input("CANCER", "Cancers other than a relapse", [
    Category("TYPE", "Type of cancer", CANCERS, required=True),
    Date("CADTC", "Date confirmed"),
    YesNo("MUCOSAL", "Confined to the mucosa"),
    YesNo("RESECTED", "Curatively resected"),
])  # fmt: skip

SURV = Input("SURV", "Outcome survey", [
    Date("SURVDTC", "Date of confirmation of survival"),
    YesNo("LOST", "Lost to follow-up"),
])  # fmt: skip

RISK = Input("RISK", "The preferred terms of each risk group", subject="", columns=[
    Category("RISK", "Risk group", RISKS, required=True),
    Number("AEPTCD", "Preferred term code", low=0, whole=True, required=True),
])  # fmt: skip

ALL = [
    *(DM, ENRL, REVIEW, SCREEN, GALAXY, ORGAN, PATH, SURG, MH, PRIOR, EX, EOT, CM),
    *(CTDNA, EXAM, REL, CANCER, SURV, TX, DD, QS, AE, RISK, VS, LB),
]
