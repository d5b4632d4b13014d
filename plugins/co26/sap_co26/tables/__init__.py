"""The plan's tables and figures, in its order."""

from sap_co26.tables import conduct, survival
from sapkit.plan import Output

ALL: list[Output] = [*conduct.ALL, *survival.ALL]
