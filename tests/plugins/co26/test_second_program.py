"""The plugin agrees with an independent program on every simulated patient, and on the tables that count them."""

from collections import Counter

import pytest

from plugins.co26 import second_program as second
from plugins.co26.second_program import ACTIVE, BSC
from trials import close_to, counts, keyed, number, other_run, tables_of

OTHER_SEED = 1
ARMS = (ACTIVE, BSC)
SCALE_NAMES = {
    "PF": "Physical functioning",
    "RF": "Role functioning",
    "EF": "Emotional functioning",
    "CF": "Cognitive functioning",
    "SF": "Social functioning",
    "QL": "Global health status",
    "FA": "Fatigue",
    "NV": "Nausea and vomiting",
    "PA": "Pain",
    "DY": "Dyspnea",
    "SL": "Insomnia",
    "AP": "Appetite loss",
    "CO": "Constipation",
    "DI": "Diarrhea",
    "FI": "Financial difficulties",
}


@pytest.fixture(scope="module")
def default_seed(export, full_run):
    return tables_of(full_run, patients=second.read_patients(export))


@pytest.fixture(scope="module")
def other_seed(tmp_path_factory):
    folder = tmp_path_factory.mktemp("other-seed")
    return tables_of(other_run("co26", folder, OTHER_SEED), patients=second.read_patients(folder))


@pytest.fixture(params=["default_seed", "other_seed"])
def trial(request):
    return request.getfixturevalue(request.param)


def by_patient(trial, name):
    return {(patient.id, key): value for patient in trial.patients for key, value in getattr(patient, name).items()}


def test_populations_and_arms(trial):
    flags = {
        (row["USUBJID"], name): row[f"{name}FL"] == "Y" for row in trial.adsl for name in ("ITT", "SAF", "EVAL", "QOL")
    }
    assert flags == by_patient(trial, "populations")
    assert {row["USUBJID"]: row["TRT01P"] for row in trial.adsl} == {it.id: it.arm for it in trial.patients}
    treated = {row["USUBJID"]: row["TRT01A"] for row in trial.adsl if row["SAFFL"] == "Y"}
    assert treated == {it.id: it.treated_arm for it in trial.patients if it.treated_arm}


def test_times_to_event(trial):
    rows = keyed(trial.adtte, "USUBJID", "PARAMCD")
    assert {key: (int(row["AVAL"]), row["CNSR"] != "0") for key, row in rows.items()} == by_patient(trial, "times")


def test_best_response(trial):
    found = {row["USUBJID"]: (row["BESTRESP"], row["RESPFL"] == "Y") for row in trial.adsl}
    assert found == {it.id: (it.best_response, it.best_response in ("CR", "PR")) for it in trial.patients}


def test_exposure(trial):
    rows = keyed(trial.adex, "USUBJID", "EXTRT")
    for place, column in enumerate(["WEEKS", "CUMDOSE", "INTENS", "RELINT"]):
        expected = {key: values[place] for key, values in by_patient(trial, "exposure").items()}
        assert {key: number(row[column]) for key, row in rows.items()} == close_to(expected), column


def test_who_is_on_treatment_and_who_died_on_it(trial):
    assert {row["USUBJID"]: row["ONTRTFL"] == "Y" for row in trial.adsl} == {
        it.id: it.on_treatment for it in trial.patients
    }
    label = "Patients who died during or within 4 weeks of the last treatment"
    assert counts(trial, "T57", label) == {(label, "", ACTIVE): sum(it.early_death for it in trial.patients)}


def test_tables_of_dose_modifications(trial):
    treated = [it for it in trial.patients if it.treated_arm == ACTIVE]
    labels = {kind: f"At least one dose {kind}" for kind in ("reduction", "omission", "delay")}
    labels["interruption"] = "IV rate decrease and infusion interruption"
    modified, compliant = Counter(), Counter()
    for patient in treated:
        for drug, kinds in patient.modifications.items():
            modified.update((labels[kind], "", drug.title()) for kind in kinds)
            answer = "Missing" if not patient.infusions else "No" if kinds or drug not in patient.exposure else "Yes"
            compliant[answer, f"All {drug.lower()} administrations according to protocol", ACTIVE] += 1
    assert {key: n for key, n in counts(trial, "T27").items() if not key[1]} == modified
    assert counts(trial, "T26", "ASPLAN") == compliant
    for output in ("T26", "T27"):
        denominators = [row for row in trial.results if (row["output"], row["statistic"]) == (output, "N")]
        assert {row["value"] for row in denominators if row["group"] != BSC} == {str(len(treated))}


def test_worst_grade_of_each_adverse_event(trial):
    rows = [row for row in trial.adae if row["FORM"] != "BASELINE"]
    found = {((row["USUBJID"], row["AEDECOD"]), int(row["WORSTGR"] or second.NOT_GRADED)) for row in rows}
    assert found == set(by_patient(trial, "worst_events").items())


def test_worst_laboratory_grades(trial):
    found = {}
    for row in trial.adlb:
        if row["PARAMCD"] in second.LAB_TERMS and row["FORM"] != "BASELINE" and row["GRADE"]:
            key = row["USUBJID"], row["PARAMCD"]
            found[key] = max(int(row["GRADE"]), found.get(key, 0))
    assert found == by_patient(trial, "worst_labs")


@pytest.mark.parametrize(("column", "name"), [("AVAL", "scores"), ("CHG", "changes")])
def test_quality_of_life_scores(trial, column, name):
    rows = keyed(trial.adqs, "USUBJID", "PARAMCD", "AVISIT")
    expected = {(subject, *key): value for (subject, key), value in by_patient(trial, name).items()}
    assert {key: float(row[column]) for key, row in rows.items() if row[column]} == close_to(expected)


def test_quality_of_life_response(trial):
    rows = keyed(trial.adqr, "USUBJID", "PARAMCD")
    assert {key: row["RESPONSE"] for key, row in rows.items()} == by_patient(trial, "qol_responses")


def test_table_of_relative_dose_intensity(trial):
    bands = {90: "≥ 90%", 80: "≥ 80% to < 90%", 60: "≥ 60% to < 80%", 0: "< 60%"}
    expected = Counter()
    for (_, drug), (*_, relative) in by_patient(trial, "exposure").items():
        band = "Missing" if relative is None else next(label for lowest, label in bands.items() if relative >= lowest)
        expected[band, "Share of the planned intensity", drug.title()] += 1
    assert counts(trial, "T30") == expected


@pytest.mark.parametrize(
    ("output", "arms", "name", "lowest"),
    [
        ("T42", [ACTIVE], "worst_events_on_treatment", second.NOT_GRADED),
        ("T43", [ACTIVE], "worst_events_on_treatment", 3),
        ("T45", [ACTIVE], "worst_events", second.NOT_GRADED),
        ("T45-bsc", [BSC], "worst_events", second.NOT_GRADED),
        ("T46", ARMS, "worst_events", 3),
    ],
)
def test_tables_of_adverse_events(trial, output, arms, name, lowest):
    any_event = "Patients with any severe AE" if lowest else "Patients with any AE"
    patients, terms = Counter(), Counter()
    for patient in trial.patients:
        arm = patient.treated_arm
        worst = {term: grade for term, grade in getattr(patient, name).items() if grade >= lowest}
        if worst and arm and (arm in arms or output.startswith("T45")):  # the other arm stands beside the p-value
            patients[any_event, "", arm] += 1
        if worst and arm in arms:
            patients[any_event, f"Worst grade {max(worst.values()) or 'NR'}", arm] += 1
            terms.update((term, f"Worst grade {grade or 'NR'}", arm) for term, grade in worst.items())
    assert counts(trial, output, any_event) == patients
    assert {key: n for key, n in counts(trial, output, "AEDECOD").items() if "Worst grade" in key[1]} == terms


def test_tables_of_laboratory_grades(trial):
    for term in second.LAB_TERMS:
        expected = Counter(
            (f"Grade {it.worst_labs[term]}" if term in it.worst_labs else "Not reported", "", it.treated_arm)
            for it in trial.patients
            if it.treated_arm
        )
        assert counts(trial, "T48" if term in ("HGB-LOW", "PLAT-LOW") else "T50", term) == expected, term


def test_table_of_questionnaire_compliance(trial):
    received = Counter((point, "", it.arm) for it in trial.patients for point in it.time_points)
    due = Counter(
        (point, "", it.arm) for it in trial.patients for point in second.WINDOWS if it.questionnaire_expected(point)
    )
    assert counts(trial, "T62") == received
    assert counts(trial, "T62", statistic="N") == due


def test_table_of_deterioration(trial):
    expected, found = Counter(), Counter()
    for patient in trial.patients:
        for (scale, point), change in patient.changes.items():
            if scale in ("PF", "QL") and point in ("Week 8", "Week 16"):
                kind = "Deterioration" if change <= -10 else "Improvement" if change >= 10 else "Stable"
                expected[point, f"{kind}; {SCALE_NAMES[scale]}", patient.arm] += 1
    for row in trial.results:
        if (row["output"], row["statistic"]) == ("T63", "n"):
            found[row["level"], row["by"], row["group"]] += int(row["value"])
    assert found == expected


def test_table_of_quality_of_life_response(trial):
    expected = Counter(
        (response, SCALE_NAMES[scale], it.arm) for it in trial.patients for scale, response in it.qol_responses.items()
    )
    assert counts(trial, "T67") == expected


def test_the_simulated_patients_reach_the_rules(default_seed, other_seed):
    """Agreement says nothing of a rule that no patient meets."""
    patients = default_seed.patients + other_seed.patients

    def seen(name):
        return {item for patient in patients for item in getattr(patient, name).items()}

    assert {(it.arm, it.treated_arm) for it in patients} >= {
        (ACTIVE, ACTIVE),
        (ACTIVE, None),
        (BSC, ACTIVE),
        (BSC, BSC),
        (BSC, None),
    }
    assert seen("populations") >= {(name, flag) for name in ("SAF", "EVAL", "QOL") for flag in (True, False)}
    endpoints = ("OS", "PFS", "PFSS1", "PFSS2", "DOR", "TTDPF", "TTDQL")
    outcomes = {(endpoint, censored) for endpoint, (_, censored) in seen("times")}
    assert outcomes == {(endpoint, censored) for endpoint in endpoints for censored in (True, False)}
    assert ("PFS", (1, True)) in seen("times")
    assert {it.times["PFS"][1] for it in patients if it.times["PFSS1"] != it.times["PFS"]} == {True, False}
    assert {it.best_response for it in patients} == {"CR", "PR", "SD", "PD", "IN", ""}
    assert {len(it.exposure) for it in patients} == {0, 1, 2}
    assert any(len(it.infusions) < len(it.records["ex"]) for it in patients)
    assert {grade for _, grade in seen("worst_events")} == {second.NOT_GRADED, 1, 2, 3, 4, 5}
    assert seen("worst_labs") >= {(term, grade) for term in second.LAB_TERMS for grade in (0, 1)}
    assert {grade for _, grade in seen("worst_labs")} >= {2, 3}
    assert any(scale == "PF" and change == -10 for (scale, _), change in seen("changes"))
    assert {response for _, response in seen("qol_responses")} == {"Improved", "Stable", "Worsened"}
