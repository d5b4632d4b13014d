"""Zip files, and files that are not what their names say."""

import zipfile

import pytest

from sapkit.data.loading import load
from sapkit.data.readers import limits
from sapkit.errors import InputError
from support import DM, EV, toy_plan, toy_study, values

PLAN, SUBJECTS = toy_plan(), "USUBJID,ARM,Years\n1,A,61\n"


def packed(folder, files):
    with zipfile.ZipFile(folder / "export.zip", "w", zipfile.ZIP_DEFLATED) as archive:
        for name, text in files.items():
            archive.writestr(name, text)
    return load(PLAN, folder / "export.zip", PLAN.inputs)


def test_study_toml_is_in_the_zip_or_else_beside_it(tmp_path):
    files, toml = {"Export/dm.csv": SUBJECTS, "__MACOSX/._dm.csv": "x"}, "[tables.DM]\ncolumns.AGE = 'Years'\n"
    (tmp_path / "study.toml").write_text(toml)
    study = packed(tmp_path, files)
    assert (values(study, DM["AGE"]), set(study.export_hashes)) == (["61"], {"dm.csv", "study.toml"})
    study = packed(tmp_path, files | {"Export/study.toml": ""})
    assert values(study, DM["AGE"]) == [""] and "the zip file has its own" in str(study.queries)
    assert {it.name for it in tmp_path.iterdir()} == {"export.zip", "study.toml"}


@pytest.mark.parametrize("name", ["../dm.csv", "/dm.csv", "a/../../dm.csv", "..\\dm.csv", "C:dm.csv", "a/.. /dm.csv"])
def test_no_entry_leads_out_of_it(tmp_path, name):
    with pytest.raises(InputError, match="would lie outside the export"):
        packed(tmp_path, {name: SUBJECTS})


def test_its_limits_and_damage(tmp_path, monkeypatch):
    with pytest.raises(InputError, match="twice"):
        packed(tmp_path, {"dm.csv": SUBJECTS, "DM.csv": SUBJECTS})
    path = tmp_path / "export.zip"
    path.write_bytes(path.read_bytes()[:60])
    with pytest.raises(InputError, match="cannot be unpacked"):
        load(PLAN, path, PLAN.inputs)
    monkeypatch.setattr(limits, "UNPACKED_BYTES", 10**5)
    with pytest.raises(InputError, match="unpacks to"):
        packed(tmp_path, {"dm.csv": " " * 10**6})


def test_a_zip_file_in_the_folder_is_named(tmp_path):
    packed(tmp_path, {"dm.csv": SUBJECTS})
    with pytest.raises(InputError, match=r"export.zip: is a zip file, and was not opened; give it as --data"):
        toy_study(tmp_path)
    assert "export.zip" in str(toy_study(tmp_path, dm="USUBJID,ARM|1,A").queries)


@pytest.mark.parametrize(
    ("content", "named"),
    [
        (b"**COMPRESSED** " * 5, "CPORT"),
        (b'<?xml version="1.0"?>\n<ODM xmlns="x"/>', "ODM XML"),
        ('<?xml version="1.0"?><odm:ODM/>'.encode("utf-16"), "ODM XML"),
        (b"<html><table><tr><td>USUBJID", "web page"),
        (b"0000001204 RPACK-001        Verum      01\n0000001205 RPACK-002        Placebo    02\n", "fixed width"),
    ],
)
def test_what_is_not_read_is_named(tmp_path, content, named):
    (tmp_path / "dm.xls").write_bytes(content)
    with pytest.raises(InputError, match=named):
        toy_study(tmp_path)


@pytest.mark.parametrize(
    ("text", "term"),
    [
        ('"USUBJID","TERM"\n"1","a \\"b\\", c"\n', 'a "b", c'),
        ('"USUBJID","TERM","VALUE"\n"1","5\\", round",""\n', '5", round'),
        ('"USUBJID","TERM"\n"1","C:\\"\n', "C:\\"),
        ('\ufeff"USUBJID"\ufeff\t\ufeff"TERM"\ufeff\n\ufeff"1"\ufeff\t\ufeff"a\tb"\ufeff\n', "a\tb"),
        ("USUBJID,TERM\n1,EOF\nEOF\n\n", "EOF"),
        ("USUBJID,TERM\r\n1,a\r\n\x1a", "a"),
    ],
)
def test_text_as_systems_write_it(tmp_path, text, term):
    (tmp_path / "ev.xls").write_bytes(text.encode())
    assert values(toy_study(tmp_path, dm="USUBJID,ARM|1,A"), EV["TERM"]) == [term]
