"""Turns an error into a message and an exit status."""

from __future__ import annotations

import functools
import io
import sys
import traceback
from collections.abc import Callable, Iterable, Iterator
from typing import Any

import click

from sapkit.errors import InputError, Problem, SapError, grouped

# A whole column in the wrong format must not bury the other problems.
_MOST_OF_A_KIND = 10


def reporting_errors(command: Callable[..., None]) -> Callable[..., None]:
    @click.option("--debug", is_flag=True, help="Show a traceback with each error.")
    @functools.wraps(command)
    def guarded(debug: bool, **options: Any) -> None:
        context = click.get_current_context()
        context.meta["debug"] = debug or context.find_root().params["debug"]
        if isinstance(sys.stdout, io.TextIOWrapper):
            sys.stdout.reconfigure(errors="backslashreplace")  # a console's encoding may lack "≥"
        try:
            command(**options)
        except (click.ClickException, BrokenPipeError):
            raise
        except KeyboardInterrupt:
            click.echo("Interrupted. Any previous run is unchanged.", err=True)
            raise SystemExit(130) from None
        except Exception as error:
            show_traceback(error)
            click.echo(_message(error), err=True)
            raise SystemExit(error.exit_status if isinstance(error, SapError) else 1) from None

    return guarded


def show_traceback(error: BaseException) -> None:
    if click.get_current_context().meta["debug"]:
        click.echo("".join(traceback.format_exception(error)), err=True)


def _message(error: Exception) -> str:
    if isinstance(error, InputError):
        return _refusal(error)
    if isinstance(error, SapError | OSError):
        return f"Error: {error}"
    return f"Error: {type(error).__name__}: {error}. Add --debug to see where it arose."


def _refusal(error: InputError) -> str:
    count = len(error.problems)
    heading = f"The input was refused, and nothing was written. {count} problem{'s' * (count > 1)}:"
    return "\n".join([heading, *listed(error.problems, _MOST_OF_A_KIND)])


def listed(problems: Iterable[Problem], most: int) -> Iterator[str]:
    """The first of each kind, and a count of the rest."""
    for group in grouped(problems):
        yield from (f"  {problem}" for problem in group[:most])
        if len(group) > most:
            first = group[0]
            place = f"{first.file}{first.column and f', column {first.column}'}"
            yield f"  {place}: {len(group) - most} more like this, {len(group)} in all"
