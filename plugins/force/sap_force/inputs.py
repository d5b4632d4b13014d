"""The export: what the sites and the participants record."""

from sapkit.data import sdtm
from sapkit.instruments import PRO_CTCAE
from sapkit.plan import Category, Date, Input, Number, YesNo

RT, UC = "RT", "UC"
AGENTS = {
    "OXALIPLATIN": "Oxaliplatin",
    "INFUSED 5-FU": "Infusional 5-FU",
    "BOLUS 5-FU": "Bolus 5-FU",
    "LEUCOVORIN": "Leucovorin",
    "CAPECITABINE": "Capecitabine",
}
CYCLES = [str(number) for number in range(1, 13)]
# A course may run on, and 5-FU may be given weekly.
FORM_CYCLES = [str(number) for number in range(53)]
SUBSTAGES = {"II": ["IIA", "IIB", "IIC"], "III": ["IIIA", "IIIB", "IIIC"], "I": [], "IV": ["IVA", "IVB", "IVC"]}
_LETTERED = [name for names in SUBSTAGES.values() for name in names]
_AGENT = Category("EXTRT", "Agent", {**AGENTS, "OTHER": "Other agent"}, required=True, rare=["OTHER"])
_IN_NO_MODEL = "this participant is in no model"

DM = sdtm.demographics({RT: "Resistance training", UC: "Usual care"}, ages=(18, 100))
DS = sdtm.disposition(
    {
        "COMPLETED": "Completed the study",
        "WITHDRAWAL BY SUBJECT": "Withdrew",
        "LOST TO FOLLOW-UP": "Lost to follow-up",
        "DEATH": "Died",
        "OTHER": "Other",
    }
)
QS = sdtm.questionnaires([PRO_CTCAE], [Category("VISITNUM", "Cycle", FORM_CYCLES)])

RAND = Input(
    "RAND",
    "Randomization",
    one_per_subject=True,
    every_subject=True,
    columns=[
        Date("RANDDTC", "Date of randomization", required=True),
        Category("DURATION", "Treatment duration", {"3": "3 months", "6": "6 months"}, if_missing=_IN_NO_MODEL),
        Category(
            "REGIMEN",
            "Treatment regimen",
            ["FOLFOX", "CAPOX", "5-FU/LV", "Capecitabine", "Other"],
            rare=["Other"],
            if_missing=_IN_NO_MODEL,
        ),
        Category(
            "STAGE",
            "Stage",
            [*SUBSTAGES, *_LETTERED],
            rare=["I", "IV", *_LETTERED],
            if_missing=_IN_NO_MODEL,
            typical=(15, 85, 0, 0, *[0] * len(_LETTERED)),
        ),
    ],
)

BL = Input(
    "BL",
    "Baseline assessment",
    one_per_subject=True,
    columns=[
        Category("FRAILTY", "Frailty status", ["Not frail", "Frail"], typical=(68, 32)),
        Number("BMI", "BMI (kg/m²)", low=5, high=200, plausible=(14, 60), typical=(28, 5.5)),
        Number(
            "SPPB",
            "Short physical performance battery",
            low=0,
            high=12,
            plausible=(3, None),
            whole=True,
            typical=(11, 1.3),
        ),
        YesNo("COMORBID", "Any comorbidity", typical=(35, 65)),
        Category("SMOKING", "Smoking", ["Never", "Former", "Current"], typical=(62, 31, 7)),
    ],
)

PLAN = Input(
    "PLAN",
    "Chemotherapy as planned at randomization: one row for each agent",
    key=["EXTRT"],
    columns=[
        _AGENT,
        Number(
            "CYCLES",
            "Planned cycles, with any before randomization",
            low=0,
            high=200,
            plausible=(None, 32),
            whole=True,
            required=True,
        ),
        Number(
            "INTERVAL",
            "Planned length of a cycle (days)",
            low=1,
            high=365,
            plausible=(7, 56),
            whole=True,
            required=True,
        ),
    ],
    nothing_if={"CYCLES": ["0"]},
)

EX = Input(
    "EX",
    "Chemotherapy as given: each agent's dose in each cycle",
    results=["EXSTDTC", "EXDOSE"],
    columns=[
        _AGENT,
        Number("VISITNUM", "Cycle", low=1, plausible=(None, 32), whole=True),
        Date("EXSTDTC", "Day 1 of the cycle"),
        Number("EXDOSE", "Total dose in the cycle (mg/m²); 0 if omitted", low=0),
    ],
)

TRAIN = Input(
    "TRAIN",
    "Resistance training",
    one_per_subject=True,
    columns=[
        Number("PLANNED", "Sessions prescribed", low=0, plausible=(None, 100), whole=True),
        Number("DONE", "Sessions completed", low=0, plausible=(None, 100), whole=True),
    ],
)

ALL = [DM, RAND, BL, PLAN, EX, QS, TRAIN, DS]
