"""The laboratory limits of the NCI's Common Terminology Criteria for Adverse Events, versions 4.03 and 5.0.

Source: the NCI's tables of 14 June 2010 and 27 November 2017. Routes to a grade that are purely clinical, such as
a transfusion, are left out.
"""

from __future__ import annotations

from collections.abc import Mapping, Sequence
from dataclasses import dataclass

LOW, HIGH = "low", "high"
NORMAL_LIMIT, BASELINE, VALUE, EXCESS = "normal limit", "baseline", "value", "excess"
DIPSTICK = "UPROT"


@dataclass(frozen=True)
class Ladder:
    """The limits past which a result has grade 1, 2 and so on; None skips a grade.

    They are multiples `of` the normal limit or of the baseline, values in each unit, or an excess over the normal
    limit. A result on a limit has not passed it, except at the `inclusive` grades. `when` names a fact without which
    the ladder is void.
    """

    of: str
    limits: Mapping[str, Sequence[float | None]]
    when: str = ""
    inclusive: Sequence[int] = ()


def times_normal(*limits: float | None, when: str = "", inclusive: Sequence[int] = ()) -> Ladder:
    return Ladder(NORMAL_LIMIT, {"": limits}, when, inclusive)


def _times_baseline(*limits: float | None, when: str = "", inclusive: Sequence[int] = ()) -> Ladder:
    return Ladder(BASELINE, {"": limits}, when, inclusive)


def _abnormal_then(limits: Mapping[str, Sequence[float | None]], inclusive: Sequence[int] = ()) -> list[Ladder]:
    """Grade 1 outside the normal range, and these values from grade 2 up."""
    return [times_normal(1), Ladder(VALUE, {unit: (None, *rest) for unit, rest in limits.items()}, "", inclusive)]


def _liver(first: float, *rest: float) -> list[Ladder]:
    """Version 5 grades against the baseline, if that was abnormal."""
    return [
        times_normal(1, *rest, when="normal baseline"),
        _times_baseline(first, *rest, when="abnormal baseline", inclusive=[1] if first > 1 else []),
    ]


_ANTICOAGULATED = _times_baseline(1, 1.5, 2.5, when="anticoagulated")
_CREATININE = [times_normal(1, 1.5, 3, 6), _times_baseline(None, 1.5, 3)]
_PANCREAS_5 = [times_normal(1, 1.5, 5), times_normal(None, None, 2, 5, when="symptomatic")]

_BOTH = {
    ("HGB", LOW): _abnormal_then({"g/L": (100, 80), "mmol/L": (6.2, 4.9)}),
    ("HGB", HIGH): [Ladder(EXCESS, {"g/L": (0, 20, 40)})],
    ("WBC", LOW): _abnormal_then({"10^9/L": (3, 2, 1)}),
    ("WBC", HIGH): [Ladder(VALUE, {"10^9/L": (None, None, 100)})],
    ("LYM", HIGH): [Ladder(VALUE, {"10^9/L": (None, 4, 20)})],
    ("NEUT", LOW): _abnormal_then({"10^9/L": (1.5, 1, 0.5)}),
    ("LYM", LOW): _abnormal_then({"10^9/L": (0.8, 0.5, 0.2)}),
    ("PLAT", LOW): _abnormal_then({"10^9/L": (75, 50, 25)}),
    ("ALB", LOW): _abnormal_then({"g/L": (30, 20)}),
    ("APTT", HIGH): [times_normal(1, 1.5, 2.5)],
    ("CA", HIGH): _abnormal_then({"mmol/L": (2.9, 3.1, 3.4), "mg/dL": (11.5, 12.5, 13.5)}),
    ("CA", LOW): _abnormal_then({"mmol/L": (2, 1.75, 1.5), "mg/dL": (8, 7, 6)}),
    ("CAION", HIGH): _abnormal_then({"mmol/L": (1.5, 1.6, 1.8)}),
    ("CAION", LOW): _abnormal_then({"mmol/L": (1, 0.9, 0.8)}),
    ("GFR", LOW): _abnormal_then({"mL/min/1.73m2": (60, 30, 15)}),
    ("CRCL", LOW): _abnormal_then({"mL/min": (60, 30, 15)}),  # it has no term, and borrows the limits of GFR
    ("GLUC", LOW): _abnormal_then({"mmol/L": (3, 2.2, 1.7), "mg/dL": (55, 40, 30)}),
    ("K", HIGH): _abnormal_then({"mmol/L": (5.5, 6, 7)}),
    ("K", LOW): [*_abnormal_then({"mmol/L": (None, 3, 2.5)}), times_normal(None, 1, when="symptomatic")],
    ("MG", HIGH): _abnormal_then({"mmol/L": (None, 1.23, 3.3), "mg/dL": (None, 3, 8)}),
    ("MG", LOW): _abnormal_then({"mmol/L": (0.5, 0.4, 0.3), "mg/dL": (1.2, 0.9, 0.7)}),
    ("SODIUM", HIGH): _abnormal_then({"mmol/L": (150, 155, 160)}),
}

_ONLY_4 = {
    ("ALP", HIGH): [times_normal(1, 2.5, 5, 20)],
    ("ALT", HIGH): [times_normal(1, 3, 5, 20)],
    ("AST", HIGH): [times_normal(1, 3, 5, 20)],
    ("BILI", HIGH): [times_normal(1, 1.5, 3, 10)],
    ("AMYLASE", HIGH): [times_normal(1, 1.5, 2, 5)],
    ("LIPASE", HIGH): [times_normal(1, 1.5, 2, 5)],
    ("CREAT", HIGH): [*_CREATININE, _times_baseline(1, when="any rise")],
    ("GLUC", HIGH): [
        times_normal(1, when="fasting"),
        Ladder(VALUE, {"mmol/L": (None, 8.9), "mg/dL": (None, 160)}, when="fasting"),
        Ladder(VALUE, {"mmol/L": (None, None, 13.9, 27.8), "mg/dL": (None, None, 250, 500)}),
    ],
    ("INR", HIGH): [times_normal(1, 1.5, 2.5), _ANTICOAGULATED],
    ("SODIUM", LOW): _abnormal_then({"mmol/L": (None, 130, 120)}),
    ("UPROT24", HIGH): _abnormal_then({"g/24h": (1, 3.5)}, inclusive=[2, 3]),
    (DIPSTICK, HIGH): [Ladder(VALUE, {"": (1, 2)}, inclusive=[1, 2])],
}
_ONLY_5 = {
    ("ALP", HIGH): _liver(2, 2.5, 5, 20),
    ("ALT", HIGH): _liver(1.5, 3, 5, 20),
    ("AST", HIGH): _liver(1.5, 3, 5, 20),
    ("BILI", HIGH): _liver(1, 1.5, 3, 10),
    ("AMYLASE", HIGH): _PANCREAS_5,
    ("LIPASE", HIGH): _PANCREAS_5,
    ("CREAT", HIGH): _CREATININE,
    ("INR", HIGH): [Ladder(VALUE, {"": (1.2, 1.5, 2.5)}), _ANTICOAGULATED],
    ("LDH", HIGH): [times_normal(1)],
    ("SODIUM", LOW): [
        *_abnormal_then({"mmol/L": (130, 125, 120)}),
        Ladder(VALUE, {"mmol/L": (None, None, 130)}, when="symptomatic"),
    ],
    ("UPROT24", HIGH): [times_normal(1, inclusive=[1]), Ladder(VALUE, {"g/24h": (None, 1, 3.5)}, inclusive=[2, 3])],
    (DIPSTICK, HIGH): [Ladder(VALUE, {"": (1, 2, 4)}, inclusive=[1, 2, 3])],
}
CRITERIA: Mapping[str, Mapping[tuple[str, str], Sequence[Ladder]]] = {"4.03": _BOTH | _ONLY_4, "5.0": _BOTH | _ONLY_5}
