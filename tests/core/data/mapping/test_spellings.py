"""Values as people write them. What is ambiguous is refused, naming the setting that settles it."""

import pytest

from sapkit.errors import InputError
from sapkit.plan import Input, YesNo
from support import DM, EV, toy_plan, toy_study, values


def read(folder, column, *cells, toml="", delimiter=",", dm="USUBJID,ARM|1,A"):
    rows = [["USUBJID", column, "TERM"], *(["1", f'"{cell}"', f"T{number}"] for number, cell in enumerate(cells))]
    rows = [delimiter.join(row) for row in rows]
    return values(toy_study(folder, dm=dm, ev="|".join(rows), toml=toml), EV[column])


@pytest.mark.parametrize(
    "written",
    [
        *("2016-03-15T10:30", "2016-03-15 00:00:00", "2016/3/15", "20160315", "15MAR2016", "15mar2016:10:30:00"),
        *("15-Mar-2016", "15 March 2016", "March 15, 2016", "15/03/2016", "15.3.2016", "3/15/2016 9:05 PM", "42444"),
        *(
            "2016-03",
            "UNMAR2016",
            "MAR2016",
            "UN-Mar-2016",
            "2016-03-UN",
            "03/2016",
            "2016年3月15日",
            " 2016-03-15 ",
            "２０１６/３/１５",
        ),
    ],
)
def test_ways_to_write_the_ides_of_march(tmp_path, written):
    assert read(tmp_path, "EVSTDTC", written) == ["2016-03-15"]


@pytest.mark.parametrize("written", ["2016", "UNUNK2016", "UN/UN/2016", "2016-UN-UN", "2016---15"])
def test_ways_to_write_a_year(tmp_path, written):
    assert read(tmp_path, "EVSTDTC", written) == ["2016-07-01"]


@pytest.mark.parametrize(
    ("written", "setting", "expected"),
    [
        ("03/04/2016", 'date_order = "dmy"', "2016-04-03"),
        ("03/04/2016", 'date_order = "mdy"', "2016-03-04"),
        ("20528", 'date_numbers = "sas"', "2016-03-15"),
        ("20528", 'date_numbers = "excel"', "1956-03-14"),
        ("15-Mar-49", "year_cutoff = 1950", "2049-03-15"),
        ("15-Mar-50", "year_cutoff = 1950", "1950-03-15"),
        ("16/03/15", 'date_order = "ymd"|year_cutoff = 1950', "2016-03-15"),
    ],
)
def test_an_ambiguous_date_needs_its_setting(tmp_path, written, setting, expected):
    with pytest.raises(InputError, match=f"set {setting.split()[0]} in study.toml"):
        read(tmp_path, "EVSTDTC", written)
    assert read(tmp_path, "EVSTDTC", written, toml=setting) == [expected]


def test_other_dates_can_settle_the_order_or_show_that_nothing_does(tmp_path):
    assert read(tmp_path, "EVSTDTC", "03/04/2016", "04/13/2016") == ["2016-03-04", "2016-04-13"]
    with pytest.raises(InputError, match="set date_order"):
        read(tmp_path, "EVSTDTC", "03/04/2016", "04/13/2016", "13/04/2016")
    with pytest.raises(InputError, match="not a day in the calendar"):
        read(tmp_path, "EVSTDTC", "04/13/2016", toml='date_order = "dmy"')
    study = toy_study(tmp_path, dm="USUBJID,ARM,RANDDTC|1,A,13/01/2016", ev="USUBJID,EVSTDTC|1,03/04/2016", toml="")
    assert values(study, EV["EVSTDTC"]) == ["2016-04-03"]
    assert any("was read day first, as other files prove" in it.message for it in study.queries)


@pytest.mark.parametrize(
    ("cells", "options", "expected"),
    [
        (["1,5", "1,234", "0,125"], {"delimiter": ";"}, ["1.5", "1.234", "0.125"]),
        (["1.5", "1,234", "1.234"], {}, ["1.5", "1234", "1.234"]),
        (["1.234,5", "1,234.5", "1 234", "1,234,567", "−2"], {}, ["1234.5", "1234.5", "1234", "1234567", "-2"]),
        (["1.234", "1,234"], {"toml": 'decimal = ","'}, ["1234", "1.234"]),
        ([".", "NA", ".A", "n/a"], {}, [""] * 4),
        (["-99", "-99.0", "ND"], {"toml": 'missing = [-99, "ND"]'}, [""] * 3),
    ],
)
def test_numbers(tmp_path, cells, options, expected):
    assert read(tmp_path, "VALUE", *cells, **options) == expected


@pytest.mark.parametrize(("cells", "delimiter"), [(["1,234"], ","), (["1.234"], ";"), (["1,5", "1.234"], ",")])
def test_a_number_that_could_be_a_thousand_times_another_is_refused(tmp_path, cells, delimiter):
    with pytest.raises(InputError, match="set decimal in study"):
        read(tmp_path, "VALUE", *cells, delimiter=delimiter)


def test_yes_and_no(tmp_path):
    table = Input("Q", "Answers", [YesNo("A", "Answer")])
    cells = ["y", "Yes", "1", "1.0", "TRUE", " n", "NO", "0", "0.0", "False"]
    study = toy_study(tmp_path, toy_plan(inputs=[table]), dm="USUBJID,ARM|1,A", q="|1,".join(["USUBJID,A", *cells]))
    assert values(study, table["A"]) == ["Y"] * 5 + ["N"] * 5


def test_titles_empty_rows_and_extra_columns_are_passed_over_and_rows_keep_their_numbers(tmp_path):
    dm = "sep=;|Demography, as of today||Note; usubjid ;Arm;AGE|;;;|x;1;a;50||y;2;b;{}"
    assert values(toy_study(tmp_path, dm=dm.format(60)), DM["AGE"]) == ["50", "60"]
    with pytest.raises(InputError, match="row 8, column AGE"):
        toy_study(tmp_path, dm=dm.format("old"))


def test_an_id_that_lost_its_zeros_finds_its_subject_with_a_query(tmp_path):
    study = toy_study(tmp_path, dm="USUBJID,ARM|001,A|02,A|002,B", ev="USUBJID,VALUE|1,5|2,6")
    assert values(study, EV["VALUE"].sum()) == ["5", "", ""]
    assert sorted(it.value for it in study.queries if it.subject) == ["1", "2"]


def test_a_file_with_none_of_the_subjects_is_refused(tmp_path):
    with pytest.raises(InputError, match="check that it is the id column"):
        toy_study(tmp_path, dm="USUBJID,ARM|S-1,A", ev="USUBJID|1|2|3")


def test_a_decimal_setting_that_the_file_contradicts_multiplies_nothing(tmp_path):
    with pytest.raises(InputError, match="for this file"):
        read(tmp_path, "VALUE", "1.5", "1.125", toml='decimal = ","')
