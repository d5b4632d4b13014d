"""The report's chapters, which are the plan's sections, and its summary."""

from sapkit.plan import Report

REPORT = Report(
    date="3-9-2022",  # as the plan prints it, which leaves the order of day and month open
    chapters={
        "2.1": "Participants",
        "1.1": "Chemotherapy completion",
        "1.2": "Chemotherapy-associated toxicities",
        "2.2": "Comparison of the arms",
    },
    # The trial's adverse events are the symptoms that participants report, so T2.2-a sets them side by side.
    summary=["FLOW", "T2.2-rdi", "F1.1", "T2.2-rdi85", "F2.2-rdi", "T2.2-a", "T2.2-b"],
)
