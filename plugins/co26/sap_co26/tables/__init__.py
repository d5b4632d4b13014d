"""The plan's tables and figures, in its order."""

from sap_co26.tables import (
    adverse_events,
    baseline,
    conduct,
    disposition,
    exposure,
    laboratory,
    other_safety,
    other_therapy,
    quality_of_life,
    response,
    survival,
)
from sapkit.plan import Output

ALL: list[Output] = [
    *conduct.ALL,
    *baseline.ALL,
    *exposure.ALL,
    *survival.ALL,
    *response.ALL,
    *adverse_events.ALL,
    *laboratory.ALL,
    *other_safety.ALL,
    *disposition.ALL,
    *other_therapy.ALL,
    *quality_of_life.ALL,
]
