"""Section 7.5.3: the TPAQ and its activities."""

from sap_co21.activity import tpaq
from sap_co21.activity.tpaq import TPAQ_COMPLETED
from sap_co21.inputs import ACT, TPAQ
from sapkit.derive import matching
from sapkit.plan import query, query_missing, query_unlikely

ALL = [
    query(ACT["MET"], "lacks its MET, hours, days or period, so this TPAQ has no total", tpaq.MET_HOURS.is_missing()),
    query(ACT["FREQ"], "is more than 7 days a week; it was used", (ACT["PERIOD"] == "W") & (ACT["FREQ"] > 7)),
    query(
        ACT["MONTH"],
        "has no completed form in TPAQ, so this activity was not used",
        ~matching(TPAQ_COMPLETED, (ACT["MONTH"], TPAQ["MONTH"])),
    ),
    query(
        ACT["ACTIVITY"],
        "is on another row of this TPAQ too; both were added",
        ACT["ACTIVITY"].count(per=[ACT["MONTH"], ACT["ACTIVITY"]]) > 1,
    ),
    query_missing(TPAQ["DONE"], "this TPAQ counts as completed, since ACT has its activities", TPAQ_COMPLETED),
    query_missing(TPAQ["DONE"], "this TPAQ, which has no activity in ACT, counts as not completed", ~TPAQ_COMPLETED),
    query(
        TPAQ["MONTH"],
        "has another row; the time point counts once, and all its activities in ACT make one total",
        (TPAQ.records.count(per=[TPAQ["MONTH"]]) > 1).first_record(per=[TPAQ["MONTH"]]),
    ),
    query_unlikely(tpaq.TPAQ_TOTAL.named("", "MET-hours/week"), None, 250, column=TPAQ["MONTH"], where=TPAQ_COMPLETED),
]
