"""Adds to a sheet what its data capture system says of its columns, one system a module."""

from __future__ import annotations

from sapkit.data.export.dictionaries import Dictionaries
from sapkit.data.export.systems import castor, rave, redcap, sas_formats, secutrial
from sapkit.data.readers.sheet import Sheet


def describe(sheet: Sheet, dictionaries: Dictionaries, encoding: str) -> None:
    for system in (secutrial, rave, castor, redcap, sas_formats):
        if not sheet.system:
            system.describe(sheet, dictionaries, encoding)
