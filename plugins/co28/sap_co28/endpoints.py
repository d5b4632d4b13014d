"""Sections 7.2.1 and 7.7."""

from collections.abc import Sequence
from dataclasses import replace
from functools import partial

from sap_co28 import readings
from sap_co28.derivations import COMPLETE_EXCISION, DEATH, DOWNSTAGED, ENROLLMENT, FIRST_EXCISION, GIVEN, HAD_TME
from sap_co28.inputs import DS, EX, ON_TREATMENT, REL, RELAPSE_SITES, SV, TX
from sap_co28.populations import EXCISED
from sap_co28.radiotherapy import IS_LISTED_TWICE
from sap_co28.surgery_forms import NOSURG, PRE, SURG
from sapkit.derive import Source, TimeToEvent
from sapkit.plan import Endpoint, Variable, first_known

PRESERVED = (EXCISED.where & DOWNSTAGED & ~HAD_TME).named("PRESFL", "Organ preservation")  # 7.7.1

KIND_BY_SITE = REL["SITE"].recode({kind: [it for it in own if it != "Other"] for kind, own in RELAPSE_SITES.items()})
RELAPSE_KIND = first_known(REL["KIND"], KIND_BY_SITE)
IS_LOCOREGIONAL, IS_DISTANT = RELAPSE_KIND == "LOCOREGIONAL", RELAPSE_KIND == "DISTANT"
EVENT_THERAPIES = ("Radiotherapy", "Chemotherapy", "Immunotherapy", "Biologic therapy")
IS_EVENT_THERAPY = TX["FORM"].is_in(*ON_TREATMENT) & TX["TXCAT"].is_in(*EVENT_THERAPIES) & ~IS_LISTED_TWICE
LOCOREGIONAL = Source("Locoregional relapse", REL["RELDTC"].where(IS_LOCOREGIONAL))
DISTANT = Source("Distant relapse", REL["RELDTC"].where(IS_DISTANT), continuous=False)
THERAPY = Source("Non-protocol therapy", TX["TXSTDTC"].where(IS_EVENT_THERAPY), readings=[readings.OTHER_THERAPY])
DIED = Source("Death", DEATH)
_ASSESSED = SV["SVSTDTC"].where(SV["FORM"] == "FOLLOW-UP")

# Freedom from relapse needs an assessment, while any contact shows survival.
_assessment, _contact = partial(Source, continuous=False), partial(Source, continuous=True)

# The first of these that a patient has censors, not the latest.
_NO_DISTANT, _LOST = DISTANT.date.count() == 0, DS["DSSTDTC"].min()
_ALIVE = _NO_DISTANT & DEATH.is_missing()
_ENDS_OF_FOLLOW_UP = [
    _assessment("Death", DEATH.where(_NO_DISTANT), only_if="none of the above"),
    _assessment("Lost to follow-up", _LOST.where(_ALIVE), only_if="none of the above"),
    _assessment("Last disease assessment", _ASSESSED.where(_ALIVE & _LOST.is_missing()), only_if="none of the above"),
]

_from_excision = partial(TimeToEvent, origin=COMPLETE_EXCISION, where=COMPLETE_EXCISION.is_known())
LRFS = _from_excision(
    "LRFS", "Locoregional relapse-free survival", section="7.7.2",
    events=[LOCOREGIONAL], censors=[DISTANT, *_ENDS_OF_FOLLOW_UP],
)  # fmt: skip
DRFS = _from_excision(
    "DRFS", "Distant relapse-free survival", section="7.7.3",
    events=[DISTANT], censors=_ENDS_OF_FOLLOW_UP,
)  # fmt: skip
DFS = _from_excision(
    "DFS", "Disease-free survival", section="7.7.4",
    events=[LOCOREGIONAL, DISTANT, THERAPY, DIED], censors=[_assessment("Last disease assessment", _ASSESSED)],
)  # fmt: skip
OS = TimeToEvent(
    "OS", "Survival from accrual", section="7.2.1",
    origin=ENROLLMENT,
    events=[DIED],
    censors=[
        _contact("Report", SV["SVSTDTC"].where(SV["FORM"].is_in("CHEMO", "PRE-EXCISION", "FOLLOW-UP", "SHORT"))),
        _contact("Pre-excision visit", PRE["PREDTC"]),
        _contact("Surgery", SURG["SURGDTC"]),
        _contact("Decision against surgery", NOSURG["DECDTC"]),
        _contact("Cycle of chemotherapy", EX["EXSTDTC"].where(GIVEN).min(per=[EX["REGIMEN"], EX["VISITNUM"]])),
    ],
)  # fmt: skip


def _from_first_excision(endpoint: TimeToEvent) -> TimeToEvent:
    """The same outcome, as adjudicated if it is, timed from the first excision whatever its margins."""

    def sources(derived: Sequence[Source], description: str, adjudicated_so: Variable) -> list[Source]:
        others = [replace(it, date=it.date.where(~endpoint.adjudicated)) for it in derived]
        return [*others, _assessment(description, endpoint.date.where(endpoint.adjudicated & adjudicated_so))]

    return TimeToEvent(
        f"{endpoint.name}FE", f"{endpoint.label} from the first excision", section=endpoint.section,
        origin=FIRST_EXCISION, where=FIRST_EXCISION.is_known(), readings=[readings.FIRST_EXCISION],
        events=sources(endpoint.events, "Event as adjudicated", endpoint.had_event),
        censors=sources(endpoint.censors, "Censored as adjudicated", endpoint.censored),
    )  # fmt: skip


FROM_FIRST_EXCISION = (_from_first_excision(LRFS), _from_first_excision(DRFS), _from_first_excision(DFS))

ALL: list[Endpoint | Variable] = [PRESERVED, LRFS, DRFS, DFS, OS, *FROM_FIRST_EXCISION]
