"""The errors that sap raises on purpose. Each message names the cause and, where there is one, the mend."""

from __future__ import annotations

import dataclasses
import errno
import mmap
import re
from collections.abc import Iterable, Iterator
from contextlib import contextmanager
from dataclasses import dataclass
from difflib import get_close_matches

from sapkit.locating import mend_for, place_of

__all__ = ["DataError", "InputError", "NotEstimable", "PlanError", "Problem", "SapError", "UsageError"]


class SapError(Exception):
    """Base of our errors; `exit_status` is what the command exits with."""

    exit_status = 1


class PlanError(SapError):
    """A plugin's declarations are unsound."""


class UsageError(SapError):
    """The command asked for something that cannot be done."""

    exit_status = 2


class DataError(SapError, ValueError):
    """A statistical function was given values or arguments that it cannot accept."""


class NotEstimable(SapError, ValueError):
    """The data are valid but hold no estimate. The message is the reason printed beside NE."""


@dataclass(frozen=True, order=True)
class Problem:
    """Something wrong in the export, and where. `row` counts as a spreadsheet does, and is 0 for a whole file.

    `primary` says whether it touches the primary result; None leaves that to its column. A `general` query gives way
    to any other on the same cell.
    """

    file: str
    row: int = 0
    column: str = ""
    subject: str = ""
    value: str = ""
    message: str = ""
    field: tuple[str, str] = dataclasses.field(default=("", ""), compare=False)  # the table and column, as declared
    primary: bool | None = dataclasses.field(default=None, compare=False)
    general: bool = dataclasses.field(default=False, compare=False)

    @property
    def kind(self) -> str:
        """The message, without the rows, values and counts that it cites."""
        return re.sub(r"rows? \d+|counted as .*|(?<!\w)'[^']*'| \(\d+ rows of this form\)", "", self.message)

    def __str__(self) -> str:
        place = [
            self.file,
            self.row and f"row {self.row}",
            self.column and f"column {self.column}",
            self.subject and f"subject {self.subject}",
            self.value and f"value {self.value!r}",
        ]
        return f"{', '.join(part for part in place if part)}: {self.message}"


def grouped(problems: Iterable[Problem]) -> list[list[Problem]]:
    """Problems of one kind in one column go together, and those that touch the primary result come first."""
    groups: dict[tuple[str, str, str, bool], list[Problem]] = {}
    for problem in sorted(problems, key=lambda it: (not it.primary, it)):
        groups.setdefault((problem.file, problem.column, problem.kind, bool(problem.primary)), []).append(problem)
    return list(groups.values())


class InputError(SapError):
    """The export was refused. It carries every problem found, not only the first."""

    exit_status = 3

    def __init__(self, problems: Iterable[Problem]) -> None:
        self.problems = sorted(set(problems))
        super().__init__("\n".join(map(str, self.problems)))


def suggest(name: str, known: Iterable[str]) -> str:
    """The end of an 'unknown name' message: the nearest known name, or else a short list of them."""
    by_case = {option.lower(): option for option in known}
    transposed = [option for option in by_case if sorted(option) == sorted(name.lower())]
    close = transposed or get_close_matches(name.lower(), by_case, n=1)
    if close:
        return f"Did you mean {by_case[close[0]]!r}?"
    options = list(by_case.values())
    return f"Known: {', '.join(options[:20]) or 'none'}{', ...' if len(options) > 20 else ''}."


def alpha_fault(alpha: float) -> str:
    """What is wrong with a significance level, if anything."""
    if 0 < alpha <= 0.5:
        return ""
    level = alpha * (100 if alpha < 1 else 1)
    mend = f" For {level:g}% limits, give {1 - level / 100:.10g}." if 50 < level < 100 else ""
    return f"must lie between 0 and 0.5, as it is not the confidence level; got {alpha:g}.{mend}"


def margin_fault(margin: float | None, better: str | None, *, of_ratio: bool) -> str:
    """What is wrong with the direction and the margin of a one-sided test, if anything."""
    if better not in (None, "higher", "lower") or (margin is not None and better is None):
        return f'better must say which values favour the arm, "higher" or "lower"; got {better!r}.'
    if margin is None:
        return ""
    if not of_ratio:
        return "" if margin > 0 else f"The margin is the size of the loss that is allowed, so above 0; got {margin:g}."
    if margin > 1 if better == "lower" else 0 < margin < 1:
        return ""
    side = "above 1" if better == "lower" else "between 0 and 1"
    return f"Where {better} is better, the margin of a ratio is {side}; got {margin:g}."


@contextmanager
def blaming(trial_id: str, what: str) -> Iterator[None]:
    """Turns whatever a plugin's own code raises into an error that names the plugin."""
    try:
        yield
    except (Exception, SystemExit) as error:
        raise PlanError(f"The plugin {trial_id} {what}. {reason_of(error)}") from error


def reason_of(error: BaseException) -> str:
    """With the line of the plugin that it comes from, if it does."""
    place, text = place_of(error), str(error)
    if not isinstance(error, SapError):
        text = f"{type(error).__name__}: {error.msg if isinstance(error, SyntaxError) else text}"
        if isinstance(error, ImportError):
            text = text.partition(" (")[0]  # the rest is a path of this machine
        if "Did you mean" not in text and (mend := mend_for(error)):
            text = f"{text.rstrip('.')}. {mend}"
    return f"In {place}: {text}" if place and not isinstance(error, InputError) else text


def lacks_memory(error: BaseException | None) -> bool:
    """Also where a library could not be loaded for that reason, or the error was passed on as another."""
    if error is None or isinstance(error, InputError):
        return False
    is_unloaded = isinstance(error, ImportError) and "failed to map segment" in str(error)
    is_refused = isinstance(error, OSError) and error.errno == errno.ENOMEM
    return isinstance(error, MemoryError) or is_unloaded or is_refused or lacks_memory(error.__cause__)


def require_memory(size: int) -> None:
    """To be called before a library in Rust, which ends the process without a word if it is denied these bytes."""
    try:
        mmap.mmap(-1, max(size, 1)).close()
    except (OSError, OverflowError) as error:
        raise MemoryError from error
