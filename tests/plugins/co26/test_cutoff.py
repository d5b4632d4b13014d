"""Patients whose records straddle a cut-off on day 90."""

from functools import partial

import pytest

from plugins.co26.histories import (
    ACTIVE,
    BASELINE_SCAN,
    BSC,
    DIED_OF_CANCER,
    DURVA,
    TREME,
    assessed,
    best,
    cycles,
    day,
    dose,
    event,
    lab,
    left,
    progressed,
    scan,
    seen,
    stopped,
    therapy,
)

STABLE = [scan(1, 57), assessed("SD", 57)]
RESPONDS_LATER = [*STABLE, scan(2, 113, 10), assessed("PR", 113)]


@pytest.fixture
def as_of(patient):
    return partial(patient, BASELINE_SCAN, toml=f"as_of = {day(90)}")


def test_supportive_care_had_begun_although_its_first_report_is_later(as_of):
    it = as_of(seen(100, "BSC"), event("Fatigue", 3, 50, "BSC", "", ""), arm=BSC)
    assert (it.values("SAFFL", "TRT01A"), it.outcome("OS"), it.queries()) == (["Y", BSC], ("censored", 90), [])
    assert it.count("T46", "Fatigue", group=BSC, under="Worst grade 3") == 1


def test_a_later_study_drug_does_not_yet_change_the_arm(as_of):
    it = as_of(seen(29, "BSC"), seen(130, "BSC"), therapy(120, "Durvalumab", "BSC", "Immunotherapy"), arm=BSC)
    assert (it.values("TRT01A"), it.outcome("PFSS2")) == ([BSC], ("censored", 1))


def test_a_patient_awaiting_the_first_dose_is_untreated_and_has_no_late_baseline(patient):
    history = [scan(0, 2), lab("HGB", 130, "g/L", 120, 160, 2, "BASELINE"), *cycles(1)]
    it = patient(*history, toml=f"as_of = {day(2)}")
    assert (it.values("SAFFL"), it.outcome("OS"), it.queries()) == (["N"], ("censored", 2), [])


def test_survival_runs_to_the_cut_off_and_pfs_to_the_last_scan(as_of):
    it = as_of(*cycles(3), dose(DURVA, 4, 95), dose(TREME, 4, 95), *RESPONDS_LATER, best(verified="PR"))
    assert (it.outcome("OS"), it.outcome("PFS")) == (("censored", 90), ("censored", 57))
    assert it.exposure(DURVA, "CUMDOSE", "WEEKS") == [4500, 12]


@pytest.mark.parametrize(
    ("history", "expected", "is_put_back"),
    [
        pytest.param([*RESPONDS_LATER, best(verified="PR")], "SD", True, id="verified later"),
        pytest.param([*RESPONDS_LATER, *stopped(120, "REFUSAL"), best("PR")], "SD", True, id="reported later"),
        pytest.param([scan(1, 57, 10), assessed("PR", 57), *stopped(120, "REFUSAL"), best("PR")], "PR", False, id="PR"),
        pytest.param([*STABLE, *stopped(60, "REFUSAL"), best("SD"), progressed(150)], "SD", False, id="off treatment"),
        pytest.param([*STABLE, assessed("PD", 113), progressed(113), best(verified="PD")], "SD", True, id="PD later"),
        pytest.param([*stopped(100, "REFUSAL"), best("IN")], "", False, id="never assessed"),
        pytest.param([scan(1, 89), assessed("SD", 92), best(verified="SD")], "", False, id="assessment under way"),
    ],
)
def test_the_best_response_is_that_reached_by_the_cut_off(as_of, history, expected, is_put_back):
    it = as_of(*cycles(2), *history)
    assert it.values("BESTRESP") == [expected]
    assert (it.queries(), len(it.queries())) == (it.queries("BOR", "put back"), is_put_back)


def test_a_response_that_was_not_upheld_is_none_at_a_cut_off(as_of):
    it = as_of(*cycles(3), scan(1, 57, 10), assessed("PR", 57), scan(2, 113), assessed("SD", 113), best(verified="SD"))
    assert it.values("BESTRESP", "RESPFL") == ["SD", "N"]


def test_both_drugs_go_on_until_their_end_of_treatment_report(as_of):
    colitis = [("EOTAE", {"EXTRT": drug, "AEDECOD": "Colitis"}) for drug in (DURVA, TREME)]
    it = as_of(*cycles(4), *stopped(100, "TOXICITY"), *colitis)
    assert (it.values("ONTRTFL"), it.queries()) == (["Y"], [])
    assert (it.count("T31", "Patients off", group="Tremelimumab"), it.count("T58", "Discontinued")) == (0, 0)


def test_an_undated_end_of_treatment_follows_the_last_dose(as_of):
    it = as_of(*cycles(6), *stopped(87, "COMPLETED", [TREME]), *stopped("", "REFUSAL", [DURVA]))
    assert (it.values("ONTRTFL"), it.count("T31", "Patients off", group="Durvalumab")) == (["Y"], 0)


@pytest.mark.parametrize("ended", [59, 95, ""])
def test_a_later_death_is_on_no_form_yet(as_of, ended):
    it = as_of(*cycles(3), *stopped(ended, "DEATH"), left("", "DEATH"), DIED_OF_CANCER, died=day(95))
    assert (it.values("ONTRTFL"), it.outcome("OS"), it.queries()) == (["Y"], ("censored", 90), [])
    assert it.count("T57", "Patients who died") == 0


def test_an_undated_omission_belongs_to_its_cycle(as_of):
    def omissions(*history):
        return as_of(*history).count("T27", "At least one dose omission", group="Durvalumab")

    assert omissions(*cycles(4), dose(DURVA, 5, "", 0)) == 0
    assert omissions(*cycles(3), dose(DURVA, 4, "", 0), dose(TREME, 4, 95)) == 0
    assert omissions(*cycles(3), dose(DURVA, 4, "", 0), dose(TREME, 4, 87)) == 1


def test_a_drug_given_the_day_after_the_other_is_not_omitted(as_of):
    it = as_of(*cycles(3), dose(DURVA, 4, 90), dose(TREME, 4, 91))
    assert (it.count("T27", "At least one dose omission", group="Tremelimumab"), it.queries()) == (0, [])


def test_a_later_progression_report_is_not_a_missing_one(as_of):
    it = as_of(seen(88, "BSC"), scan(1, 88, 60), assessed("PD", 88), progressed(93), best(verified="PD"), arm=BSC)
    assert (it.outcome("PFS"), it.queries()) == (("censored", 88), [])


def test_an_undated_record_on_a_report_for_after_treatment_waits_for_its_end(as_of):
    def problems(given):
        it = as_of(*cycles(given), ("MH", {"FORM": "POST-TREATMENT", "MHTERM": "Gout"}))
        return it.count("T61", "Gout", group=ACTIVE) > 0

    assert (problems(2), problems(5)) == (True, False)


def test_baseline_forms_need_no_footnote(as_of):
    forms = [("SURG", {"PROC": "Colectomy"}), ("SYST", {"SETTING": "Adjuvant"}), ("CHEMO", {"TS": "Y"})]
    it = as_of(*cycles(2), *forms, ("MH", {"FORM": "BASELINE", "MHTERM": "Gout"}), event("Pain", 1, "", "BASELINE"))
    assert (it.count("T22", "Gout"), it.run.study.caveats) == (1, {})
