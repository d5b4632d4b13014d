"""Section 7.3.3: the leisure time exercise questionnaire."""

from sap_co21.inputs import LTEQ
from sapkit.plan import first_known

MODERATE_TO_VIGOROUS = (LTEQ["MODERATE"] + LTEQ["VIGOROUS"]).named(
    "MVPA", "Moderate to vigorous or strenuous exercise", section="7.3.3"
)
_BEFORE_DIAGNOSIS = LTEQ["PERIOD"] == "DIAGNOSIS"
EXERCISE_BEFORE_DIAGNOSIS = MODERATE_TO_VIGOROUS.where(_BEFORE_DIAGNOSIS).max().named("MVPAPRE", section="7.3.3")
_KNOWN_PART = first_known(LTEQ["MODERATE"], LTEQ["VIGOROUS"])
LEAST_EXERCISE_BEFORE_DIAGNOSIS = _KNOWN_PART.where(_BEFORE_DIAGNOSIS).max().called("known part of the exercise")
