"""secuTrial: a file for each form, with tables of its codes, items and cases beside them."""

from __future__ import annotations

import re
from collections import defaultdict
from collections.abc import Iterator
from pathlib import PurePath
from typing import NamedTuple

from sapkit.data.export.dictionaries import CASES, CODE_LIST, ITEMS, Dictionaries
from sapkit.data.readers.sheet import About, Sheet, folded

_STAMP = re.compile(r"_[^_]+_\d{8}-\d{6}$")
_ABOUT_THE_ENTRY = re.compile(
    r"mnp(docid|subdocid|lastedit|ptnid|visfdt|fc?s\w+|vsno|vslbl)|sig(status|reason)|position"
)


class _Described(NamedTuple):
    labels: dict[str, dict[str, str]]  # by column, or by table.column
    items: dict[str, tuple[str, str]]  # each column's label and list of codes
    ids: dict[str, str]  # the id that the site uses, by the system's own


def describe(sheet: Sheet, dictionaries: Dictionaries, encoding: str) -> None:
    if "mnppid" not in sheet.columns:
        return
    known = dictionaries.once(_read, encoding)
    table = _long_name(table_of(sheet.file), {name.partition(".")[0] for name in known.labels if "." in name})
    for key, about in sheet.about.items():
        about.description, shared = known.items.get(key, ("", ""))
        lists = (known.labels.get(it) for it in (f"{table}.{key}", shared, key))
        about.labels, about.is_bookkeeping = next(filter(None, lists), {}), bool(_ABOUT_THE_ENTRY.fullmatch(key))
    ids = sheet.columns["mnppid"]
    if "mnpaid" not in sheet.columns and known.ids:
        sheet.add("mnpaid", ids.map(lambda it: known.ids.get(it, it)), About("The id that the site uses"))
    sheet.system, sheet.id_header = "secuTrial", "mnpaid" if known.ids else "mnppid"


def table_of(file: str) -> str:
    """Without the project and the time of the export, which long names end in."""
    return _STAMP.sub("", PurePath(file).stem).lower()


def is_audit_or_design(sheet: Sheet, others: list[Sheet]) -> bool:
    """In a secuTrial export, whether a file is anything but a form or the list of cases."""
    name, names = table_of(sheet.file), {table_of(it.file) for it in others}
    is_audit = name.startswith("at") and (name[2:] in names or "mnpdocid" not in sheet.columns)
    return is_audit or not (sheet.system and {"mnpdocid", "mnpcs0"} & sheet.columns.keys())


def _long_name(name: str, tables: set[str]) -> str:
    """baseline is short for mnpPROJECTbaseline, and esurgeries for emnpPROJECTsurgeries."""
    fitting = [it for it in tables if it.endswith(name) or (it[0] == name[:1] == "e" and it.endswith(name[1:]))]
    return min(sorted(fitting), key=len, default=name)


def _rows(dictionaries: Dictionaries, role: str, encoding: str, *names: str) -> Iterator[tuple[str, ...]]:
    for sheet in dictionaries.sheets(role, encoding):
        blank = [""] * len(sheet.lines)
        yield from zip(*(sheet.columns[it].array() if it in sheet.columns else blank for it in names), strict=True)


def _read(dictionaries: Dictionaries, encoding: str) -> _Described:
    labels: dict[str, dict[str, str]] = defaultdict(dict)
    for column, code, label in _rows(dictionaries, CODE_LIST, encoding, "column", "code", "value"):
        labels[folded(column)][code] = label
    items = {
        folded(name): (label + f" ({unit})" * bool(unit), folded(codes))
        for name, label, unit, codes in _rows(
            dictionaries, ITEMS, encoding, "ffcolname", "fflabel", "unit", "lookuptable"
        )
    }
    ids = {own: given for own, given in _rows(dictionaries, CASES, encoding, "mnppid", "mnpaid")}  # noqa: C416
    is_usable = all(ids.values()) and len(set(ids.values())) == len(ids)
    return _Described(dict(labels), items, ids if is_usable else {})
