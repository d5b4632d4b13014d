import html
import math
from xml.etree import ElementTree

import pytest

from sapkit.derive import Source, TimeToEvent
from sapkit.outputs import Counts, Figure, KaplanMeierPlot, Table
from sapkit.outputs.exhibit import header
from sapkit.outputs.results import Result
from sapkit.render import display
from sapkit.render.delimited import to_csv
from sapkit.render.layout import Span, _head
from sapkit.run.writing import run_trial
from support import ALL, DM, EV, read_rows, toy_plan, write_files

AWKWARD = ["µg ≥ A_b", "{x} {{y}}", r"\par $a$", "<b>#x", "=1+1", "悪心"]


@pytest.mark.parametrize(
    ("value", "digits", "text"),
    [
        (100 * 0.6375, 1, "63.8"),
        (-1.15, 1, "-1.2"),
        (-0.04, 1, "0.0"),
        (2.5, 0, "3"),
        (0.00099, "p", "<0.001"),
        (0.0125, "p", "0.013"),
        (0.004, "ratio", "<0.01"),
        (math.nan, 1, "NE"),
    ],
)
def test_display(value, digits, text):
    assert display.number(Result(("",) * 5, value, "", digits)) == text


def test_csv_text_cannot_run_as_a_formula_and_numbers_stay_numbers():
    cells = ["=1+1", "+A1", "-2+3", "@x", "-1.5e-07", "a,b"]
    assert [row["x"] for row in read_rows(to_csv(["x"], zip(cells)))] == ["'=1+1", "'+A1", "'-2+3", "'@x", *cells[4:]]


def test_headings_that_begin_alike_share_a_span():
    assert _head("Stub", [header("N"), header("A", "n"), header("A", "%"), header("B", "n")]) == [
        [Span("Stub", rows=2), Span("N", rows=2), Span("A", columns=2), Span("B")],
        [Span("n"), Span("%"), Span("n")],
    ]


def test_users_text_stays_text(tmp_path):
    label = " ".join(AWKWARD)
    endpoint = TimeToEvent("OS", "OS", origin=DM["RANDDTC"], events=[Source("Died", DM["DTHDTC"])], censors=[])
    outputs = [
        Table("T1", label, population=ALL, rows=[Counts(EV["TERM"])]),
        Figure("F1", label, population=ALL, plot=KaplanMeierPlot(endpoint), subset=label),
    ]
    ev = "|".join(["USUBJID,TERM", *(f"1,{text}" for text in AWKWARD)])
    data = write_files(tmp_path / "data", dm="USUBJID,ARM,RANDDTC,DTHDTC|1,A,2020-01-01,2020-05-01", ev=ev)
    run = run_trial(toy_plan(endpoints=[endpoint], outputs=outputs), data, tmp_path / "out")
    page = run.files["report.html"].decode()
    assert all(f">{html.escape(text)}</th>" in page for text in AWKWARD)
    assert "<b>#x" not in page
    assert "SYNTHETIC" not in page
    assert label in ElementTree.fromstring(run.files["figures/F1.svg"]).itertext()
