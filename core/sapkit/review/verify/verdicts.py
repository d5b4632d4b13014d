"""Sets each row of results.csv beside its second engine's value."""

from __future__ import annotations

import math
from collections.abc import Callable, Iterator, Mapping, Sequence
from dataclasses import dataclass

from sapkit.exhibit.evidence import Estimate, Evidence
from sapkit.review.verify.engines import second_of
from sapkit.review.verify.second import NotChecked, Second
from sapkit.store.result_files import KEY_COLUMNS
from sapkit.store.stored_run import StoredRun

AGREES, DIFFERS, NOT_CHECKED = "agrees", "differs", "not checked"
SURVIVAL, MODELS, COUNTS, UNKNOWN = (
    "Survival: curves, tests and models",
    "Other models and tests",
    "Counts and summaries",
    "Other results",
)
_KINDS = {
    **dict.fromkeys(("kaplan_meier", "logrank", "cox", "cumulative_incidence", "gray", "fine_gray"), SURVIVAL),
    **dict.fromkeys(("weighted_logrank", "max_combo", "proportional_hazards", "andersen_gill"), SURVIVAL),
    **dict.fromkeys(("restricted_mean", "restricted_mean_difference", "landmark_difference"), SURVIVAL),
    **dict.fromkeys(("summary", "standardized_difference"), COUNTS),
}
_FORMAT_1 = "a run of format 1 does not store the rows behind its results"
_BLIND = "a blind run does not store rows that could betray the arms"
_MARGINAL = "it is NE in a model with collinear or infinite terms, where statsmodels has other conventions"
_NO_ROWS = "it is a figure of the design or the method, and not computed straight from subjects' values"


@dataclass(frozen=True)
class Verdict:
    row: Mapping[str, str]
    verdict: str
    reason: str = ""
    second: Second | None = None
    evidence: Evidence | None = None

    @property
    def key(self) -> list[str]:
        return [self.row[name] for name in KEY_COLUMNS]

    @property
    def kind(self) -> str:
        if not isinstance(self.evidence, Estimate):
            return UNKNOWN if self.evidence is None else COUNTS
        return MODELS if "odds" in self.row["statistic"] else _KINDS.get(self.evidence.calculation.method, MODELS)


def verdicts(run: StoredRun, outputs: Sequence[str], tell: Callable[[str, int, int], None]) -> Iterator[Verdict]:
    for done, output in enumerate(outputs):
        tell(output, done, len(outputs))
        rows, stored = run.results.get(output, []), run.evidence.of(output) if run.evidence else None
        if stored is None:
            yield from (Verdict(row, NOT_CHECKED, _BLIND if run.evidence else _FORMAT_1) for row in rows)
        elif len(stored) != len(rows):
            reason = f"the output has {len(rows)} results, but the run computed {len(stored)}"
            blank = dict.fromkeys([*KEY_COLUMNS, "value"], "") | {"output": output}
            yield from (Verdict(row, DIFFERS, reason) for row in rows or [blank])
        else:
            yield from map(_verdict, rows, stored)


def _verdict(row: Mapping[str, str], evidence: Evidence | None) -> Verdict:
    if evidence is None:
        return Verdict(row, NOT_CHECKED, _NO_ROWS if row["value"] else "it has no value")
    try:
        first = float(row["value"] or math.nan)
    except ValueError:
        return Verdict(row, DIFFERS, "the value is not a number", None, evidence)
    try:
        second = second_of(evidence)
    except NotChecked as why:
        return Verdict(row, NOT_CHECKED, str(why), None, evidence)
    if second.agrees_with(first):
        return Verdict(row, AGREES, "neither engine has an estimate" * math.isnan(first), second, evidence)
    if second.is_marginal and math.isnan(first):
        return Verdict(row, NOT_CHECKED, _MARGINAL, None, evidence)
    is_lone = math.isnan(first) or not math.isfinite(second.value)
    reason = "only one engine has an estimate" if is_lone else f"by {abs(first - second.value):.3g}"
    return Verdict(row, DIFFERS, reason, second, evidence)
