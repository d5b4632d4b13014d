"""Section 2.2: the balance of the covariates."""

from sap_force.derivations import COVARIATES, FURTHER_COVARIATES
from sap_force.tables.common import table
from sapkit.outputs import Balance

_ROWS = [Balance(variable, digits=int(variable.name == "BMI")) for variable in [*COVARIATES, *FURTHER_COVARIATES]]

ALL = [table("T2.1-baseline", "Baseline characteristics", section="2.2", rows=_ROWS)]
