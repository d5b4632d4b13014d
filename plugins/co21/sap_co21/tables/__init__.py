"""The plan's tables and figures, in its order."""

from sap_co21.tables import activity, baseline, conduct, efficacy, exposure, quality_of_life, safety
from sapkit.plan import Output

ALL: list[Output] = [
    *conduct.ALL,
    *baseline.ALL,
    *exposure.ALL,
    *efficacy.ALL,
    *activity.ALL,
    *safety.ALL,
    *quality_of_life.ALL,
]
