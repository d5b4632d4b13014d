"""CCTG CO.21 (CHALLENGE): exercise after chemotherapy for colon cancer. Section numbers are those of its plan."""

from sap_co21 import (
    activity,
    checks,
    derivations,
    endpoints,
    inputs,
    outcomes,
    populations,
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
        "co21",
        "CCTG CO.21 (CHALLENGE): a physical activity program after adjuvant chemotherapy for colon cancer",
        subjects=inputs.DM,
        arm=inputs.DM["ARM"],
        control=inputs.GHE,
        actual_arm=derivations.ARM_RECEIVED,
        strata=derivations.STRATA,
        corrected_strata=[inputs.BL["ECOG"], inputs.BL["STAGE"], activity.BMI_GROUP],
        death=inputs.DM["DTHDTC"],
        partial_dates=MIDPOINT,  # 7.1
        primary="T17",
        noun="participants",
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
    return [*derivations.ALL, *activity.ALL, safety.ADAE, safety.ADLB, *outcomes.QUESTIONNAIRES, *checks.ALL]


@hookimpl
def sap_endpoints() -> list[Endpoint | Variable]:
    return [endpoints.DFS, endpoints.OS]


@hookimpl
def sap_tables() -> list[Output]:
    return tables.ALL


@hookimpl
def sap_simulate() -> Simulator:
    return simulate.SIMULATOR
