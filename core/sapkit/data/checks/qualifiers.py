"""SDTM's columns that change what a row means, where the plugin does not read them: --OCCUR, --STAT and units."""

from __future__ import annotations

import re
from collections import Counter
from collections.abc import Iterator

import numpy as np

from sapkit.data.checks.checked_table import CheckedTable
from sapkit.data.mapping.part import Part
from sapkit.data.mapping.words import says_not_done
from sapkit.data.readers.sheet import Texts, folded
from sapkit.errors import Problem
from sapkit.evaluate.values import Array
from sapkit.plan import Category, Input, Number
from sapkit.plan.plan import Plan

_YES, _NO = ("y", "yes", "1", "true"), ("n", "no", "0", "false")
# For each kind of quantity, what one of each unit is in the first.
_SIZES: list[dict[str, float]] = [
    {"mm": 1, "cm": 10, "m": 1000, "in": 25.4},
    {"mg": 1, "ug": 0.001, "g": 1000, "kg": 1e6, "lb": 453_592.37},
    {"mg/m2": 1, "g/m2": 1000},
    {"day": 1, "week": 7, "month": 30.4375, "year": 365.25, "hour": 1 / 24, "min": 1 / 1440, "s": 1 / 86_400},
    {"cgy": 1, "gy": 100},
    {"mmhg": 1, "kpa": 7.50062},
    {"m2": 1},
    {"c": 1},
]
_SPELT = {
    "mcg": "ug",
    "inch": "in",
    "inche": "in",
    "minute": "min",
    "second": "s",
    "sec": "s",
    "meter": "m",
    "yr": "year",
}


def honour(plan: Plan, checked: CheckedTable) -> None:
    table = checked.table
    if table is plan.trial.subjects:
        for header, flags in _qualifier(checked, "dthfl"):
            if plan.trial.death is not None and plan.trial.death.name in table.variables:
                undated = flags.where(lambda it: folded(it) in _YES) & checked.blank(plan.trial.death.name)
                message = f"is missing, but {header} reports a death; expected its date, if only the year"
                checked.refuse(undated, plan.trial.death.name, message)
    elif not table.every_subject:
        _honour_occurrence(checked)
        _honour_status(checked)
        for header, judges in _qualifier(checked, "--eval"):
            if len(names := sorted(set(judges.take(np.flatnonzero(checked.used)).counts()) - {""})) > 1:
                message = f"has several assessors ({', '.join(names)}); all their rows were used. Choose one with keep"
                checked.queries.append(Problem(checked.file, column=header, message=message, field=(table.name, "")))


def _honour_occurrence(checked: CheckedTable) -> None:
    for header, answers in _qualifier(checked, "--occur"):
        did_not, dose = answers.where(lambda it: folded(it) in _NO), f"{checked.table.name}DOSE"
        if isinstance(checked.given.get(dose), Number):
            checked.query(did_not & (checked.values[dose] != 0), dose, f"counts as 0, since {header} says No")
            checked.values[dose][did_not] = 0
        else:
            checked.pass_over(did_not, header, "No", "did not occur")
        unsure = answers.where(lambda it: it and folded(it) not in (*_YES, *_NO))
        for _, asked in _qualifier(checked, "--presp"):
            unsure |= asked.where(lambda it: folded(it) in _YES) & ~answers.where(bool)
        checked.leave_out(unsure, header, "does not say that this occurred, so the row was not used")


def _honour_status(checked: CheckedTable) -> None:
    results = [name for name in checked.values if name.endswith(("STRESN", "STRESC", "ORRES"))]
    for header, statuses in _qualifier(checked, "--stat"):
        not_done, has_result = statuses.where(says_not_done), np.zeros(len(checked.used), bool)
        for name in results:
            has_result |= ~checked.blank(name) & ~checked.texts(name).where(says_not_done)
        checked.query(not_done & has_result, header, "says not done, but the row has a result, which was used")
        checked.pass_over(not_done & ~has_result, header, "NOT DONE", "is no result")


def _qualifier(checked: CheckedTable, name: str) -> Iterator[tuple[str, Texts]]:
    """The column's header and cells, if any part has it. "--" stands for the file's domain."""
    found = [
        next(((part.sheet.headers[it], part.cells(it)) for it in _unread(checked.table, part, name)), None)
        for part in checked.parts
    ]
    if header := next((it[0] for it in found if it), ""):
        own = [it[1] if it else Texts.repeated("", len(p.lines)) for it, p in zip(found, checked.parts, strict=True)]
        yield header, Texts.joined(own)


def _unread(table: Input, part: Part, name: str) -> list[str]:
    names = _names(table, part, name)
    return [key for key in part.unread() if key in names]


def _names(table: Input, part: Part, name: str) -> set[str]:
    """Any two letters will not do: ERSTAT is a receptor's status."""
    domains = {folded(table.name)}
    if part.sheet.has_many_forms:
        return {name.replace("--", folded(table.name))}
    if "domain" in part.sheet.columns:
        domains |= set(map(folded, part.sheet.columns["domain"].distinct))
    shared = Counter(key[:2] for key in part.sheet.columns if re.fullmatch(r"..(seq|term|trt|testcd|(st|en)?dtc)", key))
    return {name.replace("--", domain) for domain in [*domains, *(it for it, times in shared.items() if times > 1)]}


def convert_units(table: Input, part: Part) -> None:
    """Puts each number in the unit that its label states, where the file gives another beside it."""
    unread = part.unread()
    for column in (it for it in table.columns if isinstance(it, Number) and it.name in part.texts):
        names = (_unit_column(folded(it)) for it in (part.headers[column.name], column.name))
        header, given = next(((unread[it], part.cells(it)) for it in names if it in unread), ("", None))
        if given is None or part.headers.get(_unit_column(column.name.lower()).upper()):
            continue
        for label, own in _labels(table, part, column):
            stated = re.findall(r"\(([^()]*)\)", label)
            wanted = next((it for it in stated if any(_unit(it) in sizes for sizes in _SIZES)), "")
            for unit in (it for it in given.take(own).counts() if wanted and it and _unit(it) != _unit(wanted)):
                _convert(part, column.name, own & given.where(unit.__eq__), header, unit, wanted)


def _unit_column(name: str) -> str:
    return re.sub(r"(?<=stres)n$|(?<=dos)e$", "", name) + "u"


def _labels(table: Input, part: Part, column: Number) -> list[tuple[str, Array]]:
    """The label that states each row's unit: that of its test, or else the column's."""
    test = next((it for it in table.columns if isinstance(it, Category) and it.name.endswith("TESTCD")), None)
    if test is None or test.name not in part.texts:
        return [(column.label, np.ones(len(part.lines), bool))]
    codes = part.texts[test.name].map(lambda text: test.spellings.get(folded(text), ""))
    return [(label, codes.where(code.__eq__)) for code, label in test.labels.items()]


def _unit(text: str) -> str:
    plain = re.sub(r"[\s°^\[\]]|^deg(rees?)?", "", folded(text)).replace("²", "2").replace("μ", "u")
    plain = plain.removesuffix("s") if len(plain) > 2 else plain
    return _SPELT.get(plain, plain)


def _convert(part: Part, name: str, rows: Array, header: str, unit: str, wanted: str) -> None:
    sizes = next(it for it in _SIZES if _unit(wanted) in it)
    is_fahrenheit = (_unit(unit), _unit(wanted)) == ("f", "c")
    texts, rows = part.texts[name].array(), rows & part.texts[name].where(lambda it: re.fullmatch(r"-?[\d.]+", it))
    if is_fahrenheit or _unit(unit) in sizes:
        for row in np.flatnonzero(rows):
            value = float(texts[row]) if texts[row].count(".") < 2 and texts[row] != "." else np.nan
            value = (value - 32) / 1.8 if is_fahrenheit else value * sizes[_unit(unit)] / sizes[_unit(wanted)]
            texts[row] = f"{value:.12g}"
        message = f"is {unit!r} in some rows, whose {part.headers[name]} was converted to {wanted}"
        part.queries += [Problem(part.file, column=header, message=message)] * bool(rows.any())
    else:
        message = f"is in {unit!r}, says {header}, which cannot be converted to {wanted}; it counts as missing"
        for row in np.flatnonzero(rows & (texts != "0")):
            part.queries.append(part.problem(row, name, message))
            texts[row] = ""
    part.texts[name] = Texts.of(texts)
