"""The export: what the sites record on CO.21's forms."""

from functools import partial

from sap_co21.columns import Grouped, Month
from sapkit.data import sdtm
from sapkit.instruments import FACIT_F, HADS, PSQI, SF36
from sapkit.plan import Category, Date, Input, Number, Text, YesNo

PA_GHE, GHE = "PA+GHE", "GHE"
YEAR_4_AND_5 = ["5A", "5B", "5C", "5D"]
FORMS = {
    "1": "Baseline Report",
    "3": "Intervention Report",
    **{form: f"Follow-up Year 4 and 5 Report {form[-1]}" for form in YEAR_4_AND_5},
    "5S": "Short Follow-up Report",
    "5M": "Minimal Follow-up Report",
}
TIME_POINTS = {
    "0": "Baseline",
    **{str(month): f"{month} months" for month in range(6, 37, 6)},
    "48": "4 years",
    "60": "5 years",
}
COUNTRIES = {
    "CAN": "Canada",
    "AUS": "Australia",
    "USA": "USA",
    "FRA": "France",
    "GBR": "United Kingdom",
    "KOR": "South Korea",
    "ISR": "Israel",
    "OTHER": "Other",
}
ECOG, STAGES = ["0", "1"], {"II": "High risk stage II", "III": "Stage III"}
# These go beyond what the protocol allows, since an ineligible participant is analysed too.
_OTHER_ECOG, _OTHER_STAGES = ["2", "3", "4"], {"I": "Stage I", "II LOW": "Low risk stage II", "IV": "Stage IV"}
_ecog = partial(Category, "ECOG", "ECOG performance status", [*ECOG, *_OTHER_ECOG], rare=_OTHER_ECOG)
_stage = partial(
    Grouped,
    "STAGE",
    "Disease stage",
    STAGES | _OTHER_STAGES,
    rare=[*_OTHER_STAGES],
    also={stage: [stage + letter for letter in "ABC"] for stage in ("II", "III", "IV")},
)
REGIMENS = {"FOLFOX": "FOLFOX", "CAPOX": "CAPOX", "FLUOROPYRIMIDINE": "Fluoropyrimidine alone", "OTHER": "Other"}
OFF_INTERVENTION = {
    "COMPLETED": "Intervention program completed as per protocol",
    "RECURRENCE": "Recurrent disease",
    "NEW PRIMARY": "New primary malignancy",
    "CHOICE": "Participant choice",
    "PHYSICIAN": "Physician discretion",
    "DEATH": "Death",
    "ADVERSE EVENT": "Adverse event(s) related to physical activity program or fitness testing",
    "OTHER": "Other",
}
CAUSES_OF_DEATH = {
    "CANCER": "Colon cancer",
    "PROTOCOL": "Complication from protocol treatment (physical activity program or fitness testing)",
    "TREATMENT": "Complication from another treatment",
    "OTHER MALIGNANCY": "Other primary malignancy",
    "OTHER": "Other condition or circumstance",
}
LEFT_FOLLOW_UP = {"WITHDRAWAL BY SUBJECT": "Consent withdrawal", "LOST TO FOLLOW-UP": "Lost to follow-up"}
EVENT_KINDS = {"LOCAL": "Local recurrence", "DISTANT": "Distant recurrence", "PRIMARY": "New primary malignancy"}
EVENT_SITES = ["Liver", "Lung", "Omental", "Colon", "Rectum", "Other"]
MEDICATION_TYPES = ["ASA", "NSAID", "Statin", "Beta blocker", "Other antihypertensive", "Antidiabetic", "Other"]
_THERAPIES = [
    "Chemotherapy",
    "Radiotherapy",
    "Hormonal therapy",
    "Immunotherapy",
    "Biologic therapy",
    "Surgery",
    "Other",
]
SMOKING_HISTORY = {
    "PIPE": "Pipe or cigar smoker only",
    "FEW": "100 or fewer cigarettes during lifetime",
    "MANY": "Greater than 100 cigarettes during lifetime",
    "U": "Unknown",
}
INSTRUMENTS = [SF36, FACIT_F, PSQI, HADS]
_FORM = Category("FORM", "Case report form", FORMS, required=True)
_MONTH = Month("MONTH", "Time elapsed since randomization", TIME_POINTS, required=True, heading=True)
_OPTIONAL_MONTH = Month("MONTH", "Time elapsed since randomization, if the form has it", TIME_POINTS, heading=True)
_INTERVENTION_MONTH = Month(
    "MONTH", "Time elapsed since randomization", dict(list(TIME_POINTS.items())[1:7]), heading=True
)

DM = sdtm.demographics(
    [PA_GHE, GHE],
    without=["SITEID", "RACE"],
    ages=(18, 95),
    extra=[Category("COUNTRY", "Country", COUNTRIES, typical=(62, 30, 2, 2, 3, 1, 0, 0))],
)
SV = sdtm.visits(
    FORMS,
    extra=[
        _OPTIONAL_MONTH,
        YesNo("HOSP", "Hospitalized in this period"),
        YesNo("SMOKED", "Smoked in this period"),
        Number("CIGS", "Average cigarettes a day in this period", low=0, high=200, plausible=(None, 80)),
        YesNo("QUIT", "Quit smoking in this period"),
    ],
)
DD = sdtm.death_details(CAUSES_OF_DEATH)
DS = sdtm.disposition(LEFT_FOLLOW_UP | {"DEATH": "Death", "COMPLETED": "Completed"})
AE = sdtm.adverse_events(
    FORMS, [sdtm.relation("RELPA", "the physical activity program"), sdtm.relation("RELFIT", "fitness testing")]
)
LB = sdtm.laboratory(FORMS)
MH = sdtm.medical_history(
    extra=[YesNo("ONGOING", "Ongoing at baseline", typical=(3, 1), if_missing="this problem does not count as ongoing")]
)
CM = sdtm.medications(
    FORMS,
    [
        _OPTIONAL_MONTH,
        Category("CMCAT", "Type of medication", MEDICATION_TYPES, if_missing="it counts without its type"),
    ],
)
QS = sdtm.questionnaires(INSTRUMENTS)

RAND = Input(
    "RAND",
    "Centralized Randomization File",
    one_per_subject=True,
    every_subject=True,
    columns=[
        Date("RANDDTC", "Date of randomization", required=True),
        _ecog(required=True, typical=(75, 25, 0, 0, 0)),
        _stage(required=True, typical=(10, 90, 0, 0, 0)),
        Category("BMI", "BMI", {"LOW": "≤ 27.5", "HIGH": "> 27.5"}, required=True),
    ],
)

BL = Input(
    "BL",
    "Eligibility Worksheet and Baseline Report",
    one_per_subject=True,
    columns=[
        YesNo("ELIGIBLE", "Eligible on central review"),
        Text("INELIG", "Reason for ineligibility; 'Malignancy at baseline' censors DFS", none_is_blank=True),
        YesNo(
            "MALIGBL", "Ineligible for malignancy at baseline", optional=True, blank_means="the words of INELIG decide"
        ),
        _ecog(),
        Date("DIAGDTC", "Date of first diagnosis"),
        _stage(),
        Grouped(
            "TSTAGE",
            "Clinical T-stage",
            ["TX", "T0", "Tis", "T1", "T2", "T3", "T4"],
            also={"T4": ["T4a", "T4b"]},
            rare=["T0", "Tis"],
            typical=(2, 0, 0, 6, 9, 60, 23),
        ),
        Category(
            "GRADE", "Histological grade (WHO)", ["I", "II", "III", "IV", "GX"], rare=["GX"], typical=(12, 68, 18, 2, 0)
        ),
        Category("NODES", "Histology result of lymph nodes", ["Positive", "Negative"]),
        Number("NPOS", "Number of positive lymph nodes", low=0, whole=True, plausible=(None, 40)),
        Category("DEPOSITS", "Tumour deposits", ["Present", "Absent"], typical=(18, 82)),
        Date("RESECDTC", "Date of complete resection"),
        Grouped(
            "REGIMEN",
            "Type of chemotherapy",
            REGIMENS,
            typical=(61, 15, 22, 2),
            also={
                "FOLFOX": ["FOLFOX4", "FOLFOX6", "mFOLFOX6"],
                "CAPOX": ["XELOX"],
                "FLUOROPYRIMIDINE": ["Capecitabine", "5-FU"],
            },
        ),
        Date("CHEMODTC", "Date of the last dose of chemotherapy"),
        Category(
            "RPARQ",
            "Answers to the medical screening questionnaire (rPAR-Q)",
            {"NO": "All no", "YES": "At least one yes, and confirmed suitable by the investigator"},
            typical=(70, 30),
        ),
        YesNo("TRANSFUS", "Transfusion or erythropoietic agent in the 6 weeks before the hemoglobin", typical=(1, 99)),
    ],
)

LTEQ = Input(
    "LTEQ",
    "Leisure time exercise questionnaire, in minutes a week",
    key=["PERIOD"],
    columns=[
        Category("PERIOD", "Period", {"REGISTRATION": "Pre-registration", "DIAGNOSIS": "Pre-diagnosis"}, required=True),
        Number("LIGHT", "Light or mild exercise", low=0, high=10080, plausible=(None, 2100), typical=(110, 120)),
        Number("MODERATE", "Moderate exercise", low=0, high=10080, plausible=(None, 1260), typical=(60, 100)),
        Number("VIGOROUS", "Vigorous or strenuous exercise", low=0, high=10080, plausible=(None, 840), typical=(0, 60)),
    ],
)

SMOKE = sdtm.smoking([Category("HISTORY", "Smoking history", SMOKING_HISTORY)])

INTV = Input(
    "INTV",
    "Start and end of the intervention",
    one_per_subject=True,
    columns=[
        YesNo("GHE", "Received general health education materials"),
        Text("GHEREAS", "Reason the materials were not provided", none_is_blank=True),
        Date("STARTDTC", "First day of the intervention", ends="OFFDTC"),
        Category("OFFREAS", "Reason off intervention", OFF_INTERVENTION),
        Date("OFFDTC", "Date off intervention"),
    ],
)

_sessions = partial(Number, low=0, whole=True, plausible=(None, 30))  # at most 12 are scheduled in 6 months
SESS = Input(
    "SESS",
    "Sessions of the physical activity program, from each Intervention Report",
    key=["MONTH"],
    latest="SESSDTC",
    columns=[
        _INTERVENTION_MONTH,
        Date("SESSDTC", "Date of the report"),
        _sessions("MANDBS", "Number of mandatory behavioral support sessions attended"),
        _sessions("MANDPA", "Number of mandatory supervised physical activity sessions attended"),
        _sessions("RECPA", "Number of recommended supervised physical activity sessions attended"),
        _sessions("ADDBS", "Number of additional behavioral support sessions attended"),
        _sessions("ADDPA", "Number of additional supervised physical activity sessions attended"),
    ],
)

SESSRS = Input(
    "SESSRS",
    "Reasons for missed and additional sessions, and tool box resources",
    results=["DETAIL"],
    columns=[
        _INTERVENTION_MONTH,
        Date("SESSDTC", "Date of the report"),
        Category("KIND", "What the row records", ["MISSED", "ADDITIONAL", "TOOL BOX"], required=True),
        Text("DETAIL", "The reason, or the resource", none_is_blank=True),
    ],
)

TPAQ = Input(
    "TPAQ",
    "Total Physical Activity Questionnaire: one row each time that it is completed or missed",
    [
        _MONTH,
        Date("TPAQDTC", "Date completed or due"),
        YesNo("DONE", "Completed"),
        Text("REASON", "Reason not completed", none_is_blank=True),
    ],
)

ACT = Input(
    "ACT",
    "TPAQ recreation and leisure activities: one row for each",
    [
        _MONTH,
        Text("ACTIVITY", "Activity"),
        Number("MET", "MET value of the activity", low=0, high=100, plausible=(None, 18)),
        Number("HOURS", "Hours a day", low=0, high=24, plausible=(None, 8)),
        Number("FREQ", "Days in each period", low=0, high=31),
        Category("PERIOD", "Period", {"W": "Week", "M": "Month"}),
    ],
)


def _treadmill(number: int, stage: str) -> list[Number]:
    return [
        Number(f"SPEED{number}", f"Speed at the {stage} stage (m/min)", low=0, high=500, plausible=(40, 220)),
        Number(f"GRADE{number}", f"Grade at the {stage} stage (%)", low=0, high=50, plausible=(None, 25)),
        Number(f"HR{number}", f"Heart rate at the {stage} stage (bpm)", low=20, high=300, plausible=(60, 200)),
    ]


_FITNESS = [
    Number(
        "HEIGHT", "Height (cm); the baseline height stands where this is empty", low=50, high=275, plausible=(135, 210)
    ),
    Number("WEIGHT", "Weight (kg)", low=20, high=500, plausible=(30, 200)),
    Number("HIP", "Hip circumference (cm)", low=20, high=300, plausible=(65, 190)),
    Number("WAIST", "Waist circumference (cm)", low=20, high=300, plausible=(50, 190)),
    *_treadmill(1, "second-last"),
    *_treadmill(2, "last"),
    Number("VO2MAX", "VO2 max as recorded (mL/kg/min)"),  # its range is checked with the estimate's
    Number("SITSTAND", "Number of repetitions of sit to stand", low=0, whole=True, plausible=(2, 40)),
    Number("CURLS", "Number of repetitions of arm curls", low=0, whole=True, plausible=(3, 45)),
    Number("WALK", "6-minute walk total (meters)", low=0, high=3000, plausible=(150, 950)),
    Number("REACH", "Chair sit and reach result (cm)", plausible=(-50, 50)),
    Number("SCRATCH", "Back scratch result (cm)", plausible=(-60, 45)),
    Number("UPGO", "8-foot up and go result (seconds)", low=0, plausible=(1.5, 20)),
]
FIT = Input(
    "FIT",
    "Fitness testing: one row for each test",
    results=[it.name for it in _FITNESS],
    columns=[_MONTH, Date("FITDTC", "Date of testing"), *_FITNESS],
)

QSDONE = Input(
    "QSDONE",
    "Questionnaires' completion dates, as entered on the reports",
    [
        _FORM,
        _OPTIONAL_MONTH,
        Category("QSCAT", "Questionnaire", [instrument.name for instrument in INSTRUMENTS], required=True),
        Date("QSDTC", "Date completed"),
    ],
)

REC = Input(
    "REC",
    "Recurrence/New Primary Malignancy Report: one row for each event",
    [
        Category("KIND", "Kind of event", EVENT_KINDS, required=True),
        Date("SUSPDTC", "Date suspected", blank_means="no suspicion came before the definite date"),
        Date("DEFDTC", "Date definite", blank_means="it was not confirmed"),
    ],
)

RECSITE = Input(
    "RECSITE",
    "Sites of distant recurrence and of new primary malignancy",
    [
        Category("KIND", "Kind of event", EVENT_KINDS, required=True),
        Text("SITE", f"Site: {', '.join(EVENT_SITES)}, or its own name", required=True),
    ],
)

RAD = Input(
    "RAD",
    "Radiology investigations",
    nothing_if={"RESULT": ["NOT DONE"]},
    columns=[
        _FORM,
        Date("RADDTC", "Date of the investigation"),
        Grouped(
            "RESULT",
            "Result",
            {"NORMAL": "Normal", "ABNORMAL": "Abnormal", "NOT DONE": "Not done"},
            rare=["NOT DONE"],
            also={"NOT DONE": ["ND", "None", "Not performed"]},
        ),
        YesNo("CLSIG", "Clinically significant, if abnormal"),
        YesNo("MALIG", "Malignant, if abnormal"),
    ],
)

TX = Input(
    "TX",
    "Other anti-cancer treatment",
    [
        _FORM,
        Category("TXCAT", "Type of treatment", _THERAPIES, rare=["Surgery"], if_missing="it counts without its type"),
        Text("TXTRT", "Drug", none_is_blank=True),
        Date("TXSTDTC", "Date started"),
        Text("TXREAS", "Reason for treatment", none_is_blank=True),
    ],
)

ALL = [
    *(DM, RAND, BL, LTEQ, SMOKE, MH, INTV, SESS, SESSRS, SV, TPAQ, ACT, FIT, QS, QSDONE),
    *(REC, RECSITE, DS, DD, AE, LB, CM, RAD, TX),
]
