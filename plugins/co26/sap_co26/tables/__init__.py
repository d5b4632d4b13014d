"""The plan's tables and figures, in its order."""

from sap_co26.tables import baseline, conduct, exposure, quality_of_life, response, safety, survival
from sapkit.plan import Output

ALL: list[Output] = [
    *conduct.ALL,
    *baseline.ALL,
    *exposure.ALL,
    *survival.ALL,
    *response.ALL,
    *safety.ALL,
    *quality_of_life.ALL,
]
