import math

import pytest

from sapkit.derive import Source, TimeToEvent
from sapkit.outputs import (
    AccrualPlot,
    ByArm,
    Figure,
    FollowUp,
    KaplanMeierPlot,
    Survival,
    SurvivalByFactor,
    SurvivalBySubset,
    Table,
)
from sapkit.plan import DAY_ONE
from support import ALL, DM, EV, printed, result, toy_plan, toy_study

OS = TimeToEvent(
    "OS", "Survival", origin=DAY_ONE, events=[Source("Died", DM["DTHDTC"])], censors=[Source("Seen", EV["EVSTDTC"])]
)


@pytest.fixture
def build(tmp_path):
    def exhibit(block, subjects):
        """Each subject is written as arm, sex and day, with + if censored: "AF3+"."""
        if isinstance(block, KaplanMeierPlot):
            output = Figure("F1", "Title", population=ALL, plot=block)
        else:
            output = Table("T1", "Title", population=ALL, rows=[block], columns=ByArm(total=False))
        dm, ev = ["USUBJID,ARM,SEX,DTHDY"], ["USUBJID,EVSTDY"]
        for number, (arm, sex, *digits) in enumerate(subjects.split()):
            day = "".join(digits)
            dm.append(f"{number},{arm},{sex.strip('.')},{'' if '+' in day else day}")
            ev.append(f"{number},{day.strip('+')}")
        return toy_study(tmp_path, toy_plan(endpoints=[OS], outputs=[output]), dm="|".join(dm), ev="|".join(ev))[output]

    return exhibit


def test_a_comparison_worked_on_paper(build):
    # The partial likelihood is r/(2r+2) * 1/(r+2) * r/(r+1), which peaks where r^2 - r - 4 = 0.
    # Log-rank: O - E = 2 - (1/2 + 1/3 + 1/2) and V = 1/4 + 2/9 + 1/4, so the chi-square is 8/13.
    exhibit = build(Survival(OS, unit="days", landmarks=[2, 9]), "AF1 BF2 AF3 BF4+")
    assert result(exhibit, "hazard_ratio", group="A vs B").value == pytest.approx((1 + 17**0.5) / 2, rel=1e-4)
    assert result(exhibit, "logrank_chi_square").value == pytest.approx(8 / 13, abs=1e-12)
    assert result(exhibit, "median", group="A").value == 2
    assert result(exhibit, "rate_2_days", group="B").value == 50
    assert result(exhibit, "rate_9_days", group="A").value == 0
    assert result(exhibit, "rate_9_days", group="B").note == "after the last follow-up"


@pytest.mark.parametrize(
    ("subjects", "reason"),
    [("AF1 AF2 BF3+ BF4+", "monotone likelihood"), ("AF1+ BF2+", "no events"), ("AF1 AF2", "only one group")],
)
def test_a_ratio_that_cannot_be_estimated_says_why_and_the_counts_stay(build, subjects, reason):
    exhibit = build(SurvivalBySubset(OS, [DM["SEX"]]), subjects)
    female, male = printed(exhibit)[1:]
    assert (female[1], female[-1], male[1], male[-1]) == (str(subjects.count("A")), "NE", "0", "NE")
    assert result(exhibit, "hazard_ratio", by="SEX=Female").note.startswith(reason)


def test_a_factor_s_ratio_is_its_first_level_over_its_second(build):
    subjects = "AF1 BF2 AM3 BF4 AF5 BM6 AM7+ BM8 AF9 BM10+ A.11"
    forward, backward = (build(SurvivalByFactor(OS, [DM["SEX"].only(*order)]), subjects) for order in ("FM", "MF"))
    ratio = result(forward, "adjusted_hazard_ratio", group="Female vs Male").value
    assert ratio > 1
    assert math.isclose(result(backward, "adjusted_hazard_ratio", group="Male vs Female").value, 1 / ratio)
    assert "Sex: 1 patient with no value is in neither row." in forward.footnotes


def test_follow_up_reverses_events_and_censoring(build):
    # With deaths censored, the curve is 3/4 at day 2 and 3/8 at day 6.
    exhibit = build(FollowUp(OS, unit="days"), "AF1 AF2+ AF3 AF6+ AF8+")
    assert [line[1:] for line in printed(exhibit)[1:]] == [["6.0", "NE"], ["1.0 – 8.0", "NE – NE"]]


def test_the_number_at_risk_counts_times_at_or_after_each_tick(build):
    chart = build(KaplanMeierPlot(OS, unit="days"), "AF1+ AF1 AF2 AF3+ BF3").chart
    curve = chart.curves[0]
    assert [count.value for count in curve.at_risk] == [4, 4, 2, 1]
    assert list(curve.y) == [100, 75, 37.5, 37.5]
    assert list(curve.x[curve.marks]) == [1, 3]


def test_accrual_counts_to_the_end_of_each_month(tmp_path):
    output = Figure("F1", "Accrual", population=ALL, plot=AccrualPlot(DM["RANDDTC"]))
    dm = "USUBJID,ARM,RANDDTC|1,A,2019-12-31|2,B,2020-02-01|3,B,2020-02-29"
    exhibit = toy_study(tmp_path, toy_plan(outputs=[output]), dm=dm)[output]
    assert [result(exhibit, "cumulative_n", level=month).value for month in ("2019-12", "2020-01", "2020-02")] == [
        1,
        1,
        3,
    ]
    assert list(exhibit.chart.ticks.values()) == ["2019-12", "2020-01", "2020-02", "2020-03"]
