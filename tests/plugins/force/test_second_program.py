"""The plugin agrees with an independent program on every simulated participant, and on the tables that count them."""

import random
from collections import Counter
from datetime import date, timedelta

import pytest

from plugins.force import second_program as second
from sapkit.engine.options import Options
from sapkit.engine.runner import analyse
from sapkit.engine.synthetic import simulate
from support import read_rows, write_rows
from trials import close_to, keyed, number, tables_of

OTHER_SEED = 2
# The whole report is slow to make. These outputs need every dataset that is compared.
OUTPUTS = ["T2.2-rdi85", "T2.2-a", "T2.2-b", "T2.2-c"]
ARMS = {"RT": "Resistance training", "UC": "Usual care"}
AGENTS = {
    "OXALIPLATIN": "RDI, oxaliplatin",
    "INFUSED 5-FU": "RDI, infusional 5-FU",
    "BOLUS 5-FU": "RDI, bolus 5-FU",
    "LEUCOVORIN": "RDI, leucovorin",
    "CAPECITABINE": "RDI, capecitabine",
}
OUTCOMES = {
    "ANYTOX": "Any of the 8 symptoms",
    "NAUSEA": "Nausea",
    "VOMITING": "Vomiting",
    "DIARRHOEA": "Diarrhea",
    "SHORTNESS_OF_BREATH": "Shortness of breath",
    "HAND_FOOT_SYNDROME": "Hand-foot syndrome",
    "NUMBNESS_TINGLING": "Numbness in hands and feet",
    "GENERAL_PAIN": "Pain",
    "MUSCLE_PAIN": "Muscle aches (not one of the 8)",
    "FATIGUE": "Fatigue",
    "GI": "Gastrointestinal",
    "HANDFOOT": "Hands and feet",
    "GENERAL": "General",
}


def both_programs(plan, folder):
    run = analyse(plan, folder, Options(OUTPUTS), draw=False)
    return tables_of(run, participants=second.read_participants(folder))


def make_untidy(folder, chance):
    """Some cycles lose their rows, some doses come in two parts, and some cycles get a second form."""
    rows = read_rows(folder / "ex.csv")
    lost = {it for it in sorted({(row["USUBJID"], row["VISITNUM"]) for row in rows}) if chance.random() < 0.08}
    doses = []
    for row in (row for row in rows if (row["USUBJID"], row["VISITNUM"]) not in lost):
        amount = float(row["EXDOSE"])
        parts = [10, round(amount - 10, 1)] if amount > 20 and chance.random() < 0.05 else [amount]
        doses += [row | {"EXDOSE": part} for part in parts]
    write_rows(folder / "ex.csv", doses)

    answers = read_rows(folder / "qs.csv")
    for row in [row for row in answers if (row["USUBJID"], row["VISITNUM"]) in lost and row["QSDTC"]]:
        day = date.fromisoformat(row["QSDTC"]) + timedelta(7)
        answers.append(row | {"QSDTC": day, "QSSTRESN": chance.choice(["", 0, 1, 1, 2, 4])})
    write_rows(folder / "qs.csv", answers)


@pytest.fixture(scope="module")
def default_seed(plan, export):
    return both_programs(plan, export)


@pytest.fixture(scope="module")
def other_seed(plan, tmp_path_factory):
    folder = tmp_path_factory.mktemp("other-seed")
    simulate(plan, folder, OTHER_SEED)
    make_untidy(folder, random.Random(OTHER_SEED))
    return both_programs(plan, folder)


@pytest.fixture(params=["default_seed", "other_seed"])
def trial(request):
    return request.getfixturevalue(request.param)


@pytest.fixture
def everyone(default_seed, other_seed):
    return default_seed.participants + other_seed.participants


def by_participant(trial, name):
    return {(it.id, key): value for it in trial.participants for key, value in getattr(it, name).items()}


def column(trial, name):
    return {row["USUBJID"]: number(row[name]) for row in trial.adsl}


def assert_fractions(trial, output, outcomes):
    """`outcomes` holds a row's label, an arm and whether the event occurred, for each participant with a value."""
    expected = Counter()
    for label, arm, event in outcomes:
        expected[label, ARMS[arm], "n"] += event
        expected[label, ARMS[arm], "N"] += 1
    rows = [row for row in trial.results if row["output"] == output and row["variable"]]
    cells = keyed([row for row in rows if row["statistic"] in ("n", "N")], "variable", "group", "statistic")
    assert {key: int(row["value"]) for key, row in cells.items()} == dict(expected)


def test_population_and_arms(trial):
    found = sorted((row["USUBJID"], row["ITTFL"] == "Y", row["TRT01P"]) for row in trial.adsl)
    assert found == sorted((it.id, it.itt, it.arm) for it in trial.participants)


def test_rdi_of_each_agent(trial):
    found = {key: number(row["RDI"]) for key, row in keyed(trial.adrdi, "USUBJID", "EXTRT").items()}
    assert found == close_to(by_participant(trial, "rdi"))


def test_ardi(trial):
    assert column(trial, "ARDI") == close_to({it.id: it.ardi for it in trial.participants})


def test_composite_grades(trial):
    rows = keyed(trial.adpro, "USUBJID", "AVISIT", "FORMNUM", "PARAMCD")
    assert {key: int(row["AVAL"]) for key, row in rows.items() if row["AVAL"]} == {
        (name, str(cycle), str(nth), symptom): grade
        for (name, (cycle, nth)), form in by_participant(trial, "forms").items()
        for symptom, grade in form.grades.items()
    }


def test_outcomes_of_analysis_a(trial):
    found = {(row["USUBJID"], outcome): number(row[outcome]) for row in trial.adsl for outcome in OUTCOMES}
    assert found == by_participant(trial, "ever")


def test_outcome_of_analysis_b(trial):
    assert column(trial, "NTOX") == {it.id: it.count for it in trial.participants}


def test_rows_of_analysis_c(trial):
    rows = keyed(trial.adform, "USUBJID", "CYCLE", "FORMNUM")
    expected = {(name, *map(str, key)): values for (name, key), values in by_participant(trial, "by_form").items()}
    assert {key: int(row["NTOX"]) for key, row in rows.items()} == {key: n for key, (_, n) in expected.items()}
    weeks = {key: weeks for key, (weeks, _) in expected.items()}
    assert {key: number(row["WEEKS"]) for key, row in rows.items()} == close_to(weeks)


def test_table_of_symptoms(trial):
    rows = [(OUTCOMES[name], it.arm, event) for it in trial.participants for name, event in it.ever.items()]
    assert_fractions(trial, "T2.2-a", [row for row in rows if row[-1] is not None])


def test_table_of_rdi_under_85(trial):
    rows = [(AGENTS[agent], it.arm, rdi) for it in trial.participants for agent, rdi in it.rdi.items()]
    rows += [("ARDI, all regimens", it.arm, it.ardi) for it in trial.participants]
    assert_fractions(trial, "T2.2-rdi85", [(label, arm, rdi < 85) for label, arm, rdi in rows if rdi is not None])


def test_the_simulated_doses_reach_the_rules(everyone):
    """Agreement says nothing of a rule that no participant meets."""
    rdis = {rdi for it in everyone for rdi in it.rdi.values()}
    assert rdis >= {None, 0, 85, 100}
    assert max(rdis - {None}) > 100
    assert {it.ardi for it in everyone} >= {None, 0, 100}
    assert any(set(it.doses) - set(it.planned) for it in everyone), "a substituted agent"

    doses = [dose for it in everyone for doses in it.doses.values() for dose in doses]
    assert {dose.day for dose in doses} >= {-1, 0}
    assert any(dose.amount == 0 for dose in doses)

    courses = [(it, agent, given) for it in everyone for agent in it.planned if (given := it.given(agent))]
    assert any(given[-1].cycle < it.planned[agent][0] for it, agent, given in courses), "stopped early"
    assert any(given[-1].cycle - given[0].cycle >= len(given) for _, _, given in courses), "omitted, then resumed"
    assert any(given[0].amount < it.doses[agent][0].amount for it, agent, given in courses), "reduced before day 0"
    assert any(
        dose.day >= 0 and dose.cycle < given[0].cycle for it, agent, given in courses for dose in it.doses[agent]
    ), "omitted from the first cycle after randomization"
    assert any(
        it.first_cycle().cycle not in {dose.cycle for doses in it.doses.values() for dose in doses}
        for it, _, _ in courses
    ), "no row for the first cycle after randomization"


def test_the_simulated_forms_reach_the_rules(everyone):
    assert any(not it.all_forms for it in everyone)
    assert any(len(it.forms) < len(it.all_forms) for it in everyone), "a form before randomization"
    assert any(nth == 2 for it in everyone for _, nth in it.forms), "two forms in a cycle"
    assert any(it.ever["MUSCLE_PAIN"] and not it.ever["ANYTOX"] for it in everyone)
    assert any(sum(n for _, n in it.by_form.values()) > it.count for it in everyone if it.count), "a repeated symptom"

    forms = [form for it in everyone for form in it.forms.values()]
    assert {form.day for form in forms} >= {None, 0}
    grades = {(second.QUESTIONS[symptom], grade) for form in forms for symptom, grade in form.grades.items()}
    assert grades >= {(questions, grade) for questions in second.GRADES for grade in range(4)}
    assert all(any(it in form.possible.values() for form in forms) for it in ({0, 1}, {2, 3}, {1, 2, 3}))
    blanks = {answers[0] for form in forms for answers in form.answers.values() if None in answers}
    assert blanks >= {None, 0, 1}, "unanswered, skipped and half answered"
