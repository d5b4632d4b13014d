"""FORCE: resistance training during chemotherapy for colon cancer. Section numbers are those of its plan."""

from sap_force import checks, derivations, endpoints, inputs, populations, report, simulate, tables, trial
from sap_force.adverse_events.symptoms import ADFORM, ADPRO
from sap_force.exposure.dose_intensity import ADRDI
from sap_force.former_names import FORMER_NAMES
from sapkit import hookimpl, keep_importable
from sapkit.plan import Check, Dataset, Input, Output, Population, Report, Simulator, Trial, Variable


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
    return [*derivations.ALL, ADRDI, ADPRO, ADFORM, *checks.ALL]


@hookimpl
def sap_endpoints() -> list[Variable]:
    return endpoints.ALL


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
