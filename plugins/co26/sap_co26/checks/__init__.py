"""Records that the plan's rules would pass over without a word. Each query says what was done."""

from sap_co26.checks import (
    adverse_events,
    baseline,
    disposition,
    ecg,
    exposure,
    forms,
    lesions,
    response,
    survival,
    time_points,
)

ALL = [
    *baseline.ALL,
    *lesions.ALL,
    *exposure.ALL,
    *disposition.ALL,
    *forms.ALL,
    *survival.ALL,
    *response.ALL,
    *adverse_events.ALL,
    *time_points.ALL,
    *ecg.ALL,
]
