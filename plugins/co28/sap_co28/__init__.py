"""CCTG CO.28 (NEO): chemotherapy and local excision for early rectal cancer. Section numbers are those of its plan."""

from sap_co28 import (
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
        "co28",
        "CCTG CO.28 (NEO): neoadjuvant chemotherapy, excision and observation for early rectal cancer",
        subjects=inputs.DM,
        death=inputs.DM["DTHDTC"],
        partial_dates=MIDPOINT,  # 7.1
        primary="T30",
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
    return [
        *derivations.ALL,
        exposure.ADEX,
        exposure.ADREG,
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
