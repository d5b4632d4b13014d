"""Sections 7.6 and 7.7: safety, other treatments and smoking."""

from functools import partial

from sap_co21 import readings, safety
from sap_co21.inputs import CM, GHE, PA_GHE, RAD, SV, TX
from sap_co21.populations import TREATED
from sap_co21.safety import ADAE, ADLB
from sapkit.outputs import (
    ARMS,
    Block,
    Counts,
    Summary,
    Table,
    WorstGrade,
    WorstLabs,
    any_of,
    no_yes,
    other_therapies,
)
from sapkit.plan import Output, case

_table = partial(Table, population=TREATED, columns=ARMS)
_events = partial(WorstGrade, "Participants with any AE", ADAE["AETOXGR"], [ADAE["AEBODSYS"], ADAE["AEDECOD"]])
_PERIODS = {
    "3": "during intervention",
    "5A": "during 4-5 year follow-up but before recurrence or new primary",
    "5S": "after recurrence or new primary but within 5 years",
}


def _adverse_events(first: int, when: str, form: str, *program_arms: str) -> list[Table]:
    reported, table = ADAE["FORM"] == form, partial(_table, section="7.6.1")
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


def _findings(form: str, flag: str, normal: str, none: str, some: str) -> Counts:
    """A result that is missing, or abnormal with no `flag`, leaves the class open unless another has the flag."""
    own = RAD["FORM"] == form
    clear = (RAD["RESULT"] == "NORMAL") & ~(RAD[flag] == "Y")
    found = case({
        some: (own & (RAD[flag] == "Y")).any(),
        normal or none: ~(own & ~clear).any(),
    } | {none: ~(own & ~clear & ~(RAD[flag] == "N")).any()})  # fmt: skip
    return Counts(found.named(flag), f"By {RAD[flag].label.partition(',')[0].lower()} findings")


def _ever(question: str, label: str, form: str) -> Counts:
    answer = SV[question].where(SV["FORM"] == form).only("N", "Y").max()
    return Counts(answer.named(question), f"{label} {_PERIODS[form]}", missing="No report, or not answered")


def _smoking(form: str) -> list[Block]:
    cigarettes = SV["CIGS"].where((SV["FORM"] == form) & (SV["SMOKED"] == "Y")).mean().named("CIGS")
    return [
        _ever("SMOKED", "Ever smoked", form),
        Summary(cigarettes, "n", "median", "range", label=f"Average cigarettes per day {_PERIODS[form]}"),
        _ever("QUIT", "Ever quit smoking", form),
    ]


def _medication(form: str) -> Counts:
    return any_of(f"Any concomitant medication {_PERIODS[form]}", CM["CMCAT"], CM["FORM"] == form)


ALL: list[Output] = [
    *_adverse_events(27, "Acute", "3", PA_GHE),
    *_adverse_events(31, "Late", "5A", PA_GHE, GHE),
    _table("T35", "Biochemistry: worst result over the study", section="7.6.2", rows=[
        WorstLabs(ADLB, [safety.CEA, safety.GLUCOSE], where=(ADLB["FORM"] != "1") & ADLB["ANLFL"]),
    ], footnotes=["Not reported: no value after baseline."]),
    _table("T36", "Other radiology investigations", section="7.6.3", readings=[readings.BOTH_SUMMARIES], rows=[
        no_yes(f"Any radiology investigation {_PERIODS['3']}", RAD["FORM"] == "3", [
            _findings("3", "MALIG", "", "All not malignant", "At least one malignant"),
        ]),
        no_yes(f"Any radiology investigation {_PERIODS['5A']}", RAD["FORM"] == "5A", [
            _findings(
                "5A", "CLSIG", "All normal", "At least one abnormal but none clinically significant",
                "At least one abnormal and clinically significant",
            ),
            _findings(
                "5A", "MALIG", "All normal", "At least one abnormal but none malignant", "At least one malignant"
            ),
        ]),
    ]),
    _table(
        "T37", "Hospitalization", section="7.6.3",
        rows=[_ever("HOSP", "Any hospitalization", form) for form in _PERIODS]
    ),
    _table("T38", "Non-protocol anti-cancer treatment", section="7.7", rows=[
        other_therapies(f"Any non-protocol anti-cancer treatment {_PERIODS['5S']}", TX, TX["FORM"] == "5S"),
        Counts(TX["TXREAS"], where=TX["FORM"] == "5S"),
    ], footnotes=["Participants could have more than one type of treatment."]),
    _table("T39", "Concomitant medication", section="7.7", rows=[_medication("3"), _medication("5A")]),
    _table("T40", "Tobacco smoking", section="7.7", readings=[readings.SMOKING], rows=[
        block for form in _PERIODS for block in _smoking(form)
    ]),
]  # fmt: skip
