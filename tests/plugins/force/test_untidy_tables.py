"""What one untidy participant adds to the tables of a small simulated trial."""

import shutil
from collections import Counter

import pytest

from plugins.force.patients import amend, folfox, form
from sapkit.engine.options import Options
from sapkit.engine.runner import analyse
from sapkit.engine.synthetic import simulate
from support import read_rows, write_files, write_rows
from trials import tables_of

TRAINING = "Resistance training"


@pytest.fixture(scope="module")
def others(plan, tmp_path_factory):
    folder = tmp_path_factory.mktemp("others")
    simulate(plan, folder, subjects=60)
    return folder


@pytest.fixture
def results(plan, others, tmp_path):
    """One output's results, without the participant and with them."""

    def of(folder, output):
        run = analyse(plan, folder, Options([output]), draw=False)
        assert not run.failures
        rows = (row for row in tables_of(run).results if row["output"] == output and row["value"])
        return {
            (it["variable"], it["level"], it["by"], it["group"], it["statistic"]): float(it["value"]) for it in rows
        }

    def both(output, patient, toml=""):
        folder = write_files(shutil.copytree(others, tmp_path / "export"), toml=toml)
        before = of(folder, output)
        patient["DM"][0]["SITEID"] = "Site A"
        for table, rows in patient.items():
            path = folder / f"{table.lower()}.csv"
            write_rows(path, read_rows(path) + [row | {"USUBJID": "X"} for row in rows])
        return before, of(folder, output)

    return both


def added(before, after, statistic="n"):
    """The counts that rose in the training arm, by variable, level and enclosing row."""
    rise = Counter({key[:3]: n - before.get(key, 0) for key, n in after.items() if key[3:] == (TRAINING, statistic)})
    return dict(+rise)


@pytest.mark.parametrize("output", ["T2.2-rdi", "T2.2-rdi85", "T2.2-b", "T2.2-c"])
def test_a_stage_of_one_participant_costs_no_estimate(results, output):
    before, after = results(output, folfox(STAGE="IV") | {"QS": form(2, 14, DIARRHOEA_F=4)})
    assert set(before) <= set(after)
    assert after != before


def test_an_unknown_dose_does_not_matter_to_a_cut_point_that_the_others_reach(results):
    """Oxaliplatin is at least 11/12. Bolus 5-FU is at least 9/12, and the ARDI at least 32/36."""
    patient = amend(folfox(), "OXALIPLATIN", 5, EXDOSE="")
    for cycle in (5, 6, 7):
        amend(patient, "BOLUS 5-FU", cycle, EXDOSE="")
    before, after = results("T2.2-rdi85", patient)
    counted = {variable for variable, _, _ in added(before, after, "N") if variable}
    assert counted == {"ARDI, all regimens", "RDI, oxaliplatin", "RDI, infusional 5-FU", "RDI, leucovorin"}
    assert added(before, after) == {}


def test_the_worst_grade_is_at_least_what_the_answers_prove(results):
    forms = form(2, 14, FATIGUE_S=1, FATIGUE_I=0) + form(3, 28, FATIGUE_S=4)
    rows = added(*results("T1.2", folfox() | {"QS": forms}))
    assert [level for _, level, symptom in rows if symptom == "Fatigue"] == ["Moderate"]


def test_a_bar_counts_a_participant_once(results):
    forms = form(2, 14) + form(2, 21, NAUSEA_F=4, NAUSEA_S=4) + form(13, 168) + form(14, 182)
    rows = added(*results("F1.2-nausea", folfox(14) | {"QS": forms}))
    assert {key[1:]: n for key, n in rows.items()} == {("Severe", "2"): 1, ("None", "13+"): 1}


@pytest.mark.parametrize("working", ["exchangeable", "ar1"])
def test_analysis_c_takes_two_forms_of_a_cycle_and_one_of_none(results, working):
    patient = folfox() | {"QS": form(2, 14) + form(2, 21, DIARRHOEA_F=4) + form("", 42)}
    before, after = results("T2.2-c", patient, f'[readings]|working-correlation = "{working}"')
    assert set(before) <= set(after)
    assert list(added(before, after, "records").values()) == [3]


@pytest.mark.parametrize(
    ("output", "unexpected"),
    [("T2.1-baseline", {"I", "IV", "IIIB"}), ("T1.1", {"Other", "Other agent"}), ("F1.2-nausea", {"13+"})],
)
def test_a_level_that_nobody_has_gets_no_row(results, output, unexpected):
    _, after = results(output, folfox(STAGE="IIIB"))
    assert after
    assert not unexpected & {name for key in after for name in key[1:3]}


def test_an_unexpected_stage_and_regimen_get_their_rows(results):
    rows = added(*results("T2.1-baseline", folfox(STAGE="IVA", REGIMEN="Other")))
    assert {("STAGE", "IV"), ("REGIMEN", "Other")} <= {key[:2] for key in rows}
