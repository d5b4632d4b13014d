"""CCTG CO.26: durvalumab and tremelimumab against best supportive care. Section numbers are those of its plan."""

from sap_co26 import (
    checks,
    derivations,
    endpoints,
    inputs,
    populations,
    quality_of_life,
    report,
    simulate,
    tables,
    trial,
)
from sap_co26.adverse_events import ADAE
from sap_co26.exposure.doses import ADEX
from sap_co26.former_names import FORMER_NAMES
from sap_co26.laboratory import ADLB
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
    return [*derivations.ALL, ADEX, ADAE, ADLB, *quality_of_life.DATASETS, *checks.ALL]


@hookimpl
def sap_endpoints() -> list[Endpoint | Variable]:
    return [*endpoints.ALL, *quality_of_life.TIMES_TO_DETERIORATION]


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
