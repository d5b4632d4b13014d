"""Section 2.2: who is analysed, and their covariates."""

from sap_force import readings
from sap_force.inputs import BL, DM, DS, RAND, RT, SUBSTAGES, TRAIN
from sapkit.plan import Population, case, first_known

ITT = Population("ITT", "All randomized participants", rule="Everyone in DM, in the arm allocated.", section="2.2")

RANDOMIZATION = RAND["RANDDTC"].named("RANDDT")
SITE = DM["SITEID"].named("SITEID", "Study site")
# Randomization was by stage, so IIIB is III.
STAGE = first_known(RAND["STAGE"].recode(SUBSTAGES), RAND["STAGE"].only(*SUBSTAGES)).named("STAGE")
COVARIATES = [SITE, RAND["DURATION"], RAND["REGIMEN"], DM["SEX"], STAGE]
FURTHER_COVARIATES = [DM["AGE"], DM["RACE"], *BL.variables.values()]
SUBGROUPS = [DM["SEX"], BL["FRAILTY"], RAND["DURATION"]]

ADHERENCE = (100 * TRAIN["DONE"] / TRAIN["PLANNED"]).where(DM["ARM"] == RT).named("ADHERE", "Sessions completed (%)")
ADHERENCE_GROUP = ADHERENCE.cut(70, labels=["Under 70% of sessions", "70% of sessions or more"]).named(
    "ADHGRP", "Exercise adherence", readings=[readings.ADHERENCE, readings.CUT_OFF]
)

# A study ends once: by its earliest entry in DS, or by a death that precedes it or that DS lacks.
DIED = ~DM["DTHDTC"].is_blank() | (DS["DSDECOD"] == "DEATH").any()
_FIRST_END = DS["DSSTDTC"].min()
_IN_DS = DS["DSDECOD"].where((DS["DSSTDTC"] == _FIRST_END) | _FIRST_END.is_missing()).min()
# Of two labels for one level, the later stands, so DS's come again at the end.
END_OF_STUDY = first_known(_IN_DS.where(~(DM["DTHDTC"] < _FIRST_END)), case({"DEATH": DIED}), _IN_DS).named("DSDECOD")

ALL = [RANDOMIZATION, *COVARIATES, *FURTHER_COVARIATES, ADHERENCE, ADHERENCE_GROUP]
