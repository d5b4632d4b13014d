"""`--plugin`, `sapkit.run` and `sapkit.testing`."""

import json

import pytest

import sapkit
from sapkit import testing
from sapkit.errors import InputError
from support import read_rows

EXTRA = """
from sap_force.inputs import BL
from sapkit import hookimpl
from sapkit.outputs import Summary, Table

@hookimpl
def sap_tables():
    return [Table("X1", "BMI", population="ITT", rows=[Summary(BL["BMI"])])]
"""
PLUGIN = """
from sapkit import hookimpl
from sapkit.outputs import Summary, Table
from sapkit.plan import Derivation, Input, Number, Population, Simulator, Trial

DM = Input("DM", "Subjects", [Number("AGE", "Age", high=120)], one_per_subject=True)
VS = Input("VS", "Weights", [Number("KG", "Weight", typical=(70, 10))])
KG = Derivation("KG", "Weight", [Number("KG", "Weight")], {rule}, needs=[VS], one_per_subject=True)
ALL = Population("ITT", "Everyone")

def fill(subject):
    subject.add(DM, AGE={age}), subject.add(VS), subject.add(VS)

sap_trial = hookimpl(lambda: Trial("mine", "Mine", subjects=DM))
sap_inputs = hookimpl(lambda: [DM, VS])
sap_populations = hookimpl(lambda: [ALL])
sap_tables = hookimpl(lambda: [Table("T1", "Weight", population=ALL, rows=[Summary(KG["KG"])])])
sap_simulate = hookimpl(lambda: Simulator(fill, 10))
"""


def test_an_extra_file_adds_an_output_marked_as_not_in_the_plan(sap, tmp_path):
    (tmp_path / "extra.py").write_text(EXTRA)
    assert sap("run", "force", "--plugin", "extra.py", "--only", "X1,T1.1").exit_code == 0
    page = (tmp_path / "out/force/report.html").read_text("utf-8")
    assert [
        "NOT IN THE PLAN" in page.split(f'<section id="{it}"')[1].split("</section>")[0] for it in ("X1", "T1.1")
    ] == [True, False]
    assert {row["output"] for row in read_rows("out/force/results.csv")} == {"X1", "T1.1"}
    assert list(json.loads((tmp_path / "out/force/manifest.json").read_text())["settings"]["plugins"]) == ["extra.py"]


@pytest.mark.parametrize(
    ("source", "message"),
    [
        ("import no_such_module", "cannot be imported"),
        (EXTRA.replace("sap_tables", "sap_table"), "Did you mean 'sap_tables'"),
        (EXTRA.replace("X1", "T1.1"), "'T1.1' is declared twice"),
        (EXTRA.replace("sap_tables", "sap_trial"), "not implement sap_trial"),
        ("", "It adds nothing"),
    ],
)
def test_a_broken_extra_file_is_named(sap, tmp_path, source, message):
    (tmp_path / "extra.py").write_text(source)
    outcome = sap("run", "force", "--plugin", "extra.py")
    assert (outcome.exit_code, "extra.py" in outcome.stderr, message in outcome.stderr) == (1, True, True)


def test_the_python_entry_returns_frames_and_writes_nothing(tmp_path, monkeypatch):
    monkeypatch.chdir(tmp_path)
    analysis = sapkit.run("force", only="T2.1,F1.1")
    subjects = analysis.datasets["adsl"]
    assert (len(subjects), subjects["RANDDT"].dtype.kind, analysis.synthetic) == (183, "M", True)
    assert analysis.results.query("output == 'T2.1' and level == 'Randomized'").value.tolist() == [92, 91, 183]
    assert analysis["T2.1"].table.loc["Randomized"].tolist() == ["92", "91", "183"]
    assert all(word in analysis["T2.1"]._repr_html_() for word in ("<table>", "SYNTHETIC", ">92<"))
    assert "<img" in analysis["F1.1"]._repr_html_()
    assert "SYNTHETIC" in repr(analysis)
    assert list(tmp_path.iterdir()) == []
    with pytest.raises(InputError, match="is not in the folder"):
        sapkit.run("force", data=tmp_path)


@pytest.mark.parametrize(
    ("rule", "age", "failing"),
    [
        ("lambda it: it.groupby('USUBJID').max()", 50, []),
        ("lambda it: it.groupby('USUBJID').first()", 50, ["check_row_order"]),
        ("lambda it: it.groupby('USUBJID').max()", 500, [it.__name__ for it in testing.CHECKS[1:]]),
        ("lambda it: 1 / 0", 50, ["check_declarations", "check_simulated_data", "check_outputs", "check_slips"]),
    ],
)
def test_each_check_catches_its_fault(install, rule, age, failing):
    install("mine", PLUGIN.format(rule=rule, age=age))
    failed = []
    for check in testing.CHECKS:
        try:
            check("mine")
        except AssertionError:
            failed.append(check.__name__)
    assert failed == failing
