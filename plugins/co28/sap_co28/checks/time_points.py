"""Queries on dates that do not fit their visit."""

from sap_co28.derivations import ENROLLMENT, START
from sap_co28.exposure import LAST_DOSE
from sap_co28.inputs import SV
from sap_co28.surgery.operations import FIRST_OPERATION, IS_SALVAGE
from sap_co28.surgery_forms import SURG
from sap_co28.time_points import VISIT_MONTHS
from sapkit.plan import MONTH, WEEK, Check, Variable, first_known, query

# A site may count the months from the local excision or from the TME that followed it.
_LAST_OPERATION = SURG["SURGDTC"].where(~IS_SALVAGE).max()
_END_OF_CHEMOTHERAPY = LAST_DOSE + 3 * WEEK


def far_from_time_point(date: Variable, visit: Variable, where: Variable) -> list[Check]:
    after = visit.lookup(VISIT_MONTHS) * MONTH
    first, last = (first_known(it, _END_OF_CHEMOTHERAPY) + after for it in (FIRST_OPERATION, _LAST_OPERATION))
    before_surgery = (date < START) | (date > FIRST_OPERATION) | (date > LAST_DOSE + 12 * WEEK)
    return [
        query(
            date,
            "is over 3 months from its time point after surgery (SURG); it was used there",
            where & ((date.latest_possible() < first - 3 * MONTH) | (date.earliest_possible() > last + 3 * MONTH)),
        ),
        query(
            date,
            "is before chemotherapy (EX), long after it, or after surgery (SURG); it was used as pre-excision",
            where & (visit == "Pre-excision") & before_surgery,
        ),
    ]


ALL = [
    query(
        SV["SVSTDTC"],
        "is over a year after enrollment, on a report from before surgery; it was used",
        SV["FORM"].is_in("CHEMO", "PRE-EXCISION") & (SV["SVSTDTC"] > ENROLLMENT + 12 * MONTH),
    ),
    query(
        SV["SVSTDTC"],
        "is a Follow-up Report from before the first operation (SURG), so censors no relapse endpoint",
        (SV["FORM"] == "FOLLOW-UP") & (SV["SVSTDTC"] < FIRST_OPERATION),
    ),
]
