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
_INTRAMUCOSAL = (CANCER["MUCOSAL"] == "Y").called("the lesion is intramucosal", section="4.2 (3)")
NO_EVENT = (
    (_TYPE.is_in("Colorectal", "Gastric", "Esophageal") & _INTRAMUCOSAL)
    | ((_TYPE == "Cervical") & (CANCER["RESECTED"] == "Y"))
    | (_TYPE == "Basal or squamous cell skin")
).called("the cancer is of a kind that is no event", section="4.2 (4)")
_CONFIRMED = CANCER["CADTC"]
_AFTER_ENROLLMENT = (~(_CONFIRMED.latest_possible() <= ENROLLMENT)).called(
    "it was confirmed after enrollment", section="4.2 (3)"
)
RELAPSE = [Source("Relapse", REL.each["IMGDTC"]), Source("Relapse", REL.each["PATHDTC"])]
DIAGNOSED = earliest(REL.each["IMGDTC"], REL.each["PATHDTC"])
FIRST_RELAPSE = DIAGNOSED.min()
_SECONDARY = _CONFIRMED.where(_AFTER_ENROLLMENT & ~NO_EVENT).called("the date of a secondary cancer", section="4.2 (4)")
SECOND_CANCER = Source("Secondary cancer", _SECONDARY, readings=[readings.SECOND_CANCERS])
# Narrowing that date tells the core that each event of DFS1 is one of DFS2, against which it checks an adjudication.
SECOND_COLORECTAL_CANCER = Source(
    "Secondary colorectal cancer", _SECONDARY.where(_TYPE == "Colorectal"), readings=[readings.SECOND_CANCERS]
)
DIED = Source("Death", DEATH)

DFS1 = TimeToEvent(
    "DFS1",
    "Disease-free survival 1",
    section="4.2 (3)",
    readings=[readings.DATES],
    origin=ENROLLMENT,
    events=[*RELAPSE, SECOND_COLORECTAL_CANCER, DIED],
    censors=[LAST_IMAGING],
    at_origin="No imaging test",
)
DFS2 = replace(
    DFS1, name="DFS2", label="Disease-free survival 2", section="4.2 (4)", events=[*RELAPSE, SECOND_CANCER, DIED]
)
OS = TimeToEvent(
    "OS",
    "Overall survival",
    section="4.2 (5)",
    readings=[readings.DATES],
    origin=ENROLLMENT,
    events=[DIED],
    censors=KNOWN_ALIVE,
)

# 4.2 (6)
_COLLECTED = CTDNA["CTDTC"]
_POSITIVE = CTDNA["RESULT"] == "Positive"
_CONTRADICTED = (_COLLECTED.is_known() & _POSITIVE.any(per=[_COLLECTED])).called("a sample of that day is positive")
_NEGATIVE = ((CTDNA["RESULT"] == "Negative") & ~_CONTRADICTED).called("the sample is negative")
# A conversion must hold whatever day a partial date stands for. For a full date, the two bounds are that date.
_END = first_known(EOT["EOTDTC"], DATE_OF_COMPLETION).called("the end date of treatment", section="4.2 (6)")
ENDED_BY = first_known(_END, EOT["EOTDTC"].latest_possible()).called("the latest that treatment can have ended")
_ENDED_FROM = first_known(_END, EOT["EOTDTC"].earliest_possible()).called("the earliest that treatment can have ended")
_FROM, _TO = _COLLECTED.earliest_possible(), _COLLECTED.latest_possible()
_CLEAR = (_NEGATIVE & (_FROM > ENDED_BY)).called("it is negative and surely after treatment")
_DETECTED = (_POSITIVE & (_TO > _ENDED_FROM)).called("it is positive and may be after treatment")
_FIRST_POSITIVE = _FROM.where(_DETECTED).min().called("the first positive day")
_FIRST_NEGATIVE = _TO.where(_CLEAR).min().called("the first negative day")
_LAST_POSITIVE = _TO.where(_DETECTED).max().called("the last positive day")
_LAST_NEGATIVE = _FROM.where(_CLEAR).max().called("the last negative day")
_POSITIVE_FIRST = (_FIRST_POSITIVE <= _FIRST_NEGATIVE).called("the first result after treatment may be positive")
_POSITIVE_LAST = (_LAST_POSITIVE >= _LAST_NEGATIVE).called("the last result after treatment may be positive")
_TAKES_LAST = readings.CTDNA_TEST.is_set_to("last")
_STILL_POSITIVE = ((_POSITIVE_FIRST & ~_TAKES_LAST) | (_POSITIVE_LAST & _TAKES_LAST)).called(
    "the adopted result may be positive"
)
CONVERTED = (_CLEAR.any() & ~_STILL_POSITIVE & ~EOT["REASON"].is_in("RELAPSE", "DEATH")).named(
    "CONVFL", "Conversion to negative ctDNA", readings=[readings.CTDNA_REPEATS], section="4.2 (6)"
)

# 10.2.6
TIME_TO_CONVERSION = TimeToEvent(
    "TTC",
    "Time to conversion to negative ctDNA",
    section="10.2.6",
    readings=[readings.DATES, readings.CTDNA_REPEATS],
    origin=ENROLLMENT,
    events=[Source("Negative ctDNA", _COLLECTED.where(_NEGATIVE & ~(_TO <= ENROLLMENT)))],
    competing=DFS1.events,
    censors=KNOWN_ALIVE,
)

ALL: list[Endpoint | Variable] = [DFS1, DFS2, OS, CONVERTED, TIME_TO_CONVERSION]
