"""Sections 11.2.3.2 and 11.2.3.3: the results that count on study, the worst of them, and recovery."""

from sap_altair import readings
from sap_altair.courses import DOSED_BY, FIRST_DOSE
from sap_altair.disposition import POST_TREATMENT
from sap_altair.laboratory.results import ADLB
from sapkit.plan import Extract, first_known

_DATE, _EACH_MEASURE = ADLB["ADT"], [ADLB["PARAMCD"]]

_AFTER_POST_TREATMENT = _DATE.earliest_possible() > POST_TREATMENT
_LEFT_OUT = (readings.LATER_THERAPY.is_set_to("left-out") & _AFTER_POST_TREATMENT).called(
    "it is left out for a post-treatment"
)
ON_STUDY = ((_DATE.earliest_possible() > DOSED_BY) & ~_LEFT_OUT).called("the result is on study")
# With a normal limit missing, a grade may be known only to lie between MINGRADE and MAXGRADE.
_GRADE = first_known(ADLB["GRADE"], ADLB["MINGRADE"].where(ADLB["MINGRADE"] >= 1))
GRADE_ON_STUDY = _GRADE.where(ON_STUDY).called("the grade on study")
_WORST_GRADE = GRADE_ON_STUDY.max(per=_EACH_MEASURE).called("the worst grade", section="11.2.3.2")
_AT_WORST_GRADE = (GRADE_ON_STUDY == _WORST_GRADE).called("it has the worst grade")

_LOW_IS_WORSE = (
    ADLB["PARAMCD"]
    .is_in(*(it.code for it in ADLB.measures if it.direction != "high"))
    .called("the measure grades low results")
)
_AT_WORST = ADLB["AVAL"].where(_AT_WORST_GRADE)
_LOWEST = _AT_WORST.min(per=_EACH_MEASURE).called("the lowest result of the worst grade")
_HIGHEST = _AT_WORST.max(per=_EACH_MEASURE).called("the highest result of the worst grade")
_WORST_VALUE = first_known(_LOWEST.where(_LOW_IS_WORSE), _HIGHEST).called("the worst value", section="11.2.3.3")
_IS_WORST = ((_WORST_GRADE >= 3) & _AT_WORST_GRADE & (ADLB["AVAL"] == _WORST_VALUE)).called(
    "it is a worst value of grade 3 or more", section="11.2.3.3"
)
_WORST_DAY = _DATE.where(_IS_WORST).min(per=_EACH_MEASURE).called("the date of the worst value", section="11.2.3.3")

_GRADE_OF_DAY = ADLB["MAXGRADE"].max(per=[*_EACH_MEASURE, _DATE]).called("the day's highest possible grade")
_RECOVERED = ON_STUDY & (_DATE > _WORST_DAY) & (_GRADE_OF_DAY <= 2)
_RECOVERY = _DATE.where(_RECOVERED).min(per=_EACH_MEASURE).called("the date of first recovery", section="11.2.3.3")

ADLBW = Extract(
    "ADLBW",
    "Worst laboratory values of grade 3 or more",
    where=_IS_WORST,
    one_for_each=_EACH_MEASURE,
    variables=[
        ADLB["PARAMCD"],
        ADLB["AVAL"].named("WORST", "Worst value", section="11.2.3.3"),
        (_WORST_DAY - FIRST_DOSE + 1).named("TTWORST", "Time to worst value (days)", section="11.2.3.3"),
        (_RECOVERY - _WORST_DAY + 1).named(
            "TTRECOV", "Time to recovery (days)", readings=[readings.LAB_GRADES], section="11.2.3.3"
        ),
    ],
)
