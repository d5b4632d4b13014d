"""RECIST 1.1 endpoints in a trial of three arms, from SDTM's DM, DS, RS, TU and TR, with one statistic of its own."""

from typing import Any

from sapkit import hookimpl
from sapkit import outputs as out
from sapkit.derive import (
    RESPONSES,
    Recist,
    Source,
    TimeToEvent,
    after_missed_assessments,
    best_percent_change,
    matching,
)
from sapkit.errors import NotEstimable
from sapkit.plan import Category, Date, Input, Number, PartialDates, Population, Text, Trial, first_known

# 1. The data. Only the investigator's assessments are read.
ARMS = ["Xanomeline High Dose", "Xanomeline Low Dose", "Placebo"]


def only(name: str, label: str, *codes: str) -> Category:
    return Category(name, label, codes, required=True, others_unused=True)


DM = Input("DM", "Demographics", one_per_subject=True, columns=[
    Category("ARM", "Arm", [*ARMS, "Screen Failure"], required=True),
    Date("DTHDTC", "Date of death", blank_means="not known to have died"),
])  # fmt: skip
DS = Input("DS", "Disposition", [only("DSDECOD", "Event", "RANDOMIZED"), Date("DSSTDTC", "Date", required=True)])
RS = Input("RS", "Responses", [
    only("RSEVAL", "Assessor", "INVESTIGATOR"), only("RSTESTCD", "Test", "OVRLRESP"),
    Category("RSSTRESC", "Overall response", RESPONSES), Date("RSDTC", "Date of the assessment"),
])  # fmt: skip
TU = Input("TU", "Lesions", [
    only("TUEVAL", "Assessor", "INVESTIGATOR"), Text("TULNKID", "Lesion", required=True), Text("TULOC", "Site"),
])  # fmt: skip
TR = Input("TR", "Sizes of target lesions", key=["VISITNUM", "TRLNKID", "TRTESTCD"], columns=[
    only("TREVAL", "Assessor", "INVESTIGATOR"), only("TRGRPID", "Kind of lesion", "TARGET"),
    only("TRTESTCD", "Axis", "LDIAM", "LPERP"), Text("TRLNKID", "Lesion", required=True),
    Number("VISITNUM", "Visit", required=True), Number("TRSTRESN", "Size (mm)", low=0), Date("TRDTC", "Date measured"),
])  # fmt: skip

# 2. Who is analysed.
RANDOMIZED = DS["DSSTDTC"].min().named("RANDDT", "Randomization")
ITT = Population("ITT", "All randomized patients", RANDOMIZED.is_known())
ASSESSED = Population("EVAL", "Randomized patients with a tumour assessment", ITT.where & RS.exists())

# 3. The endpoints. A lymph node counts by its short axis, and any other lesion by its longest.
RECIST = Recist(RS["RSSTRESC"], RS["RSDTC"], RANDOMIZED, stable_days=42, confirm_days=28, most_ne=1)
IS_NODE = matching(TU["TULOC"] == "LYMPH NODE", (TR["TRLNKID"], TU["TULNKID"]))
SIZE = first_known(
    TR["TRSTRESN"].where(IS_NODE & (TR["TRTESTCD"] == "LPERP")),
    TR["TRSTRESN"].where(~IS_NODE & (TR["TRTESTCD"] == "LDIAM")),
)
CHANGE = best_percent_change(
    SIZE, TR["TRLNKID"], TR["TRDTC"], RANDOMIZED, visit=[TR["VISITNUM"]], until=RECIST.progression
)
ENDS = [Source("Progression", RECIST.progression), Source("Death", DM["DTHDTC"])]
SCANS = [Source("Last evaluable assessment", RECIST.assessed)]
PFS = TimeToEvent("PFS", "Progression-free survival", origin=RANDOMIZED, where=ITT.where, events=ENDS, censors=SCANS)
STRICT_PFS = after_missed_assessments(PFS, 49, name="PFSM", label="PFS, censored after two missed assessments")
DOR = TimeToEvent(
    "DOR", "Duration of response", origin=RECIST.first_response, where=RECIST.responded, events=ENDS, censors=SCANS
)


# 4. A statistic that the core lacks.
def probability_of_more_shrinkage(data: Any) -> float:
    """The chance that a patient in the arm has more shrinkage than one in the control arm. A tie counts a half."""
    arm, control = (data["change"][data["arm"] == it] for it in data["arm"].cat.categories)
    if min(len(arm), len(control)) < 2:
        raise NotEstimable("fewer than two patients in an arm")
    return sum((it < control).mean() + (it == control).mean() / 2 for it in arm) / len(arm)


# 5. The report.
RESPONSE = [
    out.Counts(RECIST.best),
    out.Counts(RECIST.confirmed_best),
    out.Rate("Objective response", RECIST.responded, limits=[0.05]),
    out.RiskDifference(RECIST.responded, method="mn"),
    out.Summary(CHANGE, "n", "median", "range", digits=1),
    out.Statistic(
        "Chance of more shrinkage", probability_of_more_shrinkage, {"change": CHANGE}, compare=True, shows="{estimate}"
    ),
]
TIMES = [out.Survival(it, unit="days") for it in (PFS, STRICT_PFS, DOR)]
MARKS = {"First response": RECIST.first_response, "Progression": RECIST.progression}
LANES = out.SwimmerPlot(RANDOMIZED, PFS.date, MARKS, ongoing=PFS.censored)
OUTPUTS = [
    out.Table("T1", "Tumour response", population=ASSESSED, columns=out.ARMS, rows=RESPONSE),
    out.Table("T2", "Times to progression or death", population=ITT, columns=out.ARMS, rows=TIMES),
    out.Figure("F1", "Best change in target lesions", population=ASSESSED, plot=out.WaterfallPlot(CHANGE)),
    out.Figure("F2", "Time free of progression", population=ASSESSED, plot=LANES),
]

# 6. The hooks. A partial date takes its first day.
TRIAL = Trial(
    "oncology", "RECIST 1.1 on the CDISC pilot's patients, with simulated tumours", subjects=DM,
    arm=DM["ARM"].only(*ARMS), control="Placebo", entry=RANDOMIZED, death=DM["DTHDTC"], primary="T2",
    partial_dates=PartialDates(day=1, month_and_day=(1, 1)),
)  # fmt: skip
sap_trial = hookimpl(lambda: TRIAL)
sap_inputs = hookimpl(lambda: [DM, DS, RS, TU, TR])
sap_populations = hookimpl(lambda: [ITT, ASSESSED])
sap_endpoints = hookimpl(lambda: [RECIST.best, RECIST.confirmed_best, CHANGE, PFS, STRICT_PFS, DOR])
sap_tables = hookimpl(lambda: OUTPUTS)
