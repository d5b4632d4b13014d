"""ALTAIR (EPOC1905): FTD/TPI against placebo in ctDNA-positive colorectal cancer. Section numbers are its plan's."""

from sap_altair import (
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
    return [*derivations.ALL, *exposure.ALL, *safety.ALL, *quality_of_life.QUESTIONNAIRES, *checks.ALL]


@hookimpl
def sap_endpoints() -> list[Endpoint | Variable]:
    return endpoints.ALL


@hookimpl
def sap_tables() -> list[Output]:
    return tables.ALL


@hookimpl
def sap_simulate() -> Simulator:
    return simulate.SIMULATOR
