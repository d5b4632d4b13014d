"""Castor EDC: archived records stay in the export, and a missing value has a code for its reason."""

from __future__ import annotations

import re
from collections import defaultdict

from sapkit.data.export.dictionaries import Dictionaries
from sapkit.data.export.systems.checkboxes import add_question
from sapkit.data.readers.sheet import About, Sheet

_IDS = ("record_id", "record id", "participant_id", "participant id")
_MARKS = (
    "institute",
    "institute abbreviation",
    "site abbreviation",
    "randomisation_datetime",
    "randomization datetime",
)
_MISSING = re.compile(
    r"-9[5-9]([.,]0+)?|(\d\d-\d\d-299[5-9]|299[5-9]-\d\d-\d\d)\b.*|##USER_MISSING_9[5-9]##|Missing \(.*\)"
)


def describe(sheet: Sheet, dictionaries: Dictionaries, encoding: str) -> None:
    own_id, marks = next((it for it in _IDS if it in sheet.columns), ""), sheet.columns.keys() & _MARKS
    if not own_id or not (marks - {"institute"} or (marks and "archived" in sheet.columns)):
        return
    sheet.system, sheet.id_header = "Castor", sheet.headers[own_id]
    questions: dict[str, dict[str, str]] = defaultdict(dict)
    for key, about in sheet.about.items():
        codes = filter(_MISSING.fullmatch, sheet.columns[key].distinct)
        about.missing = dict.fromkeys(codes, "is Castor's code for a missing value")
        about.inactive = {"archived": ("true", "1"), "participant status": ("archived",)}.get(key, ())
        name, is_box, option = sheet.headers[key].partition("#")
        if name and is_box:
            questions[name][option] = key
    for name, boxes in questions.items():
        add_question(sheet, name, boxes, About())
