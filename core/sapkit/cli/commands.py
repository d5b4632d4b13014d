"""The commands and their options."""

from __future__ import annotations

from pathlib import Path

import click

from sapkit.cli.failing import reporting_errors
from sapkit.errors import SapError
from sapkit.version import __version__

_PATH = click.Path(path_type=Path)


@click.group(context_settings={"help_option_names": ["-h", "--help"]})
@click.version_option(__version__, prog_name="sap")
@click.option("--debug", is_flag=True, help="Show a traceback with each error.")
def main(debug: bool) -> None:
    """Execute a clinical trial's statistical analysis plan.

    \b
    Exit status: 0 done; 1 an output or a plugin failed;
    2 wrong usage; 3 the input was refused.
    """


@main.command("list")
@reporting_errors
def list_trials() -> None:
    """List the installed trials."""
    from sapkit.cli.failing import show_traceback
    from sapkit.run.discovery import installed, load_plan

    trials = installed()
    for trial_id in trials:
        try:
            title = load_plan(trial_id).trial.title
        except SapError as error:
            show_traceback(error)
            title = f"BROKEN: {error}"
        click.echo(f"{trial_id:{max(map(len, trials))}}  {title}")


@main.command()
@click.argument("trial")
@click.option("--data", type=_PATH, metavar="DIR", help="The export. Without it, the run is on synthetic data.")
@click.option("--out", type=_PATH, metavar="DIR", help="The run folder.  [default: out/TRIAL]")
@click.option("--only", multiple=True, metavar="IDS", help="Only these outputs and their repeats, such as T33,F2.")
@reporting_errors
def run(trial: str, data: Path | None, out: Path | None, only: tuple[str, ...]) -> None:
    """Run a trial's plan, and write its datasets, results and report."""
    from sapkit.cli.terminal import progress_bar, show_outcome
    from sapkit.run.discovery import load_plan
    from sapkit.run.runner import run_trial

    ids = " ".join(only).replace(",", " ").split()
    if only and not ids:
        raise click.BadParameter("name at least one output, such as T33.", param_hint="--only")
    plan, folder = load_plan(trial), out or Path("out", trial)
    with progress_bar() as progress:
        finished = run_trial(plan, data, folder, ids, progress)
    show_outcome(finished, folder)
    if finished.failures:
        raise SystemExit(1)


@main.command()
@click.argument("trial")
@click.option("--out", type=_PATH, metavar="DIR", required=True, help="The folder for the CSV files.")
@click.option("--seed", type=int, metavar="N", help="The same seed gives the same export.")
@click.option("--subjects", type=click.IntRange(min=1), metavar="N", help="By default, as many as the trial had.")
@reporting_errors
def simulate(trial: str, out: Path, seed: int | None, subjects: int | None) -> None:
    """Write a synthetic export that `sap run --data` reads."""
    from sapkit.run import export
    from sapkit.run.discovery import load_plan

    total = export.simulate(load_plan(trial), out, seed, subjects)
    click.echo(f"Wrote a SYNTHETIC export of {total} subjects to {out}")


@main.command()
@click.argument("trial")
@click.option("--data", type=_PATH, metavar="DIR", required=True, help="The export.")
@click.option("--init", is_flag=True, help="Draft the export's study.toml from the files found, and check nothing.")
@click.option("--all", "everything", is_flag=True, help="List every problem, and not only the first of each kind.")
@reporting_errors
def check(trial: str, data: Path, init: bool, everything: bool) -> None:
    """List an export's errors and queries, with no analysis."""
    from sapkit.cli.terminal import show_check
    from sapkit.data.draft import write_draft
    from sapkit.run.discovery import load_plan

    plan = load_plan(trial)
    if init:
        path, open_points = write_draft(plan, data)
        click.echo(f"Wrote {path}. It has {open_points} lines marked TODO. Then run: sap check {trial} --data {data}")
    else:
        raise SystemExit(show_check(plan, data, everything))


@main.command()
@click.argument("trial")
@reporting_errors
def describe(trial: str) -> None:
    """Show a trial's populations, endpoints, outputs, readings and data dictionary."""
    from sapkit.run.description import describe_plan
    from sapkit.run.discovery import load_plan

    click.echo(describe_plan(load_plan(trial)))
