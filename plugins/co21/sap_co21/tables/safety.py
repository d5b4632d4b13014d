"""Sections 7.6 and 7.7: safety, other treatments and smoking."""

from functools import partial

from sap_co21 import periods, readings, safety
from sap_co21.inputs import CM, GHE, PA_GHE, RAD, SV, TX
from sap_co21.periods import AFTER_RECURRENCE, INTERVENTION, YEARS_4_AND_5
from sap_co21.populations import TREATED
from sap_co21.safety import ADAE, ADLB
from sap_co21.tables.common import NO_REPORT, answered
from sapkit.outputs import ARMS, Block, Counts, Summary, Table, WorstGrade, WorstLabs, other_therapies
from sapkit.plan import Output, Variable, case, first_known

_table = partial(Table, population=TREATED, columns=ARMS)
_events = partial(WorstGrade, "Participants with any AE", ADAE["AETOXGR"], [ADAE["AEBODSYS"], ADAE["AEDECOD"]])
_PERIODS = {
    INTERVENTION: "during intervention",
    YEARS_4_AND_5: "during 4-5 year follow-up but before recurrence or new primary",
    AFTER_RECURRENCE: "after recurrence or new primary but within 5 years",
}
_SMOKED = first_known(SV["SMOKED"], (SV["CIGS"] > 0).yes_no().where(SV["CIGS"] > 0)).named("SMOKED")


def _adverse_events(first: int, when: str, period: str, *program_arms: str) -> list[Table]:
    reported, table = periods.of_form(ADAE["FORM"]) == period, partial(_table, section="7.6.1")
    severe = _events(where=reported & (ADAE["AETOXGR"] >= 3), grades=(3, 4, 5), total="Any grade\n3 or higher")
    related = partial(table, footnotes=["Related: possibly, probably or definitely."])
    title, program, testing = f"{when} adverse events", "the physical activity program", "fitness testing"
    return [
        *table(f"T{first}", title, rows=[_events(where=reported)]).for_arms(PA_GHE, GHE),
        *table(f"T{first + 1}", f"Severe {title.lower()}", rows=[severe]).for_arms(PA_GHE, GHE),
        *related(
            f"T{first + 2}", f"{title} related to {program}", rows=[_events(where=reported & ADAE["PAFL"])]
        ).for_arms(*program_arms),
        *related(
            f"T{first + 3}", f"{title} related to {testing}", rows=[_events(where=reported & ADAE["FITFL"])]
        ).for_arms(PA_GHE, GHE),
    ]  # fmt: skip


def _findings(period: str, flag: str, normal: str, none: str, some: str) -> Counts:
    """A result that is missing, or abnormal with no `flag`, leaves the class open unless another has the flag."""
    own = periods.OF_SCAN == period
    clear = (RAD["RESULT"] == "NORMAL") & ~(RAD[flag] == "Y")
    found = case({
        some: (own & (RAD[flag] == "Y")).any(),
        normal or none: ~(own & ~clear).any(),
    } | {none: ~(own & ~clear & ~(RAD[flag] == "N")).any()})  # fmt: skip
    return Counts(found.named(flag), f"By {RAD[flag].label.partition(',')[0].lower()} findings")


def _any(label: str, period: str, of_record: Variable, rows: list[Block]) -> Counts:
    return answered(f"{label} {_PERIODS[period]}", of_record == period, (periods.OF_REPORT == period).any(), rows)


def _ever(answer: Variable, label: str, period: str) -> Counts:
    ever = answer.where(periods.OF_REPORT == period).only("N", "Y").max()
    return Counts(ever.named(answer.name), f"{label} {_PERIODS[period]}", missing=NO_REPORT)


def _smoking(period: str) -> list[Block]:
    cigarettes = SV["CIGS"].where((periods.OF_REPORT == period) & (_SMOKED == "Y")).mean().named("CIGS")
    return [
        _ever(_SMOKED, "Ever smoked", period),
        Summary(cigarettes, "n", "median", "range", label=f"Average cigarettes per day {_PERIODS[period]}"),
        _ever(SV["QUIT"], "Ever quit smoking", period),
    ]


def _medication(period: str) -> Counts:
    types = Counts(CM["CMCAT"], "", where=periods.OF_MEDICATION == period)
    return _any("Any concomitant medication", period, periods.OF_MEDICATION, [types])


ALL: list[Output] = [
    *_adverse_events(27, "Acute", INTERVENTION, PA_GHE),
    *_adverse_events(31, "Late", YEARS_4_AND_5, PA_GHE, GHE),
    _table("T35", "Biochemistry: worst result over the study", section="7.6.2", rows=[
        WorstLabs(ADLB, [safety.CEA, safety.GLUCOSE], where=ADLB["POSTFL"] & ADLB["ANLFL"]),
    ], footnotes=["Not reported: no value after baseline."]),
    _table("T36", "Other radiology investigations", section="7.6.3", readings=[readings.BOTH_SUMMARIES], rows=[
        _any("Any radiology investigation", INTERVENTION, periods.OF_SCAN, [
            _findings(INTERVENTION, "MALIG", "", "All not malignant", "At least one malignant"),
        ]),
        _any("Any radiology investigation", YEARS_4_AND_5, periods.OF_SCAN, [
            _findings(
                YEARS_4_AND_5, "CLSIG", "All normal", "At least one abnormal but none clinically significant",
                "At least one abnormal and clinically significant",
            ),
            _findings(
                YEARS_4_AND_5, "MALIG", "All normal", "At least one abnormal but none malignant",
                "At least one malignant",
            ),
        ]),
    ]),
    _table("T37", "Hospitalization", section="7.6.3", rows=[
        _ever(SV["HOSP"], "Any hospitalization", period) for period in _PERIODS
    ]),
    _table("T38", "Non-protocol anti-cancer treatment", section="7.7", rows=[
        other_therapies(
            f"Any non-protocol anti-cancer treatment {_PERIODS[AFTER_RECURRENCE]}", TX, periods.THERAPY_IN_PERIOD
        ),
        Counts(TX["TXREAS"], where=periods.THERAPY_IN_PERIOD),
    ], footnotes=["Participants could have more than one type of treatment."]),
    _table("T39", "Concomitant medication", section="7.7", rows=[
        _medication(INTERVENTION), _medication(YEARS_4_AND_5),
    ]),
    _table("T40", "Tobacco smoking", section="7.7", readings=[readings.SMOKING], rows=[
        block for period in _PERIODS for block in _smoking(period)
    ]),
]  # fmt: skip
