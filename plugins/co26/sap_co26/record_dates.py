"""When each form's records were made, for an analysis as of a cut-off. The reading "earlier-cut-off" has the rules."""

from sap_co26.derivations import DEATH, RANDOMIZATION
from sap_co26.endpoints import best_assessment
from sap_co26.exposure.doses import CYCLE_DAYS, FIRST_DOSE, INFUSED, LAST_DOSE
from sap_co26.inputs import (
    AE,
    BL,
    BOR,
    CHEMO,
    CM,
    DD,
    DS,
    EG,
    EOT,
    EOTAE,
    EX,
    LB,
    MH,
    PROG,
    RADIO,
    RS,
    SURG,
    SV,
    SYST,
    TR,
    TX,
    UNSUIT,
    VS,
)
from sap_co26.lesions import AT_BASELINE
from sap_co26.time_points import FOLLOW_UP_REPORTS
from sapkit.derive import date_of_event, matching
from sapkit.plan import CUTOFF, Input, Variable, earliest, first_known, latest


def _not_before(day: Variable) -> Variable:
    """A first possible day shows that a record is later than the cut-off, but never that it is earlier."""
    return day.where(day.earliest_possible() > CUTOFF)


def _by_form(table: Input, undated: Variable) -> Variable:
    form = table["FORM"]
    period_begins = first_known(
        FIRST_DOSE.where(form == "TREATMENT"),
        PROG["PROGDTC"].min().where(form == "SHORT"),
        LAST_DOSE.where(form.is_in(*FOLLOW_UP_REPORTS)),
    )
    later = _not_before(period_begins).where(undated)
    return later if table is TX else first_known(RANDOMIZATION.where(form == "BASELINE"), later)  # TX has no baseline


# 7.5.1
_CYCLE, _GIVEN_ON = EX["VISITNUM"], EX["EXSTDTC"]
_CYCLE_BEGAN = _GIVEN_ON.min(per=[_CYCLE]).where(_CYCLE.is_known())
_CYCLE_DUE = first_known(
    matching(_CYCLE_BEGAN, (_CYCLE - 1, _CYCLE)) + CYCLE_DAYS, RANDOMIZATION + CYCLE_DAYS * (_CYCLE - 1)
).where(~(_CYCLE < _CYCLE.where(_GIVEN_ON <= CUTOFF).max()))
_DOSE = first_known(_CYCLE_BEGAN, _CYCLE_DUE.where(_CYCLE_DUE > CUTOFF)).where(_GIVEN_ON.is_missing())

# 7.5.4
_LAST_OF_DRUG = matching(_GIVEN_ON.where(INFUSED).max(per=[EX["EXTRT"]]), (EOT["EXTRT"], EX["EXTRT"]))
_ENDED = first_known(DEATH.where(EOT["REASON"] == "DEATH"), EOT["EOTDTC"], _not_before(_LAST_OF_DRUG))
_LEFT = first_known(
    DEATH.where(DS["DSDECOD"] == "DEATH"), DS["DSSTDTC"], _not_before(latest(SV["SVSTDTC"].max(), LAST_DOSE))
)

# 7.6.3
_TESTED = first_known(TR["TRDTC"], RANDOMIZATION.where(AT_BASELINE), TR["TRDTC"].min(per=[TR["VISITNUM"]]))

# 7.6.5
_RANKS = {"CR": 1, "PR": 2, "SD": 3, "NON-CR/NON-PD": 3, "PD": 4, "IN": 5, "NE": 5}
_BEST_SO_FAR = best_assessment(~(RS["RSDTC"].earliest_possible() > CUTOFF))


def _reached(best: Variable) -> Variable:
    """The first assessment at least as good bears out a best response, but only progression bears out PD."""
    as_good = (RS["RSSTRESC"].lookup(_RANKS) <= best.lookup(_RANKS)) & (best != "PD")
    return first_known(
        RS["RSDTC"].where(as_good | (RS["RSSTRESC"] == best)).min(),
        PROG["PROGDTC"].min().where(best == "PD"),
        latest(RS["RSDTC"].max(), TR["TRDTC"].where(~AT_BASELINE).max(), _ENDED.max()).where(best.is_known()),
    )


_REACHED = {BOR[name]: _reached(BOR[name]) for name in ("EOTBOR", "VERBOR")}
_DATED_BY_FORM = {SV: "SVSTDTC", LB: "LBDTC", EG: "EGDTC", VS: "VSDTC", TX: "TXSTDTC"}

RECORD_DATES: dict[Input | Variable, Variable | tuple[Variable, Variable]] = {
    **dict.fromkeys([BL, SURG, RADIO, SYST, CHEMO, UNSUIT], RANDOMIZATION),
    **{table: _by_form(table, table[date].is_missing()) for table, date in _DATED_BY_FORM.items()},
    MH: _by_form(MH, MH.records),
    CM: _by_form(CM, CM["CMSTDTC"].is_missing() & ~(CM["CMENDTC"] <= CUTOFF)),
    AE: first_known(date_of_event(AE, DEATH), _by_form(AE, AE["AESTDTC"].is_missing())),
    EX: _DOSE,
    EOT: _ENDED,
    EOTAE: matching(_ENDED, (EOTAE["EXTRT"], EOT["EXTRT"])),
    TR: _TESTED,
    BOR: earliest(RS["RSDTC"].min(), *_REACHED.values()),
    **{column: (day, _BEST_SO_FAR) for column, day in _REACHED.items()},
    DS: _LEFT,
    DD: DEATH,
}
