"""The settings, and the rules that the readings add to the plan's, on the ordinary subject."""

from datetime import date

import pytest

from plugins.altair.patients import (
    ORDINARY,
    cells,
    column,
    counted,
    course,
    courses,
    ctdna,
    day,
    ended,
    event,
    lab,
    numbers,
    person,
    queried,
    review,
    scan,
    vital,
)
from sapkit.engine.options import Options
from sapkit.engine.runner import analyse
from sapkit.engine.synthetic import simulate
from support import write_rows
from trials import dataset, outcomes, subject


@pytest.mark.parametrize(
    ("coded", "reason", "in_fas", "is_queried"),
    [
        ("Y", "Relapse before enrollment", "N", False),
        ("Y", "", "N", False),
        ("Y", "None", "N", True),
        ("N", "Borderline clearance, accepted", "Y", True),
        ("N", "", "Y", False),
        ("", "Eligible", "Y", True),
    ],
)
def test_the_coded_column_decides_the_fas(patient, coded, reason, in_fas, is_queried):
    run = patient(REVIEW=review(INELIG=coded, FASEXCL=reason))
    assert (subject(run, "FASFL"), bool(queried(run))) == ([in_fas], is_queried)


def test_an_export_with_no_coded_column_excludes_by_the_reason(plan, patient, tmp_path):
    patient()
    row = {"USUBJID": "1", "ITTEXCL": "", "FASEXCL": "Stage IV", "BLRELAPSE": "N", "CTDNACHG": "N", "DEVIATION": ""}
    write_rows(tmp_path / "REVIEW.csv", [row])
    run = analyse(plan, tmp_path, Options(["T8.2"]), draw=False)
    assert subject(run, "FASFL") == ["N"]
    assert [(it.column, it.primary) for it in run.queries if it.file == "REVIEW.csv"] == [("FASEXCL", True)]


def test_only_the_first_relapse_gives_sites_and_every_one_is_listed(patient):
    sites = [(200, "Liver"), (200, "Lung"), (400, "Bone")]
    run = patient(REL=[{"IMGDTC": day(when), "SITE": site} for when, site in sites], EXAM=[scan(120), scan(200, "Y")])
    assert {level for name, level in counted(run, "T10.1-events") if name == "SITE"} == {"Liver", "Lung"}
    assert list(cells(run, "L12-relapse", "lines", "").values()) == [3]


@pytest.mark.parametrize(
    ("forms", "refused"),
    [
        ({"REL": [{"SITE": "Liver"}]}, {"IMGDTC"}),
        ({"CANCER": [{"TYPE": "Colorectal", "MUCOSAL": "N"}]}, {"CADTC"}),
        ({"CANCER": [{"CADTC": day(100), "MUCOSAL": "N"}]}, {"TYPE"}),
        ({"CANCER": [{"TYPE": "Other"}]}, set()),
        ({"CANCER": [{"MUCOSAL": "N", "RESECTED": "N"}]}, set()),
        ({"CANCER": [{"TYPE": "Colorectal", "CADTC": "2019", "MUCOSAL": "N"}]}, set()),
        ({"DD": [{"DDTEXT": "None"}]}, set()),
        ({"EXAM": [{"EXAMDTC": day(100)}]}, set()),
    ],
)
def test_a_gap_is_refused_only_if_it_leaves_dfs1_undecided(derive, forms, refused):
    run = derive(**ORDINARY | forms)
    assert ({it.column for it in run.study.refusals}, bool(refused or queried(run))) == (refused, True)


def test_an_adjudication_of_dfs1_alone_is_queried_if_dfs2_outlasts_it(patient, tmp_path):
    (tmp_path / "adjudication.csv").write_text("SUBJECT,ENDPOINT,STATUS,DATE,REASON\n1,DFS1,event,2021-10-01,Gap\n")
    run = patient(REL=[{"IMGDTC": "2021-12-01"}])
    assert (outcomes(run, "DFS1"), any("DFS2" in it for it in queried(run))) == ([("event", 184)], True)


@pytest.mark.parametrize(("last_clear", "is_queried"), [(151, True), (152, False)])
def test_an_event_after_skipped_imaging_is_queried(patient, last_clear, is_queried):
    run = patient(REL=[{"IMGDTC": day(334)}], EXAM=[scan(last_clear), scan(334, "Y")])
    assert (outcomes(run, "DFS1"), bool(queried(run))) == ([("event", 335)], is_queried)


def test_dated_forms_that_say_none_are_no_cancer_and_no_post_treatment(patient):
    run = patient(CANCER=[{"TYPE": "None", "CADTC": day(200)}], TX=[{"TXCAT": "none", "TXSTDTC": day(500)}])
    assert outcomes(run, "DFS2", "OS") == [("censored", 335), ("censored", 427)]


def test_a_blank_that_keeps_the_subject_out_of_a_subgroup_is_queried(patient):
    run = patient(DM=person(AGE=""), GALAXY=[{"MRD": "MRD-positive", "PRECHEMO": "N", "PRERADIO": "N", "PRESURG": "N"}])
    assert {it.column for it in run.study.queries if it.subject} == {"AGE", "ADJCHEMO"}


def test_a_scan_that_was_not_done_censors_nothing(patient):
    assert outcomes(patient(EXAM=[scan(334), scan(500, "Not done")]), "DFS1", "OS") == [
        ("censored", 335),
        ("censored", 427),
    ]


@pytest.mark.parametrize(
    ("end", "positive", "converted"),
    [
        ("2021-06", "2021-05-20", "Y"),
        ("2021-06", "2021-06-20", "N"),  # it may have followed the end
        ("2021-06-10", "2021-07", "N"),
        ("2021-06-10", "2021-09", "Y"),
        ("", "2021-05-20", "N"),
    ],
)
def test_a_conversion_must_hold_for_any_day_of_a_partial_date(patient, end, positive, converted):
    tests = [{"CTDTC": positive, "RESULT": "Positive"}, {"CTDTC": "2021-08-02", "RESULT": "Negative"}]
    run = patient(EX=courses(2), EOT=[{"REASON": "REFUSAL", "EOTDTC": end}], CTDNA=tests)
    assert (subject(run, "CONVFL"), bool(queried(run))) == ([converted], True)


def test_two_results_on_the_last_day_under_the_setting_that_takes_it(patient):
    tests = ctdna((175, "Negative"), (260, "Negative"), (260, "Positive"))
    assert subject(patient(CTDNA=tests, toml="[readings]|ctdna-test = 'last'"), "CONVFL") == ["N"]


@pytest.mark.parametrize(
    ("given", "forms", "row"),
    [
        (6, {}, "Completed subjects"),
        (3, {}, "Discontinued subjects"),
        (3, {"EXAM": [], "SURV": []}, "Still on treatment"),
        (3, {"EXAM": [], "SURV": [], "TX": [{"TXSTDTC": day(80)}]}, "Discontinued subjects"),
    ],
)
def test_the_state_of_a_subject_with_no_end_of_treatment_form(patient, given, forms, row):
    run = patient(EX=courses(given), EOT=[], **forms)
    states = {"Completed subjects", "Discontinued subjects", "Still on treatment"}
    assert ({level for _, level in counted(run, "T8.1")} & states, bool(queried(run))) == ({row}, True)


@pytest.mark.parametrize(
    ("forms", "rate"),
    [
        ({}, None),
        ({"DM": person(DTHDTC=day(70)), "DD": [{"DDORRES": "OTHER"}]}, 50),
        ({"SURV": [{"SURVDTC": day(70), "LOST": "Y"}]}, 50),
    ],
)
def test_only_those_who_may_go_on_after_the_cutoff_have_no_completion_rate(patient, forms, rate):
    run = patient(toml=f"cutoff = {day(80)}", **{"EX": courses(3), "EOT": [], "EXAM": [], "SURV": []} | forms)
    assert numbers(run, "COMPRATE") == [rate]


def test_a_course_that_spans_an_earlier_cutoff_ends_there(plan, patient, tmp_path):
    patient()
    run = analyse(plan, tmp_path, Options(["T9.3"], cutoff=date(2021, 5, 3)), draw=False)
    assert numbers(run, "COURSES", "TRTDAYS", "COMPRATE") == [2, 33, None]


def test_different_morning_and_evening_doses_add_up_and_are_no_reduction(patient):
    halves = [course(2, EXDOSE=dose, NDOSES=10) for dose in (60, 50)]
    run = patient(EX=[course(1), *halves], EOT=ended("REFUSAL", 56))
    assert (numbers(run, "CUMDOSE"), ("Dose reduced", "No") in counted(run, "T9.3")) == ([1375], True)


def test_a_course_entered_again_with_the_same_amount_counts_once(patient):
    run = patient(EX=[*courses(6), course(4, MISSED="")])
    assert (numbers(run, "CUMDOSE"), bool(queried(run, "EX"))) == ([4125], True)


def test_a_course_form_with_no_sign_of_a_dose_makes_nobody_treated(patient):
    assert subject(patient(EX=[{"VISITNUM": 1, "COMPLETE": "N"}], EOT=ended("REFUSAL", 3)), "SAFFL") == ["N"]


@pytest.mark.parametrize(("given", "touches"), [(1, True), (2, False)])
def test_an_unknown_count_touches_the_primary_result_only_if_it_could_leave_the_subject_untreated(
    patient, given, touches
):
    run = patient(EX=[*courses(given - 1), course(given, NDOSES="")], EOT=ended("REFUSAL", 50))
    assert [it.primary for it in run.queries if it.subject] == [touches]


def test_an_undated_first_dose_does_not_lose_later_toxicity(patient):
    run = patient(EX=[course(1, EXSTDTC=""), *courses(6)[1:]], LB=[lab("NEUT", 42, 400, "/uL", 1500, 7000)])
    assert [(row["WORST"], row["TTWORST"]) for row in dataset(run, "adlbw")] == [("0.4", "")]


def test_the_deepest_of_two_lesions_is_tabulated_whole(patient):
    lesions = [{"LOCATION": "Rectum", "JT": "T1b"}, {"LOCATION": "Right colon", "JT": "T4a"}]
    run = patient(PATH=lesions)
    found = {key for key, n in cells(run, "T9.1").items() if n and "Pathological" in key[2]}
    assert {level for name, level, _ in found if name in ("JT", "LOCATION")} == {"T4a", "Right colon"}
    assert (list(cells(run, "L4-path", "lines", "").values()), bool(queried(run, "PATH"))) == ([2], True)


@pytest.mark.parametrize(("setting", "worst"), [("counted", "0.3"), ("left-out", "0.8")])
def test_results_after_a_post_treatment(patient, setting, worst):
    samples = [lab("NEUT", when, value, "/uL", 1500, 7000) for when, value in ((200, 800), (214, 300))]
    toml = f"[readings]|later-therapy = '{setting}'"
    run = patient(LB=samples, TX=[{"TXCAT": "Chemotherapy", "TXSTDTC": day(200)}], toml=toml)
    assert column(run, "adlbw", "WORST") == [worst]


@pytest.mark.parametrize(("setting", "grade"), [("recorded", "2"), ("corrected", "0")])
def test_calcium_with_a_low_albumin(patient, setting, grade):
    """7.8 + 0.8 x (4 - 2.5) = 9.0 mg/dL."""
    samples = [lab("CA", 14, 7.8, "mg/dL", 8.8, 10.1), lab("ALB", 14, 2.5, "g/dL", 4.1, 5.1)]
    run = patient(LB=samples, toml=f"[readings]|calcium = '{setting}'")
    assert column(run, "adlb", "GRADE", PARAMCD="CA-LOW") == [grade]


def test_a_day_with_one_severe_result_is_no_recovery(patient):
    samples = ((14, 600), (20, 900), (20, 1100), (28, 2000))
    run = patient(LB=[lab("NEUT", when, value, "/uL", 1500, 7000) for when, value in samples])
    assert (column(run, "adlbw", "TTRECOV"), bool(queried(run, "LB"))) == (["15"], True)


def test_creatinine_at_over_three_times_baseline_is_severe_with_no_limit(patient):
    run = patient(LB=[lab("CREAT", 0, 0.6, "mg/dL", 0.4, 1), lab("CREAT", 14, 2.1, "mg/dL")])
    assert (column(run, "adlbw", "WORST"), bool(queried(run, "LB"))) == (["2.1"], True)


def test_an_impossible_temperature_displaces_nothing(patient):
    assert column(patient(VS=[vital("TEMP", -2, 36.5), vital("TEMP", 0, 98.6)]), "advs", "AVAL") == ["36.5"]


def test_two_answers_to_an_item_give_no_utility(patient):
    answers = [("MO", 1), ("MO", 3), *((item, 1) for item in ("SC", "UA", "PD", "AD"))]
    run = patient(QS=[{"QSCAT": "EQ-5D-5L", "QSTESTCD": it, "QSSTRESN": n, "QSDTC": day(0)} for it, n in answers])
    assert (any(column(run, "adeq5d", "AVAL", PARAMCD="UTILITY")), bool(queried(run, "QS"))) == (False, True)


@pytest.fixture
def two(patient):
    """Two ordinary subjects, with an adverse event each."""

    def run_of(first, second):
        forms = {name: [*rows, *({**row, "USUBJID": "2"} for row in rows)] for name, rows in ORDINARY.items()}
        return patient(**forms, AE=[first, {**second, "USUBJID": "2"}])

    return run_of


@pytest.mark.parametrize("soc", ["", "General disorders and administration site conditions"])
def test_a_term_under_two_classes_is_one_row(two, soc):
    run = two(event(), event(AEBODSYS=soc))
    assert max(n for (_, level, _), n in cells(run, "T11.1.6").items() if level == "Nausea") == 2
    assert queried(run, "AE")


@pytest.mark.parametrize("other", [{"AEPTCD": 10028814}, {"AEDECOD": "Feeling sick"}])
def test_a_term_and_code_that_differ_between_subjects_are_queried(two, other):
    assert queried(two(event(), event(**other)), "AE")


def test_the_blinded_review_is_the_same_blind_and_holds_no_true_arm(plan, tmp_path):
    simulate(plan, tmp_path, subjects=30)
    runs = [analyse(plan, tmp_path, Options(["T7"], blind=seed), draw=False) for seed in (None, 1)]
    sizes = [{key: it.value for key, it in run.exhibits[0].results.items() if key[4] == "events"} for run in runs]
    assert (sizes[0] == sizes[1], any("STRATUM=" in key[2] for key in sizes[1])) == (True, True)
    assert column(runs[0], "adsl", "TRT01P") != column(runs[1], "adsl", "TRT01P")
