"""study.toml: the settings that belong with an export, and where each table comes from."""

from __future__ import annotations

import codecs
import tomllib
from collections.abc import Callable, Mapping, Sequence
from dataclasses import dataclass, field, replace
from datetime import date
from pathlib import Path
from typing import Any

from sapkit.data.readers.delimited import DELIMITERS
from sapkit.data.readers.sheet import folded, refusal
from sapkit.errors import InputError, Problem, suggest
from sapkit.evaluate.study import Settings
from sapkit.plan import Date, Input, Trial

FILE = "study.toml"
FORMAT_VERSION = 1
_LARGEST = 10**7  # bytes


@dataclass(frozen=True)
class Source:
    """One file's or sheet's part of a table. The fields are the keys of study.toml, which docs/data.md describes."""

    encoding: str = ""
    delimiter: str = ""
    decimal: str = ""
    date_order: str = ""
    date_numbers: str = ""
    year_cutoff: int = 0
    missing: Sequence[str] | None = None
    file: str = ""
    sheet: str = ""
    header_row: int = 0
    last_row: int = 0
    empty: bool = False
    columns: Mapping[str, str] = field(default_factory=dict)
    constants: Mapping[str, str | Mapping[str, str]] = field(default_factory=dict)
    recode: Mapping[str, Mapping[str, str]] = field(default_factory=dict)
    wide: Mapping[str, Mapping[str, str]] = field(default_factory=dict)
    keep: Mapping[str, Sequence[str]] = field(default_factory=dict)


@dataclass(frozen=True)
class StudyFile:
    settings: Settings = field(default_factory=Settings)
    default: Source = field(default_factory=Source)
    tables: Mapping[str, Sequence[Source]] = field(default_factory=dict)


class _Fault(Exception):
    """A value is not what its key takes; the message says what is."""


_Reader = Callable[[Any], Any]


def _of_type(kind: type, expected: str, test: Callable[[Any], object] = lambda _: True) -> _Reader:
    def read(value: Any) -> Any:
        if type(value) is not kind or not test(value):
            raise _Fault(expected)
        return value

    return read


def _one_of(*options: str) -> _Reader:
    return _of_type(str, f"one of {', '.join(map(repr, options))}", options.__contains__)


def _cell(value: Any) -> str:
    if isinstance(value, list | dict):
        raise _Fault("text, a number or a date")
    return str(value).strip()


def _cells(value: Any) -> list[str]:
    return [_cell(it) for it in (value if isinstance(value, list) else [value])]


def _table_of(read: _Reader) -> _Reader:
    return lambda value: {key: read(it) for key, it in _of_type(dict, "a table, such as {A = 'x'}")(value).items()}


def _codes(value: Any) -> dict[str, str]:
    codes = {it: it for it in _cells(value)} if isinstance(value, list) else _table_of(_cell)(value)
    return _of_type(dict, "at least one code", bool)(codes)


def _encoding(value: Any) -> str:
    try:
        name = codecs.lookup(value).name
        if "a,1".encode(name).decode(name) == "a,1":
            # Windows writes a wider Shift-JIS than the standard one.
            return {"shift_jis": "cp932", "iso8859-1": "latin1"}.get(name, name)
    except (LookupError, TypeError, ValueError):
        pass
    raise _Fault("an encoding, such as 'windows-1252' or 'shift_jis'")


_NAME = _of_type(str, "a name in quotation marks", str.strip)
_STYLE: dict[str, _Reader] = {
    "encoding": _encoding,
    "delimiter": _one_of(*DELIMITERS),
    "decimal": _one_of(".", ","),
    "date_order": _one_of("dmy", "mdy", "ymd"),
    "date_numbers": _one_of("excel", "sas"),
    "year_cutoff": _of_type(int, "a year from 1900 to 2000", lambda year: 1900 <= year <= 2000),
    "missing": _cells,
}
_SOURCE: dict[str, _Reader] = _STYLE | {
    "file": _NAME,
    "sheet": _NAME,
    "header_row": _of_type(int, "a row number", lambda row: 1 <= row <= 10_000),
    "last_row": _of_type(int, "a row number", lambda row: row >= 1),
    "empty": _of_type(bool, "true or false"),
    "columns": _table_of(_NAME),
    "constants": _table_of(lambda it: _table_of(_cell)(it) if isinstance(it, dict) else _cell(it)),
    "recode": _table_of(_table_of(_cell)),
    "wide": _table_of(_codes),
    "keep": _table_of(_cells),
}
_TOP: dict[str, _Reader] = _STYLE | {
    "format_version": _of_type(int, f"{FORMAT_VERSION}: this sap reads {FORMAT_VERSION}", FORMAT_VERSION.__eq__),
    "cutoff": _of_type(date, "a date without quotation marks, such as 2018-08-31"),
    "as_of": _of_type(date, "a date without quotation marks, such as 2018-03-31"),
    "readings": _table_of(lambda it: it),
    "tables": _table_of(lambda it: it if isinstance(it, list) and it else [it]),
}


def read_study_file(folder: Path, trial: Trial, inputs: Sequence[Input]) -> StudyFile:
    faults: list[str] = []
    top = _read_keys(_content(folder / FILE), _TOP, "", faults)
    default = Source(**{key: top[key] for key in _STYLE if key in top})
    declared, tables = {folded(table.name): table for table in inputs}, {}
    for name, parts in top.get("tables", {}).items():
        table = declared.get(folded(name))
        if table is None:
            faults.append(f"has an unknown table {name!r}. {suggest(name, [it.name for it in inputs])}")
        elif table.name in tables:
            faults.append(f"has the table {table.name} twice, in different letter case")
        else:
            tables[table.name] = [_source(part, table, default, faults) for part in parts]
    readings = _readings(top.get("readings", {}), trial, faults)
    if faults:
        raise InputError(Problem(FILE, message=fault) for fault in faults)
    return StudyFile(Settings(top.get("cutoff"), readings, top.get("as_of")), default, tables)


def column_names(table: Input) -> list[str]:
    """The names under which a file may give the table's columns."""
    days = (column.as_study_day for column in table.columns if isinstance(column, Date))
    return [*table.headers, *(column.name for column in days if column)]


def _content(path: Path) -> dict[str, Any]:
    if not path.exists():
        if near := [it.name for it in path.parent.iterdir() if folded(it.name) in (FILE, f"{FILE}.txt")]:
            raise refusal(near[0], f"would be ignored; name it {FILE}")
        return {}
    try:
        if path.stat().st_size > _LARGEST:
            raise refusal(FILE, "is too large to be a settings file")
        content = path.read_bytes()
        wide = content.startswith((codecs.BOM_UTF16_LE, codecs.BOM_UTF16_BE))
        settings = tomllib.loads(content.decode("utf-16" if wide else "utf-8-sig"))
        repr(settings)  # a message could not quote keys that are nested without end
        return settings
    except (OSError, ValueError, RecursionError) as error:
        raise refusal(FILE, f"cannot be read as TOML in UTF-8: {error}") from error


def _read_keys(content: Any, readers: Mapping[str, _Reader], where: str, faults: list[str]) -> dict[str, Any]:
    if not isinstance(content, dict):
        faults.append(f"has {content!r}{where}; expected a table of settings")
        return {}
    values = {}
    for key, value in content.items():
        if key not in readers:
            hint = "It belongs at the top, above the first [heading]." if key in _TOP else suggest(key, readers)
            faults.append(f"has an unknown key {key!r}{where}. {hint}")
            continue
        try:
            values[key] = readers[key](value)
        except _Fault as expected:
            faults.append(f"has {key} {value!r}{where}; expected {expected}")
    return values


def _source(content: Any, table: Input, default: Source, faults: list[str]) -> Source:
    where = f" in tables.{table.name}"
    values, names = _read_keys(content, _SOURCE, where, faults), {folded(it): it for it in column_names(table)}
    for key in values.keys() & {"columns", "constants", "recode", "wide"}:
        for name in values[key]:
            if folded(name) not in names:
                faults.append(
                    f"names {name!r} under {key}{where}, which has no such column. {suggest(name, names.values())}"
                )
        values[key] = {names[folded(name)]: it for name, it in values[key].items() if folded(name) in names}
    source = replace(default, **values)
    given = [*source.columns, *source.constants, *source.wide]
    faults += [f"gives {name} in two ways{where}" for name in set(given) if given.count(name) > 1]
    patterned = any("{}" in header for header in source.columns.values())
    if len(source.wide) > 1 or patterned != bool(source.wide):
        faults.append(f"needs one column under wide, and {{}} in a header under columns, or neither{where}")
    codes = [code for own in source.wide.values() for code in own]
    for name, constant in source.constants.items():
        for code in set(constant) - set(codes) if isinstance(constant, Mapping) else ():
            faults.append(f"gives {name} for {code!r}{where}, which wide does not list. {suggest(code, codes)}")
    return source


def _readings(chosen: dict[str, Any], trial: Trial, faults: list[str]) -> dict[str, str]:
    settable, readings = {reading.name: reading for reading in trial.readings if reading.options}, {}
    for name, value in chosen.items():
        if name not in settable:
            hint = "It belongs at the top, above the first [heading]." if name in _TOP else suggest(name, settable)
            faults.append(f"sets the reading {name!r}, which has no setting. {hint}")
            continue
        options = list(settable[name].options)
        values = value if settable[name].several and isinstance(value, list) and value else [value]
        if all(it in options for it in values):
            readings[name] = ", ".join(values)
        else:
            faults.append(f"sets {name} to {value!r}; expected one of: {', '.join(options)}")
    return readings
