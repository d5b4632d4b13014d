"""What a run or a check shows while it works, and when it ends."""

from __future__ import annotations

from pathlib import Path

from sapkit.cli.console import say, warn
from sapkit.cli.failing import listed, show_traceback
from sapkit.engine.options import Options
from sapkit.engine.queries import summary
from sapkit.engine.report import primary_result
from sapkit.engine.runner import Run, check_export
from sapkit.errors import InputError, reason_of
from sapkit.plan.plan import Plan


def show_outcome(run: Run, folder: Path) -> int:
    """Returns the exit status, as the functions below do."""
    for name, error in run.failures.items():
        show_traceback(error)
        say(f"{name} failed: {reason_of(error)}", fg="red", err=True)
    for caution in run.cautions:
        warn(caution)
    for mark in run.marks:
        say(mark, fg="yellow", bold=True)
    made = sum(not (exhibit.failure or exhibit.withheld) for exhibit in run.exhibits)
    queries = "" if run.study.shells else f" Data queries: {summary(run.queries)}."
    kinds = ("report.", "summary.")
    reports = [f"{name.partition('.')[0].title()}: {folder / name}" for name in run.files if name.startswith(kinds)]
    results = [] if run.study.shells else primary_result(run)
    say("\n".join([*run.notices, *results, f"Outputs made: {made} of {len(run.exhibits)}.{queries}", *reports]))
    return int(bool(run.failures))


def show_check(plan: Plan, data: Path, everything: bool, options: Options) -> int:
    try:
        run = check_export(plan, data, options)
        errors, queries, failures = set(run.blinding.masked(run.study.refusals)), run.queries, run.failures
    except InputError as refusal:
        errors, queries, failures = set(refusal.problems), None, {}
    for title, problems, most in [
        ("Errors, which stop a run", [*errors], 10),
        ("Queries that touch the primary result", [it for it in queries or () if it.primary], 3),
        ("Other queries", [it for it in queries or () if not it.primary], 3),
    ]:
        if problems:
            say(f"{title}: {len(problems)}", bold=True)
            say("\n".join(listed(problems, len(problems) if everything else most)))
    if queries is None:
        say("The checks between rows and tables run once these are mended.")
    elif not errors:
        for name, error in failures.items():
            show_traceback(error)
            say(f"{name} failed: {reason_of(error)}", fg="red", err=True)
        for notice in run.notices:
            say(notice)
        say(f"No errors. {len(run.study.subjects)} {plan.trial.noun}, {len(queries)} queries.")
    return InputError.exit_status if errors else int(bool(failures))
