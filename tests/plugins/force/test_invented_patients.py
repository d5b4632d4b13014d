"""Untidy chemotherapy records, with the RDI worked on paper. Twelve cycles of 14 days span 155 days."""

import pytest
from pytest import approx

from plugins.force.patients import amend, dose, folfox, on, queries, rdi, value
from sapkit.errors import InputError

CUTOFF = f"cutoff = {on(60)}"


def test_a_tidy_participant_has_no_query(enrol):
    run = enrol(folfox())
    assert (value(run, "ARDI"), queries(run)) == (approx(100), [])


# What can happen, though the protocol does not allow it


def test_a_thirteenth_cycle_counts(enrol):
    run = enrol(folfox(13))
    assert value(run, "ARDI") == approx(100 * (13 / 169) / (12 / 155))
    assert queries(run, "ex")


def test_weekly_treatment_has_more_than_twelve_cycles(enrol):
    plan = [{"EXTRT": agent, "CYCLES": 24, "INTERVAL": 7} for agent in ("BOLUS 5-FU", "LEUCOVORIN")]
    doses = [dose(row["EXTRT"], week + 1, 7 * week, 500) for row in plan for week in range(18)]
    run = enrol(folfox(REGIMEN="5-FU/LV"), PLAN=plan, EX=doses)
    assert (value(run, "ARDI"), queries(run)) == (approx(75), [])


@pytest.mark.parametrize("stage", ["I", "IV"])
def test_an_ineligible_stage_stays_in_the_analysis(enrol, stage):
    run = enrol(folfox(STAGE=stage))
    assert value(run, "ARDI") == approx(100)
    assert queries(run, "rand")


def test_another_regimen_has_the_ardi_of_its_own_agents(enrol):
    """FOLFIRI, with irinotecan stopped after 6 cycles: the mean of 50, 100 and 100."""
    patient = folfox(REGIMEN="Other")
    patient["PLAN"][0]["EXTRT"] = "OTHER"
    patient["EX"] = [row for row in patient["EX"] if row["EXTRT"] != "OXALIPLATIN"]
    patient["EX"] += [dose("OTHER", cycle + 1, 14 * cycle, 180) for cycle in range(6)]
    assert value(enrol(patient), "ARDI") == approx(250 / 3)


# Repeats and re-entries


def test_a_starting_dose_in_two_rows_is_one_dose(enrol):
    patient = amend(folfox(), "OXALIPLATIN", 1, EXDOSE=25)
    patient["EX"] += [dose("OXALIPLATIN", 1, 0, 60)]
    run = enrol(patient)
    assert rdi(run) == approx(100)
    assert len(queries(run, "ex")) == 1


def test_a_last_infusion_over_two_days_is_dated_by_the_first(enrol):
    patient = amend(folfox(), "INFUSED 5-FU", 12, EXDOSE=1200)
    patient["EX"] += [dose("INFUSED 5-FU", 12, 155, 1200)]
    assert rdi(enrol(patient), "INFUSED 5-FU") == approx(100)


def test_a_row_entered_twice_counts_once(enrol):
    patient = folfox()
    patient["EX"] += [dose("OXALIPLATIN", 4, 42, 85)]
    run = enrol(patient)
    assert rdi(run) == approx(100)
    assert queries(run, "ex")


def test_a_full_dose_entered_again_with_another_date_is_not_doubled(enrol):
    patient = folfox()
    patient["EX"] += [dose("OXALIPLATIN", 4, 43, 85)]
    run = enrol(patient)
    assert rdi(run) == approx(100)
    assert queries(run, "ex")


def test_a_cycle_held_and_given_a_week_later_is_a_delay(enrol):
    patient = folfox(days={12: 161})
    patient["EX"] += [dose("OXALIPLATIN", 12, 154, 0)]
    assert rdi(enrol(patient)) == approx(100 * 155 / 162)


def test_two_plans_that_differ_leave_the_rdi_undecided(enrol):
    patient = folfox()
    patient["PLAN"] += [{"EXTRT": "OXALIPLATIN", "CYCLES": 6, "INTERVAL": 14}]
    with pytest.raises(InputError, match="CYCLES"):
        enrol(patient)


# Empty forms


def test_an_empty_row_is_no_cycle(enrol):
    patient = folfox(8)
    patient["EX"] += [{}, {"EXTRT": "OXALIPLATIN", "VISITNUM": 9}]
    patient["PLAN"] += [{}]
    assert value(enrol(patient), "ARDI") == approx(100 * 8 / 12)


# Missing values


def test_an_unknown_dose_is_not_a_dose_of_0(enrol):
    run = enrol(amend(folfox(), "OXALIPLATIN", 5, EXDOSE=""))
    assert (rdi(run), rdi(run, "BOLUS 5-FU"), value(run, "ARDI")) == (None, approx(100), None)
    assert any("RDI" in it for it in queries(run, "ex"))


def test_an_unknown_dose_of_leucovorin_leaves_the_ardi(enrol):
    run = enrol(amend(folfox(), "LEUCOVORIN", 5, EXDOSE="Unknown"))
    assert (rdi(run, "LEUCOVORIN"), value(run, "ARDI")) == (None, approx(100))


def test_an_unknown_dose_before_randomization_does_not_matter(enrol):
    assert value(enrol(amend(folfox(first=-10), "OXALIPLATIN", 1, EXDOSE="")), "ARDI") == approx(100)


@pytest.mark.parametrize("date", ["", "2018-05", "2018"])
def test_a_middle_cycle_needs_no_date(enrol, date):
    run = enrol(folfox(days={6: date}))
    assert value(run, "ARDI") == approx(100)
    assert queries(run, "ex")


@pytest.mark.parametrize(("first", "date"), [(-20, ""), (-14, ""), (-10, "2018-02")])
def test_a_cycle_that_must_precede_randomization_needs_no_date(enrol, first, date):
    run = enrol(folfox(first=first, days={1: date}))
    assert (value(run, "ARDI"), rdi(run, column="PLANCYC")) == (approx(100), 10 if first == -20 else 11)


@pytest.mark.parametrize("cycle", [1, 12])
def test_an_undated_agent_has_the_day_1_of_the_others(enrol, cycle):
    run = enrol(amend(folfox(), "OXALIPLATIN", cycle, EXSTDTC=""))
    assert rdi(run) == approx(100)
    assert queries(run, "ex")


@pytest.mark.parametrize("days", [{12: ""}, {12: "2018-08"}, {1: ""}, {1: "2018-03"}])
def test_a_first_or_last_cycle_with_no_day_leaves_the_rdi_undecided(enrol, days):
    with pytest.raises(InputError, match="EXSTDTC"):
        enrol(folfox(days=days))


def test_omitted_cycles_after_the_last_dose_need_no_date(enrol):
    patient = folfox(9)
    patient["EX"] += [dose("OXALIPLATIN", cycle, "", 0) for cycle in (10, 11, 12)]
    assert rdi(enrol(patient)) == approx(75)


# Missed cycles around randomization


@pytest.mark.parametrize(
    ("first", "without", "expected"),
    [(-3, [2], 10 / 11), (-3, [2, 3], 9 / 11), (-20, [2], 1), (-20, [2, 3], 9 / 10), (-11, [1], 1), (2, [1], 11 / 12)],
)
def test_a_cycle_with_no_row_is_missed_if_it_was_due_after_randomization(enrol, first, without, expected):
    run = enrol(folfox(first=first, without=without))
    assert value(run, "ARDI") == approx(100 * expected)
    assert queries(run, "ex")


def test_an_agent_that_joins_in_cycle_2_has_missed_cycle_1(enrol):
    patient = folfox()
    del patient["EX"][0]
    assert rdi(enrol(patient)) == approx(100 * 11 / 12)


# Forms at odds


@pytest.mark.parametrize(("months", "planned", "expected"), [(3, 12, 50), (6, 6, 100)])
def test_planned_cycles_against_the_duration(enrol, months, planned, expected):
    run = enrol(folfox(6, planned=planned, DURATION=months))
    assert value(run, "ARDI") == approx(expected)
    assert any("DURATION" in it or "RAND" in it for it in queries(run, "plan"))


def test_oxaliplatin_planned_for_half_of_the_course_is_ordinary(enrol):
    patient = folfox()
    patient["PLAN"][0]["CYCLES"] = 6
    patient["EX"] = [row for row in patient["EX"] if row["EXTRT"] != "OXALIPLATIN" or row["VISITNUM"] <= 6]
    run = enrol(patient)
    assert (value(run, "ARDI"), queries(run)) == (approx(100), [])


def test_planned_agents_against_the_regimen(enrol):
    assert queries(enrol(folfox(REGIMEN="CAPOX")), "plan", "rand")


def test_a_planned_interval_against_the_cycles_given(enrol):
    """Given every 14 days against a plan of 21: 232 planned days over 155."""
    patient = folfox()
    patient["PLAN"][0]["INTERVAL"] = 21
    run = enrol(patient)
    assert rdi(run) == approx(100 * 232 / 155)
    assert queries(run, "plan")


def test_cycles_out_of_order(enrol):
    assert queries(enrol(folfox(days={5: 70, 6: 56})), "ex")


def test_a_dose_after_death(enrol):
    patient = folfox()
    patient["DM"][0]["DTHDTC"] = on(150)
    assert queries(enrol(patient, DS=[{"DSDECOD": "DEATH", "DSSTDTC": on(150)}]), "ex")


# Unlikely values


@pytest.mark.parametrize(("cycle", "amount"), [(5, 850), (5, 8.5), (1, 8.5), (5, 150)])
def test_an_unlikely_dose(enrol, cycle, amount):
    assert queries(enrol(amend(folfox(), "OXALIPLATIN", cycle, EXDOSE=amount)), "ex")


def test_a_last_cycle_dated_in_the_next_year(enrol):
    run = enrol(folfox(days={12: 154 + 365}))
    assert value(run, "ARDI") == approx(100 * 155 / 520)
    assert queries(run, "ex")


@pytest.mark.parametrize("first", [-365, 365])
def test_chemotherapy_a_year_from_randomization(enrol, first):
    assert queries(enrol(folfox(first=first)), "ex", "rand")


# Who has finished chemotherapy


@pytest.mark.parametrize("end", ["DEATH", "WITHDRAWAL BY SUBJECT", "LOST TO FOLLOW-UP"])
def test_those_who_left_before_the_cutoff_have_finished(enrol, end):
    run = enrol(folfox(3), CUTOFF, DS=[{"DSDECOD": end, "DSSTDTC": on(35)}])
    assert value(run, "ARDI") == approx(25)


def test_a_death_in_dm_alone_ends_chemotherapy(enrol):
    patient = folfox(3)
    patient["DM"][0]["DTHDTC"] = on(35)
    assert value(enrol(patient, CUTOFF), "ARDI") == approx(25)


def test_chemotherapy_that_may_go_on_has_no_rdi(enrol):
    assert value(enrol(folfox(3), CUTOFF), "ARDI") is None
