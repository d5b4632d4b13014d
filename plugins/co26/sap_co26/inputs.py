"""The export: what the sites record on CO.26's forms."""

from sapkit.data import sdtm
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
OFF_TREATMENT = {
    "COMPLETED": "Treatment completed",
    "PROGRESSION": "Progressive disease (objective)",
    "SYMPTOMATIC": "Symptomatic progression",
    "ILLNESS": "Intercurrent illness: adverse events unrelated to treatment",
    "TOXICITY": "Adverse events related to protocol therapy",
    "REFUSAL": "Patient refusal (not related to adverse event)",
    "DEATH": "Death",
    "OTHER": "Other reason",
}
CAUSES_OF_DEATH = {
    "CANCER": "Colorectal cancer only",
    "TOXICITY": "Toxicity from protocol treatment",
    "CANCER+TOXICITY": "Colorectal cancer + toxicity from protocol treatment complication",
    "COMPLICATION": "Non-protocol treatment complication",
    "CANCER+COMPLICATION": "Colorectal cancer + non-protocol treatment complication",
    "OTHER MALIGNANCY": "Other primary malignancy",
    "OTHER": "Other condition or circumstance",
}
THERAPY_TYPES = ["Chemotherapy", "Radiotherapy", "Hormonal therapy", "Immunotherapy", "Other"]

DM = sdtm.demographics([DURVA_TREME, BSC])
SV = sdtm.visits(FORMS)
DD = sdtm.death_details(CAUSES_OF_DEATH)
DS = sdtm.disposition({"LOST TO FOLLOW-UP": "Lost to follow-up", "WITHDRAWAL BY SUBJECT": "Withdrew consent"})
EX = sdtm.exposure(DRUGS)

RAND = Input("RAND", "Centralized Randomization File", one_per_subject=True, every_subject=True, columns=[
    Date("RANDDTC", "Date of randomization", required=True),
    Category("ECOG", "Performance status", ECOG, required=True),
    Category("TUMSITE", "Site of tumour", TUMOUR_SITES, required=True),
])  # fmt: skip

BL = Input("BL", "Eligibility Checklist and Baseline Report", one_per_subject=True, columns=[
    YesNo("ELIGIBLE", "Eligible on central review"),
    Text("INELIG", "Reason for ineligibility"),
    Category("ECOG", "Performance status at baseline", ECOG | {"2": "ECOG 2"}),
    Date("DIAGDTC", "Date of first histological diagnosis"),
    Category("HISTOL", "Histology", ["Adenocarcinoma", "Squamous", "Other"], typical=(96, 1, 3)),
    Category("TUMSITE", "Site of tumour", TUMOUR_SITES),
    Category("KRAS", "KRAS status", MUTATION, typical=(35, 60, 5)),
    Category("NRAS", "NRAS status", MUTATION, typical=(60, 8, 32)),
    Category("BRAF", "BRAF status", MUTATION, typical=(60, 8, 32)),
    Category("MSI", "Microsatellite instability (MSI) status", MSI, typical=(2, 4, 84, 10)),
])  # fmt: skip

TR = Input("TR", "Tumour lesions: one row for each lesion at each assessment", key=["VISITNUM", "TRLNKID"], columns=[
    Number("VISITNUM", "Assessment number; 0 is baseline", low=0, whole=True, required=True),
    Text("TRLNKID", "Lesion id", required=True),
    Category("TRGRPID", "Kind of lesion", ["TARGET", "NON-TARGET"], required=True),
    Category("TRLOC", "Site of lesion", LESION_SITES, required=True),
    Text("TRLOCOTH", "Site, if other"),
    Number("TRSTRESN", "Diameter of a target lesion (mm)", low=0, high=1000),
    Date("TRDTC", "Date of the test"),
])  # fmt: skip

PROG = Input("PROG", "Relapse/Progression Report", [Date("PROGDTC", "Date of objective progression", required=True)])

EOT = Input("EOT", "End of Treatment Report: one row for each drug stopped", key=["EXTRT"], columns=[
    Category("EXTRT", "Drug", DRUGS, required=True),
    Date("EOTDTC", "Date off treatment", required=True),
    Category("REASON", "Reason off protocol therapy", OFF_TREATMENT),
])  # fmt: skip

TX = Input("TX", "Other anti-cancer treatment after randomization", [
    Category("FORM", "Case report form", {code: FORMS[code] for code in FORMS if code != "BASELINE"}, required=True),
    Category("TXCAT", "Type of treatment", THERAPY_TYPES, required=True),
    Text("TXTRT", "Drug"),
    Date("TXSTDTC", "Date started"),
])  # fmt: skip

ALL = [DM, RAND, BL, TR, EX, EOT, SV, PROG, TX, DS, DD]
