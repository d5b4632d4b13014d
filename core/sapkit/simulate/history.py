"""A made-up smoking history."""

from __future__ import annotations

from datetime import date

from sapkit.simulate.subject import Subject, Value


def smoking_history(subject: Subject, age: int, entered: date) -> dict[str, Value]:
    """The columns of `sdtm.smoking`. Some smokers never took to cigarettes."""
    ever = subject.choose({"N": 52, "Y": 46, "U": 2})
    if ever != "Y":
        return {"EVER": ever}
    current, began = subject.chance(0.15), subject.random.randint(13, 19)
    a_day, years = subject.choose([5, 10, 15, 20, 25, 40]), age - began
    years = years if current else subject.random.randint(1, years)
    stopped = entered - subject.days(0, 30) - (age - began - years) * subject.days(365, 365)
    return {
        "EVER": "Y",
        "CURRENT": current,
        "CURCIGS": a_day if current else None,
        "QUITDTC": None if current else subject.roughly(stopped, no_day=0.3, no_month=0.6 * (years < age - began)),
        **({"STARTAGE": began, "YEARS": years, "AVGCIGS": a_day} if subject.chance(0.86) else {}),
    }
