"""What the formats of SAS, SPSS and Stata say that a number is. The names are from each program's manual."""

from __future__ import annotations

import re
from datetime import datetime, timedelta
from typing import NamedTuple

_SAS = {
    "seconds": r"DATETIME|DATEAMPM|MDYAMPM|DT(DATE|MONYY|WKDATX|YEAR|YYQC|WEEKV)|(E|B|IS|ND)8601(DN|DT|DX|DZ|LX)"
    r"|NLDATM(?!TM|TZ)\w*|...DFDT|JDATETIME",
    "days": r"DATE|DAY|DOWNAME|(DDMMYY|MMDDYY|YYMMDD|MMYY|YYMM|YYQR?)[BCDNPS]?|(E|B|IS|ND)8601DA|JUL(DAY|IAN)|PDJUL[GI]"
    r"|MINGUO|J?NENGO\w?|JDATE\w+|HDATE|HEBDATE|MON(NAME|TH|YY)|QTRR?|YEAR|YYMON|(WEEK|WORD)DAT[EX]|WEEKDAY"
    r"|(YY)?WEEK[UVW]|NLDATE\w*|...DF(DD|DE|DN|DWN|MN|MY|WDX|WKX)",
    "time": r"TIME|TIMEAMPM|TOD|HHMM|HOUR|MMSS|(E|B|IS|ND)8601(TM|TZ|LZ|TX)|NLTIM(E|AP)|NLDATMT[MZ]|JTIME\w+",
    "percent": r"PERCENTN?|NLPCT[INP]?",
    "padded": r"Z",
    "": r"|F|D|E|BEST[DX]?|COMMAX?|DOLLARX?|EUROX?|YEN|NUMX|NEGPAREN|FRACT|PVALUE|ODDSR|NLNUMI?|NLBEST|NLMN\w+"
    r"|\$(|F|CHAR|UPCASE|VARYING|ASCII|QUOTE|CSTR|N8601\w*|UTF8X)",
}
_SPSS = {"seconds": r"[AEJS]?DATE|DATETIME|YMDHMS|QYR|MOYR|WKYR", "time": r"[DM]?TIME", "padded": r"N"}
_STATA = {"td": "days", "d": "days", "tb": "business", "tc": "milliseconds", "tC": "milliseconds", "tm": "months"}
_STATA |= {"tw": "weeks", "tq": "quarters", "th": "half-years"}
_ONLY = {
    "month": r"(DT)?MONYY|(MMYY|YYMM)[BCDNPS]?|YYMON|MOYR|...DFMY|NLDAT[EM]YM\w?",
    "year": r"(DT)?YEAR|NLDAT[EM]YR",
}
_STEPS = {"days": timedelta(1), "seconds": timedelta(seconds=1), "milliseconds": timedelta(milliseconds=1)}
TIMES = {"time": 1, "clock": 1000}  # a time of day, and how many it counts to the second
PERIODS = ("weeks", "quarters", "half-years", "business")


class Format(NamedTuple):
    """`kind` is what the number counts, or "own" for a user's format. It may show `only` the "month" or "year"."""

    kind: str = ""
    name: str = ""
    width: int = 0
    only: str = ""
    origin: datetime = datetime(1960, 1, 1)

    @property
    def is_date(self) -> bool:
        return self.kind in (*_STEPS, "months")

    def text(self, value: float) -> str:
        """A date or time in ISO form; or the number, if no day of the calendar is that far off."""
        try:
            if self.kind == "months":
                return f"{1960 + int(value) // 12}-{int(value) % 12 + 1:02}"
            if self.kind in TIMES:
                return (self.origin + timedelta(seconds=value / TIMES[self.kind])).time().isoformat()
            moment = self.origin + value * _STEPS[self.kind]
        except OverflowError:
            return f"{value:g}"
        is_day = self.kind == "days" or re.fullmatch("[AEJS]?DATE|QYR|MOYR|WKYR", self.name)
        return moment.date().isoformat() if is_day else moment.isoformat()


def format_name(written: str) -> str:
    return re.sub(r"\d*(\.\d*)?$", "", written.strip().upper())


def format_of(written: str, program: str) -> Format:
    if program == "dta":
        code = re.findall(r"^%-?(t.|d)?", written or "%")[0]
        is_clock = re.fullmatch(r"%-?t[cC][^YyNnDdo]*[Hh][^YyNnDdo]*", written)
        return Format("clock" if is_clock else _STATA.get(code, ""), written)
    name, width = format_name(written), int(re.findall(r"(\d*)(?:\.\d*)?$", written)[0] or 0)
    only = next((kind for kind, names in _ONLY.items() if re.fullmatch(names, name)), "")
    known, unknown = (_SPSS, "") if program == "sav" else (_SAS, "own")
    found = Format(
        next((kind for kind, names in known.items() if re.fullmatch(names, name)), unknown), name, width, only
    )
    return found._replace(origin=datetime(1582, 10, 14)) if program == "sav" else found
