"""All that section 11 derives."""

from sap_altair.adverse_events import ADAE
from sap_altair.laboratory.organ_function import CLEARANCE, LIVER_FUNCTION
from sap_altair.laboratory.results import ADLB, ADLBV
from sap_altair.laboratory.worst_values import ADLBW
from sap_altair.vital_signs import ADVS, ECOG
from sapkit.plan import Dataset, Variable

ALL: list[Variable | Dataset] = [LIVER_FUNCTION, CLEARANCE, ECOG, ADAE, ADVS, ADLB, ADLBV, ADLBW]
