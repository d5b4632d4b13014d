"""Section 2.1: who was randomized, and who has each outcome."""

from sap_force.disposition import END_OF_STUDY
from sap_force.endpoints import ANY, ARDI
from sap_force.inputs import RT
from sap_force.tables.common import STATISTICS, table
from sap_force.training import ADHERENCE
from sapkit.outputs import Count, Counts, Summary

_NEVER_GIVEN = Count("Of 0: no planned agent was given after randomization", ARDI == 0)
DISPOSITION = table(
    "T2.1",
    "Disposition",
    section="2.1",
    rows=[
        Count("Randomized", show="n"),
        Count("With an ARDI", ARDI.is_known(), [_NEVER_GIVEN]),
        Count("With a symptom form", ANY.is_known()),
        Counts(END_OF_STUDY, "End of study", where=END_OF_STUDY.is_known()),
        Count("No end of study on record", END_OF_STUDY.is_missing()),
        Summary(ADHERENCE, *STATISTICS, only=[RT]),
    ],
    footnotes=[
        "The plan intended 180 participants, 90 in each arm, and expects an ARDI for everyone.",
        "The earliest end of study counts here. The flow diagram also counts a later one, such as a death after "
        "withdrawal.",
    ],
)

ALL = [DISPOSITION]
