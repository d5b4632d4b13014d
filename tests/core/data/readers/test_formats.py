"""Each format gives the same table; a damaged or outsize file gives a message."""

import json
import zipfile
from datetime import date

import openpyxl
import pandas as pd
import pyreadstat
import pytest

from sapkit.data.readers import limits, read_sheet
from sapkit.data.readers.grid import Request
from sapkit.errors import InputError
from support import DM, EV, read_rows, reference, toy_study, values, write_files

HEADER = ["USUBJID", "ARM", "RANDDTC", "AGE", "SEX"]
ROWS = [["001", "A", date(2016, 3, 4), 0.0, "F"], ["é2", "B", None, 61.234, "M"]]
EXPECTED = [["001", "é2"], ["2016-03-04", ""], ["0", "61.234"], ["F", "M"]]
FRAME = pd.DataFrame(ROWS, columns=HEADER)
JSON_ROWS = json.loads(json.dumps(ROWS, default=str))
JSON_COLUMNS = [{"name": name} for name in HEADER]


def workbook(path, **sheets):
    book = openpyxl.Workbook()
    book.remove(book.active)
    for name, rows in sheets.items():
        sheet = book.create_sheet(name)
        for row in rows:
            sheet.append(row)
    book.save(path)


def write_json(path, *lines):
    path.write_text("\n".join(map(json.dumps, lines)))


WRITERS = {
    "dm.tsv": lambda path: FRAME.to_csv(path, sep="\t", index=False),
    "Dm .xlsx": lambda path: workbook(path, Sheet1=[["A title"], [], HEADER, *ROWS], Sheet2=[]),
    "export.xlsx": lambda path: workbook(path, Notes=[["x"]], dm=[HEADER, *ROWS]),
    "dm.xpt": lambda path: pyreadstat.write_xport(FRAME, path, file_format_version=5),
    "DM.XPT": lambda path: pyreadstat.write_xport(FRAME, path, file_format_version=8),
    "dm.sav": lambda path: pyreadstat.write_sav(
        FRAME.assign(SEX=[2, 1]), path, variable_value_labels={"SEX": {1: "Male", 2: "Female"}}
    ),
    "dm.dta": lambda path: FRAME.assign(RANDDTC=pd.to_datetime(FRAME.RANDDTC), AGE=FRAME.AGE.astype("f4")).to_stata(
        path, write_index=False, convert_dates={"RANDDTC": "td"}, version=118
    ),
    "dm.json": lambda path: write_json(path, {"records": 2, "columns": JSON_COLUMNS, "rows": JSON_ROWS}),
    "DM.json": lambda path: write_json(
        path, {"clinicalData": {"itemGroupData": {"DM": {"items": JSON_COLUMNS, "itemData": JSON_ROWS}}}}
    ),
    "dm.ndjson": lambda path: write_json(path, {"records": 2, "columns": JSON_COLUMNS}, *JSON_ROWS),
}


def refused(folder, **files):
    with pytest.raises(InputError) as caught:
        toy_study(folder, **files)
    return str(caught.value)


@pytest.mark.parametrize("name", WRITERS)
def test_every_format_gives_the_same_table_and_is_left_as_it_was(tmp_path, name):
    WRITERS[name](tmp_path / name)
    before = (tmp_path / name).read_bytes()
    study = toy_study(tmp_path)
    assert [list(study.subjects), *(values(study, DM[it]) for it in HEADER[2:])] == EXPECTED
    assert [path.read_bytes() for path in tmp_path.iterdir()] == [before]


@pytest.mark.parametrize("name", WRITERS)
@pytest.mark.parametrize("lost", [0.01, 0.5, 1])
def test_a_file_that_is_cut_short_is_refused(tmp_path, name, lost):
    WRITERS[name](tmp_path / name)
    content = (tmp_path / name).read_bytes()
    # Stata ends with a closing tag, whose loss costs no row.
    (tmp_path / name).write_bytes(content[: max(0, int(len(content) * (1 - lost)) - (70 if "dta" in name else 4))])
    assert name in refused(tmp_path)


def test_a_transport_file_cut_between_its_records_is_refused(tmp_path):
    pyreadstat.write_xport(pd.DataFrame({"USUBJID": [f"{n:029}" for n in range(20)], "ARM": "A"}), tmp_path / "dm.xpt")
    (tmp_path / "dm.xpt").write_bytes((tmp_path / "dm.xpt").read_bytes()[:-80])
    assert "cut short" in refused(tmp_path)


def test_the_reference_files_read_as_expected():
    expected_files = sorted(reference("formats", "expected").iterdir())
    assert len(expected_files) == 8
    for expected in expected_files:
        sheet = read_sheet(reference("formats", expected.stem), Request(expected.stem))
        rows = [row for row in read_rows(expected) if any(row.values())]
        for header in rows[0]:
            # SAS's special missing values are missing.
            wanted = ["" if row[header].startswith(".") else row[header] for row in rows]
            assert list(sheet.columns[header.casefold()].array()) == wanted, (expected.stem, header)


def test_windows_bytes_in_a_transport_file_and_japanese_in_dataset_json():
    summary = read_sheet(reference("cdisc-pilot", "sdtm", "ts.xpt"), Request("ts.xpt"))
    assert any("Alzheimer’s" in text for text in summary.columns["tsval"].distinct)
    events = read_sheet(reference("cdisc-pilot", "dataset-json", "ae-japanese.json"), Request("ae.json"))
    assert (len(events.lines), events.columns["aeterm"][0].isascii()) == (1191, False)


@pytest.mark.parametrize(
    ("term", "encoding", "setting"),
    [
        ("Ménière’s", "cp1252", ""),
        ("悪心", "utf-16", ""),
        ("悪心", "utf-16-le", ""),
        ("悪心", "utf-8-sig", 'encoding = "shift_jis"'),
        ("好中球減少①", "cp932", 'encoding = "shift_jis"'),
    ],
)
def test_encodings(tmp_path, term, encoding, setting):
    (tmp_path / "ev.csv").write_bytes(f"USUBJID,TERM\r\n1,{term}\r\n".encode(encoding))
    assert values(toy_study(tmp_path, dm="USUBJID,ARM|1,A", toml=setting), EV["TERM"]) == [term]


def test_shift_jis_with_no_setting_is_refused_and_not_garbled(tmp_path):
    (tmp_path / "ev.csv").write_bytes("USUBJID,TERM\n1,好中球減少\n".encode("cp932"))
    assert "set encoding" in refused(tmp_path, dm="USUBJID,ARM|1,A")


def test_a_table_in_two_files_is_refused(tmp_path):
    WRITERS["dm.xpt"](tmp_path / "dm.xpt")
    assert "keep one" in refused(tmp_path, dm="USUBJID,ARM|1,A")


def test_a_workbooks_errors_are_queried_and_its_problems_name_the_sheet(tmp_path):
    workbook(tmp_path / "all.xlsx", DM=[HEADER, ["1", "A", None, "#N/A", "F"]], EV=[["USUBJID"], ["2"]])
    queries = [str(it) for it in toy_study(tmp_path).queries]
    assert any("row 2, column AGE, subject 1, value '#N/A': is a spreadsheet's error" in it for it in queries)
    assert any(it.startswith("all.xlsx [EV], row 2, column USUBJID, subject 2") for it in queries)


def test_the_limits(tmp_path, monkeypatch):
    write_files(tmp_path, dm="|".join(["USUBJID,ARM", *(f"{number},A" for number in range(20))]))
    monkeypatch.setattr(limits, "ROWS", 10)
    assert "has over 10 rows" in refused(tmp_path)
    monkeypatch.setattr(limits, "FILE_BYTES", 10)
    assert "the limit is" in refused(tmp_path)


def test_a_file_that_cannot_fit_in_memory_is_refused_unread(tmp_path, monkeypatch):
    write_files(tmp_path, dm="USUBJID,ARM|1,A")
    assert limits.memory() > 10**8
    monkeypatch.setattr(limits, "memory", lambda: 20)
    assert "GB of memory; this run may use" in refused(tmp_path)


def test_a_workbook_that_would_fill_the_memory_is_refused_unread(tmp_path, monkeypatch):
    book = openpyxl.Workbook()
    book.active["A1"], book.active["XFD1048576"] = "USUBJID", "stray"
    book.save(tmp_path / "dm.xlsx")
    assert "as far as XFD1048576, but is nearly empty; delete any stray cell" in refused(tmp_path)
    with zipfile.ZipFile(tmp_path / "dm.xlsx", "a", zipfile.ZIP_DEFLATED) as archive:
        archive.writestr("xl/filler.xml", bytes(10**6))
    monkeypatch.setattr(limits, "UNPACKED_BYTES", 10**6)
    assert "unpacks to" in refused(tmp_path)


def test_utf8_with_a_stray_byte_is_refused_and_not_garbled(tmp_path):
    (tmp_path / "dm.csv").write_bytes("USUBJID,ARM\né1,A\n".encode() + b"\xe92,B\n")
    assert "mixes UTF-8" in refused(tmp_path)


def test_a_value_label_outranks_its_code(tmp_path):
    def labelled(**labels):
        frame = pd.DataFrame({"USUBJID": ["1"], "ARM": [1], "AGE": [1]})
        pyreadstat.write_sav(frame, tmp_path / "dm.sav", variable_value_labels={it: {1: labels[it]} for it in labels})

    labelled(ARM="B", AGE="64")
    assert [values(toy_study(tmp_path), DM[name]) for name in ("ARM", "AGE")] == [["B"], ["64"]]
    labelled(ARM="Active")
    assert "has the label 'Active', which is no level" in refused(tmp_path)
    assert values(toy_study(tmp_path, toml="[tables.DM]|recode.ARM.Active = 'A'"), DM["ARM"]) == ["A"]


def test_dates_that_excel_half_converted_are_refused(tmp_path):
    workbook(tmp_path / "dm.xlsx", DM=[HEADER[:3], ["1", "A", date(2016, 3, 4)], ["2", "A", "25/03/2016"]])
    assert "swapped day and month" in refused(tmp_path)
