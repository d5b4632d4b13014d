"""The covariates."""

from sap_force.derivations import STAGE
from sap_force.inputs import DM, RAND
from sapkit.plan import query, query_missing

ALL = [
    *(query_missing(DM[name], "this participant is in no model") for name in ("SITEID", "SEX")),
    query(
        RAND["STAGE"],
        "is not II or III; the participant was analysed, with this stage as a class of the covariate",
        STAGE.is_in("I", "IV"),
    ),
]
