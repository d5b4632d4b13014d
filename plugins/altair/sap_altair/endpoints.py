"""Sections 4.2 and 10.2.6."""

from dataclasses import replace

from sap_altair import readings
from sap_altair.derivations import DEATH, ENROLLMENT
from sap_altair.disposition import DATE_OF_COMPLETION
from sap_altair.inputs import CANCER, CTDNA, EOT, EXAM, IMAGING, LB, REL, SURV, TX
from sapkit.derive import Source, TimeToEvent
from sapkit.plan import Endpoint, Variable, earliest, first_known

# 4.2 (1), (2)
LAST_IMAGING = Source("Last imaging test", EXAM["EXAMDTC"].where(EXAM["METHOD"].is_in(*IMAGING)), continuous=False)
KNOWN_ALIVE = [
    Source("Outcome survey", SURV["SURVDTC"], continuous=True),
    Source("Tumor marker", LB["LBDTC"].where(LB["LBTESTCD"].is_in("CEA", "CA199")), continuous=True),
    Source("ctDNA test", CTDNA["CTDTC"], continuous=True),
    Source("Imaging test or colonoscopy", EXAM["EXAMDTC"], continuous=True),
    Source("Start of post-treatment", TX["TXSTDTC"], continuous=True),
]

# 4.2 (3), (4)
_TYPE = CANCER["TYPE"]
NO_EVENT = (
    (_TYPE.is_in("Colorectal", "Gastric", "Esophageal") & (CANCER["MUCOSAL"] == "Y"))
    | ((_TYPE == "Cervical") & (CANCER["RESECTED"] == "Y"))
    | (_TYPE == "Basal or squamous cell skin")
)
_CONFIRMED = CANCER["CADTC"].where(~NO_EVENT & ~(CANCER["CADTC"].latest_possible() <= ENROLLMENT))
RELAPSE = [Source("Relapse", REL.each["IMGDTC"]), Source("Relapse", REL.each["PATHDTC"])]
DIAGNOSED = earliest(REL.each["IMGDTC"], REL.each["PATHDTC"])
FIRST_RELAPSE = DIAGNOSED.min()
SECOND_COLORECTAL_CANCER = Source(
    "Secondary colorectal cancer", _CONFIRMED.where(_TYPE == "Colorectal"), readings=[readings.SECOND_CANCERS]
)
SECOND_CANCER = Source("Secondary cancer", _CONFIRMED, readings=[readings.SECOND_CANCERS])
DIED = Source("Death", DEATH)

DFS1 = TimeToEvent(
    "DFS1", "Disease-free survival 1", section="4.2 (3)", readings=[readings.DATES],
    origin=ENROLLMENT,
    events=[*RELAPSE, SECOND_COLORECTAL_CANCER, DIED],
    censors=[LAST_IMAGING],
    at_origin="No imaging test",
)  # fmt: skip
DFS2 = replace(
    DFS1, name="DFS2", label="Disease-free survival 2", section="4.2 (4)", events=[*RELAPSE, SECOND_CANCER, DIED]
)
OS = TimeToEvent(
    "OS", "Overall survival", section="4.2 (5)", readings=[readings.DATES],
    origin=ENROLLMENT,
    events=[DIED],
    censors=KNOWN_ALIVE,
)  # fmt: skip

# 4.2 (6)
_COLLECTED = CTDNA["CTDTC"]
_POSITIVE = CTDNA["RESULT"] == "Positive"
_NEGATIVE = (CTDNA["RESULT"] == "Negative") & ~(_COLLECTED.is_known() & _POSITIVE.any(per=[_COLLECTED]))
# The day by which treatment had surely ended.
ENDED_BY = first_known(EOT["EOTDTC"], DATE_OF_COMPLETION, EOT["EOTDTC"].latest_possible())
_ENDED_FROM = first_known(EOT["EOTDTC"], DATE_OF_COMPLETION, EOT["EOTDTC"].earliest_possible())
# A conversion must hold whatever day a partial date stands for. For a full date, the two bounds are that date.
_FROM, _TO = _COLLECTED.earliest_possible(), _COLLECTED.latest_possible()
_CLEAR, _DETECTED = _NEGATIVE & (_FROM > ENDED_BY), _POSITIVE & (_TO > _ENDED_FROM)
_POSITIVE_FIRST = _FROM.where(_DETECTED).min() <= _TO.where(_CLEAR).min()
_POSITIVE_LAST = _TO.where(_DETECTED).max() >= _FROM.where(_CLEAR).max()
_TAKES_LAST = readings.CTDNA_TEST.is_set_to("last")
_STILL_POSITIVE = (_POSITIVE_FIRST & ~_TAKES_LAST) | (_POSITIVE_LAST & _TAKES_LAST)
CONVERTED = (_CLEAR.any() & ~_STILL_POSITIVE & ~EOT["REASON"].is_in("RELAPSE", "DEATH")).named(
    "CONVFL", "Conversion to negative ctDNA", readings=[readings.CTDNA_REPEATS]
)

# 10.2.6
TIME_TO_CONVERSION = TimeToEvent(
    "TTC", "Time to conversion to negative ctDNA", section="10.2.6", readings=[readings.DATES, readings.CTDNA_REPEATS],
    origin=ENROLLMENT,
    events=[Source("Negative ctDNA", _COLLECTED.where(_NEGATIVE & ~(_TO <= ENROLLMENT)))],
    competing=DFS1.events,
    censors=KNOWN_ALIVE,
)  # fmt: skip

ALL: list[Endpoint | Variable] = [DFS1, DFS2, OS, CONVERTED, TIME_TO_CONVERSION]
