"""SAS: the labels of a user's formats, from a catalog, a PROC FORMAT program or a CNTLOUT dataset."""

from __future__ import annotations

import math
import re
from collections import defaultdict
from collections.abc import Iterator
from pathlib import Path

from sapkit.data.export.dictionaries import CATALOG, FORMAT_TABLE, PROC_FORMAT, Dictionaries, text_of
from sapkit.data.readers.grid import Request, cell_text
from sapkit.data.readers.sheet import Sheet, folded, refusal
from sapkit.data.readers.statistical.built_in_formats import format_name
from sapkit.data.readers.statistical.library import contents_of
from sapkit.errors import SapError

_Definition = tuple[str, dict[str, str]]
_QUOTED = r"""'(?:[^']|'')*'|"(?:[^"]|"")*\""""
_TOKEN = re.compile(rf"""/\*.*?\*/|(?:^|(?<=;))\s*\*[^;]*|({_QUOTED}|[;=,()]|[^\s;=,()'"]+)""", re.DOTALL)
_NUMBER = re.compile(r"[-+]?(\d+\.?\d*|\.\d+)")
_RANGE = re.compile(rf"(?P<low>low|{_NUMBER.pattern})(?P<after><?)-(?P<under><?)(?P<high>high|{_NUMBER.pattern})")
_OTHER = "**OTHER**"  # as CNTLOUT writes it


def describe(sheet: Sheet, dictionaries: Dictionaries, encoding: str) -> None:
    for about in (it for it in sheet.about.values() if it.sas_format):
        first, *others = dictionaries.once(_read, encoding).get(about.sas_format, [{}])
        if any(it != first for it in others):
            about.remarks.append(f"has the format {about.sas_format}, which the export defines in two ways; keep one")
        elif first:
            about.ranges = {ends: label for code, label in first.items() if (ends := _range(code))}
            about.labels = {code: label for code, label in first.items() if code != _OTHER and not _range(code)}
            about.other, about.labels_are_own, about.sas_format = first.get(_OTHER, ""), False, ""


def _range(code: str) -> tuple[float, float] | None:
    if not (found := _RANGE.fullmatch(code.lower())):
        return None
    low, high = (float(it.replace("low", "-inf").replace("high", "inf")) for it in (found["low"], found["high"]))
    return (math.nextafter(low, high) if found["after"] else low, math.nextafter(high, low) if found["under"] else high)


def _read(dictionaries: Dictionaries, encoding: str) -> dict[str, list[dict[str, str]]]:
    definitions = [
        *(it for path in dictionaries.by_role[CATALOG] for it in _of_catalog(path, encoding)),
        *(it for path in dictionaries.by_role[PROC_FORMAT] for it in of_program(text_of(path, encoding)).items()),
        *(it for sheet in dictionaries.sheets(FORMAT_TABLE, encoding) for it in _of_table(sheet)),
    ]
    found = defaultdict(list)
    for name, labels in definitions:
        found[format_name(name)].append(labels)
    return dict(found)


def _of_catalog(path: Path, encoding: str) -> Iterator[_Definition]:
    try:
        found = contents_of(path, "sas7bcat", Request(path.name, encoding=encoding))
    except (SapError, MemoryError):
        raise
    except Exception as error:  # the library raises many kinds for a damaged file
        message = f"cannot be read as a SAS catalog ({error}); write its formats out with PROC FORMAT CNTLOUT="
        raise refusal(path.name, message) from error
    for name, labels in found.about.value_labels.items():
        yield name, {found.decoded(cell_text(code)).strip(): found.decoded(it).strip() for code, it in labels.items()}


def _of_table(sheet: Sheet) -> Iterator[_Definition]:
    formats: dict[str, dict[str, str]] = defaultdict(dict)
    for row in range(len(sheet.lines)):
        cells = {key: column[row] for key, column in sheet.columns.items()}
        kind, start = folded(cells.get("type", "n")), cells["start"]
        if kind in ("n", "") and (end := cells.get("end", "")) not in ("", start):
            start += "<" * (cells.get("sexcl") == "Y") + "-" + "<" * (cells.get("eexcl") == "Y") + end
        if kind in ("n", "c", ""):
            name = "$" * (kind == "c" and not cells["fmtname"].startswith("$")) + cells["fmtname"]
            formats[name][_code(name, start)] = cells["label"]
    yield from formats.items()


def of_program(text: str) -> dict[str, dict[str, str]]:
    """The labels of each VALUE statement, by value, by range, and for OTHER."""
    formats, statement = {}, list[str]()
    for token in filter(None, _TOKEN.findall(text)):
        if token != ";":
            statement.append(token)
            continue
        if len(statement) > 2 and statement[0].lower() == "value":
            name, *pairs = statement[1:]
            pairs = pairs[pairs.index(")") + 1 :] if pairs[0] == "(" and ")" in pairs else pairs
            formats[name.upper()] = _labels(name, pairs)
        statement = []
    return formats


def _labels(name: str, tokens: list[str]) -> dict[str, str]:
    labels, codes, rest = dict[str, str](), list[list[str]]([[]]), iter(tokens)
    for token in rest:
        if token == "=":
            label = next(rest, "")
            written = (_OTHER if "".join(it).lower() == "other" else "".join(it) for it in codes if label[:1] != "[")
            own = (it for it in written if name[0] == "$" or it == _OTHER or _NUMBER.fullmatch(it) or _range(it))
            labels |= {_code(name, _unquoted(it)): _unquoted(label) for it in own}
            codes = [[]]
        elif token == ",":
            codes.append([])
        else:
            codes[-1].append(token)
    return labels


def _unquoted(token: str) -> str:
    return token[1:-1].replace(token[0] * 2, token[0]).strip() if token[:1] in ("'", '"') else token


def _code(name: str, text: str) -> str:
    return cell_text(float(text)) if not name.startswith("$") and _NUMBER.fullmatch(text) else text
