"""The plan's tables, figures and listings, in its order."""

from sap_altair.tables import (
    adverse_events,
    baseline,
    conduct,
    design,
    efficacy,
    exposure,
    laboratory,
    listings,
    quality_of_life,
    subgroups,
    vital_signs,
)
from sapkit.plan import Output

ALL: list[Output] = [
    *design.ALL,
    *conduct.ALL,
    *baseline.ALL,
    *exposure.ALL,
    *efficacy.ALL,
    *quality_of_life.ALL,
    *efficacy.TIME_TO_CONVERSION_OUTPUTS,
    *subgroups.ALL,
    *adverse_events.ALL,
    *vital_signs.ALL,
    *laboratory.ALL,
    *listings.ALL,
]
