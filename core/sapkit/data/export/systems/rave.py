"""Medidata Rave: a file for each form, with its inactivated records still in it."""

from __future__ import annotations

from sapkit.data.export.dictionaries import Dictionaries
from sapkit.data.readers.sheet import Sheet

_MARKS = {"datapageid", "datapgid", "recordid", "recordposition", "recpos", "instancerepeatnumber", "folderseq"}
_ABOUT_THE_ENTRY = {*_MARKS - {"folderseq"}, "userid", "savets", "mincreated", "maxupdated", "pagerepeatnumber"}
# Its subjectId is a number of the database's own.
_IDS = ("subject", "patnum")


def describe(sheet: Sheet, dictionaries: Dictionaries, encoding: str) -> None:
    if len(_MARKS & sheet.columns.keys()) < 3:
        return
    sheet.system, sheet.id_header = "Rave", next((sheet.headers[it] for it in _IDS if it in sheet.columns), "")
    for key, about in sheet.about.items():
        about.is_bookkeeping = key in _ABOUT_THE_ENTRY
        about.inactive = ("0", "false") if key == "recordactive" else ()
        if (raw := f"{key.removesuffix('_int')}_raw") in sheet.columns:
            about.raw = raw
