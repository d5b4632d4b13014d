"""What `sap verify` found, counted for the terminal and for the page that is filed."""

from __future__ import annotations

import math
from collections import Counter
from collections.abc import Mapping, Sequence
from dataclasses import dataclass, field
from pathlib import Path
from typing import NamedTuple

from sapkit.evaluate.values import number_text
from sapkit.review.verify.verdicts import AGREES, COUNTS, DIFFERS, MODELS, NOT_CHECKED, SURVIVAL, UNKNOWN, Verdict
from sapkit.store.stored_run import StoredRun

SCOPE = (
    "This checks the statistics, and not the derivations. Both engines start from the rows that the run stored, so a "
    "wrong date, population or selection of rows is the same in both."
)
FORMAT_1 = (
    "This run is of format 1, which stores no rows behind its results. Its files can be checked against the manifest, "
    "but no result can be computed again. For that, run the trial again with this version."
)


class Tally(NamedTuple):
    kind: str
    results: int
    agree: int
    differ: int
    not_checked: int

    @property
    def share(self) -> str:
        """Rounded down, so that 100% means all."""
        return f"{math.floor(1000 * self.agree / self.results) / 10:.1f}%" if self.results else ""


@dataclass
class Findings:
    """`faults` says what became of each file that is not as the run wrote it."""

    run: StoredRun
    out: Path
    only: Sequence[str]
    faults: Mapping[str, str]
    marks: Sequence[str] = ()
    verdicts: Sequence[Verdict] = ()
    written: Sequence[str] = field(default_factory=list)

    @property
    def has_rows(self) -> bool:
        return self.run.manifest["format_version"] > 1

    @property
    def differences(self) -> list[str]:
        return [
            f"{' | '.join(filter(None, it.key))}: {it.row['value'] or 'NE'}"
            + (
                f" against {number_text(it.second.value) or 'NE'} by {it.second.engine}"
                if it.second
                else f"; {it.reason}"
            )
            for it in self.verdicts
            if it.verdict == DIFFERS
        ]

    @property
    def is_sound(self) -> bool:
        return not (self.faults or self.differences)

    @property
    def tallies(self) -> list[Tally]:
        """By kind, and last of all together."""

        def tally(kind: str, own: Sequence[Verdict]) -> Tally:
            counts = Counter(it.verdict for it in own)
            return Tally(kind, len(own), counts[AGREES], counts[DIFFERS], counts[NOT_CHECKED])

        kinds = [
            tally(it, [own for own in self.verdicts if own.kind == it]) for it in (SURVIVAL, MODELS, COUNTS, UNKNOWN)
        ]
        return [*(it for it in kinds if it.results and self.has_rows), tally("All", self.verdicts)]

    @property
    def reasons(self) -> list[tuple[str, int]]:
        """Why results were not checked."""
        return Counter(it.reason for it in self.verdicts if it.verdict == NOT_CHECKED).most_common()

    @property
    def conclusion(self) -> list[str]:
        total, files = self.tallies[-1], len(self.run.manifest["outputs"])
        chosen = f" of {', '.join(self.only)}" if self.only else ""
        found = f"{total.differ:,} DIFFER{'S' * (total.differ == 1)}" if total.differ else "none differs"
        failed = self.run.manifest.get("failed")
        return [
            f"FILES NOT AS THE RUN WROTE THEM: {len(self.faults)} of {files}."
            if self.faults
            else f"All {files} files match the manifest.",
            f"Of {total.results:,} results{chosen}, {total.agree:,} agree with a second engine, {found}, and "
            f"{total.not_checked:,} were not checked."
            if self.verdicts or not self.faults
            else "No result could be checked.",
            *[FORMAT_1] * (not self.has_rows),
            *([f"The run could not make {', '.join(failed)}."] if failed else []),
        ]
