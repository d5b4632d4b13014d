"""Sections 7.3.1, 7.5.4 and 7.7.4: who is still on each drug, and when and why it ended."""

from sap_co26 import readings
from sap_co26.exposure.doses import (
    CYCLE_DAYS,
    DRUG,
    DRUG_WAS_GIVEN,
    LAST_DOSE,
    TREMELIMUMAB_CYCLES,
    of_own_drug,
    was_infused,
)
from sap_co26.inputs import DM, DS, DURVALUMAB, EOT, EX, SV, TREMELIMUMAB
from sap_co26.time_points import FOLLOW_UP_REPORTS
from sapkit.derive import matching
from sapkit.plan import Extract, Variable, latest, uncut

_DEATH = DM["DTHDTC"]
LEFT = DS["DSDECOD"].is_in("LOST TO FOLLOW-UP", "WITHDRAWAL BY SUBJECT")
_HAS_LEFT = LEFT.any().called("the patient was lost or withdrew")
_FOLLOW_UP = SV["FORM"].is_in(*FOLLOW_UP_REPORTS) & (SV["SVSTDTC"] > LAST_DOSE)
_IN_FOLLOW_UP = _FOLLOW_UP.any().called("a follow-up report is later than the last infusion")
_LAST_TREMELIMUMAB_CYCLE = EX["VISITNUM"].where(EX["EXTRT"] == TREMELIMUMAB).max().called("last cycle of tremelimumab")
_END_IS_IMPLIED = {
    DURVALUMAB: _HAS_LEFT | _IN_FOLLOW_UP,
    TREMELIMUMAB: _HAS_LEFT | _IN_FOLLOW_UP | (_LAST_TREMELIMUMAB_CYCLE >= TREMELIMUMAB_CYCLES),
}


def end_is_reported(drug: str) -> Variable:
    return (EOT["EXTRT"] == drug).any().called(f"{drug.lower()} has an End of Treatment Report", section="7.5.4")


def _goes_on(drug: str) -> Variable:
    """Death aside, no record shows that the drug was stopped. A report dated after a cut-off shows it was not."""
    reported = end_is_reported(drug)
    reported_later = (~reported & uncut(reported)).called(f"the report that ends {drug.lower()} is after the cut-off")
    implied = _END_IS_IMPLIED[drug].called(f"other records show that {drug.lower()} has ended")
    no_end = (~reported & ~implied).called(f"nothing shows an end to {drug.lower()}")
    return was_infused(drug) & (no_end | reported_later)


def is_still_on(drug: str) -> Variable:
    return (_goes_on(drug) & _DEATH.is_missing()).called(f"the patient is still on {drug.lower()}")


ON_TREATMENT = (is_still_on(DURVALUMAB) | is_still_on(TREMELIMUMAB)).named(
    "ONTRTFL", "Still on a study drug", readings=[readings.END_OF_TREATMENT], section="7.3.1"
)
_ENDED_BY_DEATH = ((EOT["REASON"] == "DEATH") | (EOT["EOTDTC"] >= _DEATH)).any()
DIED_ON_TREATMENT = (_DEATH.is_known() & (_ENDED_BY_DEATH | _goes_on(DURVALUMAB) | _goes_on(TREMELIMUMAB))).named(
    "DTHTRTFL", "Died on treatment", readings=[readings.END_OF_TREATMENT], section="7.7.4"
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

# Table 31
_STILL_ON_DRUG = of_own_drug(DRUG, is_still_on).called("the patient is still on this drug")
_OFF = (~_STILL_ON_DRUG).yes_no().named("OFF", readings=[readings.END_OF_TREATMENT], section="7.5.4")
_REASON = matching(EOT["REASON"], (DRUG, EOT["EXTRT"])).called("reason off protocol therapy", section="7.5.4")
_HAS_REPORT = matching(EOT.records, (DRUG, EOT["EXTRT"])).called("this drug has an End of Treatment Report")
ENDINGS = Extract("ENDINGS", "The end of each drug", [DRUG, _OFF, _REASON], where=DRUG_WAS_GIVEN | _HAS_REPORT)
