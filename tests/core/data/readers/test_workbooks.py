"""What a workbook's cell shows or means, where that is not what it stores."""

import shutil
import zipfile
from pathlib import Path

import openpyxl
import pytest

from sapkit.data.readers.workbooks.number_formats import meaning_of, padded
from sapkit.errors import InputError
from sapkit.plan import Date, Input, Number, Text
from support import toy_plan, toy_study, values

FOLDER = Path(__file__).with_name("workbooks")


def study_of(folder, book, column, name="pt.xlsx"):
    """Every format is given the same name: a file is known by its content."""
    table = Input("PT", "Patients", [column])
    shutil.copy(book, folder / name)
    ids = "USUBJID,ARM|007,A|008,B|1,A"
    study = toy_study(folder, toy_plan(inputs=[table]), dm=ids)
    return values(study, table[column.name]), " ".join(str(it) for it in study.queries if it.column == column.name)


@pytest.mark.parametrize("extension", ["xlsx", "xls", "ods"])
@pytest.mark.parametrize(
    ("column", "expected", "query"),
    [
        (Number("PERCENT", "Ejection fraction (%)"), ["55", "7.5"], ""),
        (Number("PERCENT", "A share", high=1), ["0.55", "0.075"], ""),
        (Number("PERCENT", "Ejection fraction"), ["0.55", "0.075"], "55% was read as 0.55"),
        (Date("YEAR", "Date"), ["2017-07-01", "2017-03-04"], "a year typed into a date cell in D2"),
        (Date("MONTH", "Date"), ["2016-03-15", "2016-04-15"], "shows only the month"),
        (Date("DAYS", "Date"), ["2016-03-01", "2016-04-09"], "the whole date that Excel stores"),
        (Text("MERGED", "Centre"), ["Northgate", "Northgate"], "merged with the cell above in G3"),
        (Number("ERROR", "Score"), ["5"], "row 2, column ERROR, subject 007, value '#DIV/0!'"),
        (Number("BOUND", "Result", bounds=True), ["0.49999995"], "is a bound"),
        (Number("THOUSANDS", "Count"), ["150000", "2000"], "the stored numbers were used"),
        (Number("POUNDS", "Weight (kg)"), ["150", "160"], "lb"),
        (Number("ROUNDED", "Score"), ["1.26", "1234.5"], ""),
        (Number("STRUCK", "Score"), ["1", "2"], "struck through in M3"),
    ],
    ids=lambda it: getattr(it, "name", ""),
)
def test_each_format_reads_it_rightly_or_queries_it(tmp_path, extension, column, expected, query):
    found, queries = study_of(tmp_path, FOLDER / "saved" / f"patients.{extension}", column)
    assert (found, query in queries, bool(query)) == (expected, True, bool(queries))


def test_a_formula_with_no_stored_result_is_refused_only_where_it_is_read(tmp_path):
    with pytest.raises(InputError, match=r"row 3, column ERROR.*a formula with no stored result"):
        study_of(tmp_path, FOLDER / "uncalculated.xlsx", Number("ERROR", "Score"))
    assert study_of(tmp_path, FOLDER / "uncalculated.xlsx", Number("ROUNDED", "Score"))[0] == ["1.26", "1234.5"]
    assert (
        "formula with an empty result in C2" in study_of(tmp_path, FOLDER / "uncalculated.xls", Number("ERROR", "S"))[1]
    )


def rewritten(book, copy, name, old, new):
    with zipfile.ZipFile(book) as source, zipfile.ZipFile(copy, "w") as target:
        assert old in source.read(name)
        for it in source.namelist():
            target.writestr(it, source.read(it).replace(old, new) if it == name else source.read(it))
    return copy


def test_a_result_of_0_from_a_program_that_cannot_calculate_is_no_result(tmp_path):
    change = "xl/worksheets/sheet2.xml", b"<f>2+3</f><v></v>", b"<f>2+3</f><v>0</v>"
    book = rewritten(FOLDER / "uncalculated.xlsx", tmp_path / "book.bin", *change)
    with pytest.raises(InputError, match=r"row 3, column ERROR.*a formula with no stored result"):
        study_of(tmp_path, book, Number("ERROR", "Score"))


def test_an_opendocument_formula_with_no_result_is_refused(tmp_path):
    cell = b'office:value-type="float" office:value="5" calcext:value-type="float"><text:p>5</text:p>'
    book = rewritten(FOLDER / "saved/patients.ods", tmp_path / "book.bin", "content.xml", cell, b">")
    with pytest.raises(InputError, match=r"row 3, column ERROR.*a formula with no stored result"):
        study_of(tmp_path, book, Number("ERROR", "Score"))


def test_hidden_rows_and_other_sheets_are_named_and_two_likely_sheets_need_a_choice(tmp_path):
    book = openpyxl.Workbook()
    for row in [["USUBJID", "ARM"], ["1", "A"], ["2", "B"]]:
        book.active.append(row)
    book.active.row_dimensions[3].hidden = True
    book.create_sheet("Notes").append(["USUBJID"])
    book.save(tmp_path / "dm.xlsx")
    queries = str(toy_study(tmp_path).queries)
    assert "hidden rows (1, from row 3)" in queries and "the other sheets were not read: Notes" in queries
    book.copy_worksheet(book.active)
    book.save(tmp_path / "dm.xlsx")
    with pytest.raises(InputError, match="choose one with sheet"):
        toy_study(tmp_path)


@pytest.mark.parametrize(
    ("code", "meaning"),
    [
        *(
            (it, "")
            for it in ["General", "@", "0", "0.00", "0.00E+00", "#,##0;[Red]-#,##0", "h:mm", "[$-409]d-mmm-yy;@"]
        ),
        (r'_(* #,##0.00_);_(* \(#,##0.00\);_(* "-"??_);_(@_)', ""),
        ("[$€-407]#,##0.00", ""),
        ('yyyy"年"m"月"', "month"),
        ("yyyy", "year"),
        ("d-mmm", "no year"),
        ("0.0%", "percent"),
        ('0"%"', "digits"),
        ('[=1]"Male";[=2]"Female"', "other"),
        ('"Yes";;"No"', "other"),
        (";;;", "other"),
    ],
)
def test_what_a_number_format_means(code, meaning):
    assert meaning_of(code) == meaning


def test_an_id_is_as_it_is_shown():
    assert [padded(*it) for it in [(7, '"P"000'), (1007, r"00\-000"), (12345, "000")]] == ["P007", "01-007", "12345"]
