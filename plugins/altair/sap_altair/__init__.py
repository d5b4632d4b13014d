"""ALTAIR (EPOC1905): FTD/TPI against placebo in ctDNA-positive colorectal cancer. Section numbers are its plan's."""

from sap_altair import (
    adverse_events,
    checks,
    derivations,
    endpoints,
    exposure,
    inputs,
    populations,
    quality_of_life,
    report,
    simulate,
    tables,
    trial,
    vital_signs,
)
from sap_altair.former_names import FORMER_NAMES
from sap_altair.laboratory import organ_function, results, worst_values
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
    baseline = [*organ_function.ALL, vital_signs.ECOG]
    safety = [adverse_events.ADAE, vital_signs.ADVS, results.ADLB, results.ADLBV, worst_values.ADLBW]
    return [*derivations.ALL, *exposure.ALL, *baseline, *safety, *quality_of_life.QUESTIONNAIRES, *checks.ALL]


@hookimpl
def sap_endpoints() -> list[Endpoint | Variable]:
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
