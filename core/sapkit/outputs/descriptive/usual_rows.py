"""Runs of rows that several plans ask for alike."""

from __future__ import annotations

from collections.abc import Sequence

from sapkit.outputs.descriptive.counts import Count, Counts, no_yes
from sapkit.outputs.descriptive.summary import Summary
from sapkit.outputs.scope import Block
from sapkit.plan import YEAR, Dataset, Variable


def eligibility(eligible: Variable, reason: Variable, violation: Variable | None = None) -> list[Block]:
    """Eligible or not, with the reasons; then the major protocol violations, from their records."""
    rows: list[Block] = [
        Counts(eligible.recode({"Eligible": "Y", "Not eligible": "N"}), ""),
        Counts(reason, "Reason for ineligibility", where=eligible == "N", show="n"),
    ]
    if violation is not None:
        rows.append(Count("Major protocol violation", violation.count() > 0, [Counts(violation, "")]))
    return rows


def any_of(label: str, term: Variable, where: Variable) -> Counts:
    """No and Yes for having such a record, with the terms recorded under Yes."""
    return no_yes(label, where, [Counts(term, "", where=where)])


def other_therapies(label: str, therapy: Dataset, where: Variable, only: Sequence[str] = ()) -> Count:
    """Those with a record in `sdtm.other_therapy`, by type of treatment and drug."""
    drugs = [Counts(therapy["TXTRT"], "", where=therapy["TXTRT"].is_known())]
    return Count(label, where, [Counts(therapy["TXCAT"], "", rows=drugs)], only=only)


def intensity_bands(relative_intensity: Variable) -> Counts:
    """The subjects in each band of relative dose intensity."""
    bands = ["< 60%", "≥ 60% to < 80%", "≥ 80% to < 90%", "≥ 90%"]
    banded = relative_intensity.cut(60, 80, 90, labels=bands).only(*reversed(bands))
    return Counts(banded, "Share of the planned intensity")


def smoking_history(smoking: Dataset, entered: Variable, age: Variable, *lines: str) -> list[Block]:
    """The items of `sdtm.smoking`, up to the date `entered`. All but the first count those who ever smoked."""
    ever, current = smoking["EVER"] == "Y", smoking["CURRENT"] == "Y"
    since_quitting = (entered - smoking["QUITDTC"]) / YEAR
    pack_years = smoking["YEARS"] * smoking["AVGCIGS"] / 20
    numbers = [
        (smoking["CURCIGS"], ever & current, 0),
        (since_quitting.named("QUITYRS", "Years from quitting smoking to study entry"), ever & ~current, 1),
        ((age - since_quitting).named("QUITAGE", "Age at the time of quitting"), ever & ~current, 0),
        ((age - smoking["STARTAGE"]).named("STARTYRS", "Years from beginning cigarettes to study entry"), ever, 0),
        (smoking["YEARS"], ever, 0),
        (smoking["AVGCIGS"], ever, 0),
        (pack_years.named("PACKYRS", "Pack years"), ever, 1),
    ]
    summaries = [Summary(value, *lines, where=where, digits=digits) for value, where, digits in numbers]
    return [Counts(smoking["EVER"]), Counts(smoking["CURRENT"], where=ever), *summaries]
