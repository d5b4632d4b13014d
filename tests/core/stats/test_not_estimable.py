"""Data that cannot give an answer name the cause, and never give a number."""

import math

import numpy as np
import pandas as pd
import pytest

from sapkit import stats
from sapkit.stats import DataError, NotEstimable

TRIAL = pd.DataFrame(
    {
        "time": [3, 5, 8, 9, 12, 14, 2, 6, 7, 11, 13, 15],
        "event": [1, 0, 1, 1, 0, 1, 1, 1, 0, 1, 1, 0],
        "arm": list("AAAAAABBBBBB"),
        "age": [61, 55, 70, 48, 66, 59, 52, 73, 64, 58, 69, 50],
        "id": [1, 1, 2, 2, 3, 3, 4, 4, 5, 5, 6, 6],
        "visit": [1, 2] * 6,
    }
)
RATIOS = {
    **{
        ties: lambda data, terms, ties=ties: stats.cox(data, "time", "event", terms, ties=ties)
        for ties in ("breslow", "efron", "exact", "discrete")
    },
    "fine_gray": lambda data, terms: stats.fine_gray(data, "time", "event", terms),
    "logistic": lambda data, terms: stats.logistic(data, f"event ~ {terms}"),
    "poisson": lambda data, terms: stats.poisson(data, f"event ~ {terms}"),
    "gee": lambda data, terms: stats.gee(data, f"event ~ {terms}", "id", "poisson", "independence"),
}
TESTS = {
    "logrank": lambda data: stats.logrank(data, "time", "event", "arm"),
    "gray": lambda data: stats.gray_test(data, "time", "event", "arm"),
    **{
        name: lambda data, name=name: getattr(stats, name)(data, "arm", "event")
        for name in ("fisher", "chi_square", "odds_ratio")
    },
    **{
        name: lambda data, name=name: getattr(stats, name)(data, "event", "arm")
        for name in ("wilcoxon", "kruskal_wallis", "t_test", "anova")
    },
}


def reason_for(method, data, terms, row=0):
    try:
        ratio = RATIOS[method](data, terms).ratios.iloc[row]
    except NotEstimable as reason:
        return str(reason)
    assert ratio.drop("note").isna().all()
    return ratio.note


@pytest.mark.parametrize("method", RATIOS)
class TestRatios:
    def test_no_events(self, method):
        assert reason_for(method, TRIAL.assign(event=0), "arm") == "no events"

    @pytest.mark.parametrize("arm", "AB")
    @pytest.mark.parametrize("terms", ["arm", "arm + age"])
    def test_no_events_in_one_arm(self, method, arm, terms):
        assert "0 or infinite" in reason_for(method, TRIAL.assign(event=TRIAL.event * (TRIAL.arm == arm)), terms)

    def test_one_arm_left(self, method):
        assert "constant" in reason_for(method, TRIAL[TRIAL.arm == "A"], "arm + visit")

    def test_a_collinear_term_leaves_the_others_as_they_were(self, method):
        data = TRIAL.assign(months=TRIAL.age * 12)
        assert "collinear" in reason_for(method, data, "age + months", row=1)
        with_it, without = (RATIOS[method](data, terms).ratios.estimate["age"] for terms in ("age + months", "age"))
        assert with_it == pytest.approx(without)

    def test_rows_with_a_missing_term_are_counted(self, method):
        fit = RATIOS[method](TRIAL.assign(age=TRIAL.age.where(TRIAL.age < 70)), "age")
        assert (fit.n, fit.omitted) == (10, 2)


def test_complete_separation_by_a_number():
    assert "separation" in reason_for("logistic", TRIAL.assign(event=TRIAL.age > 60), "age")


def test_complete_separation_by_many_indicators():
    # Only the fourth row has the event, and c + i - (all the others) is 2 there and at most 1 elsewhere.
    rows = [
        "0110000010",
        "0010001010",
        "1000010000",
        "0010000010",
        "0001100000",
        "1000000100",
        "0010000100",
        "0110100000",
        "0010110010",
        "0101000000",
        "0001000010",
        "1001001001",
        "0100110000",
        "0010100011",
        "0001101000",
    ]
    data = pd.DataFrame([map(int, row) for row in rows], columns=list("abcdefghij"))
    data["event"] = (data.index == 3).astype(int)
    for row in range(10):
        assert "separation" in reason_for("logistic", data, " + ".join("abcdefghij"), row)


def test_an_outlier_is_not_taken_for_separation():
    # The added patient has the event with a chance of 1, so adds nothing to the likelihood at its maximum.
    data = TRIAL.assign(age=TRIAL.age * np.sign(RATIOS["logistic"](TRIAL, "age").coefficients.estimate["age"]))
    wider = pd.concat([data, data[:1].assign(age=20_000)], ignore_index=True)
    with_it, without = (RATIOS["logistic"](it, "age").ratios.estimate["age"] for it in (wider, data))
    assert with_it == pytest.approx(without, rel=1e-4)


@pytest.mark.parametrize("test", TESTS)
@pytest.mark.parametrize(
    ("data", "reason"),
    [
        (TRIAL[TRIAL.arm == "A"], "only one group"),
        (TRIAL[:0], "no subjects"),
        (TRIAL.assign(event=0), "no events|one category|equal|do not vary"),
    ],
)
def test_nothing_to_compare(test, data, reason):
    with pytest.raises(NotEstimable, match=reason):
        TESTS[test](data)


@pytest.mark.parametrize("method", [stats.kaplan_meier, stats.cumulative_incidence])
def test_a_landmark_after_the_last_follow_up(method):
    beyond = method(TRIAL, "time", "event").at(16).iloc[0]
    assert (math.isnan(beyond.estimate), beyond.note) == (True, "after the last follow-up")
    ended = method(TRIAL[:6], "time", "event").at(16).estimate[16]
    assert ended == pytest.approx(0 if method is stats.kaplan_meier else 1)


def test_a_zero_cell_gets_no_half_added():
    data = TRIAL.assign(event=TRIAL.event * (TRIAL.arm == "A"))
    with pytest.raises(NotEstimable, match="0 or infinite"):
        stats.odds_ratio(data, "arm", "event")
    with pytest.raises(NotEstimable, match="0 or infinite"):
        stats.mantel_haenszel(data, "arm", "event", "visit")
    assert stats.fisher(data, "arm", "event").p == pytest.approx(2 * 15 / 495)


@pytest.mark.parametrize(
    ("call", "message"),
    [
        (lambda: stats.kaplan_meier(TRIAL, "event", "time"), "must be 0 or 1"),
        (lambda: stats.cox(TRIAL, "event", "time", "arm"), "must be 0 or 1"),
        (lambda: stats.logistic(TRIAL, "time ~ arm"), "must be 0 or 1"),
        (lambda: stats.poisson(TRIAL.assign(event=0.5), "event ~ arm"), "must be a count"),
        (lambda: stats.kaplan_meier(TRIAL.assign(time=np.nan), "time", "event"), "a time of 0 or more"),
        (lambda: stats.cox(TRIAL, "time", "event", "agee"), "Did you mean 'age'"),
        (lambda: stats.cumulative_incidence(TRIAL, "time", "event", 0), "0 means censored"),
        (lambda: stats.wilcoxon(TRIAL, "age", "id"), "compares two groups"),
        (lambda: stats.mmrm(TRIAL.assign(visit=1), "age ~ arm", "id", "visit"), "Subject 1 has more than one row"),
        (
            lambda: stats.mmrm(TRIAL.assign(visit=["Week 2", "Week 10"] * 6), "age ~ arm", "id", "visit", "ar1"),
            "sort as Week 10, Week 2",
        ),
        (lambda: stats.gee(TRIAL, "event ~ arm", "id", "poisson", "ar1"), "needs `visit`"),
        (lambda: stats.logrank_events(1), "must differ from 1"),
    ],
)
def test_refusals(call, message):
    with pytest.raises(DataError, match=message):
        call()


@pytest.mark.parametrize(
    ("call", "reason"),
    [
        (lambda: stats.mmrm(TRIAL.assign(y=5), "y ~ arm", "id", "visit"), "fits the data exactly"),
        (lambda: stats.mmrm(TRIAL.assign(y=TRIAL.id + TRIAL.visit), "y ~ C(visit)", "id", "visit"), "no convergence"),
        (lambda: stats.mmrm(TRIAL[::2], "age ~ arm", "id", "visit", "cs"), "too few data"),
        (lambda: stats.random_slopes(TRIAL[::2], "age ~ arm", "id", "visit"), "no subject was seen at two times"),
        (lambda: stats.random_slopes(TRIAL, "age ~ visit", "id", "visit"), "too few data"),
        (lambda: stats.gee(TRIAL, "visit ~ arm", "id", "poisson", "independence"), "too few data for a sandwich"),
        (lambda: stats.gee(TRIAL, "age ~ visit", "arm", "poisson"), "too few for sandwich errors"),
        (
            lambda: stats.fisher(
                pd.DataFrame(np.random.default_rng(0).integers(8, size=(900, 2)), columns=["a", "b"]), "a", "b"
            ),
            "too large",
        ),
    ],
)
def test_models_that_the_data_cannot_carry(call, reason):
    with pytest.raises(NotEstimable, match=reason):
        call()


def test_an_empty_cell_has_no_ls_mean():
    fit = stats.linear(TRIAL[(TRIAL.arm == "A") | (TRIAL.visit == 1)], "age ~ arm * C(visit)")
    differences = fit.differences("arm", by="visit")
    assert differences.estimate["A", 1] == pytest.approx((61 + 70 + 66 - 52 - 64 - 69) / 3)
    assert (math.isnan(differences.estimate["A", 2]), "empty" in differences.note["A", 2]) == (True, True)
