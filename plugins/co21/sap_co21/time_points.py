"""The end of the baseline, the time points of the assessments, and the periods of follow-up."""

from sap_co21 import readings
from sap_co21.columns import months
from sap_co21.disposition import RANDOMIZATION
from sap_co21.endpoints import CONFIRMED
from sap_co21.exposure import STARTS_AFTER_CUTOFF, WAS_TREATED
from sap_co21.inputs import CM, INTV, RAD, SV, TIME_POINTS, TX, YEAR_4_AND_5
from sapkit.plan import BLIND, CUTOFF, MONTH, YEAR, Variable, case, first_known, latest

# 7.1
START = first_known(INTV["STARTDTC"].where(WAS_TREATED), CUTOFF.where(STARTS_AFTER_CUTOFF), RANDOMIZATION).named(
    "BASEDT", "Last day of the baseline period", readings=[readings.BASELINE], section="7.1"
)


def baseline_end(on_baseline_report: Variable) -> Variable:
    """START could tell the arm, so in a blind run every date on the Baseline Report is in time."""
    last_date = on_baseline_report.max().called("last date on the Baseline Report")
    end = first_known(latest(RANDOMIZATION, last_date).where(BLIND), START)
    return end.called("last day for a baseline", section="7.1")


def too_late(month: Variable, date: Variable, baseline_end: Variable = START) -> Variable:
    return ((month == "0") & (date > baseline_end)).called("it is too late for a baseline", section="7.1")


# 7.5.3, 7.5.4
_UNDATED = 100_000  # days: further than any dated assessment


def due(month: Variable) -> Variable:
    return RANDOMIZATION + MONTH * months(month)


def scheduled(month: Variable) -> Variable:
    """The month, if it is one of the plan's time points."""
    return month.only(*TIME_POINTS)


def distance(month: Variable, date: Variable) -> Variable:
    """Least for the last assessment of the baseline, and later for the nearest, or the earlier of two."""
    late = (date - due(month)).called("days past the time point")
    either_way = latest(late + 0.01, 0 - late).called("days either way, with the earlier of two the nearer")
    days = first_known((START - date).where(month == "0"), either_way, _UNDATED)
    return days.named("", "date").called("distance from the time point")


# 7.6, 7.7. A record's form gives its period, unless it lies past the end.
INTERVENTION, YEARS_4_AND_5, AFTER_RECURRENCE = "3", "5A", "5S"
FIVE_YEARS = RANDOMIZATION + 5 * YEAR


def of_form(form: Variable) -> Variable:
    groups = {INTERVENTION: ["3"], YEARS_4_AND_5: YEAR_4_AND_5, AFTER_RECURRENCE: ["5S"]}
    return form.recode(groups).named("PERIOD", "Period", readings=[readings.PERIODS])


def before_recurrence(form: Variable) -> Variable:
    return of_form(form).is_in(INTERVENTION, YEARS_4_AND_5)


def _period(form: Variable, after_five_years: Variable, after_recurrence: Variable) -> Variable:
    period = of_form(form)
    return case(
        {
            INTERVENTION: period == INTERVENTION,
            YEARS_4_AND_5: (period == YEARS_4_AND_5) & ~after_five_years & ~after_recurrence,
            AFTER_RECURRENCE: (period == AFTER_RECURRENCE) & ~after_five_years,
        }
    )


_VISIT, _SCAN, _STARTED = (date.earliest_possible() for date in (SV["SVSTDTC"], RAD["RADDTC"], CM["CMSTDTC"]))
# The 5-year visit may come late, and later still if its form says that it is that visit.
_GRACE = 3 * MONTH
_LATE_VISIT = (months(SV["MONTH"]) > 60) | (_VISIT > FIVE_YEARS + _GRACE + _GRACE * (SV["MONTH"] == "60").as_number())

# A yearly report looks back, so the first one after a recurrence still covers time before it.
OF_REPORT = _period(SV["FORM"], _LATE_VISIT, _VISIT > CONFIRMED + YEAR)
OF_SCAN = _period(RAD["FORM"], _SCAN > FIVE_YEARS + _GRACE, _SCAN > CONFIRMED)
OF_MEDICATION = _period(CM["FORM"], (months(CM["MONTH"]) > 60) | (_STARTED > FIVE_YEARS), _STARTED > CONFIRMED)
THERAPY_IN_PERIOD = (of_form(TX["FORM"]) == AFTER_RECURRENCE) & ~(TX["TXSTDTC"] > FIVE_YEARS)
