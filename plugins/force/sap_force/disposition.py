"""Who has left the study, and why."""

from sap_force.inputs import DM, DS
from sapkit.plan import case, first_known

DIED = (~DM["DTHDTC"].is_blank() | (DS["DSDECOD"] == "DEATH").any()).called("the participant died")

# A study ends once: by its earliest entry in DS, or by a death that precedes it or that DS lacks.
_FIRST_END = DS["DSSTDTC"].min().called("the first end of study in DS")
_IS_FIRST = (DS["DSSTDTC"] == _FIRST_END) | _FIRST_END.is_missing()
_REASON = DS["DSDECOD"].where(_IS_FIRST).min().called("the reason for the first end of study")
_DIED_EARLIER = DM["DTHDTC"] < _FIRST_END
# Of two labels for one level, the later stands, so DS's come again at the end.
END_OF_STUDY = first_known(_REASON.where(~_DIED_EARLIER), case({"DEATH": DIED}), _REASON).named("DSDECOD")
