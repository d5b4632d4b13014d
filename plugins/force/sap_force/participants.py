"""Section 2.2: who is analysed, and their covariates."""

from sap_force import readings
from sap_force.inputs import BL, DM, RAND, RT, TRAIN
from sapkit.plan import Population

ITT = Population("ITT", "All randomized participants", rule="Everyone in DM, in the arm allocated.", section="2.2")

RANDOMIZATION = RAND["RANDDTC"].named("RANDDT")
SITE = DM["SITEID"].named("SITEID", "Study site")
COVARIATES = [SITE, RAND["DURATION"], RAND["REGIMEN"], DM["SEX"], RAND["STAGE"]]
FURTHER_COVARIATES = [DM["AGE"], DM["RACE"], *BL.variables.values()]
SUBGROUPS = [DM["SEX"], BL["FRAILTY"], RAND["DURATION"]]

ADHERENCE = (100 * TRAIN["DONE"] / TRAIN["PLANNED"]).where(DM["ARM"] == RT).named("ADHERE", "Sessions completed (%)")
ADHERENCE_GROUP = ADHERENCE.cut(70, labels=["Under 70% of sessions", "70% of sessions or more"]).named(
    "ADHGRP", "Exercise adherence", readings=[readings.ADHERENCE]
)

ALL = [RANDOMIZATION, *COVARIATES, *FURTHER_COVARIATES, ADHERENCE, ADHERENCE_GROUP]
