"""Sections 11.2.3.2 and 11.2.3.3: the results that count on study, the worst of them, and recovery."""

from sap_altair import readings
from sap_altair.derivations import DOSED_BY, FIRST_DOSE, POST_TREATMENT
from sap_altair.laboratory import ADLB
from sapkit.plan import Extract, first_known

_DATE, _EACH = ADLB["ADT"], [ADLB["PARAMCD"]]
_LEFT_OUT = readings.LATER_THERAPY.is_set_to("left-out") & (_DATE.earliest_possible() > POST_TREATMENT)
ON_STUDY = (_DATE.earliest_possible() > DOSED_BY) & ~_LEFT_OUT
# With a normal limit missing, a grade may be known only to lie between MINGRADE and MAXGRADE.
GRADE_ON_STUDY = first_known(ADLB["GRADE"], ADLB["MINGRADE"].where(ADLB["MINGRADE"] >= 1)).where(ON_STUDY)

_SIGNS = {it.code: 1 if it.direction == "high" else -1 for it in ADLB.measures}
_EXCESS = (ADLB["AVAL"] * ADLB["PARAMCD"].lookup(_SIGNS)).where(GRADE_ON_STUDY == GRADE_ON_STUDY.max(per=_EACH))
_IS_WORST = (_EXCESS == _EXCESS.max(per=_EACH)) & (GRADE_ON_STUDY >= 3)
_WORST_DAY = _DATE.where(_IS_WORST).min(per=_EACH)

_MILD_ALL_DAY = ADLB["MAXGRADE"].max(per=[*_EACH, _DATE]) <= 2
_RECOVERY = _DATE.where(ON_STUDY & (_DATE > _WORST_DAY) & _MILD_ALL_DAY).min(per=_EACH)

ADLBW = Extract("ADLBW", "Worst laboratory values of grade 3 or more", where=_IS_WORST, one_for_each=_EACH, variables=[
    ADLB["PARAMCD"],
    ADLB["AVAL"].named("WORST", "Worst value"),
    (_WORST_DAY - FIRST_DOSE + 1).named("TTWORST", "Time to worst value (days)"),
    (_RECOVERY - _WORST_DAY + 1).named("TTRECOV", "Time to recovery (days)"),
])  # fmt: skip
