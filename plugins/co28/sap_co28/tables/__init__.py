"""The plan's tables and figures, in its order."""

from sap_co28.tables import baseline, chemotherapy, efficacy, quality_of_life, safety, surgery
from sapkit.plan import Output

ALL: list[Output] = [*baseline.ALL, *chemotherapy.ALL, *surgery.ALL, *efficacy.ALL, *safety.ALL, *quality_of_life.ALL]
