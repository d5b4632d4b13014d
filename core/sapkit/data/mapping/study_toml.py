"""study.toml: the settings that belong with an export, and where each table comes from."""

from __future__ import annotations

import codecs
import re
import tomllib
from collections.abc import Callable, Mapping, Sequence
from dataclasses import dataclass, field, replace
from datetime import date
from pathlib import Path
from typing import Any

from sapkit.data.readers.delimited import DELIMITERS
from sapkit.data.readers.sheet import folded, refusal
from sapkit.errors import InputError, Problem, suggest
from sapkit.evaluate.study import ReportSettings, Settings
from sapkit.plan import Date, Input, Number, Trial

FILE = "study.toml"
FORMAT_VERSION = 1
_LARGEST = 10**7  # bytes
# An age is read as two dates, under names such as "AGE birth" and "AGE at".
AGE_DATES = ("birth", "at")


@dataclass(frozen=True)
class Source:
    """One file's or sheet's part of a table. The fields are the keys of study.toml, which docs/data.md describes."""

    encoding: str = ""
    delimiter: str = ""
    decimal: str = ""
    date_order: str = ""
    date_numbers: str = ""
    date_format: Sequence[str] = ()
    year_cutoff: int = 0
    missing: Sequence[str] | None = None
    file: str = ""
    sheet: str = ""
    header_row: int = 0
    skip_rows: int = 0
    last_row: int = 0
    empty: bool = False
    columns: Mapping[str, str] = field(default_factory=dict)
    constants: Mapping[str, str | Mapping[str, str]] = field(default_factory=dict)
    recode: Mapping[str, Mapping[str, str]] = field(default_factory=dict)
    wide: Mapping[str, Mapping[str, str]] = field(default_factory=dict)
    keep: Mapping[str, Sequence[str]] = field(default_factory=dict)
    boxes: Mapping[str, str] = field(default_factory=dict)
    join: Sequence[Source] = ()
    on: Mapping[str, str] = field(default_factory=dict)

    @property
    def given(self) -> set[str]:
        """The columns that it names."""
        return {*self.columns, *self.constants, *self.wide, *self.boxes}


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


def _date_formats(value: Any) -> list[str]:
    formats = value if isinstance(value, list) else [value]
    for it in formats:
        codes = re.findall("%(.?)", it) if isinstance(it, str) else []
        is_known = set(codes) <= set("dmbBYyjaAHIMSpfz%") and len(set(codes)) == len(codes)
        if not (is_known and {"Y", "y"} & set(codes) and ("d" not in codes or set("mbB") & set(codes))):
            raise _Fault('a format with a year, as for strptime, such as "%d%m%y" or "%d %B %Y"')
    return formats


def _columns(value: Any) -> dict[str, str]:
    columns: dict[str, str] = {}
    for name, it in _table_of(lambda it: it)(value).items():
        if isinstance(it, dict) and not (it and set(it) <= set(AGE_DATES)):
            raise _Fault('a header or, for an age, two: { birth = "dob", at = "date_enrolled" }')
        own = {f"{name} {part}": header for part, header in it.items()} if isinstance(it, dict) else {name: it}
        columns |= {key: _NAME(header) for key, header in own.items()}
    return columns


def _list(value: Any) -> list[Any]:
    return value if isinstance(value, list) and value else [value]


_NAME = _of_type(str, "a name in quotation marks", str.strip)
_STYLE: dict[str, _Reader] = {
    "encoding": _encoding,
    "delimiter": _one_of(*DELIMITERS),
    "decimal": _one_of(".", ","),
    "date_order": _one_of("dmy", "mdy", "ymd"),
    "date_numbers": _one_of("excel", "sas"),
    "date_format": _date_formats,
    "year_cutoff": _of_type(int, "a year from 1900 to 2000", lambda year: 1900 <= year <= 2000),
    "missing": _cells,
}
_SOURCE: dict[str, _Reader] = _STYLE | {
    "file": _NAME,
    "sheet": _NAME,
    "header_row": _of_type(int, "a row number", lambda row: 1 <= row <= 10_000),
    "skip_rows": _of_type(int, "a number of rows", lambda rows: 0 <= rows <= 10_000),
    "last_row": _of_type(int, "a row number", lambda row: row >= 1),
    "empty": _of_type(bool, "true or false"),
    "columns": _columns,
    "constants": _table_of(lambda it: _table_of(_cell)(it) if isinstance(it, dict) else _cell(it)),
    "recode": _table_of(_table_of(_cell)),
    "wide": _table_of(_codes),
    "keep": _table_of(_cells),
    "boxes": _table_of(_NAME),
    "join": _list,
}
_JOIN: dict[str, _Reader] = {key: it for key, it in _SOURCE.items() if key not in ("empty", "wide", "boxes", "join")}
_JOIN["on"] = _codes
_REPORT: dict[str, _Reader] = {
    "status": _one_of("draft", "final"),
    "dictionaries": _table_of(_of_type(str, 'versions in quotation marks, such as { MedDRA = "27.0" }')),
    "signatures": _cells,
    "bare_zeros": _of_type(bool, "true or false"),
}
_TOP: dict[str, _Reader] = _STYLE | {
    "format_version": _of_type(int, f"{FORMAT_VERSION}: this sap reads {FORMAT_VERSION}", FORMAT_VERSION.__eq__),
    "cutoff": _of_type(date, "a date without quotation marks, such as 2018-08-31"),
    "as_of": _of_type(date, "a date without quotation marks, such as 2018-03-31"),
    "readings": _table_of(lambda it: it),
    "report": lambda it: it,
    "tables": _table_of(_list),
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
    report = ReportSettings(**_read_keys(top.get("report", {}), _REPORT, " in report", faults))
    if faults:
        raise InputError(Problem(FILE, message=fault) for fault in faults)
    return StudyFile(Settings(top.get("cutoff"), readings, top.get("as_of"), report), default, tables)


def column_names(table: Input) -> list[str]:
    """The names under which a file may give the table's columns."""
    days = (column.as_study_day for column in table.columns if isinstance(column, Date))
    return [*table.headers, *(column.name for column in days if column), f"{table.name}SEQ"]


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
    own = _part(content, table, default, _SOURCE, where, faults)
    # A joined part has the same file and style, unless it says otherwise.
    same = replace(default, **{key: getattr(own, key) for key in _STYLE})
    joins = [_part(it, table, same, _JOIN, f"{where}.join", faults) for it in own.join]
    place = {key: getattr(own, key) for key in ("file", "sheet", "header_row", "skip_rows")}
    joins = [it if it.file else replace(it, **({"file": own.file} if it.sheet else place)) for it in joins]
    if any(not it.given - {table.subject} for it in joins) or (joins and not table.subject):
        faults.append(f"has a join{where} that gives no column for a subject; name them under its columns")
    given = {name for it in [own, *joins] for name in it.given}
    for name in {it.partition(" ")[0] for it in given if " " in it} & set(table.headers):
        if name in given or any(f"{name} {part}" not in given for part in AGE_DATES):
            faults.append(f"needs both birth and at for the age {name}{where}, and no other source of it")
    return replace(own, join=joins)


def _part(
    content: Any, table: Input, default: Source, keys: Mapping[str, _Reader], where: str, faults: list[str]
) -> Source:
    values, names = _read_keys(content, keys, where, faults), {folded(it): it for it in column_names(table)}
    ages = [f"{it.name} {part}" for it in table.columns if isinstance(it, Number) for part in AGE_DATES]
    known = names | {folded(it): it for it in ages}
    for key in values.keys() & {"columns", "constants", "recode", "wide", "boxes"}:
        for name in (it for it in values[key] if folded(it) not in known):
            hint = suggest(name, names.values())
            faults.append(f"names {name!r} under {key}{where}, which has no such column. {hint}")
        values[key] = {known[folded(name)]: it for name, it in values[key].items() if folded(name) in known}
    source = replace(default, **values)
    given = [*source.columns, *source.constants, *source.wide, *source.boxes]
    faults += [f"gives {name} in two ways{where}" for name in set(given) if given.count(name) > 1]
    if source.boxes and len(source.boxes) + len(source.wide) > 1:
        faults.append(f"needs one column under boxes, and then none under wide{where}")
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
