"""Records that the plan's rules would pass over without a word. Each query says what was done."""

from sap_co21.checks import (
    activity,
    adverse_events,
    baseline,
    efficacy,
    exposure,
    fitness,
    follow_up,
    laboratory,
    quality_of_life,
    time_points,
)

ALL = [
    *efficacy.ALL,
    *baseline.ALL,
    *exposure.ALL,
    *time_points.ALL,
    *activity.ALL,
    *fitness.ALL,
    *quality_of_life.ALL,
    *adverse_events.ALL,
    *laboratory.ALL,
    *follow_up.ALL,
]
