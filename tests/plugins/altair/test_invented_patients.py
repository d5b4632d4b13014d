"""Untidy histories, worked from the plan's text: populations, endpoints and ctDNA.

The ordinary subject completes six courses on day 168, has a clear CT on day 334 and is alive on day 426.
"""

import pytest

from plugins.altair.patients import (
    ORDINARY,
    cells,
    counted,
    courses,
    ctdna,
    day,
    died,
    ended,
    enrollment,
    person,
    queried,
    review,
    scan,
)
from trials import outcomes, subject


def relapse(when, site="Liver"):
    return {"IMGDTC": day(when), "SITE": site}


def test_the_ordinary_subject_has_no_query(patient):
    run = patient()
    assert (queried(run), outcomes(run, "DFS1", "OS")) == ([], [("censored", 335), ("censored", 427)])


def test_a_relapse_in_liver_and_lung_is_one_event(patient):
    run = patient(REL=[relapse(334), relapse(334, "Lung")], EXAM=[scan(250), scan(334, "Y")])
    assert (outcomes(run, "DFS1"), queried(run)) == ([("event", 335)], [])


def test_the_first_of_two_relapses_counts_though_only_a_biopsy_showed_it(patient):
    run = patient(REL=[relapse(400, "Lung"), {"PATHDTC": day(250), "SITE": "Anastomosis"}], EXAM=[scan(400, "Y")])
    assert outcomes(run, "DFS1", "DFS2", "TTC")[:2] == [("event", 251)] * 2


def test_a_relapse_form_with_only_the_id_is_no_relapse(patient):
    assert outcomes(patient(REL=[{}]), "DFS1") == [("censored", 335)]


def test_a_relapse_form_that_says_none_is_no_relapse(patient):
    assert outcomes(patient(REL=[{"SITE": "None"}]), "DFS1") == [("censored", 335)]


def test_an_undated_second_site_beside_a_dated_relapse_is_queried(patient):
    run = patient(REL=[relapse(334), {"SITE": "Lung"}], EXAM=[scan(334, "Y")])
    assert (outcomes(run, "DFS1"), bool(queried(run, "REL"))) == ([("event", 335)], True)


def test_a_relapse_dated_only_by_its_month_is_not_imputed(derive):
    run = derive(**ORDINARY | {"REL": [{"IMGDTC": "2021-12", "SITE": "Liver"}]})
    assert {it.column for it in run.study.refusals} == {"IMGDTC"}


def test_a_later_relapse_dated_by_its_month_decides_nothing(patient):
    run = patient(REL=[relapse(200), {"IMGDTC": "2022-02", "SITE": "Lung"}], EXAM=[scan(200, "Y")])
    assert outcomes(run, "DFS1") == [("event", 201)]


def test_a_scan_that_found_a_relapse_with_no_relapse_form_is_queried(patient):
    run = patient(EXAM=[scan(334, "Y")])
    assert outcomes(run, "DFS1") == [("censored", 335)]
    assert any("REL" in it for it in queried(run, "EXAM"))


def test_death_of_the_disease_with_no_relapse_is_queried(patient):
    run = patient(**died(300))
    assert outcomes(run, "DFS1") == [("event", 301)]
    assert any("REL" in it for it in queried(run))


def test_chemotherapy_with_no_relapse_does_not_censor_but_is_queried(patient):
    run = patient(TX=[{"TXCAT": "Chemotherapy", "TXTRT": "FOLFIRI", "TXSTDTC": day(250)}])
    assert (outcomes(run, "DFS1"), bool(queried(run, "TX"))) == ([("censored", 335)], True)


def test_stopping_for_a_relapse_that_is_dated_months_later_is_queried(patient):
    run = patient(EX=courses(3), EOT=ended("RELAPSE", 80), REL=[relapse(334)], EXAM=[scan(334, "Y")])
    assert (outcomes(run, "DFS1"), bool(queried(run))) == ([("event", 335)], True)


def test_surgery_is_a_post_treatment_and_a_sign_of_life(patient):
    run = patient(REL=[relapse(334)], EXAM=[scan(334, "Y")], TX=[{"TXCAT": "Surgery", "TXSTDTC": day(450)}])
    assert outcomes(run, "OS") == [("censored", 451)]


def test_a_biopsy_after_the_last_sign_of_life_is_queried(patient):
    run = patient(REL=[{"PATHDTC": day(500), "SITE": "Liver"}])
    assert (outcomes(run, "DFS1", "OS"), bool(queried(run))) == ([("event", 501), ("censored", 427)], True)


def test_a_cervical_cancer_not_known_to_be_resected_is_queried(patient):
    run = patient(CANCER=[{"TYPE": "Cervical", "CADTC": day(244), "MUCOSAL": "N"}])
    assert (outcomes(run, "DFS2"), bool(queried(run, "CANCER"))) == ([("event", 245)], True)


def test_the_depth_of_a_lung_cancer_does_not_matter(patient):
    run = patient(CANCER=[{"TYPE": "Other", "CADTC": day(244)}])
    assert (outcomes(run, "DFS1", "DFS2"), queried(run)) == ([("censored", 335), ("event", 245)], [])


def test_a_second_cancer_before_enrollment_is_no_event_and_is_queried(patient):
    run = patient(CANCER=[{"TYPE": "Colorectal", "CADTC": day(-10), "MUCOSAL": "N", "RESECTED": "Y"}])
    assert (outcomes(run, "DFS1"), bool(queried(run, "CANCER"))) == ([("censored", 335)], True)


def test_a_scan_in_a_mistyped_year_is_queried(patient):
    assert queried(patient(EXAM=[scan(334), scan(334 + 3653)]), "EXAM")


def test_an_unmeasurable_sample_and_its_repeat_on_one_day(patient):
    run = patient(CTDNA=ctdna((175, "Unmeasurable"), (175, "Negative")))
    assert (subject(run, "CONVFL"), outcomes(run, "TTC")) == (["Y"], [("event", 176)])


@pytest.mark.parametrize("results", [("Negative", "Positive"), ("Positive", "Negative")])
def test_a_positive_and_a_negative_sample_on_one_day_are_no_conversion(patient, results):
    run = patient(CTDNA=ctdna(*((175, it) for it in results)))
    assert (subject(run, "CONVFL"), outcomes(run, "TTC")) == (["N"], [("censored", 427)])
    assert queried(run, "CTDNA")


def test_a_ctdna_test_that_was_not_done_displaces_nothing_and_shows_no_life(patient):
    run = patient(CTDNA=ctdna((170, "Not done"), (200, "Negative"), (500, "Not done")))
    assert (subject(run, "CONVFL"), outcomes(run, "OS")) == (["Y"], [("censored", 427)])


def test_an_undated_negative_sample_is_set_aside_with_a_query(patient):
    run = patient(CTDNA=ctdna((None, "Negative"), (200, "Positive")))
    assert (subject(run, "CONVFL"), bool(queried(run, "CTDNA"))) == (["N"], True)


def test_an_undated_completion_is_still_a_completion(patient):
    run = patient(EOT=ended("COMPLETED", None), CTDNA=ctdna((200, "Negative")))
    assert ("Completed subjects", "Completed subjects") in counted(run, "T8.1")
    assert (subject(run, "CONVFL"), bool(queried(run, "EOT"))) == (["Y"], True)


@pytest.mark.parametrize("word", ["なし", "Not applicable", "No", "None", "-"])
def test_a_word_for_none_excludes_nobody(patient, word):
    assert subject(patient(REVIEW=review(FASEXCL=word)), "FASFL") == ["Y"]


def test_a_reason_in_words_alone_excludes_with_a_query(patient):
    run = patient(REVIEW=review(FASEXCL="Liver metastasis before enrollment"))
    assert (subject(run, "FASFL"), bool(queried(run, "REVIEW"))) == (["N"], True)


def test_stopping_as_ineligible_does_not_exclude_but_is_queried(patient):
    run = patient(EX=courses(1), EOT=ended("INELIGIBLE", 20))
    assert (subject(run, "FASFL"), bool(queried(run))) == (["Y"], True)


def test_an_unanswered_central_review_is_queried(patient):
    assert queried(patient(REVIEW=review(BLRELAPSE="")), "REVIEW")


@pytest.mark.parametrize("forms", [died(70, "OTHER"), {"SURV": [{"SURVDTC": day(70), "LOST": "Y"}], "EXAM": []}])
def test_the_dead_and_the_lost_are_not_on_treatment_though_no_form_ends_it(patient, forms):
    run = patient(EX=courses(3), EOT=[], **forms)
    rows = {level for _, level in counted(run, "T8.1")}
    assert ("Still on treatment" in rows, "Discontinued subjects" in rows, bool(queried(run))) == (False, True, True)
    assert subject(run, "COMPRATE") == ["50"]


def test_a_subject_who_was_lost_and_found_again_is_alive(patient):
    run = patient(SURV=[{"SURVDTC": day(340), "LOST": "Y"}, {"SURVDTC": day(426), "LOST": "N"}])
    assert ("CENSOR", "Alive") in counted(run, "T10.2.3-events")


def test_a_death_with_no_form_for_its_cause_is_counted_and_queried(patient):
    run = patient(**died(300) | {"DD": []})
    assert (("Deaths", "Deaths") in counted(run, "T11.1.4"), bool(queried(run))) == (True, True)


def test_two_primary_lesions_are_one_subject(patient):
    lesions = [{"LOCATION": "Rectum", "JT": "T3", "NPOS": 2}, {"LOCATION": "Right colon", "JT": "T1b", "NPOS": 0}]
    table = cells(patient(PATH=lesions), "T9.1")
    assert (max(table.values()), {key[1] for key, n in table.items() if n} >= {"T3"}) == (1, True)


def test_more_positive_nodes_than_were_dissected_are_queried(patient):
    assert queried(patient(PATH=[{"NPOS": 14}], SURG=[{"NODES": 9}]))


@pytest.mark.parametrize(
    "forms",
    [
        {"DM": person(AGE=17)},
        {"ENRL": enrollment(BSA=3.4)},
        {"SCREEN": [{"HEIGHT": 62, "WEIGHT": 160}]},
        {"SCREEN": [{"HEIGHT": 150, "WEIGHT": 130}]},
        {"SCREEN": [{"CCR": 390}]},
        {"SURG": [{"NODES": 410}]},
        {"SURG": [{"DIAMETER": 450}]},
    ],
)
def test_an_unlikely_baseline_value_is_queried(patient, forms):
    assert queried(patient(**forms))


def test_a_medical_history_of_none_is_no_history(patient):
    run = patient(MH=[{"MHTERM": "None"}], CM=[{"CMTRT": "なし", "CMCAT": "Drug"}])
    assert ("Concomitant drugs", "No") in counted(run, "T9.2")
    assert not [key for key in counted(run, "T9.1") if "history" in key[0].lower() and key[1] == "Yes"]


@pytest.mark.parametrize(("findings", "at_odds"), [("NN", True), ("NY", False)])
def test_a_relapse_dated_by_imaging_that_found_none_is_used_and_queried(patient, findings, at_odds):
    scans = [scan(170, *it) for it in zip(findings, ("Chest CT", "Abdominal CT"), strict=True)]
    run = patient(EXAM=scans, REL=[{"IMGDTC": day(170), "SITE": "Liver"}])
    assert (outcomes(run, "DFS1"), bool(queried(run, "REL"))) == ([("event", 171)], at_odds)


@pytest.mark.parametrize(
    ("factor", "result", "at_odds"), [("POSITIVE", "MRD-negative", True), ("NEGATIVE", "MRD-positive", False)]
)
def test_a_positive_allocation_factor_needs_a_positive_test(patient, factor, result, at_odds):
    run = patient(ENRL=enrollment(CTDNA=factor), GALAXY=[{"MRD": result}])
    assert (subject(run, "STRAT2V"), any("at odds" in it for it in queried(run, "GALAXY"))) == ([factor], at_odds)
