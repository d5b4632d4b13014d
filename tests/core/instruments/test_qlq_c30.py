import math

import numpy as np
import pandas as pd
import pytest

from sapkit.errors import DataError
from sapkit.instruments import QLQ_C30
from support import reference


def score(**answers):
    return QLQ_C30.score(pd.DataFrame([dict.fromkeys(QLQ_C30.items) | answers])).iloc[0]


def test_a_public_scorer_gives_the_same_scores():
    check = pd.read_csv(reference("standards", "check_qlq_c30.csv"))
    scores = QLQ_C30.score(check)
    assert scores.shape == (60, 15)
    np.testing.assert_allclose(scores, check[scores.columns], atol=1e-7)


def test_each_kind_of_scale_on_paper():
    scores = score(Q6=1, Q7=2, Q9=1, Q19=2, Q29=4, Q30=7)
    assert [scores.RF, scores.PA, scores.QL] == pytest.approx([250 / 3, 50 / 3, 75])


def test_half_the_items_suffice():
    scores = score(Q1=4, Q2=4, Q21=4, Q22=1)
    assert (math.isnan(scores.PF), scores.EF) == (True, 50)


def test_an_answer_out_of_range_is_refused():
    with pytest.raises(DataError, match="Item Q28 of QLQ-C30 must be a whole number from 1 to 4; got 7"):
        score(Q28=7)
