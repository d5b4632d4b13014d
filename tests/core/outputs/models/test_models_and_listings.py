import math
import re

import pytest
from scipy import stats as scipy_stats

from sapkit.derive import Source, TimeToEvent
from sapkit.outputs import (
    ARMS,
    ByArmAnd,
    CumulativeIncidence,
    Effect,
    Fallback,
    Listing,
    OddsBySubset,
    Regression,
    RepeatedMeasures,
    Survival,
    Table,
    WorstGrade,
)
from support import ALL, DM, EV, printed, result, toy_plan, toy_study

SEX, AGE, TERM, VALUE = DM["SEX"], DM["AGE"], EV["TERM"], EV["VALUE"]
OS = TimeToEvent(
    "OS",
    "Survival",
    origin=DM["RANDDTC"],
    events=[Source("Death", DM["DTHDTC"])],
    competing=[Source("Other", EV["EVENDTC"])],
    censors=[Source("Seen", EV["EVSTDTC"])],
)


@pytest.fixture
def build(tmp_path):
    def table(block, dm, ev="USUBJID", columns=ARMS):
        output = (
            block if isinstance(block, Listing) else Table("T1", "Title", population=ALL, rows=[block], columns=columns)
        )
        return toy_study(tmp_path, toy_plan(endpoints=[OS], outputs=[output]), dm=dm, ev=ev)[output]

    return table


def deaths(*subjects):
    """Each subject is an arm, a sex, and "+" for a death."""
    rows = [f"{n},{it[0]},{it[1]},2020-01-01,{f'2020-02-{n:02}' * ('+' in it)}" for n, it in enumerate(subjects, 1)]
    return "|".join(["USUBJID,ARM,SEX,RANDDTC,DTHDTC", *rows])


@pytest.mark.parametrize(
    ("men", "in_each_arm", "factors"),
    [
        (["AM+", "BM+"], True, 1),
        (["AM+", "BM"], True, 0),
        (["AM+"], True, 0),
        (["AM+", "BM"], False, 1),
        (["AM", "BM"], False, 0),
    ],
)
def test_the_strata_fall_back_where_events_are_lacking(build, men, in_each_arm, factors):
    exhibit = build(Survival(OS, strata=[SEX], fallback=Fallback([], in_each_arm)), deaths("AF+", "BF+", *men))
    assert result(exhibit, "stratification_factors").value == factors
    assert ("falls back" in exhibit.footnotes[0]) == (not factors)
    assert any("two-sided and unstratified" in note for note in exhibit.methods) == (not factors)


def test_cumulative_incidence_counts_a_competing_event_out(build):
    exhibit = build(
        CumulativeIncidence(OS, unit="days", every=33),
        deaths("AF+", "AF", "AF+", "BF+"),
        "USUBJID,EVENDTC|2,2020-01-05",
    )
    assert [line[1] for line in printed(exhibit)[1:5]] == ["3", "2", "1", "0"]
    assert result(exhibit, "incidence_33_days", group="A").value == pytest.approx(100 / 3)


def repeated(*values):
    dm = "|".join(["USUBJID,ARM", *(f"{n},{'AB'[n % 2]}" for n in range(len(values)))])
    rows = [f"{n},v{visit},{value}" for n, own in enumerate(values) for visit, value in enumerate(own, 1)]
    model = RepeatedMeasures(VALUE, TERM.only("v1", "v2", "v3"), covariances=("un", "ar1", "cs", "vc"))
    return model, dm, "|".join(["USUBJID,TERM,VALUE", *rows])


def test_an_mmrm_that_converges_keeps_its_first_covariance(build):
    exhibit = build(*repeated((1, 2), (2, 5), (4, 4), (3, 1), (7, 9), (2, 2)))
    assert "Covariance structure: unstructured (UN)." in exhibit.footnotes
    assert result(exhibit, "p", level="v2").value == pytest.approx(scipy_stats.ttest_ind([2, 4, 9], [5, 1, 2]).pvalue)
    assert result(exhibit, "difference", level="v3").note == "nobody has a value at this visit"


def test_an_mmrm_falls_back_until_one_covariance_converges(build):
    too_few_for_un = build(*repeated((1, 2, 4), (2, 5, 3), (4, 4, 9), (3, 1, 2)))
    assert too_few_for_un.footnotes[0].startswith(
        "Covariance structure: autoregressive (AR(1)). The one tried before, unstructured (UN), failed: "
    )
    parallel = build(*repeated((1, 2), (2, 3), (4, 5), (7, 8)))
    assert re.match(r"Covariance structure: [a-z ]+ \(VC\)\. .*unstructured", parallel.footnotes[0])


def test_odds_ratios_within_subsets_and_their_interaction(build):
    women, men = ["AF+"] * 3 + ["AF", "BF+"] + ["BF"] * 3, ["AM+", "AM", "BM+", "BM"]
    exhibit = build(OddsBySubset(OS.had_event.named("Y"), [SEX]), deaths(*women, *men))
    assert result(exhibit, "odds_ratio", by="SEX=Female").value == pytest.approx(9, rel=1e-4)
    z = math.log(9) / math.sqrt(8 / 3 + 4)
    assert result(exhibit, "interaction_p").value == pytest.approx(math.erfc(z / math.sqrt(2)), abs=1e-4)


def test_terms_are_extracted_by_incidence_or_by_difference_and_go_by_their_codes(build):
    dm, ev = deaths("AF", "AF", "AM", "AM", "BF"), "USUBJID,TERM,VALUE|1,z,1|3,z,1|1,b,3|2,b,3|1,rare,2"

    def terms(columns=ARMS, **options):
        return [
            line[0]
            for line in printed(build(WorstGrade("Any", VALUE, [TERM], order=VALUE, **options), dm, ev, columns))[1:]
        ]

    assert (terms(), terms(at_least=50)) == (["z", "rare", "b"], ["z", "b"])
    assert terms(ByArmAnd(SEX), differ_by=50, grades=()) == ["rare", "b"]


def test_a_listing_goes_by_arm_and_subject_and_shows_dates_as_recorded(build):
    listing = Listing("L1", "Events", population=ALL, columns=[EV["EVSTDTC"], VALUE, SEX])
    exhibit = build(listing, deaths("BF", "AM"), "USUBJID,EVSTDTC,VALUE|1,2020-03,1.005|2,2020-05-01,|2,2020-04-01,2")
    assert printed(exhibit) == [
        ["2", "A", "2020-04-01", "2", "Male"],
        ["2", "A", "2020-05-01", "", "Male"],
        ["1", "B", "2020-03", "1.01", "Female"],
    ]


def test_an_arm_that_a_covariate_determines_has_no_adjusted_effect(build):
    """All of A are women and all of B men, so 10 could be the effect of either."""
    dm = "USUBJID,ARM,SEX,AGE|1,A,F,60|2,A,F,62|3,A,F,64|4,B,M,50|5,B,M,52|6,B,M,54"
    plain, adjusted = (build(Effect(Regression("Age", AGE, "linear", covariates=it)), dm) for it in ([], [SEX]))
    assert result(plain, "difference").value == pytest.approx(10)
    assert "cannot be told apart" in result(adjusted, "difference").note
