"""Small trials and exports for the tests."""

import csv
import hashlib
import io
import json
import os
import shutil
from pathlib import Path

import pytest

from sapkit.data.loading import load
from sapkit.exhibit import display
from sapkit.plan import MIDPOINT, Category, Date, Input, Number, Population, Text, Trial
from sapkit.plan.plan import Plan
from sapkit.render.layout import lay_out

REPOSITORY = Path(__file__).parents[1]
REFERENCE = REPOSITORY.parent / "shared" / "reference"

DM = Input(
    "DM",
    "Subjects",
    one_per_subject=True,
    columns=[
        Category("ARM", "Arm", ["A", "B"], required=True),
        Date("RANDDTC", "Randomized", optional=True),
        Date("DTHDTC", "Died", optional=True),
        Number("AGE", "Age", low=0, high=120, optional=True),
        Category("SEX", "Sex", {"F": "Female", "M": "Male"}, optional=True),
    ],
)
EV = Input(
    "EV",
    "Events",
    optional=True,
    columns=[
        Text("TERM", "Term", optional=True),
        Number("VALUE", "Value", optional=True),
        Date("EVSTDTC", "Start", ends="EVENDTC", optional=True),
        Date("EVENDTC", "End", optional=True),
    ],
)
ALL = Population("ITT", "Everyone")


def unavailable(reason):
    if os.environ.get("CI", "").lower() == "true":
        pytest.fail(f"{reason}, and CI must not skip")
    pytest.skip(reason)


def reference(*parts):
    if not REFERENCE.is_dir():
        unavailable("../shared/reference is absent")
    return REFERENCE.joinpath(*parts)


def read_rows(source):
    text = source.decode() if isinstance(source, bytes) else Path(source).read_text(encoding="utf-8")
    return list(csv.DictReader(io.StringIO(text, newline="")))


def write_rows(path, rows, header=None):
    with path.open("w", newline="", encoding="utf-8") as file:
        writer = csv.DictWriter(file, header or list(rows[0]))
        writer.writeheader()
        writer.writerows(rows)


def write_files(folder, **files):
    """Each keyword is a table, with "|" between its lines; `toml` is study.toml."""
    folder.mkdir(exist_ok=True)
    for name, text in files.items():
        path = folder / ("study.toml" if name == "toml" else f"{name}.csv")
        path.write_text(text.replace("|", "\n") + "\n", encoding="utf-8")
    return folder


def toy_plan(*, inputs=(), populations=(), derivations=(), endpoints=(), outputs=(), **trial):
    details = {"arm": DM["ARM"], "control": "B", "death": DM["DTHDTC"], "partial_dates": MIDPOINT} | trial
    trial = Trial("toy", "A toy trial", subjects=DM, **details)
    return Plan(trial, [DM, EV, *inputs], [ALL, *populations], derivations, endpoints, outputs)


def toy_study(folder, plan=None, **files):
    plan = plan or toy_plan()
    return load(plan, write_files(folder, **files), plan.inputs)


def values(study, variable):
    """As the analysis datasets write them."""
    return [study.text(value, variable.kind) for value in study[variable].data]


def printed(exhibit):
    """Each line as its indented label and its cells."""
    return [["  " * row.indent + row.label, *(cell.text for cell in row.cells)] for row in lay_out(exhibit).body]


def headings(exhibit):
    return [" / ".join(display.text(part).replace("\n", " ") for part in header) for header in exhibit.headers]


def result(exhibit, statistic, **key):
    """The one result with this statistic and these parts of the key."""
    wanted = {"statistic": statistic, **key}.items()
    names = ("variable", "level", "by", "group", "statistic")
    (found,) = [it for it in exhibit.results.values() if wanted <= dict(zip(names, it.key, strict=True)).items()]
    return found


def data_queries(study):
    """The queries on records, without those on absent files and columns."""
    return sorted(query for query in study.queries if query.subject)


def with_results(run, copy, rows):
    """A copy of a run folder that has these results, under a correct hash."""
    shutil.copytree(run, copy)
    write_rows(copy / "results.csv", rows)
    manifest = json.loads((copy / "manifest.json").read_bytes())
    manifest["outputs"]["results.csv"] = hashlib.sha256((copy / "results.csv").read_bytes()).hexdigest()
    (copy / "manifest.json").write_text(json.dumps(manifest))
    return copy
