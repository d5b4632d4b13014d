"""The export: what the sites record on CO.21's forms."""

from sapkit.data import sdtm
from sapkit.instruments import FACIT_F, HADS, PSQI, SF36
from sapkit.plan import Category, Date, Input, Number, Text, YesNo

PA_GHE, GHE = "PA+GHE", "GHE"
FORMS = {
    "1": "Baseline Report",
    "3": "Intervention Report",
    **{f"5{letter}": f"Follow-up Year 4 and 5 Report {letter}" for letter in "ABCD"},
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
    "CAN": "Canada", "AUS": "Australia", "USA": "USA", "FRA": "France", "GBR": "United Kingdom",
    "KOR": "South Korea", "ISR": "Israel", "OTHER": "Other",
}  # fmt: skip
ECOG, STAGES = ["0", "1"], {"II": "High risk stage II", "III": "Stage III"}
REGIMENS = {
    "FOLFOX": "FOLFOX",
    "CAPOX": "CAPOX",
    "FLUOROPYRIMIDINE": "Fluoropyrimidine alone",
    "OTHER": "Other",
}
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
EVENT_KINDS = {"LOCAL": "Local recurrence", "DISTANT": "Distant recurrence", "PRIMARY": "New primary malignancy"}
EVENT_SITES = ["Liver", "Lung", "Omental", "Colon", "Rectum", "Other"]
MEDICATION_TYPES = ["ASA", "NSAID", "Statin", "Beta blocker", "Other antihypertensive", "Antidiabetic", "Other"]
SMOKING_HISTORY = {
    "PIPE": "Pipe or cigar smoker only",
    "FEW": "100 or fewer cigarettes during lifetime",
    "MANY": "Greater than 100 cigarettes during lifetime",
    "U": "Unknown",
}
INSTRUMENTS = [SF36, FACIT_F, PSQI, HADS]
_FORM = Category("FORM", "Case report form", FORMS, required=True)
_MONTH = Category("MONTH", "Time elapsed since randomization", TIME_POINTS, required=True)
_OPTIONAL_MONTH = Category("MONTH", "Time elapsed since randomization, if the form has it", TIME_POINTS)
_INTERVENTION_MONTH = Category(
    "MONTH", "Time elapsed since randomization", dict(list(TIME_POINTS.items())[1:7]), required=True
)

DM = sdtm.demographics([PA_GHE, GHE], without=["SITEID", "RACE"], extra=[
    Category("COUNTRY", "Country", COUNTRIES, typical=(62, 30, 2, 2, 3, 1, 0, 0)),
])  # fmt: skip
SV = sdtm.visits(FORMS, extra=[
    _OPTIONAL_MONTH,
    YesNo("HOSP", "Hospitalized in this period"),
    YesNo("SMOKED", "Smoked in this period"),
    Number("CIGS", "Average cigarettes a day in this period", low=0, high=200),
    YesNo("QUIT", "Quit smoking in this period"),
])  # fmt: skip
DD = sdtm.death_details(CAUSES_OF_DEATH)
DS = sdtm.disposition({"WITHDRAWAL BY SUBJECT": "Consent withdrawal", "LOST TO FOLLOW-UP": "Lost to follow-up"})
AE = sdtm.adverse_events(FORMS, [
    sdtm.relation("RELPA", "the physical activity program"), sdtm.relation("RELFIT", "fitness testing"),
])  # fmt: skip
LB = sdtm.laboratory(FORMS)
MH = sdtm.medical_history(extra=[YesNo("ONGOING", "Ongoing at baseline", typical=(3, 1))])
CM = sdtm.medications(
    FORMS, [_OPTIONAL_MONTH, Category("CMCAT", "Type of medication", MEDICATION_TYPES, required=True)]
)
QS = sdtm.questionnaires(INSTRUMENTS)

RAND = Input("RAND", "Centralized Randomization File", one_per_subject=True, every_subject=True, columns=[
    Date("RANDDTC", "Date of randomization", required=True),
    Category("ECOG", "ECOG performance status", ECOG, required=True, typical=(75, 25)),
    Category("STAGE", "Disease stage", STAGES, required=True, typical=(10, 90)),
    Category("BMI", "BMI", {"LOW": "≤ 27.5", "HIGH": "> 27.5"}, required=True),
])  # fmt: skip

BL = Input("BL", "Eligibility Worksheet and Baseline Report", one_per_subject=True, columns=[
    YesNo("ELIGIBLE", "Eligible on central review"),
    Text("INELIG", "Reason for ineligibility; 'Malignancy at baseline' censors DFS"),
    Category("ECOG", "ECOG performance status", ECOG),
    Date("DIAGDTC", "Date of first diagnosis"),
    Category("STAGE", "Disease stage", STAGES),
    Category("TSTAGE", "Clinical T-stage", ["TX", "T1", "T2", "T3", "T4"], typical=(2, 6, 9, 60, 23)),
    Category("GRADE", "Histological grade (WHO)", ["I", "II", "III", "IV"], typical=(12, 68, 18, 2)),
    Category("NODES", "Histology result of lymph nodes", ["Positive", "Negative"]),
    Number("NPOS", "Number of positive lymph nodes", low=0, whole=True),
    Category("DEPOSITS", "Tumour deposits", ["Present", "Absent"], typical=(18, 82)),
    Date("RESECDTC", "Date of complete resection"),
    Category("REGIMEN", "Type of chemotherapy", REGIMENS, typical=(61, 15, 22, 2)),
    Date("CHEMODTC", "Date of the last dose of chemotherapy"),
    Category("RPARQ", "Answers to the medical screening questionnaire (rPAR-Q)", {
        "NO": "All no", "YES": "At least one yes, and confirmed suitable by the investigator",
    }, typical=(70, 30)),
    YesNo("TRANSFUS", "Transfusion or erythropoietic agent in the 6 weeks before the hemoglobin", typical=(1, 99)),
])  # fmt: skip

LTEQ = Input("LTEQ", "Leisure time exercise questionnaire, in minutes a week", key=["PERIOD"], columns=[
    Category("PERIOD", "Period", {"REGISTRATION": "Pre-registration", "DIAGNOSIS": "Pre-diagnosis"}, required=True),
    Number("LIGHT", "Light or mild exercise", low=0, high=10080, typical=(110, 120)),
    Number("MODERATE", "Moderate exercise", low=0, high=10080, typical=(60, 100)),
    Number("VIGOROUS", "Vigorous or strenuous exercise", low=0, high=10080, typical=(0, 60)),
])  # fmt: skip

SMOKE = sdtm.smoking([Category("HISTORY", "Smoking history", SMOKING_HISTORY)])

INTV = Input("INTV", "Start and end of the intervention", one_per_subject=True, columns=[
    YesNo("GHE", "Received general health education materials"),
    Text("GHEREAS", "Reason the materials were not provided"),
    Date("STARTDTC", "First day of the intervention"),
    Category("OFFREAS", "Reason off intervention", OFF_INTERVENTION),
    Date("OFFDTC", "Date off intervention"),
])  # fmt: skip

SESS = Input("SESS", "Sessions of the physical activity program, from each Intervention Report", key=["MONTH"],
             columns=[
    _INTERVENTION_MONTH,
    Date("SESSDTC", "Date of the report"),
    Number("MANDBS", "Number of mandatory behavioral support sessions attended", low=0, whole=True),
    Number("MANDPA", "Number of mandatory supervised physical activity sessions attended", low=0, whole=True),
    Number("RECPA", "Number of recommended supervised physical activity sessions attended", low=0, whole=True),
    Number("ADDBS", "Number of additional behavioral support sessions attended", low=0, whole=True),
    Number("ADDPA", "Number of additional supervised physical activity sessions attended", low=0, whole=True),
])  # fmt: skip

SESSRS = Input("SESSRS", "Reasons for missed and additional sessions, and tool box resources", [
    _INTERVENTION_MONTH,
    Date("SESSDTC", "Date of the report"),
    Category("KIND", "What the row records", ["MISSED", "ADDITIONAL", "TOOL BOX"], required=True),
    Text("DETAIL", "The reason, or the resource"),
])  # fmt: skip

TPAQ = Input("TPAQ", "Total Physical Activity Questionnaire: one row for each time point", key=["MONTH"], columns=[
    _MONTH,
    Date("TPAQDTC", "Date completed or due"),
    YesNo("DONE", "Completed", required=True),
    Text("REASON", "Reason not completed"),
])  # fmt: skip

ACT = Input("ACT", "TPAQ recreation and leisure activities: one row for each", [
    _MONTH,
    Text("ACTIVITY", "Activity"),
    Number("MET", "MET value of the activity", low=0, high=25),
    Number("HOURS", "Hours a day", low=0, high=24),
    Number("FREQ", "Days in each period", low=0, high=31),
    Category("PERIOD", "Period", {"W": "Week", "M": "Month"}),
])  # fmt: skip

FIT = Input("FIT", "Fitness testing: one row for each time point", key=["MONTH"], columns=[
    _MONTH,
    Date("FITDTC", "Date of testing"),
    Number("HEIGHT", "Height (cm); the baseline height stands where this is empty", low=100, high=230),
    Number("WEIGHT", "Weight (kg)", low=25, high=300),
    Number("HIP", "Hip circumference (cm)", low=40, high=250),
    Number("WAIST", "Waist circumference (cm)", low=40, high=250),
    *(
        column
        for number, stage in enumerate(["second-last", "last"], 1)
        for column in (
            Number(f"SPEED{number}", f"Speed at the {stage} stage (m/min)", low=20, high=400),
            Number(f"GRADE{number}", f"Grade at the {stage} stage (%)", low=0, high=40),
            Number(f"HR{number}", f"Heart rate at the {stage} stage (bpm)", low=30, high=230),
        )
    ),
    Number("VO2MAX", "VO2 max as recorded (mL/kg/min)"),
    Number("SITSTAND", "Number of repetitions of sit to stand", low=0, whole=True),
    Number("CURLS", "Number of repetitions of arm curls", low=0, whole=True),
    Number("WALK", "6-minute walk total (meters)", low=0, high=1500),
    Number("REACH", "Chair sit and reach result (cm)"),
    Number("SCRATCH", "Back scratch result (cm)"),
    Number("UPGO", "8-foot up and go result (seconds)", low=0),
])  # fmt: skip

QSDONE = Input("QSDONE", "Questionnaires' completion dates, as entered on the reports", [
    _FORM,
    _MONTH,
    Category("QSCAT", "Questionnaire", [instrument.name for instrument in INSTRUMENTS], required=True),
    Date("QSDTC", "Date completed"),
])  # fmt: skip

REC = Input("REC", "Recurrence/New Primary Malignancy Report: one row for each kind", key=["KIND"], columns=[
    Category("KIND", "Kind of event", EVENT_KINDS, required=True),
    Date("SUSPDTC", "Date suspected"),
    Date("DEFDTC", "Date definite"),
])  # fmt: skip

RECSITE = Input("RECSITE", "Sites of distant recurrence and of new primary malignancy", [
    Category("KIND", "Kind of event", EVENT_KINDS, required=True),
    Category("SITE", "Site", EVENT_SITES, required=True),
])  # fmt: skip

RAD = Input("RAD", "Radiology investigations", [
    _FORM,
    Date("RADDTC", "Date of the investigation"),
    Category("RESULT", "Result", {"NORMAL": "Normal", "ABNORMAL": "Abnormal"}),
    YesNo("CLSIG", "Clinically significant, if abnormal"),
    YesNo("MALIG", "Malignant, if abnormal"),
])  # fmt: skip

TX = sdtm.other_therapy(FORMS, [Text("TXREAS", "Reason for treatment")])

ALL = [
    *(DM, RAND, BL, LTEQ, SMOKE, MH, INTV, SESS, SESSRS, SV, TPAQ, ACT, FIT, QS, QSDONE),
    *(REC, RECSITE, DS, DD, AE, LB, CM, RAD, TX),
]
