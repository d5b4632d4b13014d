"""Sections 4.2 and 10.2.6."""

from dataclasses import replace

from sap_altair import readings
from sap_altair.derivations import DEATH, ENROLLMENT
from sap_altair.inputs import CANCER, CTDNA, EOT, EXAM, IMAGING, LB, REL, SURV, TX
from sapkit.derive import Source, TimeToEvent
from sapkit.plan import Endpoint, Variable, first_known

# 4.2 (1), (2)
LAST_IMAGING = Source("Last imaging test", EXAM["EXAMDTC"].where(EXAM["METHOD"].is_in(*IMAGING)))
KNOWN_ALIVE = [
    Source("Outcome survey", SURV["SURVDTC"]),
    Source("Tumor marker", LB["LBDTC"].where(LB["LBTESTCD"].is_in("CEA", "CA199"))),
    Source("ctDNA test", CTDNA["CTDTC"]),
    Source("Imaging test or colonoscopy", EXAM["EXAMDTC"]),
    Source("Start of post-treatment", TX["TXSTDTC"]),
]

# 4.2 (3), (4)
_TYPE = CANCER["TYPE"]
NO_EVENT = (
    (_TYPE.is_in("Colorectal", "Gastric", "Esophageal") & (CANCER["MUCOSAL"] == "Y"))
    | ((_TYPE == "Cervical") & (CANCER["RESECTED"] == "Y"))
    | (_TYPE == "Basal or squamous cell skin")
)
_CONFIRMED = CANCER["CADTC"].where(~NO_EVENT & ~(CANCER["CADTC"] <= ENROLLMENT))
RELAPSE = [Source("Relapse", REL["IMGDTC"]), Source("Relapse", REL["PATHDTC"])]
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
_AFTER_TREATMENT = CTDNA["RESULT"].only("Positive", "Negative").where(CTDNA["CTDTC"] > EOT["EOTDTC"])
_RESULT = first_known(
    _AFTER_TREATMENT.last(CTDNA["CTDTC"]).where(readings.CTDNA_TEST.is_set_to("last")),
    _AFTER_TREATMENT.first(CTDNA["CTDTC"]),
)
CONVERTED = ((_RESULT == "Negative") & ~EOT["REASON"].is_in("RELAPSE", "DEATH")).named(
    "CONVFL", "Conversion to negative ctDNA"
)

# 10.2.6
TIME_TO_CONVERSION = TimeToEvent(
    "TTC", "Time to conversion to negative ctDNA", section="10.2.6", readings=[readings.DATES],
    origin=ENROLLMENT,
    events=[
        Source("Negative ctDNA", CTDNA["CTDTC"].where((CTDNA["RESULT"] == "Negative") & (CTDNA["CTDTC"] > ENROLLMENT)))
    ],
    competing=DFS1.events,
    censors=KNOWN_ALIVE,
)  # fmt: skip

ALL: list[Endpoint | Variable] = [DFS1, DFS2, OS, CONVERTED, TIME_TO_CONVERSION]
