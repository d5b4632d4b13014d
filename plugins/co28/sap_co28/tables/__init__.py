"""The plan's tables and figures, in its order."""

from sap_co28.tables import (
    adverse_events,
    baseline,
    complications,
    deaths,
    efficacy,
    exposure,
    laboratory,
    other_safety,
    other_treatments,
    quality_of_life,
    surgery,
)
from sapkit.plan import Output

ALL: list[Output] = [
    *baseline.ALL,
    *exposure.ALL,
    *surgery.ALL,
    *efficacy.ALL,
    *adverse_events.ALL,
    *laboratory.ALL,
    *complications.ALL,
    *deaths.ALL,
    *other_safety.ALL,
    *other_treatments.ALL,
    *quality_of_life.ALL,
]
