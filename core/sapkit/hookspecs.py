"""The eight hooks. A plugin is a module that implements them, named in the entry-point group `sap.trials`."""

from __future__ import annotations

from collections.abc import Iterable
from typing import TYPE_CHECKING

import pluggy

if TYPE_CHECKING:
    from sapkit.plan import Check, Dataset, Endpoint, Input, Output, Population, Report, Simulator, Trial, Variable

PROJECT = "sap"
ENTRY_POINT_GROUP = "sap.trials"

hookspec = pluggy.HookspecMarker(PROJECT)
# Marks a function of a plugin as one of its hooks.
hookimpl = pluggy.HookimplMarker(PROJECT)


@hookspec(firstresult=True)
def sap_trial() -> Trial | None:
    """The trial: its subjects, arms, strata, conventions and readings. The only hook that is required."""


@hookspec
def sap_inputs() -> Iterable[Input] | None:
    """The tables of the export, with their typed columns."""


@hookspec
def sap_populations() -> Iterable[Population] | None:
    """The analysis populations. Each becomes a flag in adsl.csv."""


@hookspec
def sap_derivations() -> Iterable[Variable | Dataset | Check] | None:
    """Named variables for adsl.csv, further analysis datasets, and checks on the data."""


@hookspec
def sap_endpoints() -> Iterable[Endpoint | Variable] | None:
    """Time-to-event endpoints for adtte.csv, and other endpoints as named variables for adsl.csv."""


@hookspec
def sap_tables() -> Iterable[Output] | None:
    """The tables, figures and listings, in the report's order."""


@hookspec(firstresult=True)
def sap_report() -> Report | None:
    """The plan's version and date, and the report's chapters and summary."""


@hookspec(firstresult=True)
def sap_simulate() -> Simulator | None:
    """How to make a synthetic export. Without it, the trial runs only with `--data`."""
