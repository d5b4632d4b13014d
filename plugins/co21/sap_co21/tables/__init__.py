"""The plan's tables and figures, in its order."""

from sap_co21.tables import activity, baseline, conduct, intervention, outcomes, safety, survival
from sapkit.plan import Output

ALL: list[Output] = [
    *conduct.ALL,
    *baseline.ALL,
    *intervention.ALL,
    *survival.ALL,
    *activity.ALL,
    *safety.ALL,
    *outcomes.ALL,
]
