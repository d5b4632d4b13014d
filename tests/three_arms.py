"""An invented trial of three arms, with R's answers from core/outputs/oracle/record_blocks.R."""

import json
from dataclasses import replace
from pathlib import Path

from sapkit.data.loading import load
from sapkit.derive import Source, TimeToEvent
from sapkit.outputs import ARMS, Table
from sapkit.plan import Blinding, Category, Date, Input, Number, Population, Trial, YesNo
from sapkit.plan.plan import Plan

ORACLE = Path(__file__).parent / "core" / "outputs" / "oracle"
EXPORT, ANSWERS = ORACLE / "export", json.loads((ORACLE / "answers.json").read_text())

DM = Input(
    "DM",
    "Subjects",
    one_per_subject=True,
    columns=[
        Category("ARM", "Arm", ["High", "Low", "Placebo"], required=True),
        Category("SEX", "Sex", {"F": "Female", "M": "Male"}),
        Number("AGE", "Age"),
        Date("RANDDTC", "Randomized"),
        Date("DTHDTC", "Died", blank_means="alive"),
        Date("SEENDTC", "Last seen"),
        YesNo("RESP", "Response"),
        Number("BASE", "Score at baseline"),
        Number("LATER", "Score at week 8"),
    ],
)
FALLS = Input("FALLS", "Falls", [Date("FALLDTC", "Date of the fall")])
ALL = Population("ITT", "Everyone")
OS = TimeToEvent(
    "OS",
    "Survival",
    origin=DM["RANDDTC"],
    events=[Source("Death", DM["DTHDTC"])],
    censors=[Source("Seen", DM["SEENDTC"], continuous=True)],
)
OS_OF_WOMEN = replace(OS, name="OSF", where=DM["SEX"] == "F")
RESPONDED = (DM["RESP"] == "Y").named("RSP", "Response")
TRIAL = Trial(
    "three",
    "Three arms",
    subjects=DM,
    arm=DM["ARM"],
    control="Placebo",
    entry=DM["RANDDTC"],
    death=DM["DTHDTC"],
    blinding=Blinding(),
)


def table(*rows, name="T1"):
    return Table(name, "Title", population=ALL, columns=ARMS, rows=rows)


def plan_with(*outputs):
    return Plan(TRIAL, [DM, FALLS], [ALL], [], [OS, OS_OF_WOMEN], outputs)


def made(*outputs):
    """The exhibit of the last."""
    plan = plan_with(*outputs)
    return load(plan, EXPORT, plan.inputs)[outputs[-1]]
