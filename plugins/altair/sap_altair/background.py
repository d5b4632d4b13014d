"""The background forms of section 9.1: screening, and what the GALAXY study recorded."""

from sapkit.plan import Category, Input, Number, YesNo

LOCATIONS = ["Right colon", "Left colon", "Rectum"]
_SIGN = ["Positive", "Negative"]
_DETECTION = ["Not detected", "Detected"]


def _item(name: str, label: str, weights: dict[str, float]) -> Category:
    return Category(name, label, list(weights), typical=list(weights.values()))


def _codes(name: str, label: str, codes: str, *weights: float) -> Category:
    return Category(name, label, codes.split(), typical=weights)


SCREEN = Input(
    "SCREEN",
    "Screening",
    one_per_subject=True,
    columns=[
        Number("HEIGHT", "Height (cm)", low=30, high=280, plausible=(130, 205), typical=(163, 9)),
        Number("WEIGHT", "Weight (kg)", low=10, high=500, plausible=(30, 150), typical=(61, 9.9)),
        Category("PREG", "Pregnancy test", _SIGN),
        _item(
            "ECG",
            "Electrocardiogram",
            {"No clinically significant abnormalities": 97, "Clinically significant abnormalities": 3},
        ),
        Category("HBSAG", "HBs antigen", _SIGN, typical=(1, 99)),
        Category("HBSAB", "HBs antibody", _SIGN, typical=(15, 85)),
        Category("HBCAB", "HBc antibody", _SIGN, typical=(15, 85)),
        Category("HBVDNA", "HBV-DNA", _DETECTION),
        Number("HBVDNAN", "HBV-DNA where detected (log IU/mL)", low=0, plausible=(None, 10), bounds=True),
        Category("HCVAB", "HCV antibody", _SIGN, typical=(4, 96)),
        Category("HCVRNA", "HCV-RNA", _DETECTION),
        Number("HCVRNAN", "HCV-RNA where detected (log IU/mL)", low=0, plausible=(None, 9), bounds=True),
        Category("HIVAB", "HIV antibody", _SIGN, typical=(0, 1)),
        Number("CCR", "Creatinine clearance as recorded (mL/min)", low=0, high=1000, plausible=(15, 220)),
    ],
)

GALAXY = Input(
    "GALAXY",
    "GALAXY study information",
    one_per_subject=True,
    columns=[
        YesNo("PRECHEMO", "Chemotherapy before curative resection", typical=(35, 65)),
        YesNo("ADJCHEMO", "Adjuvant chemotherapy", typical=(46, 54)),
        YesNo("PRERADIO", "Radiotherapy before curative resection", typical=(6, 94)),
        YesNo("PRESURG", "Another surgery before registration in GALAXY", typical=(20, 80)),
        _item(
            "PROC",
            "Surgical procedure",
            {
                "Polypectomy": 0,
                "Local excision": 1,
                "Ileocecal resection": 10,
                "Partial colectomy": 8,
                "Right hemicolectomy": 14,
                "Left hemicolectomy": 4,
                "Sigmoidectomy": 22,
                "High anterior resection": 12,
                "Low anterior resection": 14,
                "Ultra low anterior resection": 3,
                "Intersphincteric resection": 1,
                "Hartmann's procedure": 2,
                "Rectal amputation": 3,
                "Total pelvic exenteration": 1,
                "Other": 5,
            },
        ),
        _item("APPROACH", "Approach", {"Laparotomy": 20, "Laparoscopy": 65, "Other": 15}),
        Category(
            "MRD",
            "ctDNA at 1 month after curative resection (EDC data)",
            ["MRD-negative", "MRD-positive", "Not performed"],
        ),
    ],
)

ORGAN = Input(
    "ORGAN",
    "Organs resected in combination: one row for each",
    [
        Category(
            "ORGAN",
            "Combined resection organs",
            [
                "Esophagus",
                "Stomach",
                "Duodenum",
                "Small intestine",
                "Colon",
                "Rectum",
                "Liver",
                "Gallbladder/bile duct",
                "Pancreas",
                "Lung",
                "Breast",
                "Uterine cervix",
                "Uterine body",
                "Ovary",
                "Fallopian tube",
                "Vagina",
                "Peritoneum",
                "Bone",
                "Skin",
                "Kidney/bladder/urinary tract",
                "Brain",
                "Appendix",
                "Spleen",
                "Anal canal",
                "Other",
            ],
            required=True,
        )
    ],
)

MALIGNANT, ADENOCARCINOMA = "Malignant epithelial tumor", "Adenocarcinoma"
TUBULAR, POORLY_DIFFERENTIATED = "Tubular adenocarcinoma (tub)", "Poorly differentiated adenocarcinoma (por)"
_JAPANESE, _UICC = "(Japanese classification, 9th edition)", "(UICC, 8th edition)"
PATH = Input(
    "PATH",
    "Pathological findings of the primary lesion",
    one_per_subject=True,
    several=True,
    columns=[
        Category("LOCATION", "Primary location of lesion (EDC data)", [*LOCATIONS, "Other"]),
        _item(
            "TUMOR",
            "Histological type",
            {
                "Benign epithelial tumor": 0,
                MALIGNANT: 99,
                "Non-epithelial tumor": 0,
                "Lymphoma": 0,
                "Unclassified tumor": 0,
                "Metastatic tumor": 0,
                "Tumor-like lesion": 0,
                "Hereditary tumor and gastrointestinal polyposis": 0,
                "Unknown": 1,
            },
        ),
        _item(
            "MALIG",
            "Type of malignant epithelial tumor",
            {
                ADENOCARCINOMA: 98,
                "Adenosquamous carcinoma (asc)": 1,
                "Squamous cell carcinoma (scc)": 0,
                "Carcinoid tumor": 0,
                "Endocrine cell carcinoma": 0,
                "Miscellaneous histological types": 0,
                "Unknown": 1,
            },
        ),
        _item(
            "ADENO",
            "Details of adenocarcinoma",
            {
                "Papillary adenocarcinoma (pap)": 2,
                TUBULAR: 87,
                POORLY_DIFFERENTIATED: 5,
                "Mucinous adenocarcinoma (muc)": 4,
                "Signet-ring cell carcinoma (sig)": 1,
                "Medullary carcinoma (med)": 0,
                "Unknown": 1,
            },
        ),
        _item(
            "TUB",
            "Details of tubular adenocarcinoma",
            {"Well differentiated type (tub1)": 30, "Moderately differentiated type (tub2)": 68, "Unknown": 2},
        ),
        _item(
            "POR",
            "Details of poorly differentiated adenocarcinoma",
            {"Solid type (por1)": 4, "Non-solid type (por2)": 5, "Unknown": 1},
        ),
        _item(
            "MACRO",
            "Macroscopic classification",
            {
                "Type 0: Superficial type": 4,
                "Type 1: Polypoid type": 8,
                "Type 2: Ulcerated type with clear margin": 74,
                "Type 3: Ulcerated type with infiltration": 9,
                "Type 4: Diffusely infiltrating type": 1,
                "Type 5: Unclassifiable type": 4,
            },
        ),
        _codes(
            "JT",
            f"Depth of tumor invasion T {_JAPANESE}",
            "TX T0 Tis T1a T1b T2 T3 T4a T4b",
            1,
            1,
            0,
            1,
            3,
            8,
            55,
            24,
            7,
        ),
        Number("NPOS", "Number of lymph node metastases", low=0, whole=True, plausible=(None, 60), typical=(2, 3)),
        _codes("JN", f"Lymph node metastasis N {_JAPANESE}", "NX N0 N1a N1b N2a N2b N3", 1, 33, 18, 22, 12, 10, 4),
        _codes("JM", f"Distant metastasis M {_JAPANESE}", "M0 M1a M1b M1c1 M1c2", 80, 15, 2, 2, 1),
    ],
)

SURG = Input(
    "SURG",
    "Surgical findings",
    one_per_subject=True,
    several=True,
    columns=[
        _codes("DISSECT", "Extent of lymph node dissection D", "DX D0 D1 D2 D3", 2, 1, 1, 12, 84),
        Number("NODES", "Number of dissected lymph nodes", low=0, whole=True, plausible=(None, 150), typical=(22, 10)),
        Number("DIAMETER", "Tumor diameter, maximum (mm)", low=0, high=1000, plausible=(None, 200), typical=(46, 16)),
        _codes("LIVER", "Liver metastasis", "HX H0 H1 H2 H3", 1, 84, 12, 2, 1),
        _codes("PERIT", "Peritoneal metastasis", "PX P0 P1 P2 P3", 1, 95, 2, 1, 1),
        YesNo("DISTANT", "Other distant metastasis", typical=(4, 96)),
        _codes("UT", f"T {_UICC}", "TX T0 Tis T1 T2 T3 T4a T4b", 1, 1, 0, 4, 8, 55, 24, 7),
        _codes("UN", f"N {_UICC}", "NX N0 N1a N1b N1c N2a N2b", 1, 33, 18, 22, 2, 13, 11),
        _codes("UM", f"M {_UICC}", "M0 M1a M1b M1c", 80, 15, 2, 3),
        _codes(
            "USTAGE",
            f"Disease stage {_UICC}",
            "0 I IIA IIB IIC IIIA IIIB IIIC IVA IVB IVC",
            0,
            4,
            17,
            5,
            2,
            4,
            32,
            16,
            15,
            2,
            3,
        ),
        _codes("LY", "Lymphatic invasion", "LyX Ly0 Ly1a Ly1b Ly1c Ly1x", 2, 38, 38, 14, 5, 3),
        _codes("V", "Venous invasion", "VX V0 V1a V1b V1c V1x V2", 2, 18, 42, 25, 9, 3, 1),
        _codes("PN", "Perineural invasion", "PnX Pn0 Pn1a Pn1b Pn1x", 8, 48, 26, 16, 2),
        _item(
            "DEPOSIT", "Extramural cancer deposit without lymph node structure", {"Yes": 12, "No": 70, "Unknown": 18}
        ),
    ],
)
