"""Sections 7.2.1 and 7.7."""

from collections.abc import Sequence
from dataclasses import replace
from functools import partial

from sap_co28 import readings
from sap_co28.derivations import DEATH, ENROLLMENT
from sap_co28.exposure import GIVEN
from sap_co28.inputs import DS, EX, REL, RELAPSE_SITES, SV, TX
from sap_co28.populations import EXCISED
from sap_co28.surgery.operations import FIRST_EXCISION, HAD_TME
from sap_co28.surgery.pathology import COMPLETE_EXCISION, DOWNSTAGED
from sap_co28.surgery.radiotherapy import IS_LISTED_TWICE
from sap_co28.surgery_forms import NOSURG, PRE, SURG
from sap_co28.time_points import ON_TREATMENT
from sapkit.derive import Source, TimeToEvent
from sapkit.plan import Endpoint, Variable, first_known

PRESERVED = (EXCISED.where & DOWNSTAGED & ~HAD_TME).named("PRESFL", "Organ preservation", section="7.7.1")

_TELLING_SITES = {kind: [it for it in sites if it != "Other"] for kind, sites in RELAPSE_SITES.items()}
KIND_BY_SITE = REL["SITE"].recode(_TELLING_SITES).called("the kind by its site", section="7.7.2, 7.7.3")
RELAPSE_KIND = first_known(REL["KIND"], KIND_BY_SITE).called("the kind of relapse")
IS_LOCOREGIONAL, IS_DISTANT = RELAPSE_KIND == "LOCOREGIONAL", RELAPSE_KIND == "DISTANT"
EVENT_THERAPIES = ("Radiotherapy", "Chemotherapy", "Immunotherapy", "Biologic therapy")
IS_EVENT_THERAPY = (TX["FORM"].is_in(*ON_TREATMENT) & TX["TXCAT"].is_in(*EVENT_THERAPIES) & ~IS_LISTED_TWICE).called(
    "it is non-protocol therapy", section="7.7.4"
)
LOCOREGIONAL = Source("Locoregional relapse", REL["RELDTC"].where(IS_LOCOREGIONAL))
DISTANT = Source("Distant relapse", REL["RELDTC"].where(IS_DISTANT), continuous=False)
THERAPY = Source("Non-protocol therapy", TX["TXSTDTC"].where(IS_EVENT_THERAPY), readings=[readings.OTHER_THERAPY])
DIED = Source("Death", DEATH)
_ASSESSED = SV["SVSTDTC"].where(SV["FORM"] == "FOLLOW-UP")

# Freedom from relapse needs an assessment, while any contact shows survival.
_assessment, _contact = partial(Source, continuous=False), partial(Source, continuous=True)

# The first of these that a patient has censors, not the latest.
_NO_DISTANT = (DISTANT.date.count() == 0).called("there is no dated distant relapse")
_LOST = DS["DSSTDTC"].min().called("the date of loss to follow-up", section="7.7.2")
_ALIVE = _NO_DISTANT & DEATH.is_missing()
_ENDS_OF_FOLLOW_UP = [
    _assessment("Death", DEATH.where(_NO_DISTANT), only_if="none of the above"),
    _assessment("Lost to follow-up", _LOST.where(_ALIVE), only_if="none of the above"),
    _assessment("Last disease assessment", _ASSESSED.where(_ALIVE & _LOST.is_missing()), only_if="none of the above"),
]

_from_excision = partial(TimeToEvent, origin=COMPLETE_EXCISION, where=COMPLETE_EXCISION.is_known())
LRFS = _from_excision(
    "LRFS",
    "Locoregional relapse-free survival",
    section="7.7.2",
    events=[LOCOREGIONAL],
    censors=[DISTANT, *_ENDS_OF_FOLLOW_UP],
)
DRFS = _from_excision(
    "DRFS", "Distant relapse-free survival", section="7.7.3", events=[DISTANT], censors=_ENDS_OF_FOLLOW_UP
)
DFS = _from_excision(
    "DFS",
    "Disease-free survival",
    section="7.7.4",
    events=[LOCOREGIONAL, DISTANT, THERAPY, DIED],
    censors=[_assessment("Last disease assessment", _ASSESSED)],
)
OS = TimeToEvent(
    "OS",
    "Survival from accrual",
    section="7.2.1",
    origin=ENROLLMENT,
    events=[DIED],
    censors=[
        _contact("Report", SV["SVSTDTC"].where(SV["FORM"].is_in("CHEMO", "PRE-EXCISION", "FOLLOW-UP", "SHORT"))),
        _contact("Pre-excision visit", PRE["PREDTC"]),
        _contact("Surgery", SURG["SURGDTC"]),
        _contact("Decision against surgery", NOSURG["DECDTC"]),
        _contact("Cycle of chemotherapy", EX["EXSTDTC"].where(GIVEN).min(per=[EX["REGIMEN"], EX["VISITNUM"]])),
    ],
)


def _from_first_excision(endpoint: TimeToEvent) -> TimeToEvent:
    """The same outcome, as adjudicated if it is, timed from the first excision whatever its margins."""

    adjudicated = endpoint.adjudicated.called(f"{endpoint.name} was adjudicated")

    def sources(derived: Sequence[Source], description: str, adjudicated_so: Variable) -> list[Source]:
        others = [replace(it, date=it.date.where(~adjudicated)) for it in derived]
        return [*others, _assessment(description, endpoint.date.where(adjudicated & adjudicated_so))]

    return TimeToEvent(
        f"{endpoint.name}FE",
        f"{endpoint.label} from the first excision",
        section=endpoint.section,
        origin=FIRST_EXCISION,
        where=FIRST_EXCISION.is_known(),
        readings=[readings.FIRST_EXCISION],
        events=sources(endpoint.events, "Event as adjudicated", endpoint.had_event),
        censors=sources(endpoint.censors, "Censored as adjudicated", endpoint.censored),
    )


FROM_FIRST_EXCISION = (_from_first_excision(LRFS), _from_first_excision(DRFS), _from_first_excision(DFS))

ALL: list[Endpoint | Variable] = [PRESERVED, LRFS, DRFS, DFS, OS, *FROM_FIRST_EXCISION]
