"""Sections 7.2.1 and 7.7."""

from functools import partial

from sap_co28 import readings
from sap_co28.derivations import COMPLETE_EXCISION, DEATH, DOWNSTAGED, ENROLLMENT, HAD_TME
from sap_co28.inputs import DS, ON_TREATMENT, REL, SV, TX
from sap_co28.populations import EXCISED
from sap_co28.surgery_forms import NOSURG, PRE, SURG
from sapkit.derive import Source, TimeToEvent
from sapkit.plan import Endpoint, Variable

PRESERVED = (EXCISED.where & DOWNSTAGED & ~HAD_TME).named("PRESFL", "Organ preservation")  # 7.7.1

IS_LOCOREGIONAL, IS_DISTANT = REL["KIND"] == "LOCOREGIONAL", REL["KIND"] == "DISTANT"
IS_EVENT_THERAPY = TX["FORM"].is_in(*ON_TREATMENT) & ~TX["TXCAT"].is_in("Hormonal therapy", "Other")
LOCOREGIONAL = Source("Locoregional relapse", REL["RELDTC"].where(IS_LOCOREGIONAL))
DISTANT = Source("Distant relapse", REL["RELDTC"].where(IS_DISTANT))
THERAPY = Source("Non-protocol therapy", TX["TXSTDTC"].where(IS_EVENT_THERAPY), readings=[readings.OTHER_THERAPY])
DIED = Source("Death", DEATH)
_ASSESSED = SV["SVSTDTC"].where(SV["FORM"] == "FOLLOW-UP")


def _ends_of_follow_up(applies: Variable) -> list[Source]:
    """The first of these that a patient has censors, not the latest."""
    alive, lost = applies & DEATH.is_missing(), DS["DSSTDTC"].min()
    return [
        Source("Death", DEATH.where(applies), only_if="none of the above"),
        Source("Lost to follow-up", lost.where(alive), only_if="none of the above"),
        Source("Last disease assessment", _ASSESSED.where(alive & lost.is_missing()), only_if="none of the above"),
    ]


_from_excision = partial(TimeToEvent, origin=COMPLETE_EXCISION, where=COMPLETE_EXCISION.is_known())
LRFS = _from_excision(
    "LRFS", "Locoregional relapse-free survival", section="7.7.2",
    events=[LOCOREGIONAL], censors=[DISTANT, *_ends_of_follow_up(~IS_DISTANT.any())],
)  # fmt: skip
DRFS = _from_excision(
    "DRFS", "Distant relapse-free survival", section="7.7.3",
    events=[DISTANT], censors=_ends_of_follow_up(~IS_DISTANT.any()),
)  # fmt: skip
DFS = _from_excision(
    "DFS", "Disease-free survival", section="7.7.4",
    events=[LOCOREGIONAL, DISTANT, THERAPY, DIED], censors=[Source("Last disease assessment", _ASSESSED)],
)  # fmt: skip
OS = TimeToEvent(
    "OS", "Survival from accrual", section="7.2.1",
    origin=ENROLLMENT,
    events=[DIED],
    censors=[
        Source("Report", SV["SVSTDTC"].where(SV["FORM"].is_in("CHEMO", "PRE-EXCISION", "FOLLOW-UP", "SHORT"))),
        Source("Pre-excision visit", PRE["PREDTC"]),
        Source("Surgery", SURG["SURGDTC"]),
        Source("Decision against surgery", NOSURG["DECDTC"]),
    ],
)  # fmt: skip

ALL: list[Endpoint | Variable] = [PRESERVED, LRFS, DRFS, DFS, OS]
