from statistics import mean

import pytest

from sapkit.errors import PlanError
from sapkit.outputs import Ancova, Effect, Regression
from support import printed, read_rows
from three_arms import DM, EXPORT, FALLS, made, table

DAY = (FALLS["FALLDTC"] - DM["RANDDTC"]).named("DAY", "Day of the fall")
WEEKS = (DAY / 7).named("WEEKS", "Weeks to the fall")


@pytest.mark.parametrize(
    "block", [*(Effect(Regression("Day", DAY, it)) for it in ("linear", "poisson", "negative_binomial")), Ancova(DAY)]
)
def test_several_records_of_a_subject_are_not_taken_for_independent(block):
    with pytest.raises(PlanError, match="one record for each subject, but 42 has 14"):
        made(table(block))


def test_a_gee_of_a_score_is_not_poisson_unless_it_is_told_to_be():
    with pytest.raises(PlanError, match="distribution"):
        made(table(Effect(Regression("Weeks", WEEKS, "gee", time=DAY))))
    exhibit = made(table(Effect(Regression("Day", DAY, "gee", time=DAY))))
    assert any("Poisson" in it for it in exhibit.footnotes)


def test_the_digits_of_an_effect():
    rows = read_rows(EXPORT / "dm.csv")
    high, placebo = (mean(float(it["BASE"]) for it in rows if it["ARM"] == arm) for arm in ("High", "Placebo"))
    exhibit = made(table(Effect(Regression("Score", DM["BASE"], "linear", digits=4))))
    assert f"'{high - placebo:.4f} (" in str(printed(exhibit))
