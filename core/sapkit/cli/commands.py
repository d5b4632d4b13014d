"""The commands and their options."""

from __future__ import annotations

from collections.abc import Callable
from datetime import datetime
from pathlib import Path
from typing import Any

import click
from click.core import ParameterSource

from sapkit.cli.console import progress_bar, say
from sapkit.cli.failing import reporting_errors, writing_to
from sapkit.errors import SapError
from sapkit.version import __version__

_PATH = click.Path(path_type=Path)


def _names(context: click.Context, option: click.Parameter, given: tuple[str, ...]) -> list[str]:
    """A list may be given with commas, or by repeating its option."""
    names = list(dict.fromkeys(" ".join(given).replace(",", " ").split()))
    if given and not names:
        raise click.BadParameter(f"name at least one {'output, such as T33' if option.name == 'only' else 'format'}.")
    return names if option.name == "only" else [name.lower() for name in names]


def _report_options(command: Callable[..., None]) -> Callable[..., None]:
    listed: dict[str, Any] = {"multiple": True, "callback": _names}
    for option in [
        click.option("--plugin", type=_PATH, multiple=True, metavar="FILE", help="A file of hooks that adds outputs."),
        click.option("--summary", is_flag=True, help="Also write the summary alone, in the same formats."),
        click.option("--split", is_flag=True, help="Also write one RTF file for each output."),
        click.option(
            "--format", "formats", default=["html"], metavar="LIST", help="Any of html,docx,rtf,pdf,xlsx.", **listed
        ),
        click.option("--only", metavar="IDS", help="Only these outputs and their repeats, such as T33,F2.", **listed),
    ]:
        command = option(command)
    return command


@click.group(context_settings={"help_option_names": ["-h", "--help"]})
@click.version_option(__version__, prog_name="sap")
@click.option("--debug", is_flag=True, help="Show a traceback with each error.")
def main(debug: bool) -> None:
    """Execute a clinical trial's statistical analysis plan.

    \b
    Exit status: 0 done; 1 an output or a plugin failed, or diff or verify found a
    difference; 2 wrong usage; 3 the input was refused.
    """


@main.command("list")
@reporting_errors
def list_trials() -> None:
    """List the installed trials."""
    from sapkit.cli.failing import show_traceback
    from sapkit.engine.discovery import installed, load_plan

    trials = installed()
    for trial_id in trials:
        try:
            title = load_plan(trial_id).trial.title
        except SapError as error:
            show_traceback(error)
            title = f"BROKEN: {error}"
        say(f"{trial_id:{max(map(len, trials))}}  {title}")


@main.command()
@click.argument("trial")
@click.option(
    "--data",
    type=_PATH,
    metavar="PATH",
    help="The export: a folder or a zip file. Without it, the run is on synthetic data.",
)
@click.option("--out", type=_PATH, metavar="DIR", help="The run folder.  [default: out/TRIAL]")
@_report_options
@click.option("--xpt", is_flag=True, help="Also write the datasets as SAS transport files.")
@click.option(
    "--cutoff",
    type=click.DateTime(["%Y-%m-%d"]),
    metavar="DATE",
    help="The analysis as of this day, such as 2018-03-31.",
)
@click.option("--blind", is_flag=True, help="Use dummy arms, and withhold what could betray the true ones.")
@click.option("--blind-seed", type=int, default=1, metavar="N", help="Another seed gives other dummy arms.")
@reporting_errors
def run(
    trial: str,
    data: Path | None,
    out: Path | None,
    plugin: tuple[Path, ...],
    cutoff: datetime | None,
    blind: bool,
    blind_seed: int,
    **chosen: Any,
) -> None:
    """Run a trial's plan, and write its datasets, results and report."""
    from sapkit.cli.terminal import show_outcome
    from sapkit.engine.discovery import load_plan
    from sapkit.engine.options import Options
    from sapkit.engine.writing import run_trial

    if not blind and click.get_current_context().get_parameter_source("blind_seed") != ParameterSource.DEFAULT:
        raise click.UsageError("--blind-seed needs --blind.")
    options = Options(**chosen, cutoff=cutoff and cutoff.date(), blind=blind_seed if blind else None)
    plan, folder = load_plan(trial, plugin), out or Path("out", trial + "-blind" * blind)
    with writing_to(folder), progress_bar() as progress:
        finished = run_trial(plan, data, folder, options, progress)
    raise SystemExit(show_outcome(finished, folder))


@main.command()
@click.argument("trial")
@click.option("--out", type=_PATH, metavar="DIR", help="The folder for the report.  [default: out/TRIAL-shells]")
@_report_options
@reporting_errors
def shells(trial: str, out: Path | None, plugin: tuple[Path, ...], **chosen: Any) -> None:
    """Write the report with xx for every number. It needs no data."""
    from sapkit.cli.terminal import show_outcome
    from sapkit.engine.discovery import load_plan
    from sapkit.engine.options import Options
    from sapkit.engine.writing import write_shells

    options, folder = Options(**chosen), out or Path("out", f"{trial}-shells")
    with writing_to(folder), progress_bar() as progress:
        finished = write_shells(load_plan(trial, plugin), folder, options, progress)
    raise SystemExit(show_outcome(finished, folder))


@main.command()
@click.argument("trial")
@click.option("--out", type=_PATH, metavar="DIR", required=True, help="The folder for the CSV files.")
@click.option("--seed", type=int, metavar="N", help="The same seed gives the same export.")
@click.option("--subjects", type=click.IntRange(min=1), metavar="N", help="By default, as many as the trial had.")
@reporting_errors
def simulate(trial: str, out: Path, seed: int | None, subjects: int | None) -> None:
    """Write a synthetic export that `sap run --data` reads."""
    from sapkit.engine import synthetic
    from sapkit.engine.discovery import load_plan

    total = synthetic.simulate(load_plan(trial), out, seed, subjects)
    say(f"Wrote a SYNTHETIC export of {total} subjects to {out}")


@main.command()
@click.argument("trial")
@click.option("--data", type=_PATH, metavar="PATH", required=True, help="The export: a folder or a zip file.")
@click.option("--init", is_flag=True, help="Draft the export's study.toml from the files found, and check nothing.")
@click.option("--all", "everything", is_flag=True, help="List every problem, and not only the first of each kind.")
@click.option("--blind", is_flag=True, help="Need no arms, and list no problem that could betray them.")
@reporting_errors
def check(trial: str, data: Path, init: bool, everything: bool, blind: bool) -> None:
    """List an export's errors and queries, with no analysis."""
    from sapkit.cli.terminal import show_check
    from sapkit.data.drafting import write_draft
    from sapkit.engine.discovery import load_plan
    from sapkit.engine.options import Options

    plan = load_plan(trial)
    if init:
        path, open_points = write_draft(plan, data)
        say(f"Wrote {path}. It has {open_points} lines marked TODO. Then run: sap check {trial} --data {data}")
    else:
        raise SystemExit(show_check(plan, data, everything, Options(blind=1 if blind else None)))


@main.command()
@click.argument("trial")
@click.option("--rules", is_flag=True, help="Show instead how each population, endpoint and dataset column is derived.")
@reporting_errors
def describe(trial: str, rules: bool) -> None:
    """Show a trial's populations, endpoints, outputs, readings and data dictionary."""
    from sapkit.engine.discovery import load_plan
    from sapkit.review.describe import describe_plan, describe_rules

    say((describe_rules if rules else describe_plan)(load_plan(trial)))


@main.command()
@click.argument("run_dir", type=_PATH)
@click.argument("subject", required=False)
@click.argument("values", nargs=-1)
@click.option("--all", "everything", is_flag=True, help="Every value of the subject, and every candidate date.")
@click.option("--output", metavar="ID", help="List instead the subjects behind each cell of this output.")
@click.option("--row", metavar="TEXT", help="Only the rows with this label, variable or level.")
@click.option("--column", metavar="TEXT", help="Only the columns with this heading.")
@click.option("--csv", "as_csv", is_flag=True, help="Print the key columns of results.csv, and subject.")
@reporting_errors
def explain(
    run_dir: Path, subject: str | None, values: tuple[str, ...], everything: bool, output: str | None, **narrowed: Any
) -> None:
    """Show why a subject has their values, or who is behind an output's cells.

    VALUES are endpoints, columns of adsl or datasets, such as OS or AGE. Each is shown with its rule and its cells.
    """
    from sapkit.cli.reviews import show_cells, show_subject

    if (subject is None) == (output is None):
        raise click.UsageError("Give either a SUBJECT or --output ID.")
    if output is not None:
        show_cells(run_dir, output, **narrowed)
    elif any(narrowed.values()):
        raise click.UsageError("--row, --column and --csv need --output.")
    else:
        show_subject(run_dir, subject or "", values, everything)


@main.command()
@click.argument("run_dir", type=_PATH)
@click.option("--out", type=_PATH, metavar="DIR", help="The folder for its files.  [default: RUN_DIR-verification]")
@click.option("--only", multiple=True, callback=_names, metavar="IDS", help="Only these outputs and their repeats.")
@reporting_errors
def verify(run_dir: Path, out: Path | None, only: list[str]) -> None:
    """Check a run's files, and compute its results again with other libraries."""
    from sapkit.cli.reviews import show_verification
    from sapkit.review.verify.verification import verify_run

    with progress_bar() as progress:
        found = verify_run(run_dir, out, only, progress)
    raise SystemExit(show_verification(found))


@main.command()
@click.argument("run_a", type=_PATH)
@click.argument("run_b", type=_PATH)
@click.option(
    "--tolerance",
    type=click.FloatRange(min=0),
    default=1e-9,
    show_default=True,
    metavar="X",
    help="Numbers this near are equal.",
)
@click.option("--all", "everything", is_flag=True, help="List every change, and not only the first of each kind.")
@reporting_errors
def diff(run_a: Path, run_b: Path, tolerance: float, everything: bool) -> None:
    """Show what changed between two runs. Either may be a results.csv."""
    from sapkit.cli.reviews import show_comparison
    from sapkit.review.diff.comparison import compare

    raise SystemExit(show_comparison(compare(run_a, run_b, tolerance), everything))


@main.command()
@click.argument("name")
@reporting_errors
def new(name: str) -> None:
    """Write a working plugin package in ./NAME."""
    from sapkit.testing.scaffold import write_scaffold

    folder = write_scaffold(name, Path())
    say(f"Wrote {folder}. Next: pip install -e ./{name} && sap run {name}")
