"""The words with which a site says that there was nothing, or that it has no value to give."""

from __future__ import annotations

import re

from sapkit.data.readers.sheet import folded

_THINGS = r"(adverse events?|aes?|events?|symptoms?|toxicit(y|ies)|medications?|meds|problems?|violations?|deviations?)"
_NONE = re.compile(
    rf"(none|nil|nothing|no( {_THINGS})?)( (known|reported|recorded|noted|taken|given|to report))?"
    r"|not applicable|n/a|n\.a|[-‐–—―ー]+|なし|無し?|(該当|特に|特記事項)なし|非該当|aucune?|néant|sans objet|keine?"
)
_NOT_DONE = re.compile(
    r"(test )?not (done|performed|assessed|measured|tested|collected|obtained|taken|evaluated)|nd|n/d|n\.d"
    r"|未実施|未測定|未検査|実施せず|non fait"
)
_UNKNOWN = re.compile(r"unknown|unk|uk|nk|not (known|available|recorded|reported|stated)|missing|\?+|不明|inconnue?")
_NO_ANSWER = re.compile(
    r"refused|declined|(do not|don.?t) know|no (answer|data|value)|not (applicable|answered|asked)|n/?a|missing\b.*"
)
# These are a plain "no" only where the column is known to take one: N and 0 are also codes, and NA is sodium.
_MARKS = ("n", "na", "0", "false")


def _plain(text: str) -> str:
    return folded(text).strip(".。()[] ")


def says_none(text: str, *, marks: bool = False) -> bool:
    return bool(_NONE.fullmatch(_plain(text))) or says_not_done(text) or (marks and _plain(text) in _MARKS)


def says_not_done(text: str) -> bool:
    return bool(_NOT_DONE.fullmatch(_plain(text)))


def says_not_given(text: str) -> bool:
    return says_none(text) or _plain(text) in ("not given", "not administered", "omitted", "held", "withheld", "休薬")


def says_unknown(text: str) -> bool:
    return bool(_UNKNOWN.fullmatch(_plain(text)))


def says_no_answer(label: str) -> bool:
    """Of a code's label. "None" and "No" are answers."""
    return says_not_done(label) or says_unknown(label) or bool(_NO_ANSWER.fullmatch(_plain(label)))


def is_yes_or_no(text: str) -> bool:
    """Whether free text may be the code of a flag, which a rule can ask for by name."""
    return _plain(text) in ("y", "yes", "1", "true", "no", *_MARKS)
