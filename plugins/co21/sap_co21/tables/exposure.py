"""Section 7.4: the intervention."""

from sap_co21.exposure import ADSESS, ARM_RECEIVED, phase
from sap_co21.inputs import INTV, PA_GHE, SESSRS
from sap_co21.populations import TREATED
from sapkit.outputs import ARMS, By, Count, Counts, Summary, Table
from sapkit.plan import Output


def _sessions(kind: str, *only: str) -> Summary:
    return Summary(ADSESS[kind], "n", "median", "range", only=only)


def _details(kind: str, label: str) -> Counts:
    return Counts(SESSRS["DETAIL"], label, where=SESSRS["KIND"] == kind)


ALL: list[Output] = [
    Table(
        "T15",
        "Compliance with study intervention",
        section="7.4",
        population=TREATED,
        columns=ARMS,
        rows=[
            Counts(INTV["GHE"]),
            Counts(INTV["GHEREAS"], where=INTV["GHE"] == "N"),
            Count(
                "Received any tool box resources",
                SESSRS["KIND"] == "TOOL BOX",
                [_details("TOOL BOX", "")],
                only=[PA_GHE],
            ),
        ],
    ),
    Table(
        "T15-phases",
        "Compliance with the physical activity program, by phase",
        section="7.4",
        population=TREATED,
        where=ARM_RECEIVED == PA_GHE,
        subset="PA+GHE arm",
        columns=By(ADSESS["PHASE"], phase(SESSRS["MONTH"])),
        rows=[
            _sessions("MANDBS"),
            _sessions("MANDPA", "Phase 1"),
            _sessions("RECPA"),
            _details("MISSED", "Reason for non-attendance of mandatory or recommended sessions"),
            _sessions("ADDBS"),
            _sessions("ADDPA", "Phase 1"),
            _details("ADDITIONAL", "Reason for attendance of additional sessions"),
        ],
    ),
]
