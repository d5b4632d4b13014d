"""The subjects and records in scope as the columns of a model, for the blocks that compare arms."""

from __future__ import annotations

import math
from collections.abc import Callable, Mapping, Sequence
from typing import TYPE_CHECKING, Any

import numpy as np

from sapkit.errors import NotEstimable, PlanError
from sapkit.evaluate.values import Array, ranks
from sapkit.exhibit.results import Recorder, Result
from sapkit.outputs.scope import Group, Scope
from sapkit.outputs.selection import Selection
from sapkit.plan import Variable

if TYPE_CHECKING:
    import pandas as pd

from typing import TYPE_CHECKING

if TYPE_CHECKING:
    import pandas as pd
from typing import TYPE_CHECKING

if TYPE_CHECKING:
    import pandas as pd


def check_subject_level(variables: Sequence[Variable]) -> None:
    for variable in variables:
        if variable.expect("category").table is not None:
            raise PlanError(f"{variable!r} must have one value for each subject.")


def class_column(scope: Scope, factor: Variable) -> Array:
    """A number for each level."""
    values = scope.study[factor]
    return np.where(values.known, ranks(values.data), np.nan)


def stratum_columns(scope: Scope, strata: Sequence[Variable]) -> dict[str, Array]:
    return {f"stratum{number}": class_column(scope, factor) for number, factor in enumerate(strata)}


def interaction_p(recorder: Recorder, fit: Callable[..., Any], *arguments: Any, **options: Any) -> Result:
    """The type 3 test of a model's last term."""
    try:
        test = fit(*arguments, **options).type3.iloc[-1]
        return recorder.put("interaction_p", test["p"], "p", test["note"])
    except NotEstimable as reason:
        return recorder.put(
            "interaction_p", math.nan, "p", "only one group" if "factor" in str(reason) else str(reason)
        )


def stratified_by(strata: Sequence[Variable]) -> str:
    *others, last = [factor.label for factor in strata] or [""]
    return f"stratified by {', '.join(others)}{' and ' * bool(others)}{last}" if strata else "unstratified"


def contrast(first: Selection, second: Selection) -> Array:
    """A model's column: 1 for the first set of subjects, 0 for the second, and missing for anyone else."""
    return np.select([first.subjects, second.subjects], [1.0, 0.0], np.nan)


def versus(arm: Group, control: Group) -> str:
    return f"{arm.label} vs {control.label}"


def records_frame(scope: Scope, value: Variable, **others: Variable) -> pd.DataFrame:
    """The counted records that have a value, as `y`, with `subject` and `arm` (1 against the control's 0)."""
    study, table = scope.study, scope.checked(value).table
    arm, subject = contrast(*(group.members for group in scope.two_arms())), study.subject_of(table)
    rows = scope.counted.rows(table) & study[value].known & ~np.isnan(arm[subject])
    values = {name: study.on(table, variable) for name, variable in {"y": value, **others}.items()}
    columns = {name: np.where(it.known, it.data, np.nan)[rows] for name, it in values.items()}
    return frame(subject=subject[rows], arm=arm[subject[rows]], **columns)


def frame(**columns: Any) -> pd.DataFrame:
    import pandas as pd

    return pd.DataFrame(columns)


def estimated(row: Callable[[], Any]) -> Mapping[str, Any]:
    """A row of estimates from `sapkit.stats`, or one that has only the reason why there is none."""
    try:
        return dict(row())
    except NotEstimable as reason:
        return {"note": str(reason)}
