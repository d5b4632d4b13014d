"""A real trial's unaltered SAS files, against its study report and its own ADTTE."""

import json

import pyreadstat
import pytest

from sapkit.engine.discovery import installed, load_plan
from sapkit.engine.writing import run_trial
from sapkit.stats import sas_round
from support import reference, unavailable
from trials import number, tables_of

ARMS = ["Placebo", "Xanomeline Low Dose", "Xanomeline High Dose", "Total"]


@pytest.fixture(scope="module")
def run(tmp_path_factory):
    if "cdisc-pilot" not in installed():
        unavailable("examples/cdisc-pilot is not installed")
    made = run_trial(load_plan("cdisc-pilot"), reference("cdisc-pilot", "sdtm"), tmp_path_factory.mktemp("pilot"))
    assert not made.failures
    return tables_of(made)


@pytest.fixture(scope="module")
def expected():
    return json.loads(reference("cdisc-pilot", "expected.json").read_text("utf-8"))


def cells(run, output, statistic, level="", variable=""):
    """By group."""
    return {
        row["group"]: number(row["value"])
        for row in run.results
        if (row["output"], row["statistic"], row["level"].upper()) == (output, statistic, level.upper())
        and variable in ("", row["variable"])
    }


def by_arm(*arguments, unit=None, **options):
    found = cells(*arguments, **options)
    return [sas_round(found[arm], unit) if unit else found[arm] for arm in ARMS if arm in found]


def p_value(*arguments, **options):
    (p,) = cells(*arguments, **options).values()
    return "<.0001" if p < 0.0001 else f"{p:.4f}"


def test_populations_and_disposition(run, expected):
    labels = ["Intent-to-treat", "Safety", "Efficacy", "Completed week 24", "Completed the study"]
    assert [by_arm(run, "T14-1.01", "n", label) for label in labels] == list(expected["populations"].values())[1:]
    end = expected["end_of_study"]
    for label, counts in {**end["reasons"], "Early termination": end["early_termination"]}.items():
        assert by_arm(run, "T14-1.02", "n", label) == counts, label
    for label, p in end["fisher_p_printed"].items():
        assert p_value(run, "T14-1.02", "fisher_p", label.replace("_", " ")) == p


def test_demographics(run, expected):
    own = expected["demographics"]
    for name, unit in {"n": 1, "mean": 0.1, "sd": 0.01, "median": 0.1, "min": 1, "max": 1}.items():
        assert by_arm(run, "T14-2.01", name, variable="AGE", unit=unit) == own["age"][name]
    assert float(p_value(run, "T14-2.01", "anova_p")) == own["age"]["anova_p"]
    for key, variable in {"age_group": "AGEGR1", "sex": "SEX", "origin": "ORIGIN"}.items():
        for level, counts in own[key]["counts"].items():
            assert by_arm(run, "T14-2.01", "n", {"M": "Male", "F": "Female"}.get(level, level), variable) == counts
        assert float(p_value(run, "T14-2.01", "chi_square_p", variable=variable)) == own[key]["chi_square_p"]


def test_adverse_events(run, expected):
    misprinted = []
    for output, key in {"T14-5.01": "treatment_emergent_ae", "T14-5.02": "serious_treatment_emergent_ae"}.items():
        for row in expected[key]["rows"]:
            ours = [by_arm(run, output, name, row["term"], unit=0.1) for name in ("n", "percent", "events")]
            assert ours == [row["subjects"], row["percent"], row["events"]], row["term"]
            for arm, printed in zip(ARMS[1:3], row["fisher_p_printed"], strict=True):
                p = cells(run, output, "fisher_p", row["term"]).get(f"{arm} vs Placebo")
                if printed != (p and (">0.99" if p > 0.99 else f"{p:.3f}")):
                    misprinted.append((row["term"], round(p, 5)))
    assert misprinted == [("SALIVARY HYPERSECRETION", 0.05745), ("APPLICATION SITE ERYTHEMA", 0.00248)]


def test_time_to_first_dermatologic_event(run, expected):
    own = expected["time_to_first_dermatologic_event"]
    ours = {name: by_arm(run, "T12.3.3", name) for name in ("n", "events", "median", "median_lower", "median_upper")}
    assert [ours["n"], ours["events"], ours["median"]] == [own["n"], own["events"], own["median_days"]]
    assert [*map(list, zip(ours["median_lower"], ours["median_upper"], strict=True))][1:] == own["median_ci95"][1:]
    assert round(cells(run, "T12.3.3", "logrank_chi_square")["All arms"], 2) == 60.27


def test_adtte_equals_the_studys_own(run):
    theirs, _ = pyreadstat.read_xport(reference("cdisc-pilot", "adam", "adtte.xpt"))
    ours = {row["USUBJID"]: (float(row["AVAL"]), float(row["CNSR"])) for row in run.adtte}
    assert len(ours) == 254
    assert ours == {row.USUBJID: (row.AVAL, row.CNSR) for row in theirs.itertuples()}


def test_a_second_engine_finds_no_difference(run, sap):
    sap("run", "cdisc-pilot", "--data", reference("cdisc-pilot", "sdtm"))
    assert "none differs, and 3 were not checked" in sap("verify", "out/cdisc-pilot").stdout
