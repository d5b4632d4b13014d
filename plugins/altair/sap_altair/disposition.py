"""Section 8.1: whether study treatment was completed, was discontinued or goes on."""

from sap_altair.courses import COMPLETED_COURSES, COURSE_DAYS, PLANNED_COURSES, start_of
from sap_altair.derivations import DEAD, DOSED_UNTIL, LOST, POST_TREATMENT
from sap_altair.inputs import EOT, EXAM, SURV
from sap_altair.populations import WAS_TREATED
from sapkit.plan import CUTOFF, WEEK, first_known, latest, uncut

_DATA_END = first_known(CUTOFF, latest(SURV["SURVDTC"].max(), EXAM["EXAMDTC"].max()))
_LAPSED = DOSED_UNTIL + 8 * WEEK <= _DATA_END
# A dose or an end of treatment that a cut-off leaves out shows that treatment was only interrupted.
_WENT_ON = (uncut(DOSED_UNTIL) > DOSED_UNTIL) | uncut(EOT.exists())
_OVER = EOT.exists() | DEAD | ((LOST | (POST_TREATMENT > DOSED_UNTIL) | _LAPSED) & ~_WENT_ON)

ON_TREATMENT = WAS_TREATED & ~_OVER
COMPLETED = (EOT["REASON"] == "COMPLETED") | (
    EOT["REASON"].is_missing() & _OVER & (COMPLETED_COURSES >= PLANNED_COURSES)
)
DISCONTINUED = (EOT.exists() | (WAS_TREATED & _OVER)) & ~COMPLETED
DATE_OF_COMPLETION = (start_of(PLANNED_COURSES) + COURSE_DAYS).where(COMPLETED)  # 4.4 (2)
