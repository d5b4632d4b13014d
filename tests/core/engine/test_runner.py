import hashlib
import json

import pytest

from sapkit.engine.options import Options
from sapkit.engine.runner import analyse
from sapkit.engine.writing import run_trial
from sapkit.errors import InputError
from sapkit.outputs import Counts, Summary, Table
from sapkit.plan import Check, Derivation, Input, Number
from support import ALL, DM, read_rows, toy_plan, write_files

VS = Input("VS", "Weights", [Number("KG", "Weight")], one_per_subject=True)
SUBJECTS = "USUBJID,ARM,SEX,AGE|1,A,F,50|2,B,M,60"


def table(name, block):
    return Table(name, "Title", population=ALL, rows=[block])


def test_only_the_inputs_of_the_chosen_outputs_are_read(tmp_path):
    outputs = [table("T1", Counts(DM["SEX"])), table("T2", Summary(VS["KG"]))]
    plan = toy_plan(inputs=[VS], derivations=[DM["AGE"], VS["KG"]], outputs=outputs)
    data = write_files(tmp_path, dm=SUBJECTS, vs="USUBJID,KG|1,heavy")
    run = analyse(plan, data, Options(["T1"]))
    assert list(run.study.file_hashes) == ["dm.csv"]
    assert list(read_rows(run.datasets["adsl"].csv())[0]) == ["USUBJID", "TRT01P", "TRT01A", "ITTFL", "AGE"]
    with pytest.raises(InputError, match="heavy"):
        analyse(plan, data)


def test_datasets_are_derived_once_and_after_what_they_need(tmp_path):
    calls = []

    def doubling(name, need):
        def double(frame):
            calls.append(name)
            return frame.assign(AGE=frame["AGE"] * 2)

        return Derivation(name, name, [Number("AGE", "Age")], double, needs=[need], one_per_subject=True)

    second, first = doubling("SECOND", "FIRST"), doubling("FIRST", "DM")
    plan = toy_plan(derivations=[second, first], outputs=[table(name, Summary(second["AGE"])) for name in ("T1", "T2")])
    run = analyse(plan, write_files(tmp_path, dm=SUBJECTS))
    assert calls == ["FIRST", "SECOND"]
    assert [row["AGE"] for row in read_rows(run.datasets["second"].csv())] == ["200", "240"]


def test_a_check_queries_or_refuses(tmp_path):
    data = write_files(tmp_path, dm=SUBJECTS)
    run = analyse(toy_plan(derivations=[Check("is high", DM["AGE"] > 55, column=DM["AGE"])]), data)
    assert "dm.csv, row 3, column AGE, subject 2, value '60': is high" in map(str, run.study.queries)
    with pytest.raises(InputError, match="subject 2: is high"):
        analyse(toy_plan(derivations=[Check("is high", DM["AGE"] > 55, refuse=True)]), data)


def test_the_manifest_has_the_hash_of_every_file_in_and_out(tmp_path):
    data, out = write_files(tmp_path / "data", dm=SUBJECTS, toml="cutoff = 2020-01-01"), tmp_path / "out"
    run_trial(toy_plan(outputs=[table("T1", Counts(DM["SEX"]))]), data, out)
    manifest = json.loads((out / "manifest.json").read_text())

    def hashes(folder):
        files = [file for file in folder.rglob("*") if file.is_file() and file.name != "manifest.json"]
        return {file.relative_to(folder).as_posix(): hashlib.sha256(file.read_bytes()).hexdigest() for file in files}

    assert (manifest["inputs"], manifest["outputs"]) == (hashes(data), hashes(out))
    assert (manifest["format_version"], manifest["synthetic"], manifest["settings"]["cutoff"]) == (
        2,
        False,
        "2020-01-01",
    )
