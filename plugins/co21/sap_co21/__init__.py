"""CCTG CO.21 (CHALLENGE): exercise after chemotherapy for colon cancer. Section numbers are those of its plan."""

from sap_co21 import (
    activity,
    adverse_events,
    checks,
    derivations,
    endpoints,
    inputs,
    laboratory,
    populations,
    quality_of_life,
    report,
    simulate,
    tables,
    trial,
)
from sap_co21.former_names import FORMER_NAMES
from sapkit import hookimpl, keep_importable
from sapkit.plan import Check, Dataset, Endpoint, Input, Output, Population, Report, Simulator, Trial, Variable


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
        *derivations.GROUPS,
        *activity.ALL,
        adverse_events.ADAE,
        laboratory.ADLB,
        *quality_of_life.QUESTIONNAIRES,
        *checks.ALL,
    ]


@hookimpl
def sap_endpoints() -> list[Endpoint | Variable]:
    return [endpoints.DFS, endpoints.OS]


@hookimpl
def sap_tables() -> list[Output]:
    return tables.ALL


@hookimpl
def sap_report() -> Report:
    return report.REPORT


@hookimpl
def sap_simulate() -> Simulator:
    return simulate.SIMULATOR


keep_importable(__name__, FORMER_NAMES)
