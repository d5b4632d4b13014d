import math

import numpy as np
import pandas as pd
import pytest
from hypothesis import given
from hypothesis import strategies as st

from sapkit import instruments
from sapkit.errors import DataError
from sapkit.instruments import (
    EQ5D_5L_JAPAN,
    FACIT_F,
    FIQL,
    HADS,
    LARS,
    PRO_CTCAE,
    PSQI,
    QLQ_C30,
    QLQ_CR29,
    SF36,
    Instrument,
    facit_f,
    hads,
    lars,
    psqi,
    qlq_cr29,
    sf36,
)
from support import reference

STANDARD = [it for it in vars(instruments).values() if isinstance(it, Instrument)]
DEPARTURES = [
    sf36(item_6_like_item_1=True),
    facit_f(half_suffices=True),
    psqi(first_code=1, best_band_is_open=True, prorate=True),
    hads(supplied=True, prorate=True),
    lars(prorate=True),
]


def score(instrument, others=None, **answers):
    return instrument.score(pd.DataFrame([dict.fromkeys(instrument.items, others) | answers])).iloc[0]


@pytest.mark.parametrize(
    ("instrument", "file", "tolerance"),
    [
        (QLQ_C30, "check_qlq_c30.csv", 1e-7),
        (SF36, "check_sf36.csv", 1e-7),
        (FACIT_F, "check_facit_f.csv", 0.003),  # that scorer rounds each subscale to 0.001
    ],
)
def test_a_public_scorer_gives_the_same_scores(instrument, file, tolerance):
    check = pd.read_csv(reference("standards", file)).rename(columns={"FACIT_F_TOTAL": "FACITF", "FACIT_F_TOI": "TOI"})
    scores = instrument.score(check)
    assert len(scores) == 60
    np.testing.assert_allclose(scores, check[scores.columns], rtol=0, atol=tolerance)


@pytest.mark.parametrize("instrument", STANDARD + DEPARTURES, ids=lambda it: it.name)
@given(seed=st.integers(0, 10_000), missing=st.floats(0, 1), extreme=st.booleans())
def test_no_pattern_of_missing_items_takes_a_score_out_of_its_range(instrument, seed, missing, extreme):
    rng, answers = np.random.default_rng(seed), {}
    for code, item in instrument.items.items():
        values = rng.choice([item.low, item.high] if extreme else np.arange(item.low, item.high + 1), 100)
        answers[code] = np.where(rng.random(100) < missing, np.nan, values)
    scores = instrument.score_arrays(answers)
    for scale in instrument.scales:
        assert not ((scores[scale.code] < scale.low - 1e-9) | (scores[scale.code] > scale.high + 1e-9)).any(), (
            scale.code
        )


def test_qlq_c30_on_paper():
    scores = score(QLQ_C30, Q6=1, Q7=2, Q9=1, Q19=2, Q29=4, Q30=7, Q1=4, Q2=4, Q21=4, Q22=1)
    assert [scores.RF, scores.PA, scores.QL, scores.EF] == pytest.approx([250 / 3, 50 / 3, 75, 50])
    assert math.isnan(scores.PF)


@pytest.mark.parametrize(("answers", "pain"), [({"Q7": 1, "Q8": 1}, 100), ({"Q7": 2, "Q8": 1}, 84), ({"Q8": 2}, 75)])
def test_sf36_item_8_depends_on_item_7(answers, pain):
    assert score(SF36, **answers).BP == pytest.approx(pain)


def test_facit_f_needs_more_than_half_of_a_subscale_and_four_fifths_of_a_total():
    half = {"GE1": None, "GE2": None, "GE3": None}
    assert math.isnan(score(FACIT_F, 0, **half).EWB)
    assert score(facit_f(half_suffices=True), 0, **half).EWB == 24
    assert (score(FACIT_F, 0).FS, score(FACIT_F, 0).FACITF) == (44, 92)
    assert math.isnan(score(FACIT_F, 0, **dict.fromkeys(["GP1", "GP2", "GS1", "GS2", "GF1", "GF2"])).FACTG)


def test_psqi_on_paper():
    scores = score(PSQI, 1, Q1=22.5, Q2=30, Q3=6.5, Q4=6.8, Q5J=None, Q6=3, Q9=2)
    assert list(scores) == [3, 1, 1, 0, 1, 1, 2, 9]
    assert math.isnan(score(PSQI, 1, Q3=7, Q7=None).PSQI)


def test_hads_on_paper():
    assert list(score(HADS, 1, Q1=3, Q14=0)) == [9, 6, 15]
    assert math.isnan(score(HADS, 1, Q1=None).HADSA)


def test_an_answer_out_of_range_is_refused():
    with pytest.raises(DataError, match="Item Q28 of QLQ-C30 must be a whole number from 1 to 4; got 7"):
        score(QLQ_C30, Q28=7)


def test_eq5d_utilities_are_those_of_a_public_scorer():
    check = pd.read_csv(reference("standards", "check_eq5d5l.csv"))
    utility = EQ5D_5L_JAPAN.score(check.assign(VAS=None)).UTILITY
    np.testing.assert_allclose(utility, check.utility_6dp, rtol=0, atol=1e-9)


def test_eq5d_on_paper():
    assert [score(EQ5D_5L_JAPAN, level).UTILITY for level in (1, 5)] == pytest.approx([1, -0.025], abs=5e-4)
    assert math.isnan(score(EQ5D_5L_JAPAN, 1, AD=None).UTILITY)


def test_qlq_cr29_gives_the_check_files_scores():
    check = pd.read_csv(reference("standards", "check_qlq_cr29.csv"))
    check = check.rename(columns=lambda name: name.removesuffix("_plan_direction"))
    scores = qlq_cr29(reverse_sexual_interest=True).score(check.assign(q48=check.stoma.map({"N": 1, "Y": 2})))
    scores = scores.drop(columns="STOMA")
    assert scores.shape == (len(check), 23)
    np.testing.assert_allclose(scores, check[scores.columns], rtol=0, atol=1e-7)


def test_qlq_cr29_follows_the_stoma_and_the_sex():
    answers = {"Q51": 2, "Q51S": 4, "Q55": 4, "Q56": 4, "Q58": 4}
    with_stoma, without = score(QLQ_CR29, Q48=2, SEX="M", **answers), score(QLQ_CR29, Q48=1, SEX="F", **answers)
    names = ["SS", "STO", "SEXM", "SEXW"]
    np.testing.assert_allclose(with_stoma[names], [100, 100, 100, math.nan])
    np.testing.assert_allclose(without[names], [100 / 3, math.nan, math.nan, 100])


def test_lars_on_paper():
    assert score(LARS, Q1=3, Q2=2, Q3=4, Q4=3, Q5=3).LARS == 7 + 3 + 5 + 11 + 16
    assert score(LARS, 1, Q3=3).LARS == 0
    assert math.isnan(score(LARS, 2, Q5=None).LARS)
    assert score(lars(prorate=True), 2, Q5=None).LARS == (4 + 3 + 2 + 9) * 5 / 4


def test_fiql_on_paper():
    assert list(score(FIQL, 2, Q1=1, Q4=6, Q2L=None)) == [2, 2, (5 + 5 * 2 + 6) / 7, 2]
    assert math.isnan(score(FIQL, 2, Q2L=None, Q3A=None).EMBARRASSMENT)


def test_pro_ctcae_gives_the_check_files_grades():
    check = pd.read_csv(reference("standards", "check_pro_ctcae.csv"))
    grades = PRO_CTCAE.score(check)
    assert grades.shape == (len(check), 9)
    np.testing.assert_array_equal(grades, check[[f"{name.lower()}_grade" for name in grades]])


def test_pro_ctcae_skips_only_after_a_first_answer_of_0():
    grades = score(PRO_CTCAE, NAUSEA_F=0, VOMITING_F=3, DIARRHOEA_F=3, FATIGUE_S=4, FATIGUE_I=4)
    np.testing.assert_array_equal(grades[["NAUSEA", "VOMITING", "DIARRHOEA", "FATIGUE"]], [0, math.nan, 2, 3])
