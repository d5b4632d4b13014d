"""REDCap: one file of all forms, with a row for each event or repeat, and a data dictionary."""

from __future__ import annotations

import html
import re
from collections import defaultdict
from typing import NamedTuple

import numpy as np

from sapkit.data.export.dictionaries import REDCAP, Dictionaries
from sapkit.data.export.systems.checkboxes import add_question, is_ticked
from sapkit.data.readers.sheet import About, Sheet, Texts, folded, is_blank

# The columns that place a row, as a raw export and one with labels name them.
PLACES = ("redcap_event_name", "redcap_repeat_instrument", "event name", "repeat instrument")
_INSTANCES = ("redcap_repeat_instance", "repeat instance")
_FIXED_CHOICES = {"yesno": "1, Yes | 0, No", "truefalse": "1, True | 0, False"}
_FILLED_IN = ("1", "2", "unverified", "complete")


class _Field(NamedTuple):
    """The first columns of a dictionary, in their order."""

    name: str
    form: str
    section: str
    kind: str
    label: str
    choices: str
    note: str
    validation: str

    def about(self) -> About:
        choices = self.choices if self.kind in ("radio", "dropdown", "checkbox") else _FIXED_CHOICES.get(self.kind, "")
        pairs = (it.partition(",") for it in re.split(r"\||\n|\\n", choices) if "," in it)
        decimal = "," if self.validation.endswith("comma_decimal") else "." * self.validation.startswith("number")
        return About(_plain(self.label), {code.strip(): _plain(label) for code, _, label in pairs}, decimal=decimal)


def is_filled_in(status: str) -> bool:
    """A form that was never opened is exported as Incomplete."""
    return folded(status) in _FILLED_IN


def describe(sheet: Sheet, dictionaries: Dictionaries, encoding: str) -> None:
    first, known = next(iter(sheet.columns), ""), dictionaries.once(_read, encoding)
    named = {key.partition("___")[0] for key in sheet.columns}
    fitting = [it for it in known if next(iter(it)) == first and 2 * len(named & set(it)) > min(len(named), len(it))]
    has_statuses = any(re.fullmatch(r".+_complete|complete\?( \[\d+\])?", key) for key in sheet.columns)
    has_places = any(key in sheet.columns for key in PLACES[: None if has_statuses else 2])
    if not (fitting or has_places or (has_statuses and first in ("record_id", "study_id", "record id"))):
        return
    sheet.system, sheet.id_header, sheet.has_many_forms = "REDCap", sheet.headers[first], True
    if any(it != fitting[0] for it in fitting):
        sheet.query("has two different data dictionaries beside it, so neither was used; keep the right one")
        fitting = []
    fields = fitting[0] if fitting else {}
    if _holds_labels(sheet, fields):
        fields = {key: it if it.kind == "checkbox" else it._replace(kind="text") for key, it in fields.items()}
    for key in sheet.columns.keys() & fields.keys():
        own, about = fields[key].about(), sheet.about[key]
        about.description, about.labels, about.decimal = own.description, about.labels or own.labels, own.decimal
    for key in sheet.columns.keys() & _INSTANCES:
        sheet.about[key].is_bookkeeping = True
    _find_forms(sheet, fields)
    _add_questions(sheet, fields)


def _holds_labels(sheet: Sheet, fields: dict[str, _Field]) -> bool:
    """Then a label that looks like a code must not be looked up again."""
    statuses = {it for key in sheet.columns if key.endswith("_complete") for it in sheet.columns[key].distinct}
    found = [(fields[key].about().labels, set(sheet.columns[key].counts())) for key in sheet.columns.keys() & fields]
    only_labels = any((texts - set(labels)) & set(labels.values()) for labels, texts in found)
    only_codes = any((texts - set(labels.values())) & set(labels) for labels, texts in found)
    return bool(statuses & {"Complete", "Incomplete", "Unverified"}) or (only_labels and not only_codes)


def _read(dictionaries: Dictionaries, encoding: str) -> list[dict[str, _Field]]:
    found = []
    for sheet in dictionaries.sheets(REDCAP, encoding):
        columns = [it.array() for it in sheet.columns.values()][: len(_Field._fields)]
        columns += [np.full(len(sheet.lines), "", object)] * (len(_Field._fields) - len(columns))
        found.append({folded(row[0]): _Field(*row) for row in zip(*columns, strict=True)})
    return list(filter(None, found))


def _plain(text: str) -> str:
    return " ".join(html.unescape(re.sub(r"</?[a-zA-Z][^<>]*>", " ", text)).split())


def _find_forms(sheet: Sheet, fields: dict[str, _Field]) -> None:
    """A form's status follows its last field."""
    status = ""
    for key in reversed(sheet.columns):
        field = fields.get(key.partition("___")[0])
        if field is None and re.fullmatch(r".+_complete|complete\?( \[\d+\])?", key):
            status = key
        own = f"{folded(field.form)}_complete" if field else status
        sheet.about[key].status = own if own in sheet.columns else ""


def _add_questions(sheet: Sheet, fields: dict[str, _Field]) -> None:
    questions: dict[str, dict[str, str]] = defaultdict(dict)
    for key in sheet.columns:
        name, is_box, code = key.partition("___")
        if is_box:
            questions[name][code] = key
    _blank_unopened(sheet, [key for boxes in questions.values() for key in boxes.values()])
    for name, boxes in questions.items():
        about = fields[name].about() if name in fields else About()
        codes = {re.sub(r"\W", "_", code.lower()): code for code in about.labels}
        about.status = sheet.about[next(iter(boxes.values()))].status
        add_question(sheet, name, {codes.get(code, code): key for code, key in boxes.items()}, about)


def _blank_unopened(sheet: Sheet, boxes: list[str]) -> None:
    """The boxes of a form that nobody has filled in are exported as 0, but do not say No."""
    for status in {sheet.about[key].status for key in boxes} - {""}:
        own = [key for key in list(sheet.columns)[1:] if sheet.about[key].status == status]
        opened = sheet.columns[status].where(is_filled_in)
        for key in (it for it in own if it not in (status, *PLACES) and not it.startswith("redcap_")):
            opened |= sheet.columns[key].where(is_ticked if key in boxes else lambda it: not is_blank(it))
        for key in (it for it in own if it in boxes):
            texts = sheet.columns[key]
            sheet.columns[key] = Texts(
                [*texts.distinct, ""], np.where(opened, texts.codes, np.int32(len(texts.distinct)))
            )
