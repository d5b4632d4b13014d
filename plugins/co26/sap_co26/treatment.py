"""Sections 7.5 and 7.7.4: when each drug was given, and whether it has ended."""

from sap_co26 import readings
from sap_co26.inputs import DM, DS, DURVALUMAB, EOT, EX, SV, TREMELIMUMAB
from sapkit.plan import Variable, latest, uncut

CYCLE_DAYS = 28
TREMELIMUMAB_CYCLES = 4  # 7.5.1

INFUSED = ~(EX["EXDOSE"] == 0)  # a dose of unknown size was given
_DATE, _CYCLE = EX["EXSTDTC"].where(INFUSED), EX["VISITNUM"]
_UNDATED_FIRST = INFUSED & _DATE.is_missing() & ~(_CYCLE >= _CYCLE.where(_DATE.is_known()).min())
FIRST_DOSE = _DATE.min().where(~_UNDATED_FIRST.any()).named("TRTSDT", "Date of first infusion")
LAST_DOSE = _DATE.max().named("TRTEDT", "Date of last infusion")

LEFT = DS["DSDECOD"].is_in("LOST TO FOLLOW-UP", "WITHDRAWAL BY SUBJECT")
_FOLLOWED_UP = SV["FORM"].is_in("POST-TREATMENT", "FOLLOW-UP", "SHORT", "MINIMAL") & (SV["SVSTDTC"] > LAST_DOSE)
_DEATH = DM["DTHDTC"]


def was_infused(drug: str) -> Variable:
    return (INFUSED & (EX["EXTRT"] == drug)).any()


def end_is_reported(drug: str) -> Variable:
    return (EOT["EXTRT"] == drug).any()


def _goes_on(drug: str) -> Variable:
    """Death aside, no record shows that the drug was stopped. A report dated after a cut-off shows it was not."""
    implied = LEFT.any() | _FOLLOWED_UP.any()
    if drug == TREMELIMUMAB:
        implied |= _CYCLE.where(EX["EXTRT"] == drug).max() >= TREMELIMUMAB_CYCLES
    return was_infused(drug) & ~end_is_reported(drug) & (~implied | uncut(end_is_reported(drug)))


def is_still_on(drug: str) -> Variable:
    return _goes_on(drug) & _DEATH.is_missing()


ON_TREATMENT = (is_still_on(DURVALUMAB) | is_still_on(TREMELIMUMAB)).named(
    "ONTRTFL", "Still on a study drug", readings=[readings.END_OF_TREATMENT]
)
_ENDED_BY_DEATH = ((EOT["REASON"] == "DEATH") | (EOT["EOTDTC"] >= _DEATH)).any()
DIED_ON_TREATMENT = (_DEATH.is_known() & (_ENDED_BY_DEATH | _goes_on(DURVALUMAB) | _goes_on(TREMELIMUMAB))).named(
    "DTHTRTFL", "Died on treatment", readings=[readings.END_OF_TREATMENT]
)


def _end_is_undated(drug: str) -> Variable:
    return was_infused(drug) & EOT["EOTDTC"].where(EOT["EXTRT"] == drug).max().is_missing()


# Missing while treatment goes on. An end with no date is put at the end of the last cycle.
END_OF_TREATMENT = latest(
    EOT["EOTDTC"].max(),
    LAST_DOSE,
    (LAST_DOSE + CYCLE_DAYS).where(_end_is_undated(DURVALUMAB) | _end_is_undated(TREMELIMUMAB)),
    _DEATH.where(DIED_ON_TREATMENT),
).where(~ON_TREATMENT)
# Treatment Reports may go on after a course of tremelimumab alone.
END_OF_REPORTS = END_OF_TREATMENT.where(was_infused(DURVALUMAB))
