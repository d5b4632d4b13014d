"""CCTG CO.26: durvalumab and tremelimumab against best supportive care. Section numbers are those of its plan."""

from sap_co26 import (
    checks,
    derivations,
    endpoints,
    exposure,
    inputs,
    populations,
    quality_of_life,
    safety,
    simulate,
    tables,
    trial,
)
from sapkit import hookimpl
from sapkit.plan import Check, Dataset, Endpoint, Input, Output, Population, Simulator, Trial, Variable


@hookimpl
def sap_trial() -> Trial:
    return trial.TRIAL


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
