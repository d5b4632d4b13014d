"""Sections 7.4.5 and 7.6.3: lesions, and the dates of their tests."""

from sap_co26.derivations import BASELINE_SIZE, LAST_BASELINE_SCAN, RANDOMIZATION
from sap_co26.inputs import DM, TR
from sap_co26.lesions import (
    ASSESSMENT_DATE,
    AT_BASELINE,
    BASELINE_LESION,
    DATES_AN_ASSESSMENT,
    EACH_LESION,
    REASSESSED,
    TARGET,
)
from sapkit.derive import matching
from sapkit.plan import first_known, query, query_missing, uncut

_SCAN_DAYS = 56  # 7.6.5
_NUMBER, _DATE, _SIZE = TR["VISITNUM"], TR["TRDTC"], TR["TRSTRESN"]
_BEFORE = matching(ASSESSMENT_DATE.where(~AT_BASELINE), (_NUMBER - 1, _NUMBER))
_DUE = first_known(_BEFORE + _SCAN_DAYS, RANDOMIZATION + _SCAN_DAYS * _NUMBER)
_OUT_OF_ORDER = (ASSESSMENT_DATE < _BEFORE) | ((_NUMBER == _NUMBER.max()) & (ASSESSMENT_DATE < ASSESSMENT_DATE.max()))
_UNDATABLE = ~DATES_AN_ASSESSMENT.any(per=[_NUMBER])
_NOT_DONE = ~AT_BASELINE & ~REASSESSED.any(per=[_NUMBER])
_OTHER = AT_BASELINE & (TR["TRLOC"] == "Other")
_BASELINE_SIZE = matching(BASELINE_SIZE.max(per=EACH_LESION), (TR["TRLNKID"], TR["TRLNKID"].where(AT_BASELINE)))

ALL = [
    query(DM["ARM"], "has no baseline lesion in TR, so counts as having no target lesion", ~AT_BASELINE.any()),
    query_missing(TR["TRLNKID"], "this row counts as a lesion of its own", AT_BASELINE),
    query(
        TR["TRLNKID"],
        "has several rows at this assessment; it counts once, at baseline with its last size in time",
        TR["TRLNKID"].count(per=EACH_LESION) > 1,
    ),
    query(
        TR["TRGRPID"], "is new at baseline; it counts as a non-target lesion", AT_BASELINE & (TR["TRGRPID"] == "NEW")
    ),
    query(
        TR["TRGRPID"],
        "is one of more than 5 target lesions, which RECIST does not allow; all were counted",
        BASELINE_LESION & TARGET & ((BASELINE_LESION & TARGET).count() > 5),
    ),
    query(
        TR["TRGRPID"],
        "is a target lesion, but the patient had none at baseline; it dates the assessment",
        TARGET & AT_BASELINE.any() & ~(AT_BASELINE & TARGET).any(),
    ),
    query_missing(
        TR["TRLOC"], "the number of organ sites and liver metastases are missing if this could change them", AT_BASELINE
    ),
    query_missing(TR["TRLOCOTH"], "the unnamed other sites count as one organ site", _OTHER & (_OTHER.count() > 1)),
    query(
        TR["TRLOCOTH"],
        "may be the liver, but counts as another site; if it is the liver, say so in TRLOC",
        _OTHER & TR["TRLOCOTH"].contains("liver", "hepat") & (TR["TRLOCOTH"] != "Liver"),
    ),
    query_missing(_SIZE, "the largest target lesion may be understated", AT_BASELINE & TARGET),
    query(_SIZE, "is under 10 mm, too small for a target lesion; it was used", AT_BASELINE & TARGET & (_SIZE < 10)),
    query(_SIZE, "is over 5 times the lesion's size at baseline; the assessment was used", _SIZE > 5 * _BASELINE_SIZE),
    query(
        _SIZE,
        "is missing for every target lesion; the assessment still counts, and can censor PFS",
        ~AT_BASELINE & TARGET & _DATE.is_known() & (_SIZE.count(per=[_NUMBER]) == 0),
    ),
    query(
        _DATE,
        "is missing for every lesion that dates this assessment, so it cannot censor PFS",
        ASSESSMENT_DATE.is_missing() & DATES_AN_ASSESSMENT & ~_NOT_DONE,
    ),
    query(_DATE, "is missing, as is a size, for every lesion, so this assessment counts as not done", _NOT_DONE),
    query(
        _NUMBER,
        "has no test of the lesions that date an assessment, so it cannot censor PFS",
        _UNDATABLE & (_NUMBER <= uncut(_NUMBER.where(_UNDATABLE).max())),
    ),
    query(
        _DATE,
        "is at baseline, but after the start of therapy or over 8 weeks before it; the lesion was counted",
        AT_BASELINE & ((_DATE > uncut(LAST_BASELINE_SCAN)) | (_DATE < LAST_BASELINE_SCAN - _SCAN_DAYS)),
    ),
    query(
        _DATE,
        "is not after randomization, but VISITNUM is not 0; it counts as a reassessment",
        ~AT_BASELINE & (_DATE <= RANDOMIZATION),
    ),
    query(
        _DATE,
        "is before an assessment with a lower number; the latest date is the one that can censor PFS",
        _OUT_OF_ORDER & (_DATE == ASSESSMENT_DATE),
    ),
    query(
        _DATE,
        "is more than 9 weeks after this assessment was due; it was used",
        ~AT_BASELINE & (_DATE == ASSESSMENT_DATE) & (_DATE > _DUE + 63),
    ),
    query(
        _DATE,
        "is more than 4 weeks after the test that dates this assessment; the earlier date was used",
        ~AT_BASELINE & (_DATE > ASSESSMENT_DATE + 28),
    ),
]
