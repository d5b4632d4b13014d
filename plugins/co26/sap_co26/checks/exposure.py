"""Sections 7.5.1 to 7.5.3: the doses."""

from sap_co26.derivations import RANDOMIZATION
from sap_co26.exposure.doses import ADEX, CYCLE_DAYS, FIRST_DOSE, INFUSED, PLANNED_DOSE
from sap_co26.exposure.modifications import CYCLE_DOSE, DELAYED, DUE, EACH_DOSE, GIVEN_WITHOUT, INTERRUPTED
from sap_co26.inputs import BSC, DM, DRUGS, DURVA_TREME, EOT, EX
from sapkit.derive import matching
from sapkit.plan import Check, query, query_missing, query_unlikely

_DRUG, _CYCLE, _DATE, _DOSE = EX["EXTRT"], EX["VISITNUM"], EX["EXSTDTC"], EX["EXDOSE"]
_GIVEN_ON = _DATE.where(INFUSED).min(per=EACH_DOSE)
_DAYS_SINCE_LAST = _GIVEN_ON - matching(_GIVEN_ON, (_DRUG, _DRUG), (_CYCLE - 1, _CYCLE))
_GIVEN_IN = _CYCLE.where(INFUSED)
_IS_LAST = _CYCLE == _GIVEN_IN.max(per=[_DRUG])
_AT_AN_END = _IS_LAST | ~(_CYCLE > _GIVEN_IN.min(per=[_DRUG]))


def _answer_and_reason(answer: str, reason: str, what: str) -> list[Check]:
    return [
        query(
            EX[answer],
            f"is missing, but {reason} gives a reason; the dose counts as {what}",
            EX[answer].is_missing() & EX[reason].is_known(),
        ),
        query(
            EX[answer],
            f"is N, but {reason} gives a reason; the dose does not count as {what}",
            (EX[answer] == "N") & EX[reason].is_known(),
        ),
        query_missing(
            EX[answer],
            f"the dose does not count as {what}, nor as according to protocol",
            INFUSED & EX[reason].is_missing() & (EX[answer].count(per=EACH_DOSE) == 0) & (DM["ARM"] == DURVA_TREME),
        ),
    ]


ALL = [
    query(_DRUG, "was given on the BSC arm, so the patient changes arm for safety", INFUSED & (DM["ARM"] == BSC)),
    query_missing(_DATE, "this dose counts in the total, but has no place in time", INFUSED & ~_AT_AN_END),
    query_missing(
        _DATE, "this drug has no duration or intensity, and this dose cannot censor survival", INFUSED & _AT_AN_END
    ),
    query(_DATE, "is before randomization; the dose was counted", INFUSED & (_DATE < RANDOMIZATION)),
    query(
        _DATE,
        "is a first dose more than 4 weeks after randomization; it was used",
        INFUSED & (_DATE == FIRST_DOSE) & (_DATE > RANDOMIZATION + 28) & (DM["ARM"] == DURVA_TREME),
    ),
    query(
        _DATE,
        "is after this drug's End of Treatment Report; the dose was counted",
        INFUSED & (_DATE > matching(EOT["EOTDTC"], (_DRUG, EOT["EXTRT"]))),
    ),
    query(
        _DATE,
        "is less than 3 or more than 16 weeks after the cycle before; it was used",
        INFUSED & (_DAYS_SINCE_LAST.between(0, 20) | (_DAYS_SINCE_LAST > 112)),
    ),
    query(
        EX["DELAY"],
        "says no delay, but the dose is more than a week late; it does not count as delayed",
        (EX["DELAY"] == "N") & _DAYS_SINCE_LAST.between(CYCLE_DAYS + 8, 112) & ~DELAYED.any(per=EACH_DOSE),
    ),
    query(
        _DRUG,
        "is given more than once in this cycle; the amounts were added, as one dose",
        INFUSED & (INFUSED.count(per=EACH_DOSE) > 1),
    ),
    query(
        _DOSE,
        "puts the cycle above the protocol's dose; it was used, and is not according to protocol",
        INFUSED & (CYCLE_DOSE > PLANNED_DOSE),
    ),
    query(
        _DOSE,
        "leaves the cycle under a quarter of the protocol's dose; it counts as a reduction",
        INFUSED & (CYCLE_DOSE < PLANNED_DOSE / 4) & ~INTERRUPTED.any(per=EACH_DOSE),
    ),
    query(
        EX["EXADJ"],
        "is a reason for a lower dose, but the cycle's dose is full, so it is not in Table 27",
        EX["EXADJ"].is_known() & (_DOSE >= PLANNED_DOSE),
    ),
    query_unlikely(matching(ADEX["RELINT"], (_DRUG, ADEX["EXTRT"])).where(_IS_LAST), 15, 120, column=_DOSE),
    query(
        _CYCLE,
        "is past tremelimumab's four cycles; the dose was counted, and is not according to protocol",
        INFUSED & ~DUE,
    ),
    query(
        _CYCLE,
        "follows a cycle with no row for either drug, which does not count as an omission; give it a dose of 0",
        (_CYCLE == _CYCLE.max()) & (_CYCLE > _CYCLE.count_distinct()) & ~_CYCLE.is_missing().any(),
    ),
    *(
        query(
            _CYCLE,
            f"has no row for {name.lower()}, which EOT does not show as stopped; it counts as omitted",
            GIVEN_WITHOUT[drug] & (_DRUG == drug).any(),
        )
        for drug, name in DRUGS.items()
    ),
    *_answer_and_reason("DELAY", "DELAYRS", "delayed"),
    *_answer_and_reason("INTERR", "INTERRRS", "slowed or interrupted"),
]
