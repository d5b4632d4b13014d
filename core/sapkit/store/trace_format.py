"""The folder `trace` of a run: what `sap explain` and `sap diff` need, so that they need no data and no plugin."""

from __future__ import annotations

import json
from typing import Any

PLAN, CANDIDATES, EXCLUSIONS = "trace/plan.json", "trace/candidates.csv", "trace/exclusions.csv"
CELLS, CORRECTIONS = "trace/cells.json", "trace/corrections.json"


# How a result is printed, as one letter. A digit is its number of decimals.
DIGITS = {"p": "p", "nominal p": "n", "ratio": "r", "plain": "g"}


NOT_PRINTED = "-"


def compact(content: Any) -> bytes:
    return f"{json.dumps(content, separators=(',', ':'))}\n".encode()
