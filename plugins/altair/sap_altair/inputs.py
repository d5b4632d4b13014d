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
POST_TREATMENTS = [
    "Chemotherapy",
    "Radiotherapy",
    "Surgery",
    "Hormonal therapy",
    "Immunotherapy",
    "Biologic therapy",
    "Other",
]
RISKS = ["Bone marrow suppression", "Infection", "Ileus", "Interstitial lung disease", "Cardiac disorders"]

DM = sdtm.demographics(
    [FTD_TPI, PLACEBO],
    without=["RACE"],
    ages=(20, 105),
    extra=[Category("COUNTRY", "Country", {"JPN": "Japan", "TWN": "Taiwan"})],
)
DD = sdtm.death_details(CAUSES_OF_DEATH, [Text("DDTEXT", "Details", none_is_blank=True)])
AE = sdtm.adverse_events(
    meddra=True,
    extra=[
        Date("AEENDTC", "Date of outcome", blank_means="the event has no outcome yet"),
        YesNo("AESER", "Serious"),
        YesNo("AEREL", "Related to the investigational drug"),
        YesNo("AEDISC", "Led to study discontinuation"),
        YesNo("AESKIP", "Led to a skipped dose"),
        YesNo("AEREDUCE", "Led to dose reduction"),
        Category("AEOUT", "Outcome", ["Recovered", "Recovering", "Not recovered", "Sequelae", "Fatal", "Unknown"]),
    ],
)
LB = sdtm.laboratory()
VS = sdtm.vital_signs(VITAL_SIGNS)
MH = sdtm.medical_history(extra=[Category("MHCAT", "Kind", ["Medical history", "Complication"])])
CM = sdtm.medications(
    extra=[Category("CMCAT", "Kind", ["Drug", "Therapy"], if_missing="this counts as neither a drug nor a therapy")]
)
QS = sdtm.questionnaires([QLQ_C30, EQ5D_5L_JAPAN])

ENRL = Input(
    "ENRL",
    "Enrollment and allocation",
    one_per_subject=True,
    every_subject=True,
    columns=[
        Date("ENRLDTC", "Date of enrollment", required=True),
        Number("BSA", "Body surface area at enrollment (m²)", low=0.3, high=5, plausible=(1.1, 2.6)),
        Category("STAGE", "Disease stage (at registration)", STAGES, required=True),
        Category(
            "LOCATION",
            "Primary location of lesion (at registration)",
            LOCATIONS,
            if_missing="the subject is in no subgroup of the location at registration",
        ),
        Category("CTDNA", "ctDNA at 1 month after resection (at registration)", CTDNA_STATUS, required=True),
        Category("STAGEC", "Disease stage, if corrected", STAGES),
        Category("LOCATIONC", "Primary location of lesion, if corrected", LOCATIONS),
        Category("CTDNAC", "ctDNA at 1 month after resection, if corrected", CTDNA_STATUS),
    ],
)

_STAYS = "the subject stays in that sensitivity analysis"
REVIEW = Input(
    "REVIEW",
    "Subject handling decided in clinical conferences",
    one_per_subject=True,
    columns=[
        Category("ITTEXCL", "Reason for exclusion from ITT", ["Duplicate enrollment", "Erroneous enrollment"]),
        YesNo(
            "INELIG",
            "Excluded from the FAS as ineligible",
            optional=True,
            blank_means="the subject is excluded only if FASEXCL gives a reason, which is then queried",
        ),
        Text("FASEXCL", "Ineligibility that excludes from the FAS", none_is_blank=True),
        YesNo("BLRELAPSE", "Relapse at baseline by central review", if_missing=_STAYS),
        YesNo("CTDNACHG", "ctDNA result changed by the pipeline revision", if_missing=_STAYS),
        Text("DEVIATION", "Protocol deviation"),
    ],
)

PRIOR = Input(
    "PRIOR",
    "Previous treatment",
    [
        Category("KIND", "Kind", ["Chemotherapy before resection", "Adjuvant chemotherapy", "Radiotherapy", "Surgery"]),
        Text("TREATMENT", "Treatment"),
        Date("PRSTDTC", "Date started", ends="PRENDTC"),
        Date("PRENDTC", "Date ended"),
    ],
)

EX = Input(
    "EX",
    "Study treatment: one row for each course, or for each dose level within it",
    [
        Number("VISITNUM", "Course", low=1, high=99, whole=True, plausible=(None, 6)),
        Date("EXSTDTC", "First day of administration", ends="EXENDTC"),
        Date("EXENDTC", "Last day of administration"),
        Number("EXDOSE", "Dose (mg), taken twice daily", low=0, high=1000, plausible=(None, 80)),
        Number("NDOSES", "Number of doses taken", low=0, high=200, whole=True, plausible=(None, 20)),
        YesNo("COMPLETE", "Course completed"),
        YesNo("SKIPPED", "Skipped dose"),
        YesNo("DELAYED", "Delay of administration"),
        YesNo("MISSED", "Missed dose"),
    ],
)

EOT = Input(
    "EOT",
    "End of study treatment",
    one_per_subject=True,
    latest="EOTDTC",
    columns=[
        Category(
            "REASON",
            "Completion, or reason for discontinuation",
            {"COMPLETED": "Completed", **DISCONTINUATIONS},
            if_missing="treatment counts as completed if EX has 6 completed courses, and else as discontinued, for "
            "neither relapse nor death",
        ),
        Date("EOTDTC", "End or discontinuation date"),
    ],
)

_NOT_DONE = ["Not done", "Not performed"]  # such a row is no test, so its date is no sign of life
CTDNA = Input(
    "CTDNA",
    "ctDNA tests",
    nothing_if={"RESULT": _NOT_DONE},
    columns=[
        Date("CTDTC", "Date of collection", if_missing="this sample shows neither conversion nor survival"),
        Category(
            "RESULT",
            "ctDNA",
            ["Positive", "Negative", "Unmeasurable", *_NOT_DONE],
            if_missing="this sample only confirms survival",
        ),
    ],
)

EXAM = Input(
    "EXAM",
    "Imaging tests and colonoscopies",
    nothing_if={"FINDING": _NOT_DONE},
    columns=[
        Category(
            "METHOD",
            "Method",
            [*IMAGING, "Total colonoscopy"],
            if_missing="this test confirms survival but does not censor disease-free survival",
        ),
        Date("EXAMDTC", "Date of the test", if_missing="this test cannot censor an endpoint"),
        Category("FINDING", "Relapse found", {"Y": "Yes", "N": "No"} | {word: word for word in _NOT_DONE}),
    ],
)

REL = Input(
    "REL",
    "Relapse",
    one_per_subject=True,
    several=True,
    columns=[
        Date("IMGDTC", "Date of diagnosis by imaging"),
        Date("PATHDTC", "Date of diagnosis by biopsy"),
        Text(
            "SITE",
            "Site of relapse",
            none_is_blank=True,
            typical=["Liver", "Liver", "Lung", "Lung", "Peritoneum", "Lymph node", "Local"],
        ),
    ],
)

CANCER = Input(
    "CANCER",
    "Cancers other than a relapse",
    nothing_if={"TYPE": ["None"]},
    columns=[
        Category("TYPE", "Type of cancer", [*CANCERS, "None"], if_missing="this cancer can end DFS2 but not DFS1"),
        Date("CADTC", "Date confirmed"),
        YesNo("MUCOSAL", "Confined to the mucosa"),
        YesNo("RESECTED", "Curatively resected"),
    ],
)

SURV = Input(
    "SURV",
    "Outcome survey",
    [
        Date("SURVDTC", "Date of confirmation of survival", if_missing="this survey cannot censor an endpoint"),
        YesNo("LOST", "Lost to follow-up", if_missing="this survey does not count the subject as lost"),
    ],
)

# Surgery is a usual treatment of a relapse here, and an entry of any type has a date that counts.
TX = Input(
    "TX",
    "Other anti-cancer treatment",
    nothing_if={"TXCAT": ["None"]},
    columns=[
        Category("TXCAT", "Type of treatment", [*POST_TREATMENTS, "None"]),
        Text("TXTRT", "Drug"),
        Date("TXSTDTC", "Date started", if_missing="this treatment closes no window and confirms no survival"),
    ],
)

RISK = Input(
    "RISK",
    "The preferred terms of each risk group",
    subject="",
    columns=[
        Category("RISK", "Risk group", RISKS, required=True),
        Number("AEPTCD", "Preferred term code", low=0, whole=True, required=True),
    ],
)

ALL = [
    *(DM, ENRL, REVIEW, SCREEN, GALAXY, ORGAN, PATH, SURG, MH, PRIOR, EX, EOT, CM),
    *(CTDNA, EXAM, REL, CANCER, SURV, TX, DD, QS, AE, RISK, VS, LB),
]
