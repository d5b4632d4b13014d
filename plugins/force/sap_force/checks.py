"""Records that the plan's rules would pass over without a word."""

from sap_force.dose_intensity import GIVEN, PLANNED_CYCLES, STARTING_DOSE
from sap_force.inputs import DM, DS, EX, PLAN, QS, RAND, RT, TRAIN
from sap_force.participants import RANDOMIZATION
from sap_force.toxicity import ADFORM
from sapkit.derive import matching
from sapkit.plan import Check, query, query_missing

_SAME_AGENT = (EX["EXTRT"], PLAN["EXTRT"])
_PREVIOUS_DAY = matching(EX["EXSTDTC"], (EX["EXTRT"], EX["EXTRT"]), (EX["VISITNUM"] - 1, EX["VISITNUM"]))
_ANSWERED, _FORM = QS["QSSTRESN"].is_known(), [QS["VISITNUM"]]
_ONCE_A_FORM = _ANSWERED.first_record(per=_FORM)
_NEEDS_OXALIPLATIN = RAND["REGIMEN"].is_in("FOLFOX", "CAPOX")
_NEEDS_CAPECITABINE = RAND["REGIMEN"].is_in("CAPOX", "Capecitabine")

ALL = [
    Check("is not after the cycle before it", EX["EXSTDTC"] <= _PREVIOUS_DAY, column=EX["EXSTDTC"], refuse=True),
    query(DM["ARM"], "has no row in EX or none in PLAN, so has no RDI", ~EX.exists() | ~PLAN.exists()),
    query(
        EX["EXTRT"], "is not in PLAN, so its doses add to no RDI",
        (GIVEN & ~matching(PLAN.records, _SAME_AGENT)).first_record(per=[EX["EXTRT"]]),
    ),
    query(
        PLAN["EXTRT"], "has no dose after randomization, so its RDI is 0",
        (PLANNED_CYCLES > 0) & ~matching(GIVEN, _SAME_AGENT[::-1]),
    ),
    query(PLAN["CYCLES"], "leaves no cycle after randomization, so this agent has no RDI", PLANNED_CYCLES <= 0),
    query(
        EX["VISITNUM"], "is beyond the planned cycles; the dose was counted",
        GIVEN & (EX["VISITNUM"] > matching(PLAN["CYCLES"], _SAME_AGENT)),
    ),
    query(
        EX["VISITNUM"], "follows a cycle with no row, which counts as missed",
        GIVEN & (EX["EXSTDTC"] > EX["EXSTDTC"].min(per=[EX["EXTRT"]])) & _PREVIOUS_DAY.is_missing(),
    ),
    query(EX["EXDOSE"], "is over 125% of the starting dose", GIVEN & (EX["EXDOSE"] > 1.25 * STARTING_DOSE)),
    *(
        query(
            RAND["REGIMEN"], f"does not agree with PLAN on {agent.lower()}",
            PLAN.exists() & (needed.as_number() != (PLAN["EXTRT"] == agent).any().as_number()),
        )
        for agent, needed in {"OXALIPLATIN": _NEEDS_OXALIPLATIN, "CAPECITABINE": _NEEDS_CAPECITABINE}.items()
    ),
    Check(
        "is answered twice in this cycle; keep one form",
        _ANSWERED & (_ANSWERED.count(per=[*_FORM, QS["QSTESTCD"]]) > 1),
        column=QS["QSTESTCD"], refuse=True,
    ),
    query(
        QS["QSDTC"], "is before randomization, so this form was not used", _ONCE_A_FORM & (QS["QSDTC"] < RANDOMIZATION)
    ),
    query_missing(QS["QSDTC"], "this form is in analyses A and B, but not in C", _ONCE_A_FORM),
    query(
        QS["VISITNUM"], "has a form on which some of the 8 symptoms have no grade; only the others were counted",
        _ONCE_A_FORM & matching(ADFORM["GRADED"] < 8, (QS["VISITNUM"], ADFORM["CYCLE"].as_category())),
    ),
    query(TRAIN["DONE"], "belongs to usual care, so was not used", TRAIN.exists() & (DM["ARM"] != RT)),
    query(TRAIN["DONE"], "exceeds the sessions prescribed", TRAIN["DONE"] > TRAIN["PLANNED"]),
    query(DM["ARM"], "has no row in TRAIN, so is in no adherence group", (DM["ARM"] == RT) & ~TRAIN.exists()),
    query(DS["DSDECOD"], "is one of several ends of study; each was counted", DS.records & (DS.records.count() > 1)),
    *(query_missing(DM[name], "this participant is in no model") for name in ("SITEID", "SEX")),
]  # fmt: skip
