"""The Pre-Excision and Surgery Reports, and pathology."""

from functools import partial

from sapkit.plan import Category, Date, Input, Number, YesNo

LOCAL_EXCISION = ["TEMS", "TAMIS"]
NOT_STATED = "Not stated in report"
POSITIVE, POOR_GRADES = "Positive for invasive carcinoma", ["Poorly differentiated", "Undifferentiated, anaplastic"]
LESION_SITES = [
    *("Rectum", "Abdomen", "Adrenals", "Bone", "Brain", "Liver", "Lung", "Nodes", "Pleura", "Skin"),
    *("Subcutaneous tissue", "Other"),
]
COMPLICATIONS = {
    "REOPERATION": ["Debridement", "Incision and drainage", "Diverting ostomy", "Other"],
    "TRANSFUSION": ["Red cell concentrates", "Platelets", "Other"],
    "INJURY": ["Bladder", "Ureter", "Vein", "Artery", "Large bowel", "Small bowel", "Nerve", "Other"],
}
ECOG = ["0", "1", "2", "3", "4"]
CLINICAL_STAGES = ["T0", "Tis", "T1", "T2", "T3", "T3a", "T3b", "T3c", "T3d", "T4", "T4a", "T4b", "Tx"]
# The pathologic stages, and what a report may call each.
STAGES = {
    **{it: [it] for it in ("T0", "Tis", "T1", "T2")},
    "T3": ["T3", "T3a", "T3b", "T3c", "T3d"],
    "T4": ["T4", "T4a", "T4b"],
    "Unknown": ["Tx", "Unknown"],
}
_STATED = {"Y": "Yes", "N": "No", "U": NOT_STATED}
_MARGIN = [POSITIVE, "Negative", NOT_STATED, "Not applicable"]
_operation = partial(Number, "OPNUM", high=99, plausible=(None, 5), whole=True, required=True, heading=True)
_OPERATION = _operation("Operation: 1 for the first, 2 for the next, and so on", low=1)
_millimetres = partial(Number, low=0, high=1000)
weight = partial(Number, "WEIGHT", "Weight (kg)", low=10, high=700, plausible=(35, 200))


def bsa(label: str = "BSA (m²)") -> Number:
    return Number("BSA", label, low=0.5, high=5, plausible=(1.2, 2.9))


PRE = Input(
    "PRE",
    "Pre-Excision Report",
    one_per_subject=True,
    latest="PREDTC",
    columns=[
        Date("PREDTC", "Date of attendance"),
        weight(),
        bsa(),
        Category("ECOG", "ECOG performance status", ECOG, rare=ECOG[3:], typical=(65, 35, 0, 0, 0)),
        Category("CT", "cT-stage (based on pelvic MRI)", CLINICAL_STAGES, rare=["T3", "T4"]),
        YesNo("NODEPOS", "Node positive disease"),
        YesNo("CRM", "Clear circumferential radial margin (CRM)"),
        YesNo("PD", "Progressive disease"),
        Category(
            "PLAN",
            "Plan of surgical treatment",
            {
                "LOCAL": "TAMIS/TEMS",
                "TME": "Mesorectal excision (TME)",
                "REFUSAL": "No surgery planned (patient refusal)",
                "NONE": "No surgery planned (tumour excision not appropriate)",
                "OTHER": "Other",
            },
        ),
    ],
)

LESION = Input(
    "LESION",
    "Disease assessment before excision: one row for each lesion",
    [
        Category("SITE", "Site of disease", LESION_SITES),
        _millimetres("DIAMETER", "Longest diameter (mm)", plausible=(None, 150)),
        YesNo("NEW", "New lesion"),
    ],
)

NOSURG = Input(
    "NOSURG",
    "Definitive decision not to have tumour excision",
    one_per_subject=True,
    latest="DECDTC",
    columns=[
        Date("DECDTC", "Date of the decision"),
        Category(
            "REASON", "Reason", ["Intercurrent illness", "Progressive disease", "Patient refusal", "Death", "Other"]
        ),
    ],
)

SURG = Input(
    "SURG",
    "Surgery Report: one row for each operation",
    key=["OPNUM"],
    columns=[
        _OPERATION,
        Date("SURGDTC", "Date of surgery"),
        Category("PROC", "Procedure performed", [*LOCAL_EXCISION, "TME", "Other"], required=True),
        Number("MINUTES", "Time in operating room (minutes)", low=0, high=2880, plausible=(10, 720)),
        Category("RESECT", "Resection margins", ["R0", "R1", "R2"]),
        Category("MESO", "Mesorectal excision", ["Total/complete", "Incomplete", "Unknown"]),
        Category(
            "NEXT",
            "Subsequent surgery recommended",
            {
                "TME DONE": "Not applicable (TME performed)",
                "YES": "Yes",
                "DECLINED": "Yes, but declined by patient",
                "NO": "No, complete tumour resection and ypT0 or ypT1 good",
                "OTHER": "Other",
            },
        ),
        Number("BLOOD", "Estimated blood loss (cc)", low=0, plausible=(None, 3000)),
        Number("ICUDAYS", "Days in intensive care; 0 if none", low=0, plausible=(None, 30)),
        YesNo("ONGOING", "Ongoing hospitalization"),
        Date("ADMDTC", "Date of admission", ends="DISDTC"),
        Date("DISDTC", "Date of discharge"),
        Category(
            "DEST",
            "Discharge destination",
            [
                "Home",
                "Assisted living (non-medical)",
                "Skilled nursing home",
                "Hospice",
                "Chronic care hospital",
                "Rehabilitation facility",
                "Died",
                "Transfer to other hospital",
                "Other",
            ],
            typical=(95, 1, 1, 0, 0, 2, 0, 1, 0),
        ),
    ],
)

COMPL = Input(
    "COMPL",
    "Complications on the Surgery Report: one row for each",
    [
        _OPERATION,
        Category("KIND", "Kind of complication", list(COMPLICATIONS), required=True),
        Category(
            "DETAIL",
            "Procedure, product or site",
            list(dict.fromkeys(it for own in COMPLICATIONS.values() for it in own)),
        ),
    ],
)

PATH = Input(
    "PATH",
    "Pathology: one row for each report on the baseline biopsy or an operation",
    [
        _operation("Operation; 0 is the baseline biopsy", low=0),
        Category("SITE", "Site of tumour", ["Rectum", "Nodes", "Other"], typical=(97, 1, 2)),
        _millimetres("SIZE", "Longest dimension of invasive carcinoma (mm)", plausible=(None, 100), typical=(13, 7)),
        Category("LYMPH", "Lymphatic invasion", _STATED),
        Category("VASC", "Vascular invasion", _STATED),
        Category("HISTOL", "Histology", ["Adenocarcinoma", "Squamous", "Other"], typical=(97, 0, 3)),
        Category(
            "GRADE",
            "Histologic grade",
            ["Well differentiated", "Moderately differentiated", *POOR_GRADES, "Grade cannot be assessed", NOT_STATED],
            typical=(28, 60, 5, 0, 2, 5),
        ),
        Category(
            "LAYER",
            "Deepest layer of invasion",
            [
                "Mucosa",
                "Lamina propria",
                "Muscularis mucosa",
                "Submucosa",
                "Muscularis propria",
                "Serosa",
                "Perirectal tissue",
                "Subserosa",
                NOT_STATED,
            ],
        ),
        _millimetres("DEPTH", "Depth of invasion into subserosa (mm)", plausible=(None, 30), bounds=True),
        Category("DEEP", "Deep margin", _MARGIN),
        _millimetres("DEEPMM", "Distance to the deep margin (mm)", plausible=(None, 60), bounds=True),
        Category("MUCOSAL", "Mucosal margin", _MARGIN),
        _millimetres("MUCOSALMM", "Distance to the mucosal margin (mm)", plausible=(None, 200), bounds=True),
        Category(
            "PT", "Pathologic T stage", [it for own in STAGES.values() for it in own], rare=["Tis", *STAGES["T4"]]
        ),
        Number("NODES", "Number of nodes examined", low=0, plausible=(None, 80), whole=True),
        Number("NPOS", "Number of nodes with tumour", low=0, plausible=(None, 30), whole=True),
        Category("DEPOSITS", "Tumour deposits", _STATED, rare=["U"], typical=(3, 97, 0)),
    ],
)

RADIO = Input(
    "RADIO",
    "Pelvic radiotherapy before TME: one row for each course",
    one_per_subject=True,
    several=True,
    columns=[
        Category("SITE", "Site of radiotherapy", ["Rectum", "Sigmoid colon", "Anus", "Other"], rare=["Other"]),
        Date("RTSTDTC", "First day", ends="RTENDTC"),
        Date("RTENDTC", "Last day"),
        Number("DOSE", "Total dose of radiation (cGy)", low=0, high=100_000, plausible=(100, 7000)),
    ],
)
