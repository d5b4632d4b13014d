"""The input tables that trials share, under SDTM's names. A plugin supplies its own levels and `extra` columns."""

from __future__ import annotations

from collections.abc import Mapping, Sequence

from sapkit.plan import Category, Column, Date, Input, Number, Text

__all__ = ["death_details", "demographics", "disposition", "exposure", "visits"]

Levels = Sequence[str] | Mapping[str, str]

RACES = {
    "WHITE": "White",
    "BLACK OR AFRICAN AMERICAN": "Black or African American",
    "ASIAN": "Asian",
    "AMERICAN INDIAN OR ALASKA NATIVE": "American Indian or Alaska Native",
    "NATIVE HAWAIIAN OR OTHER PACIFIC ISLANDER": "Native Hawaiian or other Pacific Islander",
    "MULTIPLE": "Multiple",
    "OTHER": "Other",
    "NOT REPORTED": "Not reported",
    "UNKNOWN": "Unknown",
}


def _form(forms: Levels) -> list[Column]:
    return [Category("FORM", "Case report form", forms, required=True)] if forms else []


def demographics(arms: Levels = (), extra: Sequence[Column] = ()) -> Input:
    """DM: one row for each subject."""
    columns = [
        *([Category("ARM", "Treatment arm", arms, required=True)] if arms else []),
        Text("SITEID", "Centre", typical=[f"Centre {number:02}" for number in range(1, 13)]),
        Number("AGE", "Age (years)", low=0, high=120, typical=(64, 10)),
        Category("SEX", "Gender", {"F": "Female", "M": "Male"}, typical=(2, 3)),
        Category("RACE", "Race", RACES, typical=(78, 5, 10, 1, 1, 1, 1, 2, 1)),
        Date("DTHDTC", "Date of death"),
    ]
    return Input("DM", "Demographics", [*columns, *extra], one_per_subject=True)


def death_details(causes: Levels, extra: Sequence[Column] = ()) -> Input:
    """DD: the cause of each death. Its date is DM's DTHDTC."""
    columns = [Category("DDORRES", "Cause of death", causes)]
    return Input("DD", "Death details", [*columns, *extra], one_per_subject=True)


def disposition(events: Levels, extra: Sequence[Column] = ()) -> Input:
    """DS: how and when follow-up ended early."""
    columns = [Category("DSDECOD", "Disposition event", events, required=True), Date("DSSTDTC", "Date of the event")]
    return Input("DS", "Disposition", [*columns, *extra])


def visits(forms: Levels = (), extra: Sequence[Column] = ()) -> Input:
    """SV: one row for each attendance or contact."""
    columns = [*_form(forms), Date("SVSTDTC", "Date of attendance or last contact")]
    return Input("SV", "Visits and contacts", [*columns, *extra])


def exposure(drugs: Levels, extra: Sequence[Column] = ()) -> Input:
    """EX: one row for each administration."""
    columns = [
        Category("EXTRT", "Drug", drugs, required=True),
        Number("VISITNUM", "Cycle", low=1, whole=True, required=True),
        Date("EXSTDTC", "Date given"),
        Number("EXDOSE", "Dose given (mg); 0 if omitted", low=0, required=True),
    ]
    return Input("EX", "Study drug administration", [*columns, *extra])
