"""What is particular to REDCap, Rave and Castor, on invented records."""

import re
import tomllib

import pytest

from sapkit.data.drafting import write_draft
from sapkit.engine.runner import analyse
from sapkit.errors import InputError
from sapkit.plan import Category, Input, Number, YesNo
from sapkit.store.result_files import results_csv
from support import DM, EV, data_queries, read_rows, toy_plan, toy_study, values, write_files, write_rows
from trials import default_export, default_run, plan_of, shares_run

DICTIONARY = "Variable / Field Name,Form Name,Section Header,Field Type,Field Label,Choices"
FIELDS = [
    "record_id,entry,,text,Record,",
    'grp,entry,,radio,Treatment group,"1, B \\n2, A"',
    'history,entry,,checkbox,History,"1, Stroke \\n-2, <b>Asthma</b>"',
    "died,end,,text,Date of death,",
    "term,events,,text,Term,",
]
REDCAP = {
    "dictionary": "|".join([DICTIONARY, *FIELDS]),
    "data": "record_id,redcap_event_name,redcap_repeat_instrument,redcap_repeat_instance,"
    "grp,history___1,history____2,entry_complete,died,end_complete,term,events_complete"
    "|1,entry,,,2,1,1,2,,,,|1,entry,events,1,,,,,,,Rash,2|1,entry,events,2,,,,,,,Rash,2|1,last,,,,,,,2021-05-06,2,,"
    "|2,entry,,,1,0,1,2,,,,|2,last,,,,0,0,0,,0,,",
}
SUBJECTS = "[tables.DM]|file = 'data.csv'|columns = { ARM = 'grp', DTHDTC = 'died' }"


def test_redcap_s_events_repeats_and_codes(tmp_path):
    study = toy_study(tmp_path, **REDCAP, toml=f"{SUBJECTS}|[tables.EV]|file = 'data.csv'|columns.TERM = 'term'")
    assert [values(study, it) for it in (DM["ARM"], DM["DTHDTC"], EV["TERM"])] == [
        ["A", "B"],
        ["2021-05-06", ""],
        ["Rash", "Rash"],
    ]
    assert study.cells[study[DM["DTHDTC"]].traced[0]].row == 5
    assert [it.message for it in data_queries(study)] == [
        "differs from row 3 only in its sequence number; both were used"
    ]
    assert "dictionary.csv" in study.export_hashes


def test_redcap_s_checkboxes(tmp_path):
    boxes = Input("CB", "Boxes", [YesNo("STROKE", "Stroke")], one_per_subject=True)
    toml = f"{SUBJECTS}|[tables.CB]|file = 'data.csv'|columns.STROKE = 'history___1'|[tables.EV]|file = 'data.csv'"
    study = toy_study(tmp_path, toy_plan(inputs=[boxes]), **REDCAP, toml=f"{toml}|boxes.TERM = 'history'")
    assert values(study, boxes["STROKE"]) == ["Y", "N"]
    assert (values(study, EV["TERM"]), list(study[EV].subject)) == (["Stroke", "Asthma", "Asthma"], [0, 0, 1])
    study = toy_study(tmp_path, toy_plan(inputs=[boxes]), toml=f"{toml}|columns.TERM = 'history'")
    assert values(study, EV["TERM"]) == ["Stroke; Asthma", "Asthma"]


def test_keep_on_a_box_that_nobody_has_ticked_gives_no_rows(tmp_path):
    study = toy_study(
        tmp_path, dm="USUBJID,ARM|1,A", ev="USUBJID,TERM,how___2|1,a,0", toml="[tables.EV]|keep.how___2 = 1"
    )
    assert values(study, EV["TERM"]) == [] and "is '1' in no row" in str(study.queries)


def test_rave_s_inactive_records_and_completed_dates(tmp_path):
    ev = "subjectId,Subject,DataPageId,RecordId,recordposition,RecordActive,TERM,D,D_RAW"
    ev += "|99,1,5,6,1,1,Rash,2020-03-01T00:00:00,UN MAR 2020|99,1,5,7,2,0,Pain,,|EOF"
    study = toy_study(tmp_path, dm="USUBJID,ARM|1,A", ev=ev, toml="[tables.EV]|columns.EVSTDTC = 'D'")
    assert values(study, EV["TERM"]) == ["Rash"]
    assert all(it in str(study.queries) for it in ("marks 1 rows as inactive in Rave", "own rule, map D_RAW"))
    study = toy_study(tmp_path, toml="[tables.EV]|columns.EVSTDTC = 'D_RAW'|keep.RecordActive = [0, 1]")
    assert values(study, EV["EVSTDTC"]) == ["2020-03-15", ""]


def test_castor_s_archived_records_and_missing_codes(tmp_path):
    dm = "record_id;archived;institute;ARM;AGE;RANDDTC|1;False;X;A;-95.0;01-01-2996|2;True;X;B;50;"
    study = toy_study(tmp_path, dm=dm)
    assert (list(study.subjects), values(study, DM["AGE"]), values(study, DM["RANDDTC"])) == (["1"], [""], [""])
    assert [it.column for it in data_queries(study)] == ["AGE", "RANDDTC"]


def test_a_draft_suggests_wide_joins_and_an_age_and_lists_the_rest(tmp_path):
    tests = Input(
        "LB", "Tests", [Category("TEST", "Test", {"HGB": "Hemoglobin", "K": "Potassium"}), Number("X", "Result")]
    )
    files = {"dm": "Patient No,Gender,dob|1,F,1960-01-01", "allocation": "Patient No,Treatment group|1,A"}
    files |= {
        "lb": "Patient No,Hemoglobin (g/L),K|1,120,4",
        "audit_trail": "who,ARM|x,A",
        "none": "a,b",
        "odd": "a,b|1,2",
    }
    draft = write_draft(toy_plan(inputs=[tests]), write_files(tmp_path, **files))[0].read_text("utf-8")
    for line in [
        '# columns.USUBJID = "Patient No"',
        '# columns.SEX = "Gender"',
        '# columns.AGE = { birth = "dob", at = "" }',
        '# [[tables.DM.join]]    # TODO confirm this guess\n# file = "allocation.csv"\n# columns.ARM = "Treatment '
        'group"',
        '# wide.TEST = { HGB = "Hemoglobin (g/L)", K = "K" }',
        "# Not placed: odd.csv, with a, b",
        "# Passed over as empty: none.csv",
        "own tables: audit_trail.csv",
    ]:
        assert line in draft
    assert set(tomllib.loads(draft)["tables"]) == {"DM", "LB"}


def test_a_redcap_draft_needs_only_its_comment_marks_removed(tmp_path):
    path = write_draft(toy_plan(), write_files(tmp_path, **REDCAP))[0]
    head, tables = path.read_text("utf-8").split("# Subjects")
    assert "The export is from REDCap" in head
    path.write_text(head + re.sub(r'(?m)^# (?=\[|file|columns.\w+ = "\w)', "", tables))
    study = toy_study(tmp_path)
    assert [values(study, it) for it in (DM["ARM"], DM["DTHDTC"])] == [["A", "B"], ["2021-05-06", ""]]


def test_two_dictionaries_that_differ_are_not_guessed_between(tmp_path):
    with pytest.raises(InputError, match="column grp"):
        toy_study(tmp_path, **REDCAP, older=REDCAP["dictionary"].replace("1, B", "3, B"), toml=SUBJECTS)


def as_redcap(plan, export, folder):
    """One file, with a form for each table. Categories get codes of their own, which only the dictionary explains."""
    fields, rows, toml = [["record_id", "dm", "", "text", "Record", ""]], {}, [(export / "study.toml").read_text()]
    for table in plan.inputs:
        form, records = table.name.lower(), read_rows(export / f"{table.name.lower()}.csv")
        given = [it for it in table.columns if records and it.name in records[0]] or table.columns
        codes = {it.name: dict(zip(it.labels, range(101, 999))) for it in given if isinstance(it, Category)}  # noqa: B905
        toml += [
            f"[tables.{table.name}]",
            'file = "data.csv"',
            *(f'columns.{it.name} = "{form}_{it.name}"' for it in given),
        ]
        for it in given:
            choices = " | ".join(f"{code}, {it.labels[level]}" for level, code in codes.get(it.name, {}).items())
            fields.append([f"{form}_{it.name.lower()}", form, "", "radio" if choices else "text", it.label, choices])
        for number, record in enumerate(records, 1):
            repeat = ("", "") if table.one_per_subject and not table.several else (form, number)
            place = {
                "record_id": record["USUBJID"],
                "redcap_repeat_instrument": repeat[0],
                "redcap_repeat_instance": repeat[1],
            }
            cells = {it.name: codes.get(it.name, {}).get(record[it.name], record[it.name]) for it in given}
            row = rows.setdefault(tuple(place.values()), place)
            row |= {f"{form}_{name.lower()}": it for name, it in cells.items()} | {f"{form}_complete": 2}
    header = list(
        dict.fromkeys([*place, *(it for own in fields for it in own[:1]), *(f"{it[1]}_complete" for it in fields)])
    )
    write_files(folder, toml="\n".join(toml))
    write_rows(folder / "data.csv", sorted(rows.values(), key=lambda it: it["record_id"]), header)
    write_rows(folder / "dictionary.csv", [dict(zip(DICTIONARY.split(","), it, strict=True)) for it in fields])
    return folder


@shares_run("co26")
def test_co26_as_one_redcap_file_gives_the_same_results(tmp_path):
    plan = plan_of("co26")
    run = analyse(plan, as_redcap(plan, default_export("co26"), tmp_path), draw=False)
    assert results_csv(run.exhibits) == default_run("co26").files["results.csv"]
    assert len(data_queries(run.study)) == len(data_queries(default_run("co26").study))


@pytest.mark.parametrize(
    ("data", "expected"), [("1,A,2,Complete|2,B,1,Complete", ["2", "1"]), ("1,2,2,2|2,1,1,2", ["1", "0"])]
)
def test_labels_under_raw_headers_are_not_looked_up_again(tmp_path, data, expected):
    fields = [DICTIONARY, FIELDS[0], FIELDS[1].replace("grp", "arm"), 'age,entry,,radio,Age,"1, 0 \\n2, 1 \\n3, 2"']
    study = toy_study(tmp_path, dictionary="|".join(fields), dm=f"record_id,arm,age,entry_complete|{data}")
    assert (values(study, DM["ARM"]), values(study, DM["AGE"])) == (["A", "B"], expected)
