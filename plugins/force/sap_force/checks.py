"""Records that the plan's rules would pass over without a word."""

from sap_force.dose_intensity import ADRDI, GIVEN, PLANNED_CYCLES, STARTING_DOSE, UNFINISHED
from sap_force.inputs import DM, DS, EX, PLAN, QS, RAND, RT, TRAIN
from sap_force.participants import RANDOMIZATION
from sap_force.toxicity import ADPRO
from sapkit.derive import matching
from sapkit.instruments import PRO_CTCAE
from sapkit.plan import Check, first_known, latest, query, query_missing

_SAME_AGENT = (EX["EXTRT"], PLAN["EXTRT"])
_PREVIOUS_DAY = matching(EX["EXSTDTC"], (EX["EXTRT"], EX["EXTRT"]), (EX["VISITNUM"] - 1, EX["VISITNUM"]))
_ANSWERED, _FORM = QS["QSSTRESN"].is_known(), [QS["VISITNUM"]]
_ONCE_A_FORM = _ANSWERED.first_record(per=_FORM)
_NEEDS_OXALIPLATIN = RAND["REGIMEN"].is_in("FOLFOX", "CAPOX")
_NEEDS_CAPECITABINE = RAND["REGIMEN"].is_in("CAPOX", "Capecitabine")
_CYCLE_DAY = matching(EX["EXSTDTC"].min(per=[EX["VISITNUM"]]), (QS["VISITNUM"], EX["VISITNUM"].as_category()))
_FIRST_ITEMS = {item[:-2]: item for item in reversed(list(PRO_CTCAE.items))}
_SYMPTOM = QS["QSTESTCD"].recode({name: [it for it in PRO_CTCAE.items if it[:-2] == name] for name in _FIRST_ITEMS})
# The usual doses, in mg/m² a cycle, serve only to catch a wrong unit or a slipped digit.
_USUAL_DAYS = {"FOLFOX": 14, "CAPOX": 21, "5-FU/LV": 14, "Capecitabine": 21}
_OF_USUAL = EX["EXDOSE"] / first_known(
    EX["EXTRT"].lookup({"INFUSED 5-FU": 2400, "BOLUS 5-FU": 400, "LEUCOVORIN": 400, "CAPECITABINE": 35_000}),
    RAND["REGIMEN"].lookup({"FOLFOX": 85, "CAPOX": 130}).where(EX["EXTRT"] == "OXALIPLATIN"),
    EX["EXDOSE"],
)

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
    query(RAND["REGIMEN"], "may not have ended by the cut-off, so there is no RDI", UNFINISHED),
    query(PLAN["CYCLES"], "leaves no cycle after randomization, so this agent has no RDI", PLANNED_CYCLES <= 0),
    query(
        EX["VISITNUM"], "is beyond the planned cycles; the dose was counted",
        GIVEN & (EX["VISITNUM"] > matching(PLAN["CYCLES"], _SAME_AGENT)),
    ),
    query(
        EX["VISITNUM"], "follows a cycle with no row, which counts as missed",
        GIVEN & (EX["EXSTDTC"] > EX["EXSTDTC"].min(per=[EX["EXTRT"]])) & _PREVIOUS_DAY.is_missing(),
    ),
    query(EX["EXSTDTC"], "is over 8 weeks after the cycle before it", EX["EXSTDTC"] > _PREVIOUS_DAY + 56),
    query(
        EX["EXSTDTC"], "differs between this cycle's agents", EX["EXSTDTC"] > EX["EXSTDTC"].min(per=[EX["VISITNUM"]])
    ),
    query(RAND["RANDDTC"], "is over 8 weeks before the first cycle", EX["EXSTDTC"].min() > RANDOMIZATION + 56),
    query(
        EX["EXDOSE"], "is far from the usual dose; expected the cycle's total in mg/m²",
        GIVEN & ~_OF_USUAL.between(0.25, 1.3)
    ),
    query(
        PLAN["INTERVAL"], "is not the usual length of this regimen's cycle",
        PLAN["INTERVAL"] != RAND["REGIMEN"].lookup(_USUAL_DAYS)
    ),
    query(ADRDI["RDI"], "is over 110%; check the planned cycles and their length", ADRDI["RDI"] > 110),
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
        QS["VISITNUM"], "has a form on which some symptom has no grade; only the others were counted",
        _ONCE_A_FORM & matching(ADPRO["AVAL"].is_missing(), (QS["VISITNUM"], ADPRO["AVISIT"])),
    ),
    query(
        QS["VISITNUM"], "has no row in EX, so counts as a missed cycle; its form was used",
        _ONCE_A_FORM & EX.exists() & _CYCLE_DAY.is_missing()
    ),
    query(
        QS["QSDTC"], "is over 4 weeks from day 1 of its cycle; the form was used",
        _ONCE_A_FORM & ((QS["QSDTC"] > _CYCLE_DAY + 28) | (QS["QSDTC"] < _CYCLE_DAY - 28)),
    ),
    query(
        QS["QSSTRESN"], "follows a first answer of 0, so the grade is 0",
        (QS["QSSTRESN"] > 0) & (
            QS["QSTESTCD"].is_in(*_FIRST_ITEMS.values()) & (QS["QSSTRESN"] == 0)
        ).any(per=[*_FORM, _SYMPTOM]),
    ),
    query(
        DS["DSSTDTC"], "is before a later dose or form, which was used",
        DS["DSSTDTC"] < latest(EX["EXSTDTC"].max(), QS["QSDTC"].max())
    ),
    query(TRAIN["DONE"], "belongs to usual care, so was not used", TRAIN.exists() & (DM["ARM"] != RT)),
    query(TRAIN["DONE"], "exceeds the sessions prescribed", TRAIN["DONE"] > TRAIN["PLANNED"]),
    query(DM["ARM"], "has no row in TRAIN, so is in no adherence group", (DM["ARM"] == RT) & ~TRAIN.exists()),
    query(DS["DSDECOD"], "is one of several ends of study; each was counted", DS.records & (DS.records.count() > 1)),
    *(query_missing(DM[name], "this participant is in no model") for name in ("SITEID", "SEX")),
]  # fmt: skip
