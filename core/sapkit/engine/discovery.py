"""Finds trials by entry point, and turns a plugin's hooks into a checked plan."""

from __future__ import annotations

import hashlib
import sys
from collections.abc import Iterable, Sequence
from dataclasses import replace
from importlib.metadata import EntryPoint, entry_points
from pathlib import Path
from types import ModuleType
from typing import Any

import pluggy

from sapkit import hookspecs
from sapkit.errors import PlanError, UsageError, blaming, suggest
from sapkit.outputs.figures.flow_diagrams import FLOW, consort_figure
from sapkit.plan import Check, Dataset, Endpoint, Input, Output, Population, Report, Simulator, Trial, Variable
from sapkit.plan.plan import Plan

# What each hook that returns a list may put in it, in the order of Plan's fields.
_LISTS: dict[str, tuple[type, ...]] = {
    "sap_inputs": (Input,),
    "sap_populations": (Population,),
    "sap_derivations": (Variable, Dataset, Check),
    "sap_endpoints": (Endpoint, Variable),
    "sap_tables": (Output,),
}
_FIELDS = ("inputs", "populations", "derivations", "endpoints", "outputs")
HOOKS = ("sap_trial", *_LISTS, "sap_simulate", "sap_report")


def installed() -> dict[str, list[EntryPoint]]:
    """The entry points by trial id. Nothing is imported."""
    found: dict[str, list[EntryPoint]] = {}
    for entry in sorted(entry_points(group=hookspecs.ENTRY_POINT_GROUP), key=lambda entry: (entry.name, entry.value)):
        found.setdefault(entry.name, []).append(entry)
    return found


def load_plan(trial_id: str, extra_files: Sequence[Path] = ()) -> Plan:
    """`extra_files` hold further hook implementations, whose outputs are not in the plan."""
    trials = installed()
    if trial_id not in trials:
        raise UsageError(f"No trial {trial_id!r} is installed. {suggest(trial_id, trials)}")
    entry, *rivals = trials[trial_id]
    if rivals:
        owners = " and ".join(f"{it.value} ({it.dist.name if it.dist else 'unknown'})" for it in trials[trial_id])
        raise PlanError(f"The trial id {trial_id!r} is claimed by {owners}. Uninstall one of them.")
    with blaming(trial_id, "cannot be imported"):
        plugin = entry.load()
    plan = plan_of(plugin, trial_id)
    for path in extra_files:
        plan = _extended(plan, path)
    return plan


def _extended(plan: Plan, path: Path) -> Plan:
    if not path.is_file():
        raise UsageError(f"{path} is not a file. Give --plugin a Python file that implements some hooks.")
    source = path.read_bytes()
    digest = hashlib.sha256(source).hexdigest()
    with blaming(path.name, "cannot be imported"):
        module = sys.modules[f"sap_extra_{digest[:12]}"] = ModuleType(f"sap_extra_{digest[:12]}")
        module.__file__ = str(path)
        exec(compile(source, path, "exec"), vars(module))
    with blaming(path.name, "is unsound"):
        manager = _manager(module, path.name)
        if any(getattr(manager.hook, it).get_hookimpls() for it in HOOKS if it not in _LISTS):
            raise PlanError("It may add to a trial, but not implement sap_trial, sap_report or sap_simulate.")
        added = {field: _collect(manager, hook) for field, hook in zip(_FIELDS, _LISTS, strict=True)}
        if not any(added.values()):
            raise PlanError("It adds nothing. Mark a function such as sap_tables with @hookimpl.")
        longer: dict[str, Any] = {field: [*getattr(plan, field), *items] for field, items in added.items()}
        files = {**plan.extra_files, path.name: digest}
        return replace(plan, **longer, extra=[*plan.extra, *added["outputs"]], extra_files=files)


def _manager(plugin: object, name: str) -> pluggy.PluginManager:
    """Each plugin gets a manager of its own, so that no trial's hooks reach another."""
    manager = pluggy.PluginManager(hookspecs.PROJECT)
    manager.add_hookspecs(hookspecs)
    manager.register(plugin, name)
    _check_hook_names(manager, plugin)
    manager.check_pending()
    return manager


def plan_of(plugin: object, trial_id: str) -> Plan:
    with blaming(trial_id, "is unsound"):
        manager = _manager(plugin, trial_id)
        trial, simulator = manager.hook.sap_trial(), manager.hook.sap_simulate()
        if not isinstance(trial, Trial):
            raise PlanError("sap_trial must be implemented, and return a Trial.")
        if trial.id != trial_id:
            raise PlanError(f"Its Trial has the id {trial.id!r}, which must equal the entry point's name.")
        if simulator is not None and not isinstance(simulator, Simulator):
            raise PlanError(f"sap_simulate must return a Simulator, not {simulator!r}.")
        inputs, populations, derivations, endpoints, outputs = (_collect(manager, hook) for hook in _LISTS)
        if populations and FLOW not in [output.name for output in outputs]:
            outputs.append(consort_figure(trial, populations))
        if not isinstance(report := manager.hook.sap_report() or Report(), Report):
            raise PlanError(f"sap_report must return a Report, not {report!r}.")
        added = [it for it in report.summary if isinstance(it, Output) and it not in outputs]
        lists = inputs, populations, derivations, endpoints, [*outputs, *added]
        return Plan(trial, *lists, simulator, report=report, for_summary=added)


def _check_hook_names(manager: pluggy.PluginManager, plugin: object) -> None:
    for name in dir(plugin):
        marked = manager.parse_hookimpl_opts(plugin, name)
        if marked is None and name in HOOKS:
            raise PlanError(f"{name} lacks the @hookimpl mark, so it would be ignored.")
        hook = (marked.get("specname") or name) if marked is not None else name
        looks_like_one = marked is not None or (name.startswith("sap_") and callable(getattr(plugin, name)))
        if looks_like_one and hook not in HOOKS:
            raise PlanError(f"There is no hook {hook!r}. {suggest(hook, HOOKS)}")


def _collect(manager: pluggy.PluginManager, hook: str) -> list[Any]:
    items: list[Any] = []
    for returned in reversed(getattr(manager.hook, hook)()):  # pluggy calls the last registered first
        if isinstance(returned, str) or not isinstance(returned, Iterable):
            raise PlanError(f"{hook} must return a list, not {returned!r}.")
        items += returned
    for item in items:
        if not isinstance(item, _LISTS[hook]):
            expected = " or ".join(kind.__name__ for kind in _LISTS[hook])
            raise PlanError(f"{hook} returned a {type(item).__name__}; each item must be a {expected}.")
    return items
