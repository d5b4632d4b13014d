"""Section 2.2: the day of randomization, the covariates and the subgroups."""

from sap_force.inputs import BL, DM, RAND, SUBSTAGES
from sap_force.training import ADHERENCE, ADHERENCE_GROUP

RANDOMIZATION = RAND["RANDDTC"].named("RANDDT")
SITE = DM["SITEID"].named("SITEID", "Study site", section="2.2")
# Randomization was by stage, so IIIB is III.
_WITH_SUBSTAGES = {stage: [stage, *substages] for stage, substages in SUBSTAGES.items()}
STAGE = RAND["STAGE"].recode(_WITH_SUBSTAGES).named("STAGE", section="2.2")

COVARIATES = [SITE, RAND["DURATION"], RAND["REGIMEN"], DM["SEX"], STAGE]
FURTHER_COVARIATES = [DM["AGE"], DM["RACE"], *BL.variables.values()]
SUBGROUPS = [DM["SEX"], BL["FRAILTY"], RAND["DURATION"]]

ALL = [RANDOMIZATION, *COVARIATES, *FURTHER_COVARIATES, ADHERENCE, ADHERENCE_GROUP]
