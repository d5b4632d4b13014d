"""Section 7.7.1."""

from sap_co26.inputs import AE
from sap_co26.time_points import after_baseline
from sapkit.derive import is_related
from sapkit.plan import Extract

_WORST_OVERALL = AE["AETOXGR"].where(after_baseline(AE["FORM"])).max(per=[AE["AEDECOD"]])
_COLUMNS = [
    *(AE["AEBODSYS"], AE["AEDECOD"], AE["FORM"], AE["AETOXGR"]),
    is_related(AE["RELDURVA"]).named("DURVAFL", "Related to durvalumab", section="7.7.1"),
    is_related(AE["RELTREME"]).named("TREMEFL", "Related to tremelimumab", section="7.7.1"),
    _WORST_OVERALL.named("WORSTGR", "Worst grade of this term after baseline", section="7.7.1"),
]
ADAE = Extract("ADAE", "Adverse events and baseline symptoms", _COLUMNS, where=AE.records)
