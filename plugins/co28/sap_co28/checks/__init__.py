"""Records that the plan's rules would pass over without a word."""

from sap_co28.checks import (
    adverse_events,
    baseline,
    exposure,
    follow_up,
    laboratory,
    pathology,
    quality_of_life,
    radiotherapy,
    surgery,
    time_points,
)

ALL = [
    *baseline.ALL,
    *exposure.ALL,
    *surgery.ALL,
    *radiotherapy.ALL,
    *pathology.ALL,
    *follow_up.ALL,
    *adverse_events.ALL,
    *quality_of_life.ALL,
    *laboratory.ALL,
    *time_points.ALL,
]
