"""Section 7.6: pelvic radiotherapy before TME, which may come in several courses."""

from sap_co28 import readings
from sap_co28.inputs import TX
from sap_co28.surgery.operations import IS_TME
from sap_co28.surgery_forms import RADIO, SURG
from sapkit.plan import WEEK, Variable, latest, uncut

SITE, BEGAN, ENDED, DOSE = (RADIO.each[name] for name in ("SITE", "RTSTDTC", "RTENDTC", "DOSE"))
_FIRST_TME = SURG["SURGDTC"].where(IS_TME).min().called("the first TME")
BEFORE_TME = (~(BEGAN > _FIRST_TME)).called("the course is prior to TME", section="7.6")
IRRADIATED = BEFORE_TME.any()
FIRST_DAY = BEGAN.where(BEFORE_TME).min().called("the first day of radiotherapy")
LAST_DAY = ENDED.where(BEFORE_TME).max()


def _if_all_known(total: Variable, *parts: Variable) -> Variable:
    for part in parts:
        total = total.where(~(BEFORE_TME & part.is_missing()).any())
    return total


# Rows that begin on one day are one course, such as one given to two sites.
_COURSE_DOSE = DOSE.max(per=[BEGAN]).where(BEFORE_TME.first_record(per=[BEGAN]))
TOTAL_DOSE = _if_all_known(_COURSE_DOSE.sum(), DOSE).named(
    "DOSE", DOSE.label, readings=[readings.RADIOTHERAPY, readings.CUT_OFF]
)
DURATION = _if_all_known((LAST_DAY - FIRST_DAY + 1).where(LAST_DAY >= FIRST_DAY), BEGAN, ENDED).named(
    "DAYS", "Duration of radiotherapy (days)"
)

# On the rows of TX: the same radiotherapy may be listed there too, and is then no other treatment.
# That row may be dated before the course began, and a cut-off may fall between the two.
_LAST_KNOWN_DAY = latest(LAST_DAY, BEGAN.where(BEFORE_TME).max()).called("the last known day of radiotherapy")
DURING_RADIOTHERAPY = TX["TXSTDTC"].between(uncut(FIRST_DAY) - WEEK, uncut(_LAST_KNOWN_DAY))
IS_LISTED_TWICE = ((TX["TXCAT"] == "Radiotherapy") & DURING_RADIOTHERAPY).called(
    "it is the protocol's radiotherapy", section="7.6"
)
