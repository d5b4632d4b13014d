import math
import re

import pytest

from read_back import pdf_pages
from sapkit.derive import Source, TimeToEvent
from sapkit.exhibit import display
from sapkit.exhibit.lines import header
from sapkit.exhibit.results import Result
from sapkit.outputs import Figure, KaplanMeierPlot, MeanPlot
from sapkit.render.csv_text import to_csv
from sapkit.render.document import Document, Section
from sapkit.render.fitting import TEXT_WIDTH, fit
from sapkit.render.layout import Cell, Grid, Row, Span, _align, _head
from sapkit.render.pdf import to_pdf
from sapkit.render.rtf import to_rtf
from sapkit.render.text_width import width
from support import ALL, DM, read_rows, result, toy_plan, toy_study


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
        [Span(""), Span(""), Span("A", columns=2), Span("B")],
        [Span("Stub"), Span("N"), Span("n"), Span("%"), Span("n")],
    ]


def test_the_units_digits_of_a_column_line_up():
    cells = [Cell("7 (5.8)"), Cell("120"), Cell("65.25")]
    _align(cells)
    units_end = [
        it.shift - width(it.text) / 2 + width(lead) for it, lead in zip(cells, ["7", "120", "65"], strict=True)
    ]
    assert units_end == pytest.approx([units_end[0]] * 3, abs=0.011)


@pytest.mark.parametrize(("columns", "landscape", "parts"), [(4, False, 1), (10, True, 1), (30, True, 3)])
def test_a_wide_table_turns_the_page_and_then_splits_without_losing_a_column(columns, landscape, parts):
    cells = [Cell(f"{number} (100.0)") for number in range(100, 100 + columns)]
    grid = Grid(
        [[Span(""), *(Span("Arm", 2) for _ in cells[::2])], [Span("")] * (columns + 1)], [Row("A label", cells)]
    )
    pages = fit(Section("T1", "Title", grid=grid))
    assert (pages.landscape, len(pages.panels)) == (landscape, parts)
    assert [cell for panel in pages.panels for cell in panel.grid.body[0].cells] == cells
    assert all(sum(panel.widths) <= TEXT_WIDTH[landscape] + 0.01 for panel in pages.panels)
    assert {span.columns for panel in pages.panels for span in panel.grid.head[0][1:]} == {2}


def document_of(grids):
    sections = [Section(f"T{n}", "Title", grid=it, notes=[("", "Footnote")]) for n, it in enumerate(grids)]
    return Document("", "Footer", [], {}, sections=sections, has_contents=False)


def test_no_page_has_a_lone_row_or_only_footnotes():
    grids = [Grid([[Span(""), Span("Arm")]], [Row("Leaf", [Cell("1")])] * size) for size in range(50, 66)]
    pages = [text for text, _ in pdf_pages(to_pdf(document_of(grids))[0])][1:]
    assert len(pages) > len(grids)
    assert min(page.count("Leaf") for page in pages) >= 3


def test_a_cell_taller_than_a_page_loses_no_word():
    words = [f"w{it}x" for it in range(3000)]
    document = document_of([Grid([[Span(""), Span("Text")]], [Row("1", [Cell(" ".join(words))])], kind="listing")])
    content, cautions = to_pdf(document)
    assert (re.findall(r"w\d+x", "".join(text for text, _ in pdf_pages(content))), cautions) == (words, [])


def test_no_page_ends_with_a_heading_row():
    cells = [Cell("1")]
    part = [Row("Heading", cells, 0, True), Row("Heading", cells, 1, True), Row("Leaf", cells, 2)]
    # The sections differ by a row, so that a full page would end on each kind of row.
    grids = [Grid([[Span(""), Span("Arm")]], [Row("Leaf", cells)] * lead + part * 40) for lead in range(3)]
    document = document_of(grids)
    pages = [text for text, _ in pdf_pages(to_pdf(document)[0])]
    pages += re.split(r"\\sect\n", b"".join(to_rtf(document)).decode())
    last_rows = [rows[-1] for page in pages if (rows := re.findall("Heading|Leaf", page))]
    assert len(last_rows) >= 12
    assert set(last_rows) == {"Leaf"}


@pytest.mark.parametrize(
    ("label", "axis"), [("Overall survival", "Overall survival (%)"), ("Relapse", "Event-free (%)")]
)
def test_a_falling_curve_is_not_labelled_as_its_event(tmp_path, label, axis):
    endpoint = TimeToEvent("E", label, origin=DM["RANDDTC"], events=[Source("Died", DM["DTHDTC"])], censors=[])
    figure = Figure("F1", "", population=ALL, plot=KaplanMeierPlot(endpoint))
    dm = "USUBJID,ARM,RANDDTC,DTHDTC|1,A,2020-01-01,2020-05-01"
    assert toy_study(tmp_path, toy_plan(endpoints=[endpoint], outputs=[figure]), dm=dm)[figure].chart.y_label == axis


def test_the_number_at_risk_counts_those_whose_time_is_the_tick(tmp_path):
    # Three of the 27 die on the day of randomization, and 11 on the day before the second tick.
    deaths = ["2020-01-01"] * 3 + ["2020-01-09"] * 11 + ["2020-01-10"] * 12 + ["2020-03-30"]
    endpoint = TimeToEvent("OS", "OS", origin=DM["RANDDTC"], events=[Source("Died", DM["DTHDTC"])], censors=[])
    figure = Figure("F1", "", population=ALL, plot=KaplanMeierPlot(endpoint, unit="days"))
    dm = "|".join(["USUBJID,ARM,RANDDTC,DTHDTC", *(f"{n},A,2020-01-01,{day}" for n, day in enumerate(deaths))])
    chart = toy_study(tmp_path, toy_plan(endpoints=[endpoint], outputs=[figure]), dm=dm)[figure].chart
    assert (list(chart.ticks)[:2], [it.value for it in chart.curves[0].at_risk[:2]]) == ([0, 10], [27, 13])


def test_a_mean_plot_on_paper(tmp_path):
    figure = Figure("F1", "", population=ALL, plot=MeanPlot(DM["AGE"], DM["SEX"]))
    study = toy_study(tmp_path, toy_plan(outputs=[figure]), dm="USUBJID,ARM,SEX,AGE|1,A,F,1|2,A,F,2|3,A,F,6|4,A,M,9")
    # The mean is 3, its standard error the root of 7/3, and t for 2 degrees of freedom 4.302653.
    assert result(study[figure], "mean_upper", level="Female", group="A").value == pytest.approx(
        3 + 4.302653 * (7 / 3) ** 0.5
    )
    assert result(study[figure], "mean", level="Male", group="A").note == "fewer than two values"
