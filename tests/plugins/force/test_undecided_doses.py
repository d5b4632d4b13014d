"""Where the line runs between a dose record that is used, one that leaves no RDI, and one that refuses the run."""

import pytest
from pytest import approx

from plugins.force.patients import amend, dose, folfox, on, queries, rdi, value
from sapkit.errors import InputError


def with_rows(patient, *rows):
    return patient | {"EX": [*patient["EX"], *rows]}


@pytest.mark.parametrize(
    ("patient", "expected"),
    [
        (folfox(days={5: 56 - 365}), 100),
        (folfox(days={5: 56 + 365}), 100),
        (folfox(1, days={1: "2018-04"}), 100 / 12),
        (folfox(first=-20, days={1: "", 2: "2018-02"}), 100),
        (with_rows(folfox(), dose("OXALIPLATIN", 4, 42, "")), 100),
        (with_rows(folfox(), dose("OXALIPLATIN", 12, 161, 68)), 100 * (11.8 / 162) / (12 / 155)),
        (with_rows(folfox(first=-3, without=[2]), dose("OXALIPLATIN", 2, "", 0)), 100 * 10 / 11),
        (with_rows(folfox(), dose("OTHER", 13, "", 180)), 100),
        (with_rows(folfox(0), dose("OXALIPLATIN", 1, "", 0)), 0),
        (amend(folfox(first=-1), "BOLUS 5-FU", 1, EXSTDTC=on(0)), 100),
        (amend(folfox(), "OXALIPLATIN", 12, VISITNUM=""), 100),
        (with_rows(folfox(), dose("OTHER", "", 200, 180)), 100),
    ],
    ids=[
        "a middle cycle a year early",
        "a middle cycle a year late",
        "one cycle, known to the month",
        "two undated cycles before randomization",
        "a row with no dose beside a whole one",
        "corrected a week later",
        "an undated omission after randomization",
        "an undated unplanned agent",
        "never treated",
        "a cycle that straddles randomization",
        "one row with no cycle",
        "an unplanned agent with no cycle",
    ],
)
def test_the_rdi_is_decided(enrol, patient, expected):
    run = enrol(patient)
    assert rdi(run) == approx(expected)
    assert queries(run, "ex")


@pytest.mark.parametrize(
    ("patient", "words"),
    [
        (folfox(first=-3, days={1: ""}), "expected the full date"),
        (folfox(first=-3, days={2: ""}), "expected the full date"),
        (amend(folfox(), "OXALIPLATIN", 12, EXSTDTC="2018-09"), "expected the full date"),
        (folfox(days={12: 154 - 365}), "not after the cycle before it"),
        (folfox(days={1: 365}), "not after the cycle before it"),
        (folfox(first=-3, days={2: 11 - 365}), "not after the cycle before it"),
        (with_rows(folfox(), dose("OXALIPLATIN", 4, 42, 68)), "keep one row"),
        (with_rows(folfox(without=[5]), dose("OXALIPLATIN", 4, 56, 85)), "its own number"),
        (with_rows(folfox(11), dose("OXALIPLATIN", "", 154, 85)), "expected the cycle's number"),
    ],
    ids=[
        "on either side of randomization",
        "the first after it",
        "another month than the other agents",
        "the last a year early",
        "the first a year late",
        "the first a year early",
        "two doses on a day",
        "two cycles under one number",
        "a last dose with no cycle",
    ],
)
def test_the_rdi_is_undecided(enrol, patient, words):
    with pytest.raises(InputError, match=words):
        enrol(patient)


def test_an_undated_dose_is_not_refused_while_there_is_no_rdi(enrol):
    assert value(enrol(folfox(3, days={3: ""}), f"cutoff = {on(40)}"), "ARDI") is None


@pytest.mark.parametrize(("cycle", "lowest"), [(5, approx(100 * 11 / 12)), (1, None)])
def test_an_unknown_dose_bounds_the_rdi_unless_it_is_the_starting_dose(enrol, cycle, lowest):
    run = enrol(amend(folfox(), "OXALIPLATIN", cycle, EXDOSE=""))
    assert (rdi(run), rdi(run, column="RDIMIN")) == (None, lowest)


def test_an_unknown_part_leaves_the_dose_unknown(enrol):
    patient = with_rows(amend(folfox(), "INFUSED 5-FU", 5, EXDOSE=1200), dose("INFUSED 5-FU", 5, 57, ""))
    assert rdi(enrol(patient), "INFUSED 5-FU") is None


def test_every_dose_may_come_in_two_parts(enrol):
    """Cycle 3 has only its first half: 23 halves of 24."""
    halves = [
        dose("INFUSED 5-FU", n + 1, 14 * n + day, 1200) for n in range(12) for day in (0, 1) if (n, day) != (2, 1)
    ]
    assert rdi(enrol(folfox(), EX=halves), "INFUSED 5-FU") == approx(100 * 23 / 24)


def test_an_agent_with_0_planned_cycles_is_not_planned(enrol):
    patient = folfox()
    patient["PLAN"] += [{"EXTRT": "CAPECITABINE", "CYCLES": 0}]
    assert value(enrol(patient), "ARDI") == approx(100)


@pytest.mark.parametrize("word", ["None", "Not done"])
def test_a_word_for_no_dose_is_an_omission(enrol, word):
    run = enrol(amend(folfox(), "OXALIPLATIN", 5, EXDOSE=word))
    assert rdi(run) == approx(100 * 11 / 12)
    assert queries(run, "ex")


def test_an_undated_dose_of_unknown_size_is_no_omission(enrol):
    assert rdi(enrol(amend(folfox(), "OXALIPLATIN", 5, EXDOSE="Unknown", EXSTDTC=""))) is None
