"""Excel and OpenDocument workbooks. python-calamine reads the values, and the other modules what it does not tell."""

from __future__ import annotations

import zipfile
from collections.abc import Iterator, Sequence
from contextlib import contextmanager
from dataclasses import replace
from functools import lru_cache
from pathlib import Path
from typing import Any

from sapkit.data.readers import limits
from sapkit.data.readers.grid import TOP, Request, cell_text, header_position, header_rank, sheet_of_rows
from sapkit.data.readers.sheet import Sheet, folded, refusal
from sapkit.data.readers.workbooks import ods, xls, xlsx
from sapkit.data.readers.workbooks.looks import Looks, cell_name
from sapkit.data.readers.workbooks.meanings import Meanings
from sapkit.errors import SapError, require_memory, suggest

# The library lays out every cell up to the outermost, filled or not.
_ANY_SHAPE, _SPARSEST = 5_000_000, 20
_BYTES_FILLED, _BYTES_LAID_OUT = 140, 40  # that it needs for a cell, with the Python value


def sheet_names(path: Path, kind: str, file: str) -> list[str]:
    with _refusing_damage(file):
        if kind != "xls":
            with zipfile.ZipFile(path) as archive:
                limits.check_unpacked(archive, file, "Save its sheets as CSV")
        if kind != "xlsx":  # the library would load every sheet
            return list(_all_looks(path, kind))
        with _opened(path) as workbook:
            return list(workbook.sheet_names)


def read_workbook(path: Path, kind: str, request: Request) -> Sheet:
    names = {folded(name): name for name in sheet_names(path, kind, request.file)}
    if request.sheet and folded(request.sheet) not in names:
        raise refusal(request.file, f"has no sheet {request.sheet!r}. {suggest(request.sheet, names.values())}")
    wanted = [names[folded(request.sheet)]] if request.sheet else list(names.values())
    with _refusing_damage(request.file):
        looks = {it: xlsx.looks_of(path, it) for it in wanted} if kind == "xlsx" else _all_looks(path, kind)
        for name, own in looks.items():
            _check_shape(own, _named(request.file, name, names))
        filled = [name for name in wanted if looks[name].cells] or wanted[:1]
        require_memory(max(_BYTES_FILLED * looks[it].cells + _BYTES_LAID_OUT * looks[it].area for it in filled))
        with _opened(path) as workbook:
            name = filled[0] if len(filled) == 1 else _the_table(workbook, filled, request)
            rows = workbook.get_sheet_by_name(name).to_python(skip_empty_area=False)
    sheet = _sheet(rows, looks[name], replace(request, file=_named(request.file, name, names)))
    if others := [it for it in filled if it != name]:
        sheet.query(f"was taken as the table; the other sheets were not read: {', '.join(others)}")
    return sheet


def _named(file: str, sheet: str, names: dict[str, str]) -> str:
    return f"{file} [{sheet}]" if len(names) > 1 else file


def _sheet(rows: list[list[Any]], looks: Looks, request: Request) -> Sheet:
    top = [_texts(row) for row in rows[: max(TOP, request.header_row)]]
    about = Meanings(rows, looks, header_position(top, request) + 1 + request.skip_rows).about
    width = max(map(len, rows))
    sheet = sheet_of_rows((_texts(row) + [""] * (width - len(row)) for row in rows), request, "typed", about)
    sheet.counts_from_1904 = looks.day_zero.year == 1904
    if hidden := sorted(looks.hidden_rows.intersection((sheet.lines - 1).tolist())):
        sheet.query(f"has hidden rows ({len(hidden)}, from row {hidden[0] + 1}), which were used as the others")
    return sheet


def _texts(row: Sequence[object]) -> list[str]:
    return list(map(cell_text, row))


def _the_table(workbook: Any, names: Sequence[str], request: Request) -> str:
    """The one sheet whose header names the table's columns, as a "Read me" does not."""
    tops = {it: workbook.get_sheet_by_name(it).to_python(nrows=TOP) for it in names}
    ranks = {it: max((header_rank(_texts(row), request.wanted) for row in tops[it]), default=0) for it in names}
    likely = [name for name, rank in ranks.items() if 2 * rank > max(ranks.values())]
    if len(likely) != 1:
        raise refusal(request.file, f"has the sheets {', '.join(names)}; choose one with sheet in study.toml")
    return likely[0]


def _check_shape(looks: Looks, file: str) -> None:
    if looks.area > max(_ANY_SHAPE, _SPARSEST * looks.cells):
        outermost = " and ".join(dict.fromkeys(map(cell_name, (looks.lowest, looks.rightmost))))
        raise refusal(
            file, f"reaches as far as {outermost}, but is nearly empty; delete any stray cell far from the table"
        )


def _all_looks(path: Path, kind: str) -> dict[str, Looks]:
    status = path.stat()
    return _scanned(path, kind, status.st_size, status.st_mtime_ns)


@lru_cache(maxsize=2)
def _scanned(path: Path, kind: str, *version: int) -> dict[str, Looks]:
    return (xls if kind == "xls" else ods).looks_of_all(path)


@contextmanager
def _opened(path: Path) -> Iterator[Any]:
    """From a stream, since the library would trust a path's extension."""
    from python_calamine import CalamineWorkbook

    with path.open("rb") as file, CalamineWorkbook.from_filelike(file) as workbook:
        yield workbook


@contextmanager
def _refusing_damage(file: str) -> Iterator[None]:
    try:
        yield
    except (SapError, KeyboardInterrupt, MemoryError):
        raise
    except BaseException as error:  # a panic in the Rust library is no Exception
        raise refusal(
            file, f"cannot be read as a workbook ({error}); it may be cut short, damaged or locked"
        ) from error
