"""The least-squares fit: the starting point of a mixed model, and of a GEE of a normal response."""

from __future__ import annotations

import numpy as np

from sapkit.errors import NotEstimable
from sapkit.stats.columns import Array
from sapkit.stats.regression.design_matrix import Design


def check_residual(design: Design, residual: Array | None = None) -> None:
    is_nil = residual is not None and residual @ residual <= 1e-24 * (design.y @ design.y)
    if design.n <= design.kept.sum() or is_nil:
        raise NotEstimable("the model fits the data exactly, which leaves no variance to estimate")


class Standardized:
    """The columns made orthonormal, and the response replaced by its scaled least-squares residual."""

    def __init__(self, design: Design) -> None:
        basis, root = np.linalg.qr(design.x[:, design.kept])
        self.residual_df = design.n - len(root)
        projection = basis.T @ design.y
        residual = design.y - basis @ projection
        check_residual(design, residual)
        self.sd = float(np.sqrt(residual @ residual / self.residual_df))
        self.columns = np.column_stack([basis, residual / self.sd])
        self.to_original = np.linalg.inv(root) * self.sd
        self.least_squares = np.linalg.solve(root, projection)
        pivots = np.diag(root) * design.units[design.kept]  # SAS's REML likelihood has the columns as given
        self.constant = 2 * np.log(np.abs(pivots)).sum() + self.residual_df * np.log(2 * np.pi * self.sd**2)
