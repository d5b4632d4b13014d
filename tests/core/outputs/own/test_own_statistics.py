"""A plugin's own statistic and figure get what the core's get."""

import math
import warnings
from pathlib import Path

import pytest

from sapkit import outputs as out
from sapkit.engine.options import Options
from sapkit.engine.runner import mock_up
from sapkit.engine.writing import run_trial
from sapkit.errors import NotEstimable, PlanError, reason_of
from support import printed, read_rows, result
from three_arms import ALL, ANSWERS, DM, EXPORT, FALLS, RESPONDED, made, plan_with, table


def difference(data):
    """The difference of the proportions, with Wald limits."""
    arms = data.groupby("arm", observed=True)["responded"]
    p, n = arms.mean().to_numpy(), arms.size().to_numpy()
    estimate, half = p[0] - p[1], 1.959963984540054 * math.sqrt(sum(p * (1 - p) / n))
    return {"estimate": estimate, "lower": estimate - half, "upper": estimate + half}


def own(function=difference, **options):
    return out.Statistic("Gain", function, {"responded": RESPONDED}, compare=True, **options)


def figure(function, name="F1"):
    return out.Figure(name, "Ages", population=ALL, plot=out.Plot("Ages", function, {"age": DM["AGE"]}))


def histogram(axes, data):
    axes.hist(data["age"])


def run_of(*outputs, **options):
    return run_trial(plan_with(*outputs), EXPORT, Path("run"), Options(**options))


def test_its_numbers_cell_and_footnote():
    exhibit = made(table(own(shows="{estimate:.1%} ({lower:.1%}, {upper:.1%})")))
    expected = ANSWERS["High"]["difference"]["risk_difference_lower"]
    assert result(exhibit, "gain_lower", group="High vs Placebo").value == pytest.approx(expected)
    assert printed(exhibit)[0][:2] == ["Gain (95% CI)", "37.5 (17.3, 57.7)"]
    assert "The difference of the proportions, with Wald limits." in exhibit.methods


def test_within_subgroups_and_in_a_forest_plot():
    exhibit = made(out.Figure("F1", "Title", population=ALL, plot=out.ForestPlot([own(by=[DM["SEX"]])])))
    expected = [ANSWERS[arm][it]["risk_difference"] / 100 for arm in ("High", "Low") for it in ("difference", "women")]
    drawn = [it[0] for it in exhibit.chart.intervals if it]
    assert drawn[:2] + drawn[3:5] == pytest.approx(expected)


def refuse(data):
    raise NotEstimable("too few responses")


@pytest.mark.parametrize(
    ("function", "reason"),
    [(refuse, "too few responses"), (lambda data: math.inf - math.inf, "the calculation gives no number")],
)
def test_what_it_cannot_estimate_is_ne_with_the_reason(function, reason):
    exhibit = made(table(own(function, shows="{estimate}")))
    assert printed(exhibit)[0][1].startswith("NE")
    assert result(exhibit, "gain", group="Low vs Placebo").note == reason


def test_a_missing_value_and_a_library_s_warning_are_footnoted():
    def mean(data):
        warnings.warn("did not converge", stacklevel=1)
        return data["age"].count()

    exhibit = made(table(out.Statistic("Mean age", mean, {"age": DM["AGE"]}, shows="{estimate:.0f}")))
    assert printed(exhibit) == [["Mean age", "39", "40", "40"]]
    assert all(any(words in it for it in exhibit.footnotes) for words in ("a value missing", "did not converge"))


def test_several_records_for_a_subject_must_be_asked_for():
    def block(**options):
        return out.Statistic("Falls", len, {"date": FALLS["FALLDTC"]}, compare="all", shows="{estimate}", **options)

    with pytest.raises(PlanError, match="repeated=True"):
        made(table(block()))
    assert result(made(table(block(repeated=True))), "falls").value == len(read_rows(EXPORT / "falls.csv"))


def test_it_is_in_every_format_and_explained(sap):
    run_of(table(own()), figure(histogram), formats=["html", "docx", "rtf", "pdf"])
    assert {it.name for it in Path("run").glob("report.*")} == {f"report.{it}" for it in ("html", "docx", "rtf", "pdf")}
    assert all("0.38 (0.17, 0.58)" in Path(f"run/report.{it}").read_text("utf-8") for it in ("html", "rtf"))
    listed = sap("explain", "run", "--output", "T1", "--column", "High vs Placebo", "--csv").stdout
    assert {int(it["subject"]) for it in read_rows(listed.encode())} == {it for it in range(1, 121) if it % 3 != 2}
    assert sap("verify", "run").exit_code == 0
    assert {it["verdict"] for it in read_rows("run-verification/verification.csv") if it["statistic"] == "gain"} == {
        "not checked"
    }


def test_a_shell_calls_neither_function():
    run = mock_up(plan_with(table(own(lambda data: 1 / 0)), figure(lambda axes, data: 1 / 0)), Options())
    assert not run.failures
    assert printed(next(it for it in run.exhibits if it.output.name == "T1"))[0][1] == "xx.xx (xx.xx, xx.xx)"


def test_a_blind_run_gives_it_no_true_arm(sap):
    given = []
    run_of(table(own(lambda data: given.append(data) or difference(data))), blind=True)
    assert given
    for data in given:  # the true arm is the id's remainder
        assert min((data["subject"].astype(int) % 3).groupby(data["arm"], observed=True).nunique()) == 3


@pytest.mark.parametrize(
    ("faulty", "told"),
    [
        (table(own(lambda data: data["age"]), name="X"), "KeyError"),
        (table(own(lambda data: {"estimat": 1}), name="X"), "Did you mean 'estimat'"),
        (table(own(lambda data: [1, 2]), name="X"), "must return named numbers"),
        (figure(lambda axes, data: axes.histogram(data), name="X"), "Did you mean 'hist'"),
    ],
)
def test_a_fault_fails_that_output_alone(sap, faulty, told):
    run = run_of(faulty, table(own()), figure(histogram))
    assert list(run.failures) == ["X"]
    assert all(it in reason_of(run.failures["X"]) for it in (told, "test_own_statistics.py, line "))
    assert {it["output"] for it in read_rows("run/results.csv")} >= {"T1", "F1"}
