"""Numbers as another program wrote them."""

from __future__ import annotations

import math


def number(text: str, decimal_comma: bool = False) -> float | None:
    try:
        return float(text.replace(",", ".") if decimal_comma else text)
    except ValueError:
        return None


def same(old: float, new: float, tolerance: float) -> bool:
    return old == new or abs(old - new) <= tolerance or (math.isnan(old) and math.isnan(new))
