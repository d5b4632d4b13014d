"""`sapkit.run`: a trial's analysis from Python. Nothing heavy is imported until it is called."""

from __future__ import annotations

from collections.abc import Sequence
from datetime import date
from os import PathLike
from pathlib import Path
from typing import TYPE_CHECKING

if TYPE_CHECKING:
    from sapkit.engine.analysis import Analysis


def run(
    trial: str,
    data: str | PathLike[str] | None = None,
    *,
    only: str | Sequence[str] = (),
    cutoff: date | str | None = None,
    blind: bool = False,
    blind_seed: int = 1,
    plugins: Sequence[str | PathLike[str]] = (),
    out: str | PathLike[str] | None = None,
    formats: str | Sequence[str] = "html",
    split: bool = False,
    xpt: bool = False,
    summary: bool = False,
) -> Analysis:
    """Runs an installed trial on the export in the folder or zip file `data`, or else on synthetic data.

    The arguments are those of `sap run`, but a run folder is written only if `out` is given. A refused export raises
    `sapkit.errors.InputError`; an output that fails gives a warning, and is in the result's `failures`.
    """
    from sapkit.engine.analysis import Analysis
    from sapkit.engine.discovery import load_plan
    from sapkit.engine.options import Options
    from sapkit.engine.runner import analyse
    from sapkit.engine.writing import run_trial
    from sapkit.errors import UsageError

    try:
        day = None if cutoff is None else date.fromisoformat(str(cutoff)[:10])
    except ValueError:
        raise UsageError(f"The cutoff must be a date, or text such as '2018-03-31'; got {cutoff!r}.") from None
    options = Options(
        _listed(only), _listed(formats), split, xpt, cutoff=day, blind=blind_seed if blind else None, summary=summary
    )
    plan, folder = load_plan(trial, [Path(it) for it in plugins]), None if data is None else Path(data)
    return Analysis(
        analyse(plan, folder, options, draw=False) if out is None else run_trial(plan, folder, Path(out), options)
    )


def _listed(names: str | Sequence[str]) -> list[str]:
    return names.replace(",", " ").split() if isinstance(names, str) else list(names)
