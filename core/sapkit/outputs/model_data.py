"""The subjects and records in scope as the columns of a model, for the blocks that compare arms."""

from __future__ import annotations

import re
from collections.abc import Callable, Mapping, Sequence
from typing import TYPE_CHECKING, Any

import numpy as np

from sapkit.errors import NotEstimable, PlanError
from sapkit.evaluate.grouping import ranks
from sapkit.evaluate.values import Array, Values
from sapkit.exhibit.evidence import Calculation, Counted, Estimate
from sapkit.exhibit.results import Recorder, Result
from sapkit.outputs.scope import Group, Scope
from sapkit.outputs.selection import Selection
from sapkit.plan import Variable
from sapkit.plan import operations as op
from sapkit.plan.expression import Expression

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


def interaction_p(recorder: Recorder, model: Calculation, fit: Callable[[], Any]) -> Result:
    """The type 3 test of a model's last term."""
    row = dict(estimated(lambda: fit().type3.iloc[-1], model.gives("test", model.options["terms"][-1])))
    if "p" not in row and "factor" in row["note"]:
        row["note"] = "only one group"
    return recorder.take("interaction_p", row, "p", "p")


def stratified_by(strata: Sequence[Variable]) -> str:
    *others, last = [factor.label for factor in strata] or [""]
    return f"stratified by {', '.join(others)}{' and ' * bool(others)}{last}" if strata else "unstratified"


def contrast(first: Selection, second: Selection) -> Array:
    """A model's column: 1 for the first set of subjects, 0 for the second, and missing for anyone else."""
    return np.select([first.subjects, second.subjects], [1.0, 0.0], np.nan)


def versus(arm: Group, control: Group) -> str:
    return f"{arm.label} vs {control.label}"


def arm_numbers(scope: Scope) -> dict[int, Group]:
    """The number of each arm in a model: from 1 up, and last the control, which is 0."""
    pairs = scope.comparisons()
    return {**{number: arm for number, (arm, _) in enumerate(pairs, 1)}, 0: pairs[0][1]}


def arm_column(scope: Scope) -> Array:
    arms = arm_numbers(scope)
    return np.select([it.members.subjects for it in arms.values()], list(map(float, arms)), np.nan)


def model_values(values: Values) -> Array:
    """With NaN for a missing value, and 1 or 0 for a condition."""
    return np.where(values.known | (values.data.dtype == bool), values.data, np.nan)


def records_frame(scope: Scope, value: Variable, /, **others: Variable) -> pd.DataFrame:
    """The counted records that have a value, as `y`, with `subject` and the number of its `arm`."""
    study, table = scope.study, scope.checked(value).table
    if strays := [it for it in others.values() if it.table not in (None, table)]:
        raise PlanError(f"{strays[0]!r} must have one value for each subject, or lie on the records of {value!r}.")
    for variable in others.values():
        note_missing_as_no(scope, variable)
    arm, subject = arm_column(scope), study.subject_of(table)
    rows = scope.counted.rows(table) & study[value].known & ~np.isnan(arm[subject])
    values = {name: study.on(table, variable) for name, variable in {"y": value, **others}.items()}
    columns = {name: model_values(it)[rows] for name, it in values.items()}
    return frame(subject=subject[rows], arm=arm[subject[rows]], **columns)


def _tested(condition: Variable) -> list[Expression]:
    """The values that a simple condition on subjects compares."""
    if condition.kind != "condition" or condition.table is not None:
        return []
    test = condition.operation
    while isinstance(test, op.Named | op.Called):
        test = test.value.operation
    if isinstance(test, op.Compare):
        return [test.left, test.right]
    return [test.value] if isinstance(test, op.IsIn) else []


def note_missing_as_no(scope: Scope, condition: Variable) -> None:
    """A comparison with a missing value is false, so such a subject is analysed as if the answer were No."""
    if (sides := _tested(condition)) and not isinstance(sides[0].operation, op.OutcomeOf):
        lacking = scope.visible.keep(None, ~np.all([scope.study[it].known for it in sides], axis=0))
        scope.left_out(len(lacking), "with no value", condition.label or sides[0].label, fate="counted as No")


def with_outcome(scope: Scope, condition: Variable) -> Scope:
    """Without those who lack the endpoint whose event the condition asks for: they are not free of it."""
    if not ((sides := _tested(condition)) and isinstance(sides[0].operation, op.OutcomeOf)):
        return scope
    kept = scope.base.keep(None, scope.study[sides[0]].known)
    scope.left_out(len(scope.base) - len(kept), "to whom the endpoint does not apply", fate="not compared")
    return scope.among(kept)


def expect_one_each(scope: Scope, subjects: Array, what: str, mend: str) -> None:
    """A subject's several records are not independent, and would give limits that are too narrow."""
    if (times := np.bincount(subjects, minlength=1)).max() > 1:
        name, most = scope.study.subjects[times.argmax()], times.max()
        raise PlanError(
            f"{what} takes one record for each subject, but {name} has {most}. Narrow them with where=, reduce them "
            f"with .mean(), .last() or the like, or {mend}."
        )


def frame(**columns: Any) -> pd.DataFrame:
    import pandas as pd

    return pd.DataFrame(columns)


def estimated(row: Callable[[], Any], evidence: Estimate | None = None) -> Mapping[str, Any]:
    """A row of estimates from `sapkit.stats`, or one that has only the reason why there is none."""
    try:
        return {**dict(row()), "evidence": evidence}
    except NotEstimable as reason:
        return {"note": str(reason), "evidence": evidence}


def own_row(fit: Any, table: pd.DataFrame, term: str) -> Mapping[str, Any]:
    """A confounded coefficient would change with the order of the other terms."""
    if term in fit.confounded:
        raise NotEstimable("its effect cannot be told apart from that of other terms in the model")
    return table.loc[term].to_dict()


def tested(test: Callable[[], Any], source: Calculation) -> Mapping[str, Any]:
    return estimated(lambda: vars(test()), source.gives("test"))


def calculation(method: str, data: pd.DataFrame, **options: Any) -> Calculation:
    """A row's subject is in the column `subject`, or else is its index."""
    subjects = data.get("subject", data.index).to_numpy()
    columns = {name: data[name].to_numpy() for name in data.columns if name != "subject"}
    return Calculation(method, Counted.of(subjects), columns, options)


def model_of(formula: str, arms: int = 2) -> dict[str, list[str]]:
    """The terms of one of our own formulas, and the columns that it makes classes. An arm of 0 or 1 need not be one."""
    classes = [name for name in re.findall(r"C\((\w+)", formula) if name != "arm" or arms > 2]
    terms = []
    for term in re.sub(r"C\((\w+)[^)]*\)", r"\1", formula.rpartition("~")[2]).replace(" ", "").split("+"):
        terms += [*term.split("*"), term.replace("*", ":")] if "*" in term else [term]
    return {"terms": terms, "classes": classes}


def sample_of(who: Selection, variable: Variable, **options: Any) -> tuple[Array, Calculation]:
    """The known values in rising order, so that sums do not depend on the export's row order."""
    values = who.values(variable)
    order = np.argsort(values, kind="stable")
    return values[order], Calculation("summary", Counted.of(who.having(variable)[order]), {"y": values[order]}, options)


def listed(labels: Sequence[str]) -> str:
    return " and ".join(filter(None, [", ".join(labels[:-1]), *labels[-1:]]))
