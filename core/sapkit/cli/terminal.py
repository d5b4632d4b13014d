"""What a run or a check shows while it works, and when it ends."""

from __future__ import annotations

import sys
from collections.abc import Iterator
from contextlib import contextmanager
from pathlib import Path

import click

from sapkit.cli.failing import listed, show_traceback
from sapkit.errors import InputError
from sapkit.plan.plan import Plan
from sapkit.render.layout import SYNTHETIC_WARNING
from sapkit.run.discovery import explain
from sapkit.run.runner import Progress, Run, check_export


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


def show_outcome(run: Run, folder: Path) -> None:
    report = run.report
    for name, reason in report.failures.items():
        show_traceback(run.failures[name])
        click.secho(f"{name} failed: {reason}", fg="red", err=True)
    if report.synthetic:
        click.secho(SYNTHETIC_WARNING, fg="yellow", bold=True)
    for sentence in report.primary:
        click.echo(f"Primary result ({report.trial.primary}): {sentence}")
    made = sum(not exhibit.failure for exhibit in report.exhibits)
    click.echo(f"Outputs made: {made} of {len(report.exhibits)}. Data queries: {len(report.queries)}.")
    click.echo(f"Report: {folder / 'report.html'}")


def show_check(plan: Plan, data: Path, everything: bool) -> int:
    """Returns the exit status."""
    try:
        run = check_export(plan, data)
        errors, queries, failures = run.study.refusals, run.study.queries, run.failures
    except InputError as refusal:
        errors, queries, failures = set(refusal.problems), None, {}
    for title, problems, most in [("Errors, which stop a run", errors, 10), ("Queries, which do not", queries, 3)]:
        if problems:
            click.secho(f"{title}: {len(problems)}", bold=True)
            click.echo("\n".join(listed(problems, len(problems) if everything else most)))
    if queries is None:
        click.echo("The checks between rows and tables run once these are mended.")
    elif not errors:
        for name, error in failures.items():
            show_traceback(error)
            click.secho(f"{name} failed: {explain(error)}", fg="red", err=True)
        click.echo(f"No errors. {len(run.study.subjects)} {plan.trial.noun}, {len(queries)} queries.")
    return InputError.exit_status if errors else int(bool(failures))
