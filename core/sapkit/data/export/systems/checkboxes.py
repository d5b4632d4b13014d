"""A question with several boxes to tick, which a system exports as a column for each box."""

from __future__ import annotations

from collections.abc import Mapping

import numpy as np

from sapkit.data.readers.sheet import About, Sheet, Texts, folded

_TICKED = ("1", "1.0", "checked", "true", "yes")


def is_ticked(text: str) -> bool:
    return folded(text) in _TICKED


def add_question(sheet: Sheet, name: str, boxes: Mapping[str, str], about: About) -> None:
    """A column of the codes that are ticked, with "; " between them. `boxes` gives each code's column."""
    ticks = np.column_stack([sheet.columns[key].where(is_ticked) for key in boxes.values()])
    patterns, rows = np.unique(ticks, axis=0, return_inverse=True)
    chosen = [[code for code, is_on in zip(boxes, pattern, strict=True) if is_on] for pattern in patterns]
    if labels := about.labels:
        about.labels = {
            **labels,
            **{"; ".join(it): "; ".join(labels.get(own, own) for own in it) for it in chosen if it},
        }
    for code, key in boxes.items():
        sheet.about[key].labels = {"1": "Yes", "0": "No", "Checked": "Yes", "Unchecked": "No"}
        sheet.about[key].description = f"{about.description or name}: {labels.get(code, code)}"
    about.boxes = boxes
    if folded(name) not in sheet.columns:
        sheet.add(name, Texts(["; ".join(it) for it in chosen], rows.ravel().astype(np.int32)), about)
