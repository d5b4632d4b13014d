"""CCTG CO.26: durvalumab and tremelimumab against best supportive care. Section numbers are those of its plan."""

from sap_co26 import (
    checks,
    derivations,
    endpoints,
    exposure,
    inputs,
    populations,
    quality_of_life,
    readings,
    safety,
    simulate,
    tables,
)
from sapkit import hookimpl
from sapkit.plan import MIDPOINT, Check, Dataset, Endpoint, Input, Output, Population, Simulator, Trial, Variable


@hookimpl
def sap_trial() -> Trial:
    return Trial(
        "co26",
        "CCTG CO.26: durvalumab and tremelimumab in refractory advanced colorectal cancer",
        subjects=inputs.DM,
        arm=inputs.DM["ARM"],
        control=inputs.BSC,
        actual_arm=populations.ARM_RECEIVED,
        strata=derivations.STRATA,
        corrected_strata=[derivations.ECOG, derivations.TUMOUR_SITE],
        death=inputs.DM["DTHDTC"],
        partial_dates=MIDPOINT,  # 7.2
        alpha=0.10,  # 7.1
        primary="T33",
        readings=readings.ALL,
    )


@hookimpl
def sap_inputs() -> list[Input]:
    return inputs.ALL


@hookimpl
def sap_populations() -> list[Population]:
    return populations.ALL


@hookimpl
def sap_derivations() -> list[Variable | Dataset | Check]:
    return [*derivations.ALL, exposure.ADEX, safety.ADAE, safety.ADLB, *quality_of_life.DATASETS, *checks.ALL]


@hookimpl
def sap_endpoints() -> list[Endpoint | Variable]:
    return [*endpoints.ALL, *quality_of_life.TIMES_TO_DETERIORATION]


@hookimpl
def sap_tables() -> list[Output]:
    return tables.ALL


@hookimpl
def sap_simulate() -> Simulator:
    return simulate.SIMULATOR
