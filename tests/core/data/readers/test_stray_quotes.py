import pytest

from sapkit.data.readers import delimited, read_sheet
from sapkit.data.readers.grid import Request
from sapkit.errors import InputError


@pytest.fixture(params=[0, 10**9], ids=["by columns", "by rows"])
def read(request, tmp_path, monkeypatch):
    monkeypatch.setattr(delimited, "_LARGE", request.param)

    def read(notes, rows=80):
        lines = ["id,note,x", *(f"{row},{notes.get(row, '')},1" for row in range(2, rows))]
        (tmp_path / "ev.csv").write_text("\n".join(lines), newline="\r\n")
        return read_sheet(tmp_path / "ev.csv", Request("ev.csv", frozenset(["id"])))

    return read


def test_rows_between_two_stray_marks_are_not_lost_without_a_word(read):
    (error,) = read({60: '"haemolysed', 70: 'needle 1"'}).errors
    assert (error.row, error.column, "the next 10 rows" in error.message) == (60, "note", True)
    sheet = read({60: '"haemolysed', 61: 'needle 1"'})
    assert (sheet.errors, [(it.row, it.column) for it in sheet.queries]) == ([], [(60, "note")])


def test_a_note_of_several_lines_is_read(read):
    sheet = read({3: '"Seen, well.\nHome."', 4: '"a, b, c\nd, e, f\ng, h, i\nj, k"'})
    assert (len(sheet.lines), sheet.errors, [it.row for it in sheet.queries]) == (78, [], [4])


@pytest.mark.parametrize(("row", "rows"), [(5, 80), (60, 80), (60, 30_000)])
def test_an_unclosed_mark_is_placed_where_it_opens(read, row, rows):
    with pytest.raises(InputError, match=f"row {row}: is not valid CSV"):
        read({row: '"open'}, rows)
