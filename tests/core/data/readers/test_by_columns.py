"""A large CSV file is read by pandas. The answer must be that of Python's csv module, which reads the rest."""

import pytest
from hypothesis import given, settings
from hypothesis import strategies as st

from sapkit.data.readers import delimited, read_sheet
from sapkit.data.readers.grid import Request
from sapkit.errors import InputError

PLAIN = ["", "a", " b ", "NA", "007", "1.0", "é≥", '"x,y"', '"two\nlines"', '"say ""no"""', '""', "#", "\ufeffc", "d\\"]
ODD = ['"a"b', 'a"b', ' "a"', '"open', "a,b", "\n", "\r", '"a\\"b"', "\0", "EOF", "id"]


def content_of(path, large, block):
    with pytest.MonkeyPatch.context() as patch:
        patch.setattr(delimited, "_LARGE", large)
        patch.setattr(delimited, "_COLUMNS_BLOCK", block)
        try:
            sheet = read_sheet(path, Request("ev.csv", frozenset(["id", "x"])))
        except InputError as refusal:
            return refusal.problems
    columns = {name: (it.array().tolist(), list(it.counts())) for name, it in sheet.columns.items()}
    return sheet.headers, columns, sheet.lines.tolist(), sheet.errors, sheet.queries, sheet.maker


@settings(max_examples=400, derandomize=True, deadline=None, database=None)
@given(
    st.lists(st.lists(st.sampled_from(PLAIN * 12 + ODD), min_size=3, max_size=3), max_size=6),
    st.sampled_from(["\n", "\r\n"]),
    st.sampled_from(["", "\n", "\r\n", "\n\n", "\nEOF\n", "\nshort,row\n", "\n,,,\n"]),
    st.sampled_from([5, 1000]),
)
def test_both_ways_read_the_same(tmp_path_factory, rows, line_end, ending, block):
    path = tmp_path_factory.getbasetemp() / "ev.csv"
    path.write_bytes((line_end.join(map(",".join, [["id", "x", "y"], *rows])) + ending).encode())
    assert content_of(path, 0, block) == content_of(path, 10**9, block)


def test_a_regular_file_never_goes_cell_by_cell(tmp_path, monkeypatch):
    monkeypatch.delattr(delimited, "_parsed")
    (tmp_path / "ev.csv").write_bytes(b'id;x\r\n007;"a;""b"""\r\n;\r\n8;NA\r\nEOF\r\n')
    _, columns, lines, *_ = content_of(tmp_path / "ev.csv", 0, 1000)
    assert (columns["id"][0], columns["x"][0], lines) == (["007", "8"], ['a;"b"', "NA"], [2, 4])
