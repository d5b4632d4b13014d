"""The columns of adtte.csv, with the label and the type of each."""

from collections.abc import Iterable, Mapping

from sapkit.plan.node import Kind

ADTTE_COLUMNS: Mapping[str, tuple[str, Kind]] = {
    "PARAMCD": ("Endpoint code", "category"),
    "PARAM": ("Endpoint", "category"),
    "STARTDT": ("Origin", "date"),
    "ADT": ("Date of the event or censoring", "date"),
    "ADTF": ("Imputed: D the day, M the month too", "category"),
    "AVAL": ("Days, counting both ends", "number"),
    "CNSR": ("0 for an event, and else 1", "number"),
    "CAUSE": ("0 censored, 1 event, 2 competing", "number"),
    "EVNTDESC": ("The source that decided", "category"),
    "SRCDOM": ("Source table", "category"),
    "SRCVAR": ("Source column", "category"),
    "SRCSEQ": ("Source sequence number", "category"),
    "SRCFILE": ("Source file", "category"),
    "SRCROW": ("Source row", "number"),
    "NOTE": ("Why it differs from the record", "category"),
    "DERADT": ("ADT before adjudication", "date"),
    "DERAVAL": ("AVAL before adjudication", "number"),
    "DERCAUSE": ("CAUSE before adjudication", "number"),
    "DERDESC": ("EVNTDESC before adjudication", "category"),
}


def adtte_columns(endpoints: Iterable[object]) -> Mapping[str, tuple[str, Kind]]:
    """The label of AVAL must hold for every one of these endpoints."""
    if all(getattr(it, "add_day", True) for it in endpoints):
        return ADTTE_COLUMNS
    return {**ADTTE_COLUMNS, "AVAL": ("Days, by each endpoint's rule", "number")}
