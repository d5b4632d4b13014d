"""Rows of a blind run that are made from data which tell a subject's arm."""

from __future__ import annotations

import math
import re
from dataclasses import dataclass

from sapkit.outputs.scope import Block, Scope

_COUNTS = re.compile(r"n|N|pooled_N|events|percent(_(lower|upper)_[\d.]+)?|(fisher|chi_square)(_\w+)?")
_MEANS = ("mean", "sd", "se")
_WHY = "withheld in a blind run, since it could be one subject's value"


@dataclass(eq=False)
class CountsAndMeans(Block):
    """A `block` with only its counts, and its means of at least `fewest` values.

    An extreme or a median is one subject's value.
    """

    block: Block
    fewest: int

    def build(self, scope: Scope) -> None:
        results = scope.exhibit.results
        before = len(results)
        self.block.build(scope)
        for result in list(results.values())[before:]:
            size = results.get((*result.key[:4], "n"))
            is_mean = result.key[4] in _MEANS and size is not None and size.value >= self.fewest
            if result.estimable and not is_mean and not _COUNTS.fullmatch(result.key[4]):
                result.value, result.note = math.nan, _WHY
