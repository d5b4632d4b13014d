"""What the two kinds of mixed model report."""

from __future__ import annotations

import numpy as np
import pandas as pd

from sapkit.stats.columns import Array
from sapkit.stats.mixed.reml import Optimum, Structure
from sapkit.stats.regression.design_matrix import Design
from sapkit.stats.regression.fit import Fit
from sapkit.stats.regression.least_squares import Standardized


class MixedFit(Fit):
    """A REML fit. `minus2_loglik` is the restricted one, and `subjects` counts those with a row that was used.

    `covariance_parameters` has `estimate, se, note`, under SAS's names. As in SAS, `aic` and `bic` count the
    covariance parameters that are not at a bound, and `bic` counts every subject in the data.
    """

    def __init__(
        self,
        design: Design,
        scaled: Standardized,
        structure: Structure,
        optimum: Optimum,
        phi: Array,
        subjects: Array,
        alpha: float,
    ) -> None:
        point, back = optimum.point, scaled.to_original
        beta = scaled.least_squares + back @ point.beta
        super().__init__(design, beta, back @ phi @ back.T, point.value + scaled.constant, alpha)
        self.subjects = len(np.unique(subjects[design.rows]))
        self.aic = self.minus2_loglik + 2 * int(optimum.free.sum())
        self.bic = self.minus2_loglik + float(optimum.free.sum() * np.log(max(subjects.max() + 1, 2)))
        unit = np.where(structure.unitless, 1, scaled.sd**2)
        given = np.eye(len(unit)) if structure.as_given is None else structure.as_given
        self.covariance_parameters = pd.DataFrame(
            {
                "estimate": given @ point.theta * unit,
                "se": np.where(optimum.free, np.sqrt(np.diag(given @ optimum.variance @ given.T)) * unit, np.nan),
                "note": np.where(optimum.free, "", "on the boundary: the variance is estimated as 0"),
            },
            pd.Index(structure.names, name="parameter"),
        )
