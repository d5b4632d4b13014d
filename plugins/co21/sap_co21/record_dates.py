"""Section 2: the day from which a record counts in an analysis as of a cut-off."""

from sap_co21.activity.tpaq import TPAQ_COMPLETED
from sap_co21.columns import months
from sap_co21.disposition import DEATH, LOSS, RANDOMIZATION, WITHDRAWAL
from sap_co21.inputs import (
    ACT,
    AE,
    BL,
    CM,
    DD,
    DS,
    FIT,
    INTV,
    LB,
    LTEQ,
    MH,
    QSDONE,
    RAD,
    REC,
    RECSITE,
    SESS,
    SESSRS,
    SMOKE,
    SV,
    TPAQ,
    TX,
    YEAR_4_AND_5,
)
from sap_co21.time_points import due
from sapkit.derive import date_of_event, matching
from sapkit.plan import CUTOFF, MONTH, Input, Variable, earliest, first_known, latest


def _between(first: Variable, last: Variable) -> Variable:
    """For a record of some day in this span. If the cut-off is within it there is no date, and the outputs say so."""
    return first_known(first.where(first > CUTOFF), last.where(last <= CUTOFF))


_REPORT = first_known(SV["SVSTDTC"], RANDOMIZATION.where(SV["FORM"] == "1"), due(SV["MONTH"]))
_CONFIRMED = REC["DEFDTC"].min()


def _time_point(month: Variable) -> Variable:
    reported = matching(_REPORT.min(per=[SV["MONTH"]]), (month, SV["MONTH"]))
    return first_known(RANDOMIZATION.where(month == "0"), reported, due(month))


def _period_opens(form: Variable) -> Variable:
    expected = first_known(
        RANDOMIZATION.where(form.is_in("1", "3")),
        (RANDOMIZATION + 36 * MONTH).where(form.is_in(*YEAR_4_AND_5)),
        _CONFIRMED.where(form == "5S"),
    )
    return earliest(expected, matching(_REPORT.min(per=[SV["FORM"]]), (form, SV["FORM"])))


def _form(form: Variable) -> Variable:
    last_report = matching(_REPORT.max(per=[SV["FORM"]]), (form, SV["FORM"]))
    return first_known(RANDOMIZATION.where(form == "1"), _between(_period_opens(form), last_report))


def _listed_from(start: Variable, opens: Variable) -> Variable:
    """What goes on is listed again on later reports, under its first date."""
    return latest(start, opens).where(start.is_known())


# 7.2.1, 7.4
_FIRST_DAY = first_known(INTV["STARTDTC"], RANDOMIZATION)
_REASON = INTV["OFFREAS"]
_ENDED = first_known(
    DEATH.where(_REASON == "DEATH"),
    INTV["OFFDTC"],
    _CONFIRMED.where(_REASON.is_in("RECURRENCE", "NEW PRIMARY")),
    _REPORT.where(SV["FORM"] == "3").max(),
    _FIRST_DAY,
)
_OFF = earliest(_ENDED, DEATH, WITHDRAWAL, LOSS, _REPORT.where(~SV["FORM"].is_in("1", "3")).min())
_LEFT = first_known(DEATH.where(DS["DSDECOD"] == "DEATH"), DS["DSSTDTC"], _between(_REPORT.max(), DEATH))

# 7.5.1. Sites are recorded by kind, and not by event.
_EVENT, _KIND = REC["DEFDTC"], [REC["KIND"]]
_SITE = first_known(
    _between(_EVENT.min(per=_KIND), _EVENT.max(per=_KIND)),
    REC["SUSPDTC"].min(per=_KIND).where(_EVENT.count(per=_KIND) == 0),
)

# 7.5.3, 7.5.4
_TPAQ = first_known(TPAQ["TPAQDTC"], _time_point(TPAQ["MONTH"]))
_ACTIVITY = matching(_TPAQ.where(TPAQ_COMPLETED).min(per=[TPAQ["MONTH"]]), (ACT["MONTH"], TPAQ["MONTH"]))
_TEST = first_known(FIT["FITDTC"], _time_point(FIT["MONTH"]))

# 7.7. A report looks back 6 months, or a year after month 36.
_LOOKS_BACK = 6 * MONTH * (1 + (months(CM["MONTH"]) > 36).as_number())
_MEDICATION = earliest(
    _listed_from(CM["CMSTDTC"], first_known(due(CM["MONTH"]) - _LOOKS_BACK, _period_opens(CM["FORM"]))),
    first_known(_time_point(CM["MONTH"]), _form(CM["FORM"])),
    # 7.5.4.1: it excludes the test of its time point, which may precede the report.
    matching(_TEST.min(per=[FIT["MONTH"]]), (CM["MONTH"], FIT["MONTH"])).where(CM["CMCAT"] == "Beta blocker"),
)

ALL: dict[Input | Variable, Variable] = {
    **dict.fromkeys([BL, LTEQ, SMOKE, MH], RANDOMIZATION),
    **dict.fromkeys([INTV, INTV["GHE"], INTV["GHEREAS"]], _FIRST_DAY),
    INTV["OFFREAS"]: _OFF,
    SESS: first_known(SESS["SESSDTC"], _time_point(SESS["MONTH"])),
    SESSRS: first_known(SESSRS["SESSDTC"], _time_point(SESSRS["MONTH"])),
    SV: _REPORT,
    DS: _LEFT,
    DD: DEATH,
    RECSITE: matching(_SITE, (RECSITE["KIND"], REC["KIND"])),
    TPAQ: _TPAQ,
    ACT: first_known(_ACTIVITY, _time_point(ACT["MONTH"])),
    FIT: _TEST,
    QSDONE: first_known(QSDONE["QSDTC"], _time_point(QSDONE["MONTH"])),
    AE: first_known(
        date_of_event(AE, DEATH), _listed_from(AE["AESTDTC"], _period_opens(AE["FORM"])), _form(AE["FORM"])
    ),
    LB: first_known(LB["LBDTC"], _form(LB["FORM"])),
    RAD: first_known(RAD["RADDTC"], _form(RAD["FORM"])),
    TX: first_known(TX["TXSTDTC"], _form(TX["FORM"])),
    CM: _MEDICATION,
    **dict.fromkeys([CM["CMCAT"], CM["CMTRT"]], _MEDICATION),
}
