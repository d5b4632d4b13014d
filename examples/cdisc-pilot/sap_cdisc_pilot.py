"""The CDISC pilot study (CDISCPILOT01), on its unaltered SDTM files. Output ids are those of its study report."""

from sapkit import hookimpl
from sapkit.data import sdtm
from sapkit.derive import Source, TimeToEvent
from sapkit.outputs import ARMS, Count, Counts, Figure, Incidence, KaplanMeierPlot, Summary, Survival, Table
from sapkit.plan import (
    Date,
    Input,
    Number,
    Output,
    PartialDates,
    Population,
    Reading,
    Text,
    Trial,
    Variable,
    YesNo,
    case,
)

# 1. The data
TREATMENTS = ["Placebo", "Xanomeline Low Dose", "Xanomeline High Dose"]
DM = sdtm.demographics([*TREATMENTS, "Screen Failure"], [Text("ETHNIC", "Ethnicity"), Date("RFENDTC", "End of study")])
EX = Input("EX", "Exposure", [Date("EXSTDTC", "First day of the dose")])
SV = sdtm.visits(extra=[Number("VISITNUM", "Visit")])
DS = Input("DS", "Disposition", [Text("DSCAT", "Category"), Text("DSDECOD", "Event"), Text("DSTERM", "Reported term")])
SUPPDM = Input("SUPPDM", "Population flags", [Text("QNAM", "Flag"), Text("QVAL", "Value")])
AE = Input(
    "AE",
    "Adverse events",
    [
        Text("AEBODSYS", "System organ class"),
        Text("AEDECOD", "Preferred term", required=True),
        Date("AESTDTC", "Date of onset"),
        YesNo("AESER", "Serious"),
    ],
)

PLANNED_ARM = Reading(
    "planned-arm",
    "Safety tables",
    "assumption",
    plan="The study report does not say which arm its safety tables use.",
    done="They use ARM, as randomized.",
    why="ACTARM moves 12 subjects to the low dose, and does not give the report's figures.",
)
EFFICACY_FLAG = Reading(
    "efficacy-flag",
    "Table 14-1.01",
    "input",
    plan="The efficacy population needs two questionnaires after baseline.",
    done="It is read from the flag in SUPPDM.",
    why="This plugin does not read QS.",
)

# 2. Who is analysed
ARM = DM["ARM"].only(*TREATMENTS)
FIRST_DOSE = EX["EXSTDTC"].min().named("TRTSDT", "Date of first dose")
ITT = Population(
    "ITT", "Intent-to-treat", ARM.is_known(), rule="Everyone in DM but the screen failures.", why_not=DM["ARM"]
)
SAFETY = Population(
    "SAF", "Safety", ITT.where & FIRST_DOSE.is_known(), rule="In ITT and dosed.", readings=[PLANNED_ARM]
)
EFFICACY = Population(
    "EFF",
    "Efficacy",
    ((SUPPDM["QNAM"] == "EFFICACY") & (SUPPDM["QVAL"] == "Y")).any(),
    rule="Flagged in SUPPDM.",
    readings=[EFFICACY_FLAG],
)

# 3. Derivations
WEEK_24 = (SV["VISITNUM"] == 12).any().named("COMP24FL", "Completed week 24")
ENDING = DS["DSDECOD"].where(DS["DSCAT"] == "DISPOSITION EVENT").max()
NOT_ELIGIBLE = (DS["DSTERM"] == "PROTOCOL ENTRY CRITERIA NOT MET").any()
REASONS = {
    "Adverse event": ENDING == "ADVERSE EVENT",
    "Death": ENDING == "DEATH",
    "Lack of efficacy": ENDING == "LACK OF EFFICACY",
    "Lost to follow-up": ENDING == "LOST TO FOLLOW-UP",
    "Withdrawal by subject": ENDING == "WITHDRAWAL BY SUBJECT",
    "Physician decision": ENDING == "PHYSICIAN DECISION",
    "Protocol entry criteria not met": (ENDING == "PROTOCOL VIOLATION") & NOT_ELIGIBLE,
    "Protocol violation": (ENDING == "PROTOCOL VIOLATION") & ~NOT_ELIGIBLE,
    "Study terminated by sponsor": ENDING == "STUDY TERMINATED BY SPONSOR",
}
AGE_GROUP = case({"<65": DM["AGE"] < 65, "65-80": DM["AGE"] <= 80, ">80": DM["AGE"] > 80}).named("AGEGR1", "Age group")
_RACE = DM["RACE"].where(~(DM["ETHNIC"] == "HISPANIC OR LATINO"))
ORIGIN = case(
    {
        "Caucasian": _RACE == "WHITE",
        "African Descent": _RACE == "BLACK OR AFRICAN AMERICAN",
        "Hispanic": DM["ETHNIC"] == "HISPANIC OR LATINO",
        "Other": _RACE.is_known(),
    }
).named("ORIGIN", "Origin")

EMERGENT = AE["AESTDTC"] >= FIRST_DOSE
DERMATOLOGIC = AE["AEDECOD"].contains("APPLICATION", "DERMATITIS", "ERYTHEMA", "BLISTER") | (
    (AE["AEBODSYS"] == "SKIN AND SUBCUTANEOUS TISSUE DISORDERS")
    & ~AE["AEDECOD"].is_in("COLD SWEAT", "HYPERHIDROSIS", "ALOPECIA")
)
TTDE = TimeToEvent(
    "TTDE",
    "Time to first dermatologic event",
    origin=FIRST_DOSE,
    where=SAFETY.where,
    events=[Source("Dermatologic event", AE["AESTDTC"].where(EMERGENT & DERMATOLOGIC))],
    censors=[Source("End of study", DM["RFENDTC"])],
)


# 4. The report
def events(name: str, title: str, where: Variable) -> Table:
    rows = [Incidence("Any", [AE["AEBODSYS"], AE["AEDECOD"]], where=where)]
    return Table(name, title, population=SAFETY, columns=ARMS, rows=rows)


OUTPUTS: list[Output] = [
    Table(
        "T14-1.01",
        "Summary of populations",
        population=ITT,
        rows=[
            *(Count(it.label, it.where) for it in (ITT, SAFETY, EFFICACY)),
            Count("Completed week 24", WEEK_24),
            Count("Completed the study", ENDING == "COMPLETED"),
        ],
        readings=[EFFICACY_FLAG],
    ),
    Table(
        "T14-1.02",
        "Summary of end of study data",
        population=ITT,
        rows=[
            Count("Completed week 24", WEEK_24, test="fisher"),
            Count(
                "Early termination",
                ~WEEK_24,
                [
                    Count(reason, where, test="fisher" * (reason in ("Adverse event", "Lack of efficacy")))
                    for reason, where in REASONS.items()
                ],
            ),
        ],
    ),
    Table(
        "T14-2.01",
        "Demographic characteristics",
        population=ITT,
        rows=[
            Summary(DM["AGE"], "n", "mean", "sd", "median", "range", test="anova"),
            *(Counts(it, test="chi_square") for it in (AGE_GROUP, DM["SEX"], ORIGIN)),
        ],
    ),
    events("T14-5.01", "Treatment-emergent adverse events", EMERGENT),
    events("T14-5.02", "Serious treatment-emergent adverse events", EMERGENT & (AE["AESER"] == "Y")),
    # The study report's limits are untransformed, as SAS's were then.
    Table(
        "T12.3.3", TTDE.label, population=SAFETY, columns=ARMS, rows=[Survival(TTDE, unit="days", transform="linear")]
    ),
    Figure("F14-1", TTDE.label, population=SAFETY, plot=KaplanMeierPlot(TTDE, unit="days", transform="linear")),
]


# 5. The hooks
@hookimpl
def sap_trial() -> Trial:
    return Trial(
        "cdisc-pilot",
        "CDISC pilot study: xanomeline in mild to moderate Alzheimer's disease",
        subjects=DM,
        arm=ARM,
        control="Placebo",
        death=DM["DTHDTC"],
        noun="subjects",
        primary="T12.3.3",
        disposition={"Completed week 24": WEEK_24, "Ended earlier": ~WEEK_24},
        partial_dates=PartialDates(day=1, month_and_day=None),
        readings=[PLANNED_ARM, EFFICACY_FLAG],
    )


@hookimpl
def sap_inputs() -> list[Input]:
    return [DM, SUPPDM, EX, SV, DS, AE]


@hookimpl
def sap_populations() -> list[Population]:
    return [ITT, SAFETY, EFFICACY]


@hookimpl
def sap_derivations() -> list[Variable]:
    return [FIRST_DOSE, WEEK_24, DM["AGE"], AGE_GROUP, DM["SEX"], ORIGIN]


@hookimpl
def sap_endpoints() -> list[TimeToEvent]:
    return [TTDE]


@hookimpl
def sap_tables() -> list[Output]:
    return OUTPUTS
