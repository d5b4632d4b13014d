"""The plugin agrees with an independent program on every simulated participant, and on the tables that count them."""

from collections import Counter

import pytest

from plugins.co21 import second_program as second
from plugins.co21.patients import NO_REPORT
from plugins.co21.second_program import GHE, PA_GHE
from trials import close_to, counts, keyed, other_run, tables_of

OTHER_SEED = 1
DATASETS = {"SF-36": "adsf36", "FACIT-F": "adfacit", "PSQI": "adpsqi", "HADS": "adhads"}
TIME_POINTS = {month: f"{month} months" for month in second.MONTHS} | {0: "Baseline", 48: "4 years", 60: "5 years"}
DISEASES = {"LOCAL": "Local colon recurrence", "DISTANT": "Distant recurrence", "PRIMARY": "New primary malignancy"}
CAUSES_OF_DEATH = {
    "CANCER": "Colon cancer",
    "PROTOCOL": "Complication from protocol treatment (physical activity program or fitness testing)",
    "TREATMENT": "Complication from another treatment",
    "OTHER MALIGNANCY": "Other primary malignancy",
    "OTHER": "Other condition or circumstance",
    "": "Missing",
}


@pytest.fixture(scope="module")
def default_seed(export, full_run):
    return tables_of(full_run, participants=second.read_participants(export))


@pytest.fixture(scope="module")
def other_seed(tmp_path_factory):
    folder = tmp_path_factory.mktemp("other-seed")
    return tables_of(other_run("co21", folder, OTHER_SEED, 200), participants=second.read_participants(folder))


@pytest.fixture(params=["default_seed", "other_seed"])
def trial(request):
    return request.getfixturevalue(request.param)


def by_participant(trial, name):
    return {(it.id, key): value for it in trial.participants for key, value in getattr(it, name).items()}


def counts_by_arm(trial, output):
    """A table's counts other than 0, by level and arm. Sites of disease are not programmed twice."""
    found = Counter()
    for (level, _, arm), n in (counts(trial, output) - counts(trial, output, "SITE")).items():
        if arm in (PA_GHE, GHE):
            found[level, arm] += n
    return found


def test_populations_and_arms(trial):
    flags = {(row["USUBJID"], name): row[f"{name}FL"] == "Y" for row in trial.adsl for name in ("ITT", "SAF", "PRO")}
    assert flags == by_participant(trial, "populations")
    assert {row["USUBJID"]: row["TRT01P"] for row in trial.adsl} == {it.id: it.arm for it in trial.participants}
    treated = {row["USUBJID"]: row["TRT01A"] for row in trial.adsl if row["SAFFL"] == "Y"}
    assert treated == {it.id: it.treated_arm for it in trial.participants if it.treated_arm}


def test_times_to_event(trial):
    rows = keyed(trial.adtte, "USUBJID", "PARAMCD")
    assert {key: (int(row["AVAL"]), row["CNSR"] != "0") for key, row in rows.items()} == by_participant(trial, "times")


@pytest.mark.parametrize(
    ("dataset", "column", "name"),
    [("adpa", "TMETHW", "met_hours"), ("adfit", "CHGVO2MAX", "vo2_changes"), ("adfit", "CHGBMI", "bmi_changes")],
)
def test_activity_and_fitness(trial, dataset, column, name):
    rows = keyed(getattr(trial, dataset), "USUBJID", "MONTH")
    found = {(subject, int(month)): float(row[column]) for (subject, month), row in rows.items() if row[column]}
    assert found == close_to(by_participant(trial, name))


@pytest.mark.parametrize("questionnaire", DATASETS)
@pytest.mark.parametrize(("column", "name"), [("AVAL", "scores"), ("CHG", "changes")])
def test_questionnaire_scores(trial, questionnaire, column, name):
    rows = keyed(getattr(trial, DATASETS[questionnaire]), "USUBJID", "PARAMCD", "AVISIT")
    expected = {
        (subject, scale, str(month)): value
        for (subject, (instrument, scale, month)), value in by_participant(trial, name).items()
        if instrument == questionnaire
    }
    assert {key: float(row[column]) for key, row in rows.items() if row[column]} == close_to(expected)


def test_table_of_dfs_events(trial):
    expected = Counter()
    for it in trial.participants:
        if it.dfs_event:
            rows = ["Participants who had an event", *(DISEASES[kind] for kind in it.diseases)]
            if it.diseases.keys() & {"LOCAL", "DISTANT"}:
                rows.append("Recurrence")
            if not it.diseases:
                rows.append("Death without recurrence or new primary malignancy")
        else:
            rows = ["Participants who were censored", it.why_censored("DFS")]
        expected.update((row, it.arm) for row in rows)
    assert counts_by_arm(trial, "T16") == expected


def test_table_of_deaths(trial):
    expected = Counter()
    for it in trial.participants:
        if it.death:
            rows = ["Participants who died", CAUSES_OF_DEATH[it.field("dd", "DDORRES")]]
        else:
            rows = ["Participants who were censored", it.why_censored("OS")]
        expected.update((row, it.arm) for row in rows)
    assert counts_by_arm(trial, "T19") == expected


def test_table_of_tpaq_completion(trial):
    expected, found = Counter(), Counter()
    for it in trial.participants:
        for month, point in TIME_POINTS.items():
            rows = ["Yes"] if month in it.met_hours else ["No", it.why_no_met_hours(month)]
            expected.update((f"TPAQ assessment: {point}", row, it.arm) for row in rows)
    for row in trial.results:
        if (row["output"], row["statistic"]) == ("T22", "n"):
            found[row["by"].split("; ")[0], row["level"], row["group"]] += int(row["value"])
    assert +found == expected


def test_table_of_questionnaire_compliance(trial):
    received, due = Counter(), Counter()
    for it in trial.participants:
        if it.populations["PRO"]:
            for name in DATASETS:
                for month, point in TIME_POINTS.items():
                    received[point, name, it.treated_arm] += (name, month) in it.questionnaires
                    due[point, name, it.treated_arm] += it.questionnaire_expected(name, month)
    assert counts(trial, "T41") == +received
    assert counts(trial, "T41", statistic="N") == +due


def test_table_of_disposition(trial):
    expected = Counter(
        ("Off intervention" if it.off_intervention() else "On intervention", it.arm)
        for it in trial.participants
        if it.treated_arm
    )
    assert {key: counts_by_arm(trial, "T1")[key] for key in expected} == expected


def test_baseline_laboratory_results(trial):
    found = {(row["USUBJID"], row["PARAMCD"].split("-")[0]): row["ADT"] for row in trial.adlb if row["ABLFL"] == "Y"}
    days = {(it.id, test): str(day) for it in trial.participants for test, day in it.baseline_lab_days().items()}
    assert found == days


@pytest.mark.parametrize(("output", "source"), [("T36", "rad"), ("T39", "cm"), ("T37", "HOSP")])
def test_tables_by_period(trial, output, source):
    periods = {"during intervention": {"3"}, "4-5 year": second.YEAR_4_AND_5}
    periods |= {"within 5 years": {"5S"}} if output == "T37" else {}
    expected, found = Counter(), Counter()
    for period, forms in periods.items():
        for it in trial.participants:
            answer = it.ever(source, forms) if output == "T37" else it.any_record(source, forms)
            expected[period, answer or NO_REPORT, it.treated_arm] += bool(it.treated_arm)
        for (level, heading, arm), n in counts(trial, output).items():
            found[period, level, arm] += n * (period in heading)
    assert +found == +expected


def test_the_simulated_participants_reach_the_rules(default_seed, other_seed):
    """Agreement says nothing of a rule that no participant meets."""
    everyone = default_seed.participants + other_seed.participants

    def answers(questionnaire):
        return [form for it in everyone for (name, _), form in it.questionnaires.items() if name == questionnaire]

    assert {(it.arm, it.treated_arm) for it in everyone} == {
        (arm, received) for arm in (PA_GHE, GHE) for received in (PA_GHE, GHE, None)
    }
    assert {it.populations["PRO"] for it in everyone if it.treated_arm} == {True, False}
    assert {rule for it in everyone for rule in it.rules} >= {
        *("definite only", "suspected after definite", "partial event date"),
        *("local confirmed by distant", "never confirmed", "no activity", "activity lacks a factor"),
        *("VO2 max estimated", "running", "equal heart rates", "negative VO2 max at baseline"),
        *("negative VO2 max later", "beta blocker at baseline", "beta blocker later"),
        "questionnaire matches no report",
    }
    assert {it.times["DFS"][1] for it in everyone if it.malignancy_at_baseline} == {True, False}
    assert any(it.death and not it.diseases for it in everyone)
    assert len({it.why_censored("DFS") for it in everyone if not it.dfs_event}) == 4
    assert {"Q7" in form for form in answers("SF-36") if "Q8" in form} == {True, False}
    assert {sum(f"GE{item}" in form for item in range(1, 7)) for form in answers("FACIT-F")} >= {2, 3, 6}
    assert {form.get("Q2") for form in answers("PSQI")} >= {15, 30, 60, None}
    assert {form.get("Q4") for form in answers("PSQI")} >= {5, 6, 7, None}
    assert 75 in map(second.sleep_efficiency, answers("PSQI"))
    assert {len(second.psqi(form)) for form in answers("PSQI")} >= {3, 5, 8}  # 3 components; 4 or 7 and the total
    assert {"HADSA" in form for form in answers("HADS")} == {True, False}
