"""Turns an error into a message and an exit status."""

from __future__ import annotations

import functools
import io
import sys
import traceback
from collections.abc import Callable, Iterable, Iterator
from contextlib import contextmanager
from pathlib import Path
from typing import Any

import click

from sapkit.cli.console import say
from sapkit.errors import InputError, Problem, SapError, grouped, lacks_memory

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
        except KeyboardInterrupt as interruption:
            say(f"Interrupted. {interruption}".strip(), err=True)
            raise SystemExit(130) from None
        except Exception as error:
            show_traceback(error)
            say(_message(error), err=True)
            raise SystemExit(error.exit_status if isinstance(error, SapError) else 1) from None

    return guarded


@contextmanager
def writing_to(folder: Path) -> Iterator[None]:
    """After Ctrl-C, says which run the folder holds."""

    def identity() -> tuple[int, int] | None:
        path = folder / "manifest.json"
        return (path.stat().st_ino, path.stat().st_mtime_ns) if path.is_file() else None

    before = identity()
    try:
        yield
    except KeyboardInterrupt:
        told = "Any previous run is unchanged." if identity() == before else f"The new run is in {folder}, whole."
        raise KeyboardInterrupt(told) from None


def show_traceback(error: BaseException) -> None:
    if click.get_current_context().meta["debug"]:
        say("".join(traceback.format_exception(error)), err=True)


def _message(error: Exception) -> str:
    if isinstance(error, InputError):
        return _refusal(error)
    if lacks_memory(error):
        return (
            "Error: the computer's memory ran out. Any previous run is unchanged. Close other programs, drop the "
            "columns that the plan does not read, or make a few outputs at a time with --only."
        )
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
