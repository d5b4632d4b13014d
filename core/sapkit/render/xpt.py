"""An analysis dataset as a labelled SAS transport file."""

from __future__ import annotations

import tempfile
from collections.abc import Mapping
from pathlib import Path
from typing import TYPE_CHECKING

from sapkit.errors import SapError

if TYPE_CHECKING:
    import pandas as pd


def to_xpt(name: str, label: str, frame: pd.DataFrame, labels: Mapping[str, str]) -> bytes:
    """Version 5, which any SAS reads, if the names and texts fit it; and else version 8."""
    import pandas as pd
    import pyreadstat

    dates = [column for column in frame if frame[column].dtype.kind == "M"]
    frame = frame.assign(**{it: (frame[it] - pd.Timestamp("1960-01-01")).dt.days.astype(float) for it in dates})
    texts = [column for column in frame if frame[column].dtype.kind == "O"]
    frame = frame.assign(**{it: frame[it].fillna("").astype(object) for it in texts})
    longest = max((len(text.encode()) for column in texts for text in set(frame[column])), default=0)
    fits = max(map(len, [name, *frame])) <= 8 and longest <= 200
    with tempfile.TemporaryDirectory() as scratch:
        path = Path(scratch, "dataset.xpt")
        pyreadstat.write_xport(
            frame,
            path,
            file_label=_shortened(label, 40),
            column_labels=[_shortened(labels[column], 40 if fits else 256) for column in frame],
            table_name=name.upper(),
            file_format_version=5 if fits else 8,
            variable_format=dict.fromkeys(dates, "DATE9."),
        )
        # ReadStat does not report a failed write. A whole file ends with a full line of 80 bytes.
        content = path.read_bytes()
        if len(content) % 80 or _rows_in(path) != len(frame):
            raise SapError(f"It was cut short in the temporary folder, {Path(scratch).parent}. Free some space there.")
        return content


def _rows_in(path: Path) -> int | None:
    import pyreadstat

    try:
        return len(pyreadstat.read_xport(path, usecols=["USUBJID"], output_format="dict")[0]["USUBJID"])
    except (pyreadstat.ReadstatError, pyreadstat.PyreadstatError):
        return None


def _shortened(text: str, most_bytes: int) -> str:
    return text if len(text.encode()) <= most_bytes else text.encode()[: most_bytes - 3].decode(errors="ignore") + "..."
