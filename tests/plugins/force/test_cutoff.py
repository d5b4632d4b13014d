"""Records that straddle a cut-off. Day 0 is randomization, and FOLFOX's cycle 12 is on day 154."""

import pytest
from pytest import approx

from plugins.force.patients import amend, dose, folfox, form, on, queries, rdi, value
from sapkit.engine.options import Options
from sapkit.engine.runner import analyse
from sapkit.engine.synthetic import simulate
from trials import dataset

NO_RDI = "may not have ended by the cut-off, so there is no RDI"
NO_ADHERENCE = "was still in training at the cut-off, so is in no adherence group"


def as_of(day):
    return f"as_of = {on(day)}"


def ends(how, day):
    return [{"DSDECOD": how, "DSSTDTC": on(day)}]


def dies(patient, day):
    patient["DM"][0]["DTHDTC"] = on(day)
    return patient


def capecitabine():
    """The last of 8 cycles is taken on days 147 to 160."""
    return folfox(REGIMEN="Capecitabine") | {
        "PLAN": [{"EXTRT": "CAPECITABINE", "CYCLES": 8, "INTERVAL": 21}],
        "EX": [dose("CAPECITABINE", cycle + 1, 21 * cycle, 35_000) for cycle in range(8)],
    }


@pytest.mark.parametrize(("day", "expected"), [(147, None), (159, None), (160, approx(100))])
def test_the_last_cycle_of_capecitabine_counts_once_it_has_been_taken(enrol, day, expected):
    run = enrol(capecitabine(), as_of(day))
    assert value(run, "ARDI") == expected
    assert (NO_RDI in queries(run)) == (expected is None)


@pytest.mark.parametrize(("day", "expected"), [(155, None), (156, approx(100))])
def test_the_last_infusion_counts_once_it_has_run(enrol, day, expected):
    assert value(enrol(folfox(), as_of(day)), "ARDI") == expected


def test_a_death_ends_a_cycle(enrol):
    assert value(enrol(dies(capecitabine(), 150), as_of(152)), "ARDI") == approx(100)


def test_unfinished_chemotherapy_has_no_delivered_intensity_or_missed_cycles(enrol):
    run = enrol(capecitabine(), as_of(45))
    assert [rdi(run, "CAPECITABINE", name) for name in ("DDI", "MISSCYC", "RDIMIN")] == [None] * 3


def test_a_long_delay_over_the_cutoff_is_no_early_stop(enrol):
    run = enrol(folfox(7, days={7: 154}), as_of(150))
    assert value(run, "ARDI") is None
    assert sorted(queries(run)) == [NO_RDI, NO_ADHERENCE]


def test_an_early_stop_keeps_its_rdi_and_adherence(enrol):
    run = enrol(folfox(3), as_of(150), DS=ends("COMPLETED", 190))
    assert (value(run, "ARDI"), value(run, "ADHERE"), queries(run)) == (approx(25), approx(80), [])


def test_chemotherapy_goes_on_after_a_withdrawal_from_training(enrol):
    run = enrol(folfox(), as_of(100), DS=ends("WITHDRAWAL BY SUBJECT", 30))
    assert (value(run, "ARDI"), value(run, "ADHERE")) == (None, approx(80))


def test_a_lock_leaves_no_dose_out(enrol):
    assert value(enrol(folfox(), f"cutoff = {on(150)}"), "ARDI") == approx(100)


@pytest.mark.parametrize("given", [0, 12])
def test_someone_who_awaits_their_first_cycle_lacks_no_record(enrol, given):
    assert queries(enrol(folfox(given, first=7), as_of(3)), "rand") == [NO_RDI]


@pytest.mark.parametrize(("day", "expected"), [(167, None), (168, approx(80))])
def test_adherence_is_known_two_weeks_after_the_last_cycle(enrol, day, expected):
    run = enrol(folfox(), as_of(day))
    assert (value(run, "ADHERE"), queries(run)) == (expected, [NO_ADHERENCE] if expected is None else [])


@pytest.mark.parametrize(
    "patient", [folfox(days={12: ""}), amend(folfox(), "OXALIPLATIN", 12, EXSTDTC="2018-08")], ids=["blank", "partial"]
)
def test_an_undated_dose_of_a_later_cycle_is_left_out(enrol, patient):
    run = enrol(patient, as_of(150))
    assert (value(run, "ARDI"), queries(run, "ex")) == (None, [])


def test_an_undated_dose_of_an_earlier_cycle_stays(enrol):
    run = enrol(folfox(days={5: ""}), as_of(200))
    assert (value(run, "ARDI"), run.study.caveats) == (approx(100), {})


@pytest.mark.parametrize(("cycle", "day", "expected"), [(12, 154, 0), (12, "", 0), (12, "2018", 0), (11, "", 1)])
def test_a_symptom_form_goes_with_its_date_or_else_its_cycle(enrol, cycle, day, expected):
    run = enrol(folfox(), as_of(150), QS=form(1, 0) + form(cycle, day, DIARRHOEA_F=4))
    assert value(run, "ANYTOX") == expected


def test_a_form_on_the_eve_of_its_cycle_is_not_at_odds_with_the_doses(enrol):
    run = enrol(folfox(), as_of(153), QS=form(12, 153, DIARRHOEA_F=4))
    assert (value(run, "ANYTOX"), queries(run, "qs")) == (1, [])


@pytest.mark.parametrize(
    "patient", [folfox() | {"DS": ends("COMPLETED", "")}, dies(folfox(11), 160) | {"DS": ends("DEATH", "")}]
)
def test_an_undated_end_of_study_that_came_later_is_left_out(enrol, patient):
    run = enrol(patient, as_of(150))
    assert (value(run, "ARDI"), queries(run, "ds")) == (None, [])


@pytest.mark.parametrize("day", [160, "2018-09"])
def test_a_later_death_ends_nothing(enrol, day):
    assert value(enrol(dies(folfox(11), day), as_of(150)), "ARDI") is None


def test_a_death_whose_form_came_later_lacks_no_form(enrol):
    run = enrol(dies(folfox(3), 35), as_of(40), DS=ends("DEATH", 45))
    assert (value(run, "ARDI"), queries(run)) == (approx(25), [])


def test_a_simulated_trial_is_cut_with_no_caveat(plan, tmp_path):
    simulate(plan, tmp_path, subjects=60)
    (tmp_path / "study.toml").write_text("as_of = 2020-06-30")
    run = analyse(plan, tmp_path, Options(["T2.1", "T2.1-baseline", "T1.1"]), draw=False)
    assert (run.study.caveats, run.failures) == ({}, {})
    assert 0 < len(dataset(run, "adsl")) < 60
