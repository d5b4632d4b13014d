"""The plan's tables, figures and listings, in its order."""

from sap_altair.tables import adverse_events, efficacy, listings, measurements, quality_of_life, subgroups, subjects
from sapkit.plan import Output

ALL: list[Output] = [
    *subjects.ALL,
    *efficacy.ALL,
    *quality_of_life.ALL,
    *efficacy.TIME_TO_CONVERSION_OUTPUTS,
    *subgroups.ALL,
    *adverse_events.ALL,
    *measurements.ALL,
    *listings.ALL,
]
