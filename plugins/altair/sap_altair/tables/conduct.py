"""Section 8: the subjects and the populations."""

from sap_altair import disposition, readings
from sap_altair.inputs import DISCONTINUATIONS, EOT
from sap_altair.populations import EXCLUSIONS, ITT, REGISTERED, WAS_TREATED
from sapkit.outputs import Count, Counts, Section, Table
from sapkit.plan import Output

_REASON = EOT["REASON"].only(*DISCONTINUATIONS)

ALL: list[Output] = [
    Table(
        "T8.1",
        "Subject composition",
        section="8.1",
        population=ITT,
        readings=[readings.END_OF_TREATMENT],
        rows=[
            Count("Enrolled subjects", show="n"),
            Count("Untreated subjects", ~WAS_TREATED),
            Count(
                "Treated subjects",
                WAS_TREATED,
                [
                    Count("Discontinued subjects", disposition.DISCONTINUED, [Counts(_REASON, "")]),
                    Count("Completed subjects", disposition.COMPLETED),
                    Count("Still on treatment", disposition.ON_TREATMENT),
                ],
            ),
        ],
    ),
    Table(
        "T8.2",
        "Analysis populations",
        section="8.2",
        population=REGISTERED,
        rows=[
            Section(
                population.label,
                [Count("Included", population.where), Count("Excluded", ~population.where, [Counts(reason, "")])],
            )
            for population, reason in EXCLUSIONS.items()
        ],
    ),
]
