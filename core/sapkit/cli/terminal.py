"""What a run or a check shows while it works, and when it ends."""

from __future__ import annotations

import sys
from collections.abc import Iterator
from contextlib import contextmanager
from pathlib import Path

import click

from sapkit.cli.failing import listed, show_traceback
from sapkit.engine.options import Options
from sapkit.engine.queries import summary
from sapkit.engine.report import primary_result
from sapkit.engine.runner import Progress, Run, check_export
from sapkit.errors import InputError, reason_of
from sapkit.plan.plan import Plan
from sapkit.review.diff import Comparison

_MOST_CHANGES = 60


@contextmanager
def progress_bar() -> Iterator[Progress | None]:
    """A bar on a terminal, and nothing in a log."""
    if not sys.stderr.isatty():
        yield None
        return
    from rich import console, progress

    label = progress.TextColumn("{task.description}", markup=False)
    columns = [progress.BarColumn(), progress.MofNCompleteColumn(), label]
    with progress.Progress(*columns, console=console.Console(stderr=True), transient=True) as bar:
        task = bar.add_task("Starting", total=None)
        yield lambda what, done, total: bar.update(task, description=what, completed=done, total=total)


def show_outcome(run: Run, folder: Path) -> int:
    """Returns the exit status, as the functions below do."""
    for name, error in run.failures.items():
        show_traceback(error)
        click.secho(f"{name} failed: {reason_of(error)}", fg="red", err=True)
    for caution in run.cautions:
        click.secho(f"Warning: {caution}", fg="yellow", err=True)
    for mark in run.marks:
        click.secho(mark, fg="yellow", bold=True)
    made = sum(not (exhibit.failure or exhibit.withheld) for exhibit in run.exhibits)
    queries = "" if run.study.shells else f" Data queries: {summary(run.queries)}."
    reports = [f"Report: {folder / name}" for name in run.files if name.startswith("report.")]
    results = [] if run.study.shells else primary_result(run)
    click.echo("\n".join([*run.notices, *results, f"Outputs made: {made} of {len(run.exhibits)}.{queries}", *reports]))
    return int(bool(run.failures))


def show_comparison(found: Comparison, everything: bool) -> int:
    marked = f"; {found.printed}, marked *, change a printed cell" if found.printed else ""
    for title, lines in [
        ("Inputs, settings and versions", found.context),
        (f"Subjects whose analysis values changed: {len(found.subjects)}", found.subjects),
        (f"Results that moved: {len(found.results)} of {found.compared}{marked}", found.results),
    ]:
        shown = lines if everything else lines[:_MOST_CHANGES]
        if lines:
            click.secho(title, bold=True)
            click.echo("\n".join(f"  {line}" for line in shown))
        if len(shown) < len(lines):
            click.echo(f"  ... and {len(lines) - len(shown)} more. Add --all to see them.")
    if not found.differs:
        click.echo(f"No difference in {found.compared} results.")
    return int(found.differs)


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
            click.secho(f"{title}: {len(problems)}", bold=True)
            click.echo("\n".join(listed(problems, len(problems) if everything else most)))
    if queries is None:
        click.echo("The checks between rows and tables run once these are mended.")
    elif not errors:
        for name, error in failures.items():
            show_traceback(error)
            click.secho(f"{name} failed: {reason_of(error)}", fg="red", err=True)
        for notice in run.notices:
            click.echo(notice)
        click.echo(f"No errors. {len(run.study.subjects)} {plan.trial.noun}, {len(queries)} queries.")
    return InputError.exit_status if errors else int(bool(failures))
