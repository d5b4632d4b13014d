"""Sections 7.6 and 7.7: the periods of follow-up. A record's form gives its period, unless it lies past the end."""

from sap_co21 import readings
from sap_co21.derivations import RANDOMIZATION, months
from sap_co21.endpoints import CONFIRMED
from sap_co21.inputs import CM, RAD, SV, TX, YEAR_4_AND_5
from sapkit.plan import MONTH, YEAR, Variable, case

INTERVENTION, YEARS_4_AND_5, AFTER_RECURRENCE = "3", "5A", "5S"
FIVE_YEARS = RANDOMIZATION + 5 * YEAR


def of_form(form: Variable) -> Variable:
    groups = {INTERVENTION: ["3"], YEARS_4_AND_5: YEAR_4_AND_5, AFTER_RECURRENCE: ["5S"]}
    return form.recode(groups).named("PERIOD", "Period", readings=[readings.PERIODS])


def _period(form: Variable, after_five_years: Variable, after_recurrence: Variable) -> Variable:
    period = of_form(form)
    return case({
        INTERVENTION: period == INTERVENTION,
        YEARS_4_AND_5: (period == YEARS_4_AND_5) & ~after_five_years & ~after_recurrence,
        AFTER_RECURRENCE: (period == AFTER_RECURRENCE) & ~after_five_years,
    })  # fmt: skip


_VISIT, _SCAN, _STARTED = (date.earliest_possible() for date in (SV["SVSTDTC"], RAD["RADDTC"], CM["CMSTDTC"]))
# The 5-year visit may come late, and later still if its form says that it is that visit.
_GRACE = 3 * MONTH
_LATE_VISIT = (months(SV["MONTH"]) > 60) | (_VISIT > FIVE_YEARS + _GRACE + _GRACE * (SV["MONTH"] == "60").as_number())

# A yearly report looks back, so the first one after a recurrence still covers time before it.
OF_REPORT = _period(SV["FORM"], _LATE_VISIT, _VISIT > CONFIRMED + YEAR)
OF_SCAN = _period(RAD["FORM"], _SCAN > FIVE_YEARS + _GRACE, _SCAN > CONFIRMED)
OF_MEDICATION = _period(CM["FORM"], (months(CM["MONTH"]) > 60) | (_STARTED > FIVE_YEARS), _STARTED > CONFIRMED)
THERAPY_IN_PERIOD = (of_form(TX["FORM"]) == AFTER_RECURRENCE) & ~(TX["TXSTDTC"] > FIVE_YEARS)
