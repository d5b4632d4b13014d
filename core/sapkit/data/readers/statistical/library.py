"""Calls pyreadstat, in the right encoding."""

from __future__ import annotations

from collections.abc import Callable
from pathlib import Path
from typing import Any, NamedTuple

from sapkit.data.readers import limits
from sapkit.data.readers.encodings import WESTERN, looks_eastern
from sapkit.data.readers.grid import Request
from sapkit.data.readers.sheet import refusal

_BYTES = "ISO-8859-1"  # in which each byte is a letter, so that Python can decode them afterwards
_WESTERN = ("WINDOWS-1252", "ISO-8859-1", "ISO-8859-15", "US-ASCII")


class Contents(NamedTuple):
    """Each text in `values` and `about` is still to be given to `decoded`."""

    values: dict[str, list[Any]]
    about: Any
    decoded: Callable[[str], str] = str
    doubt: str = ""


def contents_of(path: Path, kind: str, request: Request) -> Contents:
    """The file's own encoding is tried first. A transport file declares none, and a Western one may be untrue."""
    import pyreadstat

    def read(encoding: str | None, **options: Any) -> tuple[dict[str, list[Any]], Any]:
        options |= {} if kind == "sas7bcat" else {"disable_datetime_conversion": True}
        with path.open("rb") as file:  # the library cannot open every Windows path itself
            return getattr(pyreadstat, f"read_{kind}")(file, encoding=encoding, output_format="dict", **options)

    if kind != "sas7bcat":
        limits.check_rows(read(_BYTES, metadataonly=True)[1].number_rows or 0, request.file)
    try:
        values, about = read(None)
        is_western = kind == "dta" or str(about.file_encoding).upper() in _WESTERN
        if not (is_western and _has_foreign_text(values, any_accent=kind == "dta" and bool(request.encoding))):
            return Contents(values, about)
        if not request.encoding:
            return Contents(values, about, doubt="" if kind == "dta" else _UNTRUE)
    except (UnicodeDecodeError, pyreadstat.ReadstatError):
        pass
    values, about = read(_BYTES)
    if not request.encoding and _has_foreign_text(values):
        raise refusal(request.file, "is not UTF-8 or Western text; set encoding in study.toml")

    def decoded(text: str) -> str:
        try:
            return text.encode("latin1").decode(request.encoding or "cp1252")
        except UnicodeError as error:
            raise refusal(request.file, f"is not whole {error.args[0]} text; set encoding in study.toml") from None

    return Contents(values, about, decoded, "" if request.encoding else WESTERN)


_UNTRUE = "declares a Western encoding, but has text that looks otherwise; if so, set encoding in study.toml"


def _has_foreign_text(values: dict[str, list[Any]], *, any_accent: bool = False) -> bool:
    texts = {it for column in values.values() for it in column if isinstance(it, str) and not it.isascii()}
    spelt = (text.encode("latin1" if max(text) <= "\xff" else "cp1252", "ignore") for text in texts)
    return bool(texts) if any_accent else any(map(looks_eastern, spelt))
