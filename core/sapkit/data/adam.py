"""ADaM's ADSL and ADTTE as input tables, for a trial whose analysis datasets are already made."""

from __future__ import annotations

from collections.abc import Mapping, Sequence

from sapkit.plan import Category, Column, Date, Input, Number, Text

__all__ = ["subjects", "times_to_events"]


def subjects(arms: Sequence[str] | Mapping[str, str], extra: Sequence[Column] = (), *, arm: str = "TRT01P") -> Input:
    """ADSL: one row for each subject, with the column `arm` and your `extra` ones. A screen failure has no arm."""
    return Input("ADSL", "Subjects", [Category(arm, "Treatment arm", arms), *extra], one_per_subject=True)


def times_to_events(extra: Sequence[Column] = ()) -> Input:
    """ADTTE: one row for each subject and endpoint. `derive.adtte_endpoint` makes an endpoint of a parameter."""
    columns = [
        Text("PARAMCD", "Endpoint code", required=True),
        Date("STARTDT", "Origin", required=True, ends="ADT"),
        Date("ADT", "Date of the event or censoring"),
        Number("CNSR", "0 for an event, and else 1 or more", low=0, whole=True, required=True),
        Number("AVAL", "Time to the event or censoring", optional=True, blank_means="it is not checked"),
    ]
    return Input("ADTTE", "Times to events", [*columns, *extra], key=["PARAMCD"])
