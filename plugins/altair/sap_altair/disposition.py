"""Section 8.1: whether study treatment was completed, was discontinued or goes on."""

from sap_altair.courses import COMPLETED_COURSES, COURSE_DAYS, DOSED_UNTIL, PLANNED_COURSES, start_of
from sap_altair.derivations import DEATH, ENROLLMENT
from sap_altair.inputs import DD, EOT, EXAM, SURV, TX
from sap_altair.populations import WAS_TREATED
from sapkit.plan import CUTOFF, WEEK, first_known, latest, uncut

DEAD = (~DEATH.is_blank() | DD.exists()).called("the subject died")
# A later survey undoes a loss to follow-up.
_LAST_SURVEY = SURV["SURVDTC"].max().called("the last outcome survey")
LOST = ((SURV["LOST"] == "Y") & ~(SURV["SURVDTC"] < _LAST_SURVEY)).any().called("the subject was lost to follow-up")
_BEGUN_BY = TX["TXSTDTC"].latest_possible()
POST_TREATMENT = _BEGUN_BY.where(_BEGUN_BY > ENROLLMENT).min().called("the start of post-treatment", section="4.4 (2)")

_DATA_END = first_known(CUTOFF, latest(_LAST_SURVEY, EXAM["EXAMDTC"].max())).called("the end of the subject's data")
_LAPSED = (DOSED_UNTIL + 8 * WEEK <= _DATA_END).called("there was no dose for 8 weeks")
_STOPPED = (LOST | (POST_TREATMENT > DOSED_UNTIL) | _LAPSED).called("dosing seems to have stopped")
# A dose or an end of treatment that a cut-off leaves out shows that treatment was only interrupted.
_WENT_ON = ((uncut(DOSED_UNTIL) > DOSED_UNTIL) | uncut(EOT.exists())).called("treatment went on after the cut-off")
_OVER = (EOT.exists() | DEAD | (_STOPPED & ~_WENT_ON)).called("treatment is over")

ON_TREATMENT = (WAS_TREATED & ~_OVER).called("the subject is on treatment")
_ALL_COURSES = _OVER & (COMPLETED_COURSES >= PLANNED_COURSES)
COMPLETED = ((EOT["REASON"] == "COMPLETED") | (EOT["REASON"].is_missing() & _ALL_COURSES)).called(
    "treatment was completed", section="8.1"
)
DISCONTINUED = (EOT.exists() | (WAS_TREATED & _OVER)) & ~COMPLETED
DATE_OF_COMPLETION = (
    (start_of(PLANNED_COURSES) + COURSE_DAYS)
    .where(COMPLETED)
    .called("the date of treatment completion", section="4.4 (2)")
)
