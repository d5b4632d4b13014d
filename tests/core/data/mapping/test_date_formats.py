"""SDTM's dates, those with no separators, and date_format."""

import pytest

from sapkit.errors import InputError
from support import EV, toy_study, values


def study_of(folder, written, toml=""):
    rows = "".join(f'|1,t{number},"{it}"' for number, it in enumerate(written.split("; ")))
    return toy_study(folder, dm="USUBJID,ARM|1,A", ev=f"USUBJID,TERM,EVSTDTC{rows}", toml=toml)


@pytest.mark.parametrize(
    ("written", "toml", "expected"),
    [
        ("2021-05-06T-:15; 2021-05-06T13:-:17; 2021-05-06T13; 2021-05-06T13:14:17.5+01", "", "2021-05-06"),
        ("2021-05--T14:00; 2021-05--; 202105", "", "2021-05-15"),
        ("2021---15; 2021----T07:15; 2021---15T10:00", "", "2021-07-01"),
        ("--12-15; -----T07:15; UN UNK UNKN", "", ""),
        ("20210506; 202105061230; 20210506123059; 20210506T1230", "", "2021-05-06"),
        ("10589; 010589; 10589.0; 1989-01-05; 01/05/1989", "date_format = '%m%d%y'|year_cutoff = 1950", "1989-01-05"),
        ("5011989; 05011989", "date_format = '%d%m%Y'", "1989-01-05"),
        ("105; 000105", "date_format = '%y%m%d'|year_cutoff = 1950", "2000-01-05"),
        ("Thu 5 Jan 1989; 1989.005", "date_format = ['%a %d %b %Y', '%Y.%j']", "1989-01-05"),
        ("011989; UN/01/1989", "date_format = ['%d/%m/%Y', '%m%Y']|date_order = 'dmy'", "1989-01-15"),
    ],
)
def test_a_date_is_read(tmp_path, written, toml, expected):
    assert set(values(study_of(tmp_path, written, toml), EV["EVSTDTC"])) == {expected}


@pytest.mark.parametrize(
    ("written", "toml", "message"),
    [
        ("10589", "", r"'1988-12-28' in SAS, '1928-12-27' in Excel\) or a date with no separators.*date_format"),
        ("41589; 121589", "", "value '41589': could be a count of days"),
        ("201105; 311205", "", "value '201105': has no separators"),
        ("1935878400", "", "expected a date"),
        ("10589", "date_format = '%m%d%y'", "has no century.*births included"),
        ("131389", "date_format = '%m%d%y'|year_cutoff = 1950", "has no separators"),
        ("13/01/2020", "date_format = '%m/%d/%Y'", "is not a day in the calendar"),
        ("16/03/04", "", '"ymd"'),
        ("2020-01-01", "date_format = 'mmddyy'", "as for strptime"),
    ],
)
def test_a_doubtful_date_is_refused_with_advice_that_cannot_mislead(tmp_path, written, toml, message):
    with pytest.raises(InputError, match=message):
        study_of(tmp_path, written, toml)


@pytest.mark.parametrize(
    ("written", "toml", "query"),
    [
        ("201105", "", "read as year and month"),
        ("42444", "", "'42444' is '2016-03-15'"),
        ("1905-07-09", "", "Excel makes such a date of a year"),
        ("15-Mar-89", "year_cutoff = 2000", "was read as '2089-03-15', in the future"),
    ],
)
def test_a_date_that_may_be_another_is_queried(tmp_path, written, toml, query):
    assert query in " ".join(it.message for it in study_of(tmp_path, written, toml).queries)
