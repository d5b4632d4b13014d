"""The formats show the same cells, and users' text stays text in each."""

import io
import re
import zipfile
from xml.etree import ElementTree

import openpyxl
import pyreadstat
import pytest

from read_back import from_docx, from_html, from_rtf, from_xlsx, pdf_pages, squeezed
from sapkit.derive import Source, TimeToEvent
from sapkit.engine.options import FORMATS, Options
from sapkit.engine.synthetic import simulate
from sapkit.engine.writing import run_trial
from sapkit.outputs import Counts, Figure, KaplanMeierPlot, Table
from sapkit.render import pdf
from support import ALL, DM, EV, read_rows, toy_plan, write_files, write_rows
from trials import plan_of

AWKWARD = ["µg ≥ A_b", "{x} {{y}}", r"\par $a$", "<b>#x &amp;", "=1+1", "*a* @b // c", "</script>", "悪心 𠮷"]
# A long table, one too wide for any page, a listing, a figure and a table with NE.
OUTPUTS = ["T8.1", "T9.1-fas", "T11.1.2-serious", "L7", "F10.1-itt", "T10.1-itt"]


@pytest.fixture(scope="module")
def run(tmp_path_factory):
    folder = tmp_path_factory.mktemp("formats")
    simulate(plan_of("altair"), folder / "data", subjects=20)
    options = Options(OUTPUTS, FORMATS, split=True, xpt=True)
    made = run_trial(plan_of("altair"), folder / "data", folder / "run", options)
    assert not made.failures
    return made


def assert_same_cells(files):
    tables = from_html(files["report.html"])
    assert from_docx(files["report.docx"]) == tables
    assert from_rtf(files["report.rtf"]) == tables
    in_sheets = from_xlsx(files["report.xlsx"])
    assert in_sheets == {name: rows for name, rows in tables.items() if not name.endswith("Data queries")}
    return tables


def test_word_rtf_and_the_workbook_have_the_cells_of_the_html(run):
    tables = assert_same_cells(run.files)
    assert len(tables) >= 7
    assert tables["T8.1. Subject composition"][0] == ["Enrolled subjects", "10", "10", "20"]


def test_the_pdf_has_them_too_and_each_page_is_marked_and_numbered(run):
    pages = pdf_pages(run.files["report.pdf"])
    for number, (text, _) in enumerate(pages, 1):
        assert "SYNTHETICDATA" in text
        assert f"Page{number}of{len(pages)}" in text
    for heading, rows in from_html(run.files["report.html"]).items():
        if heading[0] in "TL":
            own = [text for text, _ in pages if f"{heading.split()[0]}Population:" in text]
            assert squeezed(heading) in own[0]
            assert squeezed(rows[0][0]) in own[0]
            # Each part of a split table has every row's label, followed by its share of the cells.
            parts = {}
            for text in own:
                key = "".join(re.findall(r"Columns,part(\d)", text))
                parts[key] = parts.get(key, "") + text
            for label, *cells in rows:
                for text in parts.values():
                    fits = [n for n in range(1, len(cells) + 1) if squeezed(label + "".join(cells[:n])) in text]
                    cells = cells[max(fits, default=0) :]
                assert not cells, (heading, label)


def test_the_workbook_has_the_results_as_numbers_and_room_for_the_sites_answers(run):
    book = openpyxl.load_workbook(io.BytesIO(run.files["report.xlsx"]))
    assert {"T8.1", "T11.1.2-serious", "L7"} < set(book.sheetnames)
    assert all(sheet["A1"].value.startswith("SYNTHETIC") for sheet in book)
    # So each printed page has that mark.
    assert all(it.sheet_properties.pageSetUpPr.fitToPage and it.print_title_rows.startswith("$1:") for it in book)
    header, *rows = book["Results"].iter_rows(min_row=2, values_only=True)
    results = read_rows(run.files["results.csv"])
    assert list(header) == list(results[0])
    assert [row[7] for row in rows] == [float(f"{float(it['value']):.16g}") if it["value"] else None for it in results]
    header, *rows = book["Queries"].iter_rows(min_row=2, values_only=True)
    assert header[-1] == "answer"
    assert [row[5] for row in rows] == [it["message"] for it in read_rows(run.files["queries.csv"])]


def test_the_contents_of_the_pdf_and_the_rtf_give_the_page_of_each_heading(run):
    pages = [text for text, _ in pdf_pages(run.files["report.pdf"])]
    sheets = run.files["report.rtf"].decode().split("\\sect\n")
    cited = re.findall(r"PAGEREF (\w+)\}\{\\fldrslt (\d+)", sheets[1])
    assert len(cited) > len(OUTPUTS)
    assert all(f"bkmkstart {anchor}}}" in sheets[int(page) - 1] for anchor, page in cited)
    page = re.search(r"T8\.1\.Subjectcomposition\.+(\d+?)(?=\D|9\D)", pages[1])[1]
    assert "T8.1.SubjectcompositionT8.1.Population" in pages[int(page) - 1]


def test_only_the_wide_outputs_are_on_landscape_pages(run):
    pages = pdf_pages(run.files["report.pdf"])
    turned = {name: {it for text, it in pages if f"{name}.Population" in text} for name in ("T8.1", "T11.1.2-serious")}
    assert turned == {"T8.1": {False}, "T11.1.2-serious": {True}}


def test_split_writes_each_output_alone(run):
    assert {name for name in run.files if name.startswith("rtf/")} == {f"rtf/{name}.rtf" for name in OUTPUTS}
    ((heading, rows),) = from_rtf(run.files["rtf/T8.1.rtf"]).items()
    assert rows == from_html(run.files["report.html"])[heading]
    assert all(b"SYNTHETIC" in run.files[f"rtf/{name}.rtf"] for name in OUTPUTS)
    assert b"\\pngblip" in run.files["rtf/F10.1-itt.rtf"]


def test_transport_files_have_the_datasets_values_and_labels(run):
    frame, about = pyreadstat.read_xport(io.BytesIO(run.files["datasets/adtte.xpt"]))
    rows = read_rows(run.files["datasets/adtte.csv"])
    assert [(row.USUBJID, str(row.ADT), row.AVAL) for row in frame.itertuples()] == [
        (row["USUBJID"], row["ADT"], float(row["AVAL"])) for row in rows
    ]
    assert about.column_names_to_labels["AVAL"] == "Days, counting both ends"
    assert about.file_label.startswith("SYNTHETIC")
    assert {name[:-4] for name in run.files if name.endswith(".xpt")} == {f"datasets/{it}" for it in run.datasets}


def test_users_text_stays_text_in_every_format(tmp_path):
    label = " ".join(AWKWARD)
    endpoint = TimeToEvent("OS", "OS", origin=DM["RANDDTC"], events=[Source("Died", DM["DTHDTC"])], censors=[])
    outputs = [
        Table("T1", label, population=ALL, rows=[Counts(EV["TERM"], "")]),
        Figure("F1", "Figure", population=ALL, plot=KaplanMeierPlot(endpoint), subset=label),
    ]
    data = write_files(tmp_path / "data", dm="USUBJID,ARM,RANDDTC,DTHDTC|1,A,2020-01-01,2020-05-01")
    write_rows(data / "ev.csv", [{"USUBJID": 1, "TERM": text} for text in [*AWKWARD, "bell\a"]])
    run = run_trial(toy_plan(endpoints=[endpoint], outputs=outputs), data, tmp_path / "out", Options(formats=FORMATS))
    assert {row[0] for row in assert_same_cells(run.files)[f"T1. {label}"]} == {*AWKWARD, "bell\ufffd"}
    text = "".join(text for text, _ in pdf_pages(run.files["report.pdf"]))
    assert all(squeezed(it) in text for it in AWKWARD[:-1])
    assert label in ElementTree.fromstring(run.files["figures/F1.svg"]).itertext()
    assert "'=1+1" in {row["level"] for row in read_rows(run.files["results.csv"])}
    book = openpyxl.load_workbook(io.BytesIO(run.files["report.xlsx"]))
    assert "f" not in {cell.data_type for sheet in book for row in sheet.rows for cell in row}
    assert b"SYNTHETIC" not in run.files["report.html"]
    with zipfile.ZipFile(io.BytesIO(run.files["report.docx"])) as archive:
        assert all(
            ElementTree.fromstring(archive.read(it)) is not None for it in archive.namelist() if "media" not in it
        )


def test_a_character_that_no_font_has_is_reported(tmp_path, monkeypatch):
    monkeypatch.setattr("matplotlib.font_manager.findSystemFonts", list)
    plan = toy_plan(outputs=[Table("T1", "悪 µ", population=ALL, rows=[Counts(DM["SEX"])])])
    run = run_trial(
        plan, write_files(tmp_path / "data", dm="USUBJID,ARM|1,A"), tmp_path / "out", Options(formats=["pdf"])
    )
    assert "(U+60AA)" in run.cautions[0]
    assert "U+60AA" in pdf_pages(run.files["report.pdf"])[0][0]


def test_without_the_pdf_extra_the_message_says_how_to_get_it(sap, monkeypatch):
    monkeypatch.setattr(pdf, "find_spec", lambda _: None)
    outcome = sap("run", "co26", "--format", "pdf")
    assert (outcome.exit_code, 'pip install ".[pdf]"' in outcome.stderr) == (2, True)


def test_shells_have_the_reports_rows_and_no_number_from_data(sap, tmp_path):
    assert sap("shells", "co26", "--out", "shells", "--only", "T33,T45,F1").exit_code == 0
    assert sorted(path.name for path in (tmp_path / "shells").rglob("*.*")) == ["manifest.json", "report.html"]
    page = (tmp_path / "shells/report.html").read_bytes()
    tables = {heading.split(". ")[0]: rows for heading, rows in from_html(page).items()}
    assert tables["T33"][1] == [
        "DURVA+TREME",
        "xx",
        "xx",
        "xx.x (xx.x, xx.x)",
        "x.xx (x.xx, x.xx)",
        "",
        "x.xx (x.xx, x.xx)",
        "",
    ]
    assert [row[0] for row in tables["T45"]][1:] == ["<Category or body system>", "<Event term>"]
    assert not any(re.search(r"\d|NE", cell) for name in ("T33", "T45") for row in tables[name] for cell in row[1:])
    assert b"SHELLS" in re.search(rb'<section id="F1".*?<img', page, re.DOTALL)[0]


def test_shells_never_replace_a_run(sap):
    sap("simulate", "force", "--out", "data", "--subjects", 4)
    sap("run", "force", "--data", "data", "--only", "T1.1")
    assert sap("shells", "force", "--out", "out/force").exit_code == 2
