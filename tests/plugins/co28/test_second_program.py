"""The plugin agrees with an independent program on every simulated patient, and on the tables that count them."""

from collections import Counter

import pytest

from plugins.co28 import second_program as second
from plugins.co28.histories import write_export
from sapkit.engine.options import Options
from sapkit.engine.runner import analyse
from sapkit.engine.synthetic import simulate
from trials import close_to, counts, keyed, number, tables_of

OTHER_SEED, OTHER_SIZE = 1, 300
# The whole report is slow to make. These outputs need every dataset that is compared.
OUTPUTS = ["T2", "T17", "T19", "T30", "T31", "T52"]
GROUP = "All patients"
DRUGS = {
    "OXALIPLATIN": "oxaliplatin",
    "LEUCOVORIN": "leucovorin",
    "BOLUS 5-FU": "bolus fluorouracil",
    "INFUSED 5-FU": "continuous fluorouracil",
    "CAPECITABINE": "capecitabine",
}
OUTCOMES = {
    "locoregional": "Locoregional relapse",
    "distant": "Distant relapse",
    "therapy": "Non-protocol therapy",
    "death": "Death",
    "lost": "Lost to follow-up",
    "assessment": "Last disease assessment",
    "no follow-up": "No follow-up after the origin",
}
MRI_FINDINGS = {
    "stage": "cT3 or worse",
    "nodes": "Node positive disease",
    "margin": "Circumferential radial margin (CRM) not clear",
}
POOR_FEATURES = {
    "grade": "Poorly differentiated histology",
    "invasion": "Lymphovascular invasion",
    "margin": "Positive margin within 1 mm",
}
RATES = {
    "EXC": "Organ preservation among chemotherapy and excision treated",
    "SAF": "Organ preservation among all chemotherapy treated",
}


@pytest.fixture(scope="module")
def default_seed(export, full_run):
    return tables_of(full_run, patients=second.read_patients(export))


@pytest.fixture(scope="module")
def other_seed(plan, tmp_path_factory):
    folder = tmp_path_factory.mktemp("other-seed")
    simulate(plan, folder, OTHER_SEED, OTHER_SIZE)
    run = analyse(plan, folder, Options(OUTPUTS), draw=False)
    return tables_of(run, patients=second.read_patients(folder))


@pytest.fixture(scope="module")
def rare_histories(plan, tmp_path_factory):
    folder = write_export(plan, tmp_path_factory.mktemp("rare"))
    return tables_of(analyse(plan, folder, Options(OUTPUTS), draw=False), patients=second.read_patients(folder))


@pytest.fixture(params=["default_seed", "other_seed", "rare_histories"])
def trial(request):
    return request.getfixturevalue(request.param)


def by_patient(trial, name):
    return {(patient.id, key): value for patient in trial.patients for key, value in getattr(patient, name).items()}


def members(trial, population):
    return [it for it in trial.patients if it.populations[population]]


def numbers(rows, *columns):
    rows = keyed(rows, "USUBJID", "EXTRT")
    return {(*key, column): number(row[column]) for key, row in rows.items() for column in columns}


def test_populations(trial):
    names = ("ITT", "SAF", "EXC", "OPER", "QOL")
    flags = {(row["USUBJID"], name): row[f"{name}FL"] == "Y" for row in trial.adsl for name in names}
    assert flags == by_patient(trial, "populations")


def test_organ_preservation(trial):
    found = {row["USUBJID"]: [row[flag] == "Y" for flag in ("DOWNFL", "TMEFL", "PRESFL")] for row in trial.adsl}
    assert found == {it.id: [it.downstaged, it.tme, it.preserved] for it in trial.patients}


def test_dates_of_complete_excision(trial):
    found = {row["USUBJID"]: row["EXCISDT"] for row in trial.adsl}
    assert found == {it.id: str(it.origin or "") for it in trial.patients}


def test_times_to_event(trial):
    rows, expected = keyed(trial.adtte, "USUBJID", "PARAMCD"), by_patient(trial, "times")
    found = {key: (int(row["AVAL"]), row["CNSR"] == "0") for key, row in rows.items()}
    assert found == {key: (days, event) for key, (days, event, _) in expected.items()}
    reasons = {key: OUTCOMES[why] for key, (_, _, why) in expected.items() if key[1] != "OS"}
    assert {key: rows[key]["EVNTDESC"] for key in reasons} == reasons


def test_exposure_to_each_regimen(trial):
    regimens = by_patient(trial, "regimens")
    expected = {(*key, column): value for key, values in regimens.items() for column, value in values.items()}
    assert numbers(trial.adreg, "CYCLES", "WEEKS") == close_to(expected)


def test_exposure_to_each_drug(trial):
    expected = {
        (patient, f"{regimen}: {DRUGS[drug]}", column): value
        for (patient, (regimen, drug)), values in by_patient(trial, "drugs").items()
        for column, value in values.items()
    }
    assert numbers(trial.adex, "CYCLES", "WEEKS", "CUMDOSE", "INTENS", "RELINT") == close_to(expected)


def response_rows(it):
    """A treated patient's rows in the upper half of Table 30, each with the row that encloses it."""
    mri, specimen = "No response based on pre-excision MRI", "No response based on excision specimen"
    rows = [("Disease progression", "Yes")] if it.progressed() else []
    if findings := it.mri_findings():
        rows += [(mri, "Yes"), *((MRI_FINDINGS[finding], mri) for finding in findings)]
    found = set()
    for report in filter(second.adverse, it.specimens):
        found.add((specimen, "Yes"))
        stage, features = report["PT"][:2], second.poor_features(report)
        if second.node_positive(report):
            found.add(("Node positive disease", specimen))
            if not int(report["NPOS"] or 0):
                found.add(("Tumour deposits only (N1c)", "Node positive disease"))
        if stage in ("T2", "T3", "T4"):
            found.add((f"yp{stage}", specimen))
        if stage == "T1" and features:
            found |= {("ypT1 tumours with", specimen), *((POOR_FEATURES[it], "ypT1 tumours with") for it in features)}
    rows += found
    if rows and it.tme:
        rows.append(("Treated with TME", "Yes"))
    answer = "Yes" if rows else "No" if it.value("pre", "PD") or it.downstaged else "Not assessed"
    return [(answer, "Disease progression or no response"), *rows]


def surgery_rows(it):
    """The same for the lower half."""
    if not it.excisions:
        return [("Immediate TME" if it.tme else "Neither excision nor TME", "Yes")]
    pathology = "ypT0 or good ypT1, N0" if it.downstaged else "Other pathology"
    kept = "Surveillance: organ preserved" if it.downstaged else "No TME"
    rows = [("TEMS or TAMIS", "Yes"), (pathology, "TEMS or TAMIS"), ("Subsequent TME" if it.tme else kept, pathology)]
    if it.salvage and not it.tme:
        rows.append(("Salvage TME after a relapse", kept))
    return rows


def test_table_of_organ_preservation(trial):
    rows = [("Yes" if it.doses else "No", "Received neoadjuvant chemotherapy") for it in trial.patients]
    for it in members(trial, "SAF"):
        rows += response_rows(it) + surgery_rows(it)
    rows += [(label, "") for population, label in RATES.items() for it in members(trial, population) if it.preserved]
    assert counts(trial, "T30") == Counter((*row, GROUP) for row in rows)
    sizes = {(label, "", GROUP): len(members(trial, population)) for population, label in RATES.items()}
    assert counts(trial, "T30", "PRESFL", "N") == sizes


def outcome_rows(it, endpoint):
    """A patient's rows in Table 31. Every relapse counts (7.7.2, 7.7.3); therapy and death if they end DFS."""
    if endpoint not in it.times:
        none = "Patients with no complete excision" if endpoint == "DFS" else "Patients with no dated excision"
        return {(none, ""), *(("With a relapse, which is in no rate", none) for _ in it.records["rel"])}
    _, event, why = it.times[endpoint]
    if not event:
        reason = "Lost to follow-up" if it.records["ds"] else "Alive at the clinical cut-off"
        return {("Patients who were censored", ""), (reason, "Patients who were censored")}
    events, therapy = "Patients who had a DFS event", "Non-protocol therapy without a documented site of failure"
    rows = {(events, "")}
    for relapse in it.records["rel"]:
        kind = "Distant disease" if relapse["KIND"] == "DISTANT" else "Locoregional relapse"
        rows |= {(kind, events), (relapse["SITE"], kind)}
    if why == "therapy":
        rows |= {(therapy, events), *((row["TXCAT"], therapy) for row in it.other_therapies())}
    if why == "death":
        rows.add(("Death (due to any other reason)", events))
    return rows


@pytest.mark.parametrize(
    "output", ["T31", "T31-chemotherapy", "T31-preserved", "T31-first-excision", "T31-first-excision-chemotherapy"]
)
def test_table_of_disease_outcomes(trial, output):
    patients = members(trial, "SAF" if output.endswith("chemotherapy") else "EXC")
    patients = [it for it in patients if it.preserved or output != "T31-preserved"]
    endpoint = "DFSFE" if "first-excision" in output else "DFS"
    assert counts(trial, output) == Counter((*row, GROUP) for it in patients for row in outcome_rows(it, endpoint))


def test_the_simulated_patients_reach_the_rules(default_seed, other_seed):
    """Agreement says nothing of a rule that no patient meets."""
    patients = default_seed.patients + other_seed.patients
    followed = [it for it in patients if it.origin]
    specimens = [it.specimen for it in patients if it.specimen]

    def outcomes(endpoint):
        return {it.times[endpoint][1:] for it in followed}

    treatments = {tuple(name for name in ("SAF", "EXC", "OPER") if it.populations[name]) for it in patients}
    assert treatments == {(), ("SAF",), ("SAF", "OPER"), ("SAF", "EXC", "OPER")}
    assert {it.populations["QOL"] for it in patients} == {True, False}

    assert {finding for it in patients for finding in it.mri_findings()} == set(MRI_FINDINGS)
    assert {report["PT"] for report in specimens} >= {"T0", "T1", "T2", "T3"}
    early = [report for report in specimens if report["PT"] == "T1"]
    assert {tuple(second.poor_features(report)) for report in early} >= {(), *((name,) for name in POOR_FEATURES)}
    assert any(second.node_positive(report) and not second.poor_features(report) for report in early)
    assert {report["DEEPMM"] for report in early if report["DEEP"] == "Negative"} >= {"0.5", "1"}
    assert any(it.preserved and it.specimen["PT"] == "T1" and it.specimen["VASC"] == "U" for it in patients)
    assert any(it.preserved and second.poor_features(it.specimen) for it in patients)  # ypT0
    assert any(it.preserved and it.salvage for it in patients)
    assert any(it.value("surg", "NEXT") == "DECLINED" and not it.tme for it in patients)

    assert any(it.operations and not it.origin for it in patients)
    assert any(it.origin > second.day(it.operations[0]["SURGDTC"]) for it in followed)
    censored = {(False, why) for why in ("death", "lost", "assessment")}
    assert outcomes("LRFS") >= {(True, "locoregional"), (False, "distant"), *censored}
    assert outcomes("DRFS") == {(True, "distant"), (False, "no follow-up"), *censored}
    events = {(True, why) for why in ("locoregional", "distant", "therapy", "death")}
    assert outcomes("DFS") == {(False, "assessment"), (False, "no follow-up"), *events}
    distant_only = [it for it in followed if it.times["LRFS"][2] == "distant"]
    assert any(it.death and len(set(it.relapses("DISTANT"))) > 1 for it in distant_only)
    assert any(it.relapses("LOCOREGIONAL") and it.relapses("DISTANT") for it in followed)
    assert any(len(row["RELDTC"]) == len("yyyy-mm") for it in followed for row in it.records["rel"])
    assert any(it.times["DFS"] == (1, True, "therapy") for it in followed)
    assert any(it.rows("tx", FORM=["FOLLOW-UP"]) and not it.times["DFS"][1] for it in followed)

    drugs = [(it.regimens[regimen], values) for it in patients for (regimen, _), values in it.drugs.items()]
    assert {key for it in patients for key in it.drugs} == set(second.PLANNED_INTENSITY)
    assert any(drug["WEEKS"] < regimen["WEEKS"] for regimen, drug in drugs)
    assert any(drug["WEEKS"] == regimen["WEEKS"] and drug["CYCLES"] < regimen["CYCLES"] for regimen, drug in drugs)
    assert any(drug["CUMDOSE"] is None for _, drug in drugs)
    assert any(len({row["BSA"] for row in it.doses} - {""}) > 1 for it in patients)
