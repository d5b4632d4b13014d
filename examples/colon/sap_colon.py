"""Levamisole and fluorouracil after resection of stage III colon cancer (Moertel et al. 1995): a whole plugin."""

from sapkit import hookimpl
from sapkit.derive import Source, TimeToEvent
from sapkit.outputs import ByArm, Counts, Figure, FollowUp, KaplanMeierPlot, Summary, Survival, Table
from sapkit.plan import DAY_ONE, Blinding, Category, Input, Number, Output, Population, StudyDay, Trial, Variable, YesNo

# 1. The data. colon.csv has two rows for each patient, and repeats the baseline values on both.
ARMS = ["Obs", "Lev", "Lev+5FU"]
EXTENTS = {"1": "Submucosa", "2": "Muscle", "3": "Serosa", "4": "Contiguous structures"}
COLON = Input(
    "colon",
    "R's survival::colon",
    subject="id",
    key=["etype"],
    columns=[
        Category("etype", "Kind of record", {"1": "Recurrence", "2": "Death"}, required=True),
        StudyDay("time", "Day of the event, or of the last follow-up", required=True),
        YesNo("status", "The event occurred", required=True),
        Category("rx", "Treatment", ARMS, required=True, per_subject=True),
        Category("sex", "Sex", {"0": "Female", "1": "Male"}, per_subject=True),
        Number("age", "Age (years)", low=0, high=120, per_subject=True),
        YesNo("obstruct", "Obstruction of the colon", per_subject=True),
        YesNo("perfor", "Perforation of the colon", per_subject=True),
        YesNo("adhere", "Adherence to nearby organs", per_subject=True),
        Number("nodes", "Positive lymph nodes", low=0, whole=True, per_subject=True),
        YesNo("node4", "More than 4 positive nodes", per_subject=True),
        Category("differ", "Differentiation", {"1": "Well", "2": "Moderate", "3": "Poor"}, per_subject=True),
        Category("extent", "Extent of local spread", EXTENTS, per_subject=True),
        Category("surg", "Time from surgery to registration", {"0": "Short", "1": "Long"}, per_subject=True),
    ],
)

# 2. Who is analysed.
RANDOMIZED = Population("ITT", "All randomized patients", rule="Everyone in colon.csv.")
STRATA = [COLON["node4"]]

# 3. The endpoints. The earliest event wins, a tie going to the one listed first; failing one, the latest censor.
DAY, OCCURRED = COLON["time"], COLON["status"] == "Y"
ON_RECURRENCE_ROW, ON_DEATH_ROW = COLON["etype"] == "1", COLON["etype"] == "2"
RECURRED = Source("Recurrence", DAY.where(ON_RECURRENCE_ROW & OCCURRED))
DIED = Source("Death", DAY.where(ON_DEATH_ROW & OCCURRED))
FREE_OF_RECURRENCE = Source("Last known free of recurrence", DAY.where(ON_RECURRENCE_ROW))
ALIVE = Source("Last known alive", DAY.where(ON_DEATH_ROW))

TTR = TimeToEvent("TTR", "Freedom from recurrence", origin=DAY_ONE, events=[RECURRED], censors=[FREE_OF_RECURRENCE])
DFS = TimeToEvent("DFS", "Disease-free survival", origin=DAY_ONE, events=[RECURRED, DIED], censors=[FREE_OF_RECURRENCE])
OS = TimeToEvent("OS", "Overall survival", origin=DAY_ONE, events=[DIED], censors=[ALIVE])

# 4. The report.
BASELINE = Table(
    "T1",
    "Baseline characteristics",
    population=RANDOMIZED,
    rows=[
        Summary(COLON["age"]),
        Summary(COLON["nodes"], "n", "median", "quartiles", "range"),
        *(Counts(COLON[name]) for name in ("sex", "obstruct", "perfor", "adhere", "node4", "differ", "extent", "surg")),
        FollowUp(OS, unit="years"),
    ],
)


def results(table: str, figure: str, endpoint: TimeToEvent, strata: list[Variable]) -> list[Output]:
    # SAS, and sap by default, stop a Cox fit a little before R does. A small gconv gives R's sixth decimal.
    summary = Survival(endpoint, strata=strata, gconv=1e-16, unit="days", landmarks=[365, 1096, 1826])
    curves = KaplanMeierPlot(endpoint, strata=strata, gconv=1e-16, unit="years")
    return [
        Table(table, endpoint.label, population=RANDOMIZED, columns=ByArm(total=False), rows=[summary]),
        Figure(figure, endpoint.label, population=RANDOMIZED, plot=curves),
    ]


# 5. The hooks, through which sap finds all of the above.
@hookimpl
def sap_trial() -> Trial:
    title = "Levamisole and fluorouracil in stage III colon cancer"
    return Trial(
        "colon", title, subjects=COLON, arm=COLON["rx"], control="Obs", strata=STRATA, primary="T2", blinding=Blinding()
    )


@hookimpl
def sap_inputs() -> list[Input]:
    return [COLON]


@hookimpl
def sap_populations() -> list[Population]:
    return [RANDOMIZED]


@hookimpl
def sap_endpoints() -> list[TimeToEvent]:
    return [TTR, DFS, OS]


@hookimpl
def sap_tables() -> list[Output]:
    return [
        BASELINE,
        *results("T2", "F1", TTR, []),
        *results("T3", "F2", DFS, STRATA),
        *results("T4", "F3", OS, STRATA),
    ]
