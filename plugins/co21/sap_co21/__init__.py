"""CCTG CO.21 (CHALLENGE): exercise after chemotherapy for colon cancer. Section numbers are those of its plan."""

from sap_co21 import (
    activity,
    checks,
    derivations,
    endpoints,
    factors,
    inputs,
    outcomes,
    populations,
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
        *factors.ALL,
        *activity.ALL,
        safety.ADAE,
        safety.ADLB,
        *outcomes.QUESTIONNAIRES,
        *checks.ALL,
    ]


@hookimpl
def sap_endpoints() -> list[Endpoint | Variable]:
    return [endpoints.DFS, endpoints.OS]


@hookimpl
def sap_tables() -> list[Output]:
    return tables.ALL


@hookimpl
def sap_simulate() -> Simulator:
    return simulate.SIMULATOR
