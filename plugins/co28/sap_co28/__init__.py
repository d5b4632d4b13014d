"""CCTG CO.28 (NEO): chemotherapy and local excision for early rectal cancer. Section numbers are those of its plan."""

from sap_co28 import (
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
    return [
        *derivations.ALL,
        exposure.ADEX,
        exposure.ADREG,
        exposure.ADDOSE,
        safety.ADAE,
        safety.ADLB,
        *quality_of_life.ALL,
        *checks.ALL,
    ]


@hookimpl
def sap_endpoints() -> list[Endpoint | Variable]:
    return endpoints.ALL


@hookimpl
def sap_tables() -> list[Output]:
    return tables.ALL


@hookimpl
def sap_simulate() -> Simulator:
    return simulate.SIMULATOR
