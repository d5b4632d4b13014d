"""The plugin agrees with an independent program on every simulated subject, and on the tables that count them."""

from collections import Counter

import pytest

from plugins.altair import second_program as second
from plugins.altair.second_program import CENSORED, COMPETING, EVENT
from sapkit.engine.options import Options
from sapkit.engine.runner import analyse
from sapkit.engine.synthetic import simulate
from support import read_rows, write_rows
from trials import close_to, counts, keyed, number, tables_of

OTHER_SEED = 1
# The whole report is slow to make. These outputs need every dataset that is compared.
OUTPUTS = ["T8.1", "T9.3", "T10.1-events", "T10.2.1", "T10.2.2", "T10.2.3", "T10.2.6", "T11.1.1", "T11.2.3.1"]
OUTPUTS += ["T7", "T11.2.3.2"]
REASONS = {
    "RELAPSE": "Relapse of the primary disease",
    "DEATH": "Death during the study treatment",
    "ADVERSE EVENT": "Adverse event",
    "REFUSAL": "Subject's refusal",
    "INELIGIBLE": "Found to be ineligible",
    "OTHER": "Other",
}
DFS1_OUTCOMES = {
    "relapse": "Relapse",
    "cancer": "Secondary colorectal cancer",
    "death": "Death",
    "last imaging": "No event",
    "no imaging": "No imaging test",
}
EVENT_KINDS = {
    "any": "Adverse events{}",
    "severe": "Adverse events of grade 3 or more{}",
    "serious": "Serious adverse events{}",
    "discontinuation": "Adverse events{} leading to study discontinuation",
    "death": "Adverse events{} leading to death",
}


@pytest.fixture(scope="module")
def default_seed(export, full_run):
    return tables_of(full_run, subjects=second.read_subjects(export))


@pytest.fixture(scope="module")
def other_seed(plan, tmp_path_factory):
    folder = tmp_path_factory.mktemp("other-seed")
    simulate(plan, folder, OTHER_SEED)
    run = analyse(plan, folder, Options(OUTPUTS), draw=False)
    return tables_of(run, subjects=second.read_subjects(folder))


def untidy_rows(table, number, row):
    """What a simulated row becomes. `number` is its subject's."""
    if table == "rel" and number % 2:
        return [{**row, "IMGDTC": "2024-06-01", "PATHDTC": "", "SITE": "Brain"}, row]
    if table == "ctdna" and row["RESULT"] == "Negative" and number % 2:
        return [row, {**row, "RESULT": "Positive"}]
    if table == "review":
        reasons = ["", "None", "なし", "", "", "", "Second primary"]
        return [{**row, "INELIG": ["", "", "N"][number % 3], "FASEXCL": reasons[number % 7]}]
    if table == "eot" and number % 4 == 0:
        return []
    if table == "ex" and row["VISITNUM"] == "2" and number % 5 < 2:
        return [{**row, ["EXDOSE", "COMPLETE"][number % 5]: ""}]
    if table == "ex" and row["VISITNUM"] == "6" and number % 3 == 0:
        later = {name: second.shift(second.day(row[name]), 28) for name in ("EXSTDTC", "EXENDTC")}
        return [row, {**row, **later, "VISITNUM": 7}]
    if table == "lb" and row["LBTESTCD"] == "CEA" and number % 2:
        return [{**row, "LBDTC": second.shift(second.day(row["LBDTC"]), -20)}]
    return [row]


@pytest.fixture(scope="module")
def untidy(plan, tmp_path_factory):
    folder = tmp_path_factory.mktemp("untidy")
    simulate(plan, folder, OTHER_SEED, 80)
    for table in second.TABLES:
        rows = read_rows(folder / f"{table}.csv")
        changed = [it for row in rows for it in untidy_rows(table, int(row["USUBJID"][-4:]), row)]
        write_rows(folder / f"{table}.csv", changed)
    run = analyse(plan, folder, Options(OUTPUTS), draw=False)
    return tables_of(run, subjects=second.read_subjects(folder))


@pytest.fixture(params=["default_seed", "other_seed", "untidy"])
def trial(request):
    return request.getfixturevalue(request.param)


def by_subject(trial, name):
    return {(subject.id, key): value for subject in trial.subjects for key, value in getattr(subject, name).items()}


def members(trial, population):
    return [it for it in trial.subjects if it.populations[population]]


def test_populations_and_arms(trial):
    flags = {(row["USUBJID"], name): row[f"{name}FL"] == "Y" for row in trial.adsl for name in ("ITT", "FAS", "SAF")}
    assert flags == by_subject(trial, "populations")
    assert sorted((row["USUBJID"], row["TRT01P"]) for row in trial.adsl) == sorted(
        (it.id, it.arm) for it in trial.subjects
    )


def test_times_to_event(trial):
    rows = keyed(trial.adtte, "USUBJID", "PARAMCD")
    found = {key: (int(row["AVAL"]), int(row["CAUSE"])) for key, row in rows.items()}
    assert found == {key: (days, cause) for key, (days, cause, _) in by_subject(trial, "times").items()}


def test_conversion_to_negative_ctdna(trial):
    found = {row["USUBJID"]: row["CONVFL"] for row in trial.adsl}
    assert found == {it.id: "Y" if it.converted else "N" for it in trial.subjects}


def test_exposure(trial):
    columns = ["CUMDOSE", "DI1", "RDI1", "DI2", "RDI2", "COMPRATE"]
    found = {(row["USUBJID"], column): number(row[column]) for row in trial.adsl for column in columns}
    assert found == close_to(by_subject(trial, "exposure"))


def test_neutrophils_at_each_time_point(trial):
    rows = keyed([row for row in trial.adlbv if row["PARAMCD"] == "Neutrophil count (10^9/L)"], "USUBJID", "AVISIT")
    expected = by_subject(trial, "neutrophils")
    assert {key: row["ADT"] for key, row in rows.items()} == {key: str(when) for key, (when, _) in expected.items()}
    values = {key: value for key, (_, value) in expected.items()}
    assert {key: number(row["AVAL"]) for key, row in rows.items()} == close_to(values)


def test_baseline_cea(trial):
    rows = [row for row in trial.adlb if row["PARAMCD"] == "CEA-ULN" and row["ABLFL"] == "Y"]
    expected = {it.id: it.baseline_cea for it in trial.subjects if it.baseline_cea is not None}
    assert {row["USUBJID"]: number(row["AVAL"]) for row in rows} == close_to(expected)


def test_table_of_high_lymphocyte_counts(trial):
    found = counts(trial, "T11.2.3.2")
    for grade in (2, 3):
        expected = Counter(it.arm for it in members(trial, "SAF") if it.high_lymphocytes == grade)
        row = ("Lymphocyte count (10^9/L), high", f"Worst grade {grade}")
        assert {key[2]: n for key, n in found.items() if key[:2] == row} == expected


@pytest.mark.parametrize("endpoint", ["DFS1", "DFS2", "OS"])
def test_strata_of_the_blinded_review(trial, endpoint):
    statuses, expected = {"POSITIVE": "Positive", "NEGATIVE": "Negative/unmeasurable/unmeasured"}, Counter()
    for it in members(trial, "FAS"):
        stage, status = (it.value("enrl", f"{name}C") or it.value("enrl", name) for name in ("STAGE", "CTDNA"))
        expected[f"{stage}, {statuses[status]}", "n"] += 1
        expected[f"{stage}, {statuses[status]}", "events"] += it.times[endpoint][1] == EVENT
    rows = [row for row in trial.results if (row["output"], row["variable"]) == ("T7", endpoint)]
    found = {(row["by"].partition("STRATUM=")[2], row["statistic"]): number(row["value"]) for row in rows}
    assert {key: found[key] for key in expected} == expected


def test_table_of_subject_composition(trial):
    expected = Counter()
    for it in members(trial, "ITT"):
        rows = [("Enrolled subjects", ""), ("Treated subjects" if it.doses else "Untreated subjects", "")]
        if it.doses and it.state == "discontinued":
            reason = REASONS.get(it.end_reason, "Missing")
            rows += [("Discontinued subjects", "Treated subjects"), (reason, "Discontinued subjects")]
        elif it.doses:
            rows.append(("Completed subjects" if it.state == "completed" else "Still on treatment", "Treated subjects"))
        expected.update((*row, group) for row in rows for group in (it.arm, "Total"))
    assert counts(trial, "T8.1") == expected


def test_table_of_dfs1_events(trial):
    expected = Counter()
    for it in members(trial, "FAS"):
        _, cause, why = it.times["DFS1"]
        heading = "Events" if cause == EVENT else "Censored"
        expected.update([(heading, "", it.arm), (DFS1_OUTCOMES[why], heading, it.arm)])
    found = counts(trial, "T10.1-events")
    assert {key: n for key, n in found.items() if key[1] not in ("Relapse", "Death")} == expected


def test_table_of_conversion(trial):
    rows = [(("Converted to negative ctDNA", "", it.arm), it.converted) for it in members(trial, "FAS")]
    assert counts(trial, "T10.2.1") == Counter(key for key, converted in rows if converted)
    assert counts(trial, "T10.2.1", statistic="N") == Counter(key for key, _ in rows)


def test_summary_of_adverse_events(trial):
    expected = Counter(
        (EVENT_KINDS[kind].format(" related to the drug" if related else ""), "", it.arm)
        for it in members(trial, "SAF")
        for kind, related in it.adverse_event_kinds()
    )
    assert counts(trial, "T11.1.1") == expected


def test_the_simulated_subjects_reach_the_rules(default_seed, other_seed):
    """Agreement says nothing of a rule that no subject meets."""
    subjects = default_seed.subjects + other_seed.subjects

    def outcomes(endpoint):
        return {it.times[endpoint][1:] for it in subjects}

    populations = {tuple(name for name, member in it.populations.items() if member) for it in subjects}
    assert populations == {(), ("ITT",), ("ITT", "SAF"), ("ITT", "FAS", "SAF")}

    failures = ("relapse", "cancer", "death")
    disease_free = {(EVENT, kind) for kind in failures} | {(CENSORED, "last imaging"), (CENSORED, "no imaging")}
    assert outcomes("DFS1") == outcomes("DFS2") == disease_free
    assert any(it.times["DFS1"] != it.times["DFS2"] for it in subjects)
    assert any(it.value("rel", "PATHDTC") for it in subjects)
    cancers = {(row["TYPE"], second.ends_dfs2(row)) for it in subjects for row in it.records["cancer"]}
    qualified = ("Gastric", "Colorectal", "Esophageal", "Cervical")
    assert cancers >= {(kind, ends) for kind in qualified for ends in (True, False)}
    assert cancers >= {("Basal or squamous cell skin", False), ("Other", True)}
    contacts = ("survey", "marker", "ctDNA", "examination", "post-treatment")
    assert outcomes("OS") >= {(EVENT, "death"), *((CENSORED, source) for source in contacts)}
    assert outcomes("TTC") >= {(EVENT, "conversion"), (CENSORED, "survey"), *((COMPETING, kind) for kind in failures)}

    assert {(it.converted, it.conversion_rule) for it in subjects} >= {
        *((converted, rule) for converted in (True, False) for rule in ("completed", "discontinued")),
        (False, "relapse or death"),
        (False, "no result"),
    }
    assert any(it.ended in second.dates(it.records["ctdna"], "CTDTC") for it in subjects)

    assert {len(it.course_starts) for it in subjects} >= {0, 2, 3, 4, 5, 6}
    assert any(len({row["EXDOSE"] for row in it.doses}) > 1 for it in subjects)
    assert any(row["COMPLETE"] == "N" for it in subjects for row in it.doses)

    points = {"Baseline", "Course 1 D15", *(f"Course {n} D1" for n in range(2, 7)), second.AT_END, second.AFTER_END}
    assert {point for it in subjects for point in it.neutrophils} == points
    assert any(set(it.neutrophil_results) - set(it.neutrophils.values()) for it in subjects)
    assert any(second.AFTER_END in it.neutrophils and second.AT_END not in it.neutrophils for it in subjects)
    assert any("Baseline" in it.neutrophils and not it.doses for it in subjects)

    kinds = {kind for it in subjects for kind in it.adverse_event_kinds()}
    assert kinds == {(kind, related) for kind in EVENT_KINDS for related in (True, False)}
