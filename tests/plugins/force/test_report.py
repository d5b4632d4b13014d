import json
import math
from pathlib import Path

import pytest

from sapkit.engine.options import Options
from sapkit.engine.runner import analyse
from sapkit.engine.synthetic import simulate
from support import printed, read_rows, result, write_files, write_rows
from trials import filled_outputs

R = json.loads((Path(__file__).parent / "oracle" / "answers.json").read_text())
ANALYSES = ["rdi", "rdi85", "rdi70", "a", "b", "c"]
ARDI, PER_CYCLE = "ARDI, all regimens", "Number of the 8 symptoms in a cycle"
# What each sentence of the plan asks for, and the outputs that give it.
SENTENCES = {
    "1.1 RDI for each agent, and ARDI": ["T1.1", "F1.1"],
    "1.1 differences between the arms, by agent and across regimens": ["T2.2-rdi"],
    "1.2 nine symptoms at each cycle, from none to severe": ["T1.2", "F1.2-nausea", "F1.2-muscle-aches"],
    "2.1 the numbers randomized and assessed": ["T2.1"],
    "2.2 linear regression for each drug and for all regimens": ["T2.2-rdi"],
    "2.2 logistic regression for the two cut points": ["T2.2-rdi85", "T2.2-rdi70"],
    "2.2 A any of 8 symptoms, each, and groups; muscle ache apart": ["T2.2-a"],
    "2.2 B the number of symptoms": ["T2.2-b"],
    "2.2 C symptoms per cycle, and the arm-by-time term": ["T2.2-c"],
    "2.2 further covariates, by chance imbalance": ["T2.1-baseline", *(f"T2.2-{it}-covariates" for it in ANALYSES)],
    "2.2 by sex, frailty and duration": [name for it in ANALYSES for name in (f"T2.2-{it}-subgroups", f"F2.2-{it}")],
    "2.2 heterogeneity by adherence": [f"T2.2-{it}-adherence" for it in ANALYSES],
}


def exhibit(run, name):
    return next(it for it in run.exhibits if it.output.name == name)


@pytest.mark.parametrize("sentence", SENTENCES)
def test_each_sentence_of_the_plan_has_its_outputs(full_run, sentence):
    assert (set(SENTENCES[sentence]) - filled_outputs(full_run), full_run.failures) == (set(), {})


def test_analysis_a_has_any_each_the_groups_and_muscle_aches(full_run):
    assert len(printed(exhibit(full_run, "T2.2-a"))) == 1 + 8 + 3 + 1


@pytest.mark.parametrize(
    ("answer", "output", "statistic", "key"),
    [
        ("ardi", "T2.2-rdi", "difference", {"variable": ARDI}),
        ("oxaliplatin", "T2.2-rdi", "difference", {"variable": "RDI, oxaliplatin"}),
        ("ardi85", "T2.2-rdi85", "odds_ratio", {"variable": ARDI}),
        ("oxaliplatin70", "T2.2-rdi70", "odds_ratio", {"variable": "RDI, oxaliplatin"}),
        ("any", "T2.2-a", "odds_ratio", {"variable": "Any of the 8 symptoms"}),
        ("gastrointestinal", "T2.2-a", "odds_ratio", {"variable": "Gastrointestinal"}),
        ("number", "T2.2-b", "rate_ratio", {}),
        ("cycles", "T2.2-c", "rate_ratio", {"variable": PER_CYCLE, "level": ""}),
        ("arm_by_time", "T2.2-c", "rate_ratio", {"level": "Arm × weeks since randomization"}),
        ("women", "T2.2-rdi-subgroups", "difference", {"by": f"{ARDI}; SEX=Female"}),
        ("not_frail", "T2.2-a-subgroups", "odds_ratio", {"by": "Any of the 8 symptoms; FRAILTY=Not frail"}),
        ("with_bmi", "T2.2-rdi-covariates", "difference", {"variable": ARDI, "level": "+ BMI (kg/m²)"}),
        ("adherent", "T2.2-rdi-adherence", "difference", {"variable": ARDI, "level": "70% of sessions or more"}),
    ],
)
def test_the_adjusted_models_match_r(full_run, answer, output, statistic, key):
    table, is_linear = exhibit(full_run, output), statistic == "difference"
    estimate, se = (result(table, name, **key).value for name in (statistic, "se" if is_linear else "log_se"))
    # R iterates to the optimum. We stop where SAS does, at 1e-4 for a GEE and about as near for the others.
    assert [estimate if is_linear else math.log(estimate), se] == pytest.approx(
        R[answer], abs=1e-9 if is_linear else 1e-4
    )


def test_the_interaction_test_matches_r(full_run):
    p = result(exhibit(full_run, "T2.2-rdi-subgroups"), "interaction_p", by=f"{ARDI}; SEX").value
    assert p == pytest.approx(R["sex_interaction_p"], abs=1e-9)


def test_named_covariates_are_added_and_a_constant_one_is_dropped_with_a_footnote(plan, tmp_path):
    simulate(plan, tmp_path, subjects=60)
    write_rows(tmp_path / "rand.csv", [row | {"STAGE": "III"} for row in read_rows(tmp_path / "rand.csv")])
    write_files(tmp_path, toml='[readings]|further-covariates = ["AGE", "SPPB"]')
    (table,) = analyse(plan, tmp_path, Options(["T2.2-b-covariates"])).exhibits
    labels = [line[0].strip() for line in printed(table)[1:]]
    assert labels == ["+ Age (years)", "+ Short physical performance battery", "+ all of these"]
    assert any(
        note.endswith("Stage was dropped, since it does not vary or the other terms determine it.")
        for note in table.footnotes
    )
