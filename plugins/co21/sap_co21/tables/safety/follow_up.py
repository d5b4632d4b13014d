"""Sections 7.6.3 and 7.7: what the reports of each period say of scans, hospital stays, treatments and smoking."""

from functools import partial

from sap_co21 import readings, time_points
from sap_co21.inputs import CM, RAD, SV, TX
from sap_co21.populations import TREATED
from sap_co21.tables.common import NO_REPORT, answered
from sap_co21.time_points import AFTER_RECURRENCE, INTERVENTION, YEARS_4_AND_5
from sapkit.outputs import ARMS, Block, Counts, Summary, Table, other_therapies
from sapkit.plan import Output, Variable, case, first_known

_table = partial(Table, population=TREATED, columns=ARMS)
_PERIODS = {
    INTERVENTION: "during intervention",
    YEARS_4_AND_5: "during 4-5 year follow-up but before recurrence or new primary",
    AFTER_RECURRENCE: "after recurrence or new primary but within 5 years",
}
_SMOKED = first_known(SV["SMOKED"], (SV["CIGS"] > 0).yes_no().where(SV["CIGS"] > 0)).named("SMOKED")


def _findings(period: str, flag: str, normal: str, none: str, some: str) -> Counts:
    """A result that is missing, or abnormal with no `flag`, leaves the class open unless another has the flag."""
    own = time_points.OF_SCAN == period
    clear = (RAD["RESULT"] == "NORMAL") & ~(RAD[flag] == "Y")
    found = case(
        {some: (own & (RAD[flag] == "Y")).any(), normal or none: ~(own & ~clear).any()}
        | {none: ~(own & ~clear & ~(RAD[flag] == "N")).any()}
    )
    return Counts(found.named(flag), f"By {RAD[flag].label.partition(',')[0].lower()} findings")


def _any(label: str, period: str, of_record: Variable, rows: list[Block]) -> Counts:
    return answered(f"{label} {_PERIODS[period]}", of_record == period, (time_points.OF_REPORT == period).any(), rows)


def _ever(answer: Variable, label: str, period: str) -> Counts:
    ever = answer.where(time_points.OF_REPORT == period).only("N", "Y").max()
    return Counts(ever.named(answer.name), f"{label} {_PERIODS[period]}", missing=NO_REPORT)


def _smoking(period: str) -> list[Block]:
    cigarettes = SV["CIGS"].where((time_points.OF_REPORT == period) & (_SMOKED == "Y")).mean().named("CIGS")
    return [
        _ever(_SMOKED, "Ever smoked", period),
        Summary(cigarettes, "n", "median", "range", label=f"Average cigarettes per day {_PERIODS[period]}"),
        _ever(SV["QUIT"], "Ever quit smoking", period),
    ]


def _medication(period: str) -> Counts:
    types = Counts(CM["CMCAT"], "", where=time_points.OF_MEDICATION == period)
    return _any("Any concomitant medication", period, time_points.OF_MEDICATION, [types])


_EARLY_MALIGNANCY = _findings(INTERVENTION, "MALIG", "", "All not malignant", "At least one malignant")
_LATE_SIGNIFICANCE = _findings(
    YEARS_4_AND_5,
    "CLSIG",
    "All normal",
    "At least one abnormal but none clinically significant",
    "At least one abnormal and clinically significant",
)
_LATE_MALIGNANCY = _findings(
    YEARS_4_AND_5, "MALIG", "All normal", "At least one abnormal but none malignant", "At least one malignant"
)

ALL: list[Output] = [
    _table(
        "T36",
        "Other radiology investigations",
        section="7.6.3",
        readings=[readings.BOTH_SUMMARIES],
        rows=[
            _any("Any radiology investigation", INTERVENTION, time_points.OF_SCAN, [_EARLY_MALIGNANCY]),
            _any(
                "Any radiology investigation",
                YEARS_4_AND_5,
                time_points.OF_SCAN,
                [_LATE_SIGNIFICANCE, _LATE_MALIGNANCY],
            ),
        ],
    ),
    _table(
        "T37",
        "Hospitalization",
        section="7.6.3",
        rows=[_ever(SV["HOSP"], "Any hospitalization", period) for period in _PERIODS],
    ),
    _table(
        "T38",
        "Non-protocol anti-cancer treatment",
        section="7.7",
        rows=[
            other_therapies(
                f"Any non-protocol anti-cancer treatment {_PERIODS[AFTER_RECURRENCE]}",
                TX,
                time_points.THERAPY_IN_PERIOD,
            ),
            Counts(TX["TXREAS"], where=time_points.THERAPY_IN_PERIOD),
        ],
        footnotes=["Participants could have more than one type of treatment."],
    ),
    _table(
        "T39", "Concomitant medication", section="7.7", rows=[_medication(INTERVENTION), _medication(YEARS_4_AND_5)]
    ),
    _table(
        "T40",
        "Tobacco smoking",
        section="7.7",
        readings=[readings.SMOKING],
        rows=[block for period in _PERIODS for block in _smoking(period)],
    ),
]
