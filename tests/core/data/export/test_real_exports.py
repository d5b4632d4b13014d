"""Files that data capture systems really wrote."""

import shutil

import pytest

from sapkit.data.drafting import write_draft
from sapkit.data.export.folder import Folder
from sapkit.data.loading import load
from sapkit.data.readers.grid import Request
from sapkit.errors import InputError
from sapkit.plan import MIDPOINT, Category, Date, Input, Number, Text, Trial, YesNo
from sapkit.plan.plan import Plan
from support import ALL, data_queries, read_rows, reference, toy_plan, values, write_files

PATIENTS = Input(
    "DM",
    "Subjects",
    one_per_subject=True,
    columns=[
        Category("ARM", "Arm", ["A", "B"], required=True),
        Category("SEX", "Sex", {"F": "Female", "M": "Male"}),
        Number("AGE", "Age"),
        YesNo("ENDED", "Ended the study"),
    ],
)
VISITS = Input("VS", "Measurements", [Date("VSDTC", "Date", optional=True), Number("VALUE", "Value")])
PLAN = Plan(
    Trial("small", "Small", subjects=PATIENTS, arm=PATIENTS["ARM"], control="B", partial_dates=MIDPOINT),
    *([PATIENTS, VISITS], [ALL], [], [], []),
)


def edc(*parts):
    return reference("edc", *parts)


def subjects(study):
    columns = [values(study, PATIENTS[it]) for it in ("ARM", "SEX", "AGE", "ENDED")]
    return dict(zip(study.subjects, map(" ".join, zip(*columns, strict=True)), strict=True))


def one_table(folder, path, columns, toml, subject):
    """A file as the records of the subjects that it names."""
    shutil.copytree(path.parent, folder, dirs_exist_ok=True)
    ids = Folder(folder).read(folder / path.name, Request("")).columns[subject].counts()
    table = Input("XX", "Records", columns)
    write_files(folder, dm="|".join(["USUBJID,ARM", *(f"{it},A" for it in ids)]))
    write_files(folder, toml=f"[tables.XX]|file = '{path.name}'|{toml}")
    plan = toy_plan(inputs=[table])
    study = load(plan, folder, plan.inputs)
    return [values(study, table[it.name]) for it in columns]


def test_redcap_s_longitudinal_project(tmp_path):
    folder = shutil.copytree(edc("redcap", "longitudinal"), tmp_path / "export")
    (folder / "study.toml").write_text("""
        [tables.DM]
        file = "data.csv"
        columns = { AGE = { birth = "dob", at = "date_enrolled" }, ENDED = "complete_study" }
        [[tables.DM.join]]
        keep.redcap_event_name = ["enrollment_arm_1", "enrollment_arm_2"]
        columns.ARM = "redcap_event_name"
        recode.ARM = { enrollment_arm_1 = "A", enrollment_arm_2 = "B" }
        [tables.VS]
        file = "data.csv"
        columns.VALUE = "vld1"
    """)
    study, rows = load(PLAN, folder, PLAN.inputs), read_rows(folder / "data.csv")
    ended = {it["study_id"]: "NY"[int(it["complete_study"])] for it in rows if it["complete_study"]}
    # By the birthdays. REDCap's own field has 9 for the last, who was enrolled on her tenth.
    expected = {"100": "A M 31", "220": "A F 4", "304": "B F 10"}
    assert subjects(study) == {name: f"{it} {ended.get(name, '')}" for name, it in expected.items()}
    assert list(map(float, values(study, VISITS["VALUE"]))) == [float(it["vld1"]) for it in rows if it["vld1"]]
    assert not data_queries(study)
    assert "project.xml: is CDISC ODM XML" in " ".join(map(str, study.queries))


@pytest.mark.parametrize(
    ("name", "cases", "form"),
    [
        ("CSV-xls_CTU05_long_miss_en_utf8", "casenodes_*", "mnpctu05{}_*"),
        ("CSV-xls_CTU05_short_ref_miss_fr_utf16", "cn.xls", "{}.xls"),
        ("CSV_CTU05_20191115-091627_CSV", "cn.csv", "{}.csv"),
        ("SPSS_CTU05_20191115-092020_SPSS", "dat/cn.txt", "dat/{}.txt"),
    ],
)
def test_secutrial_s_zip_files(tmp_path, name, cases, form):
    archive = shutil.copy(edc("secutrial", f"s_export_{name}.zip"), tmp_path / "export.zip")
    draft = write_draft(PLAN, archive)[0]
    assert all(it in draft.read_text("utf-8") for it in ("from secuTrial", '"mnpaid"', '"gender"', "audit trails"))
    assert not [it for it in draft.read_text("utf-8").splitlines() if "Not placed: at" in it or "# TODO " in it[:7]]
    # The export for SPSS has its labels in a program, which is not read.
    codes = 'recode.SEX = { 1 = "M", 2 = "F" }' * ("SPSS" in name)
    draft.write_text(f"""
        [tables.DM]
        file = "{cases}"
        columns.ARM = "mnp_rando_treatment_gr"
        recode.ARM = {{ Verum = "A", Placebo = "B" }}
        [[tables.DM.join]]
        file = "{form.format("baseline")}"
        columns = {{ SEX = "gender", AGE = "age" }}
        {codes}
        [[tables.DM.join]]
        file = "{form.format("studyterminat")}"
        columns.ENDED = "term_death"
        recode.ENDED = {{ oui = "Y", non = "N" }}
        [tables.VS]
        file = "{form.format("baseline")}"
        columns = {{ VSDTC = "visit_date", VALUE = "weight" }}
    """)
    study = load(PLAN, archive, PLAN.inputs)
    assert (len(study.subjects), subjects(study)["RPACK-CBE-001"]) == (11, "A M 28 Y")
    assert [values(study, VISITS[it])[:3] for it in ("VSDTC", "VALUE")] == [
        ["2019-04-01", "2019-04-02", "2019-04-03"],
        ["79.1", "70.1", "67.1"],
    ]


@pytest.mark.parametrize(
    ("name", "cause"),
    [("SAS_CTU05_20191115-092453_SAS", "fixed width"), ("XML_CTU05_20191115-092559_CDISC", "ODM XML")],
)
def test_secutrial_s_other_exports_are_refused_for_their_cause(name, cause):
    with pytest.raises(InputError, match=cause):
        load(PLAN, edc("secutrial", f"s_export_{name}.zip"), PLAN.inputs)


def test_secutrial_s_dates(tmp_path):
    folder = Folder(edc("secutrial", "s_export_CSV-xls_TES05_long_ref_en_utf8.zip"))
    names = ["bl_date_ddhhyyyyhhmm", "bl_date_ddhhyyyy", "bl_date_mmyyyy", "bl_date_yyyy"]
    found = one_table(tmp_path, folder.locate("mnptes05bl_*"), [Date(it.upper(), "Date") for it in names], "", "mnpaid")
    assert [it[:2] for it in found] == [
        ["2019-07-08", "1970-01-01"],
        ["2019-07-08", "1970-01-01"],
        ["2019-07-15", "1970-01-15"],
        ["2019-07-01", "1970-07-01"],
    ]


@pytest.mark.parametrize(
    ("path", "subject", "columns", "toml", "first"),
    [
        ("rave/VITAL.csv", "subject", [Date("VDAT_RAW", "D"), Number("WEIGHT_KG", "W")], "", ["2013-02-01", "132"]),
        ("rave/cm_raw_data.csv", "patnum", [Date("MDBDR", "D")], "year_cutoff = 1950", ["2020-09-15"]),
        (
            "castor/CastorStudy.csv",
            "record_id",
            [Date("ONSET_STROKE", "D"), Text("IC_VERSIONS", "T")],
            "",
            ["2021-06-21", "Main study CF"],
        ),
        (
            "redcap/clinical-trial-1/data.csv",
            "record_id",
            [Text("GENDER", "G"), Number("HEIGHT", "H")],
            "",
            ["Female", "176.1"],
        ),
        ("redcap/checkboxes-1/data.csv", "record_id", [Text("CHECK_TWO", "C")], "", ["A; C"]),
        (
            "redcap/decimal-comma-and-dot/data.csv",
            "record_id",
            [Number("HEIGHT_COMMA", "H"), Number("WEIGHT_DOT", "W")],
            "",
            ["1.54", "52.3"],
        ),
        ("redcap/repeating-instruments-sparse/data.csv", "record_id", [Number("BP_SYSTOLIC", "S")], "", ["110"]),
        ("sas_catalog/test_data_linux.sas7bdat", "id", [Text("SEXA", "S")], "columns.USUBJID = 'ID'", ["Male"]),
    ],
)
def test_the_first_record_of_each_other_file(tmp_path, path, subject, columns, toml, first):
    assert [it[0] for it in one_table(tmp_path, edc(path), columns, toml, subject)] == first


@pytest.mark.parametrize(
    "name", ["all_rand_normal_with_deleted", "all_rand_normal_with_deleted2", "comp_deleted", "data_page_with_deleted"]
)
def test_rows_that_sas_has_deleted_stay_deleted(name):
    folder = Folder(edc("parso"))
    ours, right = (folder.read(edc("parso", f"{name}.{it}"), Request("")) for it in ("sas7bdat", "csv"))
    assert list(next(iter(ours.columns.values())).array()) == list(next(iter(right.columns.values())).array())


@pytest.mark.parametrize("name", ["dtdate", "e8601dn"])
def test_sas_s_formats_for_the_date_of_a_datetime(name):
    sheet = Folder(edc("parso")).read(edc("parso", f"date_format_{name}.sas7bdat"), Request(""))
    assert {it[2][:10] for it in sheet.columns.values()} == {"1959-12-31"}  # a millisecond before SAS's origin
