"""Excel and OpenDocument workbooks."""

from __future__ import annotations

import zipfile
from collections.abc import Iterator
from contextlib import contextmanager
from dataclasses import replace
from pathlib import Path

from sapkit.data.readers import limits
from sapkit.data.readers.grid import Request, cell_text, sheet_of_rows
from sapkit.data.readers.sheet import Sheet, folded, refusal
from sapkit.errors import Problem, SapError, suggest

WORKBOOKS = (".xlsx", ".xlsm", ".xls", ".ods")


def sheet_names(path: Path, file: str) -> list[str]:
    from python_calamine import CalamineWorkbook

    with _refusing_damage(file):
        _check_unpacked_size(path, file)
        with CalamineWorkbook.from_path(path) as workbook:
            return list(workbook.sheet_names)


def read_workbook(path: Path, request: Request) -> Sheet:
    from python_calamine import CalamineWorkbook

    names = {folded(name): name for name in sheet_names(path, request.file)}
    if request.sheet and folded(request.sheet) not in names:
        raise refusal(request.file, f"has no sheet {request.sheet!r}. {suggest(request.sheet, names.values())}")
    with _refusing_damage(request.file):
        has_errors = _has_errors(path)
        with CalamineWorkbook.from_path(path) as workbook:
            wanted = [names[folded(request.sheet)]] if request.sheet else list(names.values())
            sheets = [workbook.get_sheet_by_name(name) for name in wanted]
            filled = [sheet for sheet in sheets if sheet.height] or sheets[:1]
            if len(filled) != 1:
                raise refusal(request.file, f"has the sheets {', '.join(wanted)}; choose one with sheet in study.toml")
            rows = filled[0].to_python(skip_empty_area=False)
    file = f"{request.file} [{filled[0].name}]" if len(names) > 1 else request.file
    sheet = sheet_of_rows(([cell_text(cell) for cell in row] for row in rows), replace(request, file=file), "typed")
    if has_errors:
        sheet.queries.append(Problem(request.file, message="has cells with errors such as #N/A, which read as missing"))
    return sheet


@contextmanager
def _refusing_damage(file: str) -> Iterator[None]:
    try:
        yield
    except (SapError, KeyboardInterrupt, MemoryError):
        raise
    except BaseException as error:  # a panic in the Rust library is no Exception
        too_large = "limit exceeded" in str(error)
        hint = "delete any stray cell far from the table" if too_large else "it may be cut short, damaged or locked"
        raise refusal(file, f"cannot be read as a workbook ({error}); {hint}") from error


def _check_unpacked_size(path: Path, file: str) -> None:
    if zipfile.is_zipfile(path):
        with zipfile.ZipFile(path) as archive:
            size, most = sum(member.file_size for member in archive.infolist()), limits.UNPACKED_BYTES
        if size > most:
            message = f"unpacks to {size / limits.GIGABYTE:.1f} GB; the limit is {most / limits.GIGABYTE:g} GB"
            raise refusal(file, f"{message}. Save its sheets as CSV")


def _has_errors(path: Path) -> bool:
    """The library reads a cell such as #N/A as empty, so the sheets' XML is searched for one."""
    if not zipfile.is_zipfile(path):
        return False
    with zipfile.ZipFile(path) as archive:
        for name in (name for name in archive.namelist() if name.startswith("xl/worksheets/sheet")):
            with archive.open(name) as member:
                while block := member.read(1 << 22):
                    if b' t="e"' in block:
                        return True
    return False
