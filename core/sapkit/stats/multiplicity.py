"""P-values adjusted for a family of hypotheses, as in PROC MULTTEST."""

from __future__ import annotations

from collections.abc import Iterable, Sequence

import numpy as np

from sapkit.errors import DataError
from sapkit.stats.columns import Array, one_of, require

_OF_STATSMODELS = {"holm": "holm", "hochberg": "simes-hochberg", "bonferroni": "bonferroni"}


def adjust_p(
    p: Iterable[float],
    method: str,
    *,
    weights: Sequence[float] | None = None,
    transitions: Sequence[Sequence[float]] | None = None,
) -> Array:
    """The adjusted p-values, in the order given. A hypothesis is rejected if its own is at most alpha.

    `method` is "holm", "hochberg", "bonferroni", "fixed_sequence" or "graphical" (Bretz et al. 2009). In a graph,
    `weights` are each hypothesis's first share of alpha, and row i of `transitions` says how hypothesis i passes its
    share on. A missing p-value stays missing, and stays in the family as one that is not rejected.
    """
    raw, method = np.fromiter(p, float), method.replace("-", "_").replace(" ", "_")
    require("p", raw, ~((raw < 0) | (raw > 1)), "from 0 to 1")
    is_graph = one_of("method", method, [*_OF_STATSMODELS, "fixed_sequence", "graphical"]) == "graphical"
    if (weights is not None, transitions is not None) != (is_graph, is_graph):
        raise DataError('The method "graphical", and no other, takes weights and transitions.')
    known = np.nan_to_num(raw, nan=1)
    if is_graph:
        adjusted = _graphical(known, np.array(weights, float), np.array(transitions, float))
    elif method == "fixed_sequence" or not len(raw):
        adjusted = np.maximum.accumulate(known)
    else:
        from statsmodels.stats.multitest import multipletests

        adjusted = multipletests(known, method=_OF_STATSMODELS[method])[1]
    return np.where(np.isnan(raw), np.nan, adjusted)


def _graphical(p: Array, weights: Array, graph: Array) -> Array:
    if weights.shape != p.shape or graph.shape != (len(p), len(p)):
        raise DataError(f"{len(p)} p-values need as many weights, and as many rows and columns of transitions.")
    shares = np.vstack([weights, graph])
    if not ((shares >= 0).all() and (shares.sum(axis=1) <= 1 + 1e-9).all()) or np.diag(graph).any():
        raise DataError(
            "The weights, and each row of transitions, must be shares that sum to at most 1, and no hypothesis may "
            "pass a share to itself."
        )
    adjusted, left, so_far = np.ones(len(p)), np.ones(len(p), bool), 0.0
    while (is_open := left & (weights > 0)).any():
        ratios = np.where(is_open, p / np.where(is_open, weights, 1), np.inf)
        j = ratios.argmin()
        adjusted[j] = so_far = min(max(so_far, ratios[j]), 1)
        left[j], weights = False, weights + weights[j] * graph[j]
        rest = 1 - graph[:, j] * graph[j]
        graph = (graph + np.outer(graph[:, j], graph[j])) / np.where(rest > 1e-14, rest, np.inf)[:, None]
        graph *= np.outer(left, left) * (1 - np.eye(len(p)))
    return adjusted
