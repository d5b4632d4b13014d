"""Records that the plan's rules would pass over without a word."""

from sap_altair.checks import (
    adverse_events,
    baseline,
    conduct,
    efficacy,
    exposure,
    laboratory,
    quality_of_life,
    vital_signs,
)

ALL = [
    *conduct.ALL,
    *baseline.ALL,
    *efficacy.ALL,
    *exposure.ALL,
    *adverse_events.ALL,
    *vital_signs.ALL,
    *laboratory.ALL,
    *quality_of_life.ALL,
]
