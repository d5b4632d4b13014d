"""FORCE: resistance training during chemotherapy for colon cancer. Section numbers are those of its plan."""

from sap_force import checks, dose_intensity, inputs, participants, simulate, tables, toxicity, trial
from sapkit import hookimpl
from sapkit.plan import Check, Dataset, Input, Output, Population, Simulator, Trial, Variable


@hookimpl
def sap_trial() -> Trial:
    return trial.TRIAL


@hookimpl
def sap_inputs() -> list[Input]:
    return inputs.ALL


@hookimpl
def sap_populations() -> list[Population]:
    return [participants.ITT]


@hookimpl
def sap_derivations() -> list[Variable | Dataset | Check]:
    return [*participants.ALL, dose_intensity.ADRDI, toxicity.ADPRO, toxicity.ADFORM, *checks.ALL]


@hookimpl
def sap_endpoints() -> list[Variable]:
    return [dose_intensity.ARDI, *toxicity.OUTCOMES]


@hookimpl
def sap_tables() -> list[Output]:
    return tables.ALL


@hookimpl
def sap_simulate() -> Simulator:
    return simulate.SIMULATOR
