"""Sections 7.6.5 to 7.6.7: treatment response."""

from functools import partial

from sap_co26 import derivations as base
from sap_co26 import readings
from sap_co26.endpoints import BEST_RESPONSE, DURATION_OF_RESPONSE, RESPONDED, WHY_INEVALUABLE
from sap_co26.lesions import AT_BASELINE, TARGET
from sap_co26.populations import EVALUABLE, RANDOMIZED, WAS_TREATED
from sap_co26.tables.survival import MARKERS
from sapkit.outputs import ARMS, Count, Counts, Median, Rate, ResponseByFactor, Table
from sapkit.plan import Output

_table = partial(Table, population=RANDOMIZED, columns=ARMS)
_MEASURABLE = (AT_BASELINE & TARGET).any()
_best = partial(Counts, BEST_RESPONSE, "", rows={"IN": [Counts(WHY_INEVALUABLE, "", show="n")]})
_NOT_EVALUABLE = [
    Count("Never treated", ~WAS_TREATED, show="n"),
    Count("Not assessed (NA)", WAS_TREATED & ~EVALUABLE.where, show="n"),
]
_GENDER, _NO_LIVER = base.SEX.only("M", "F"), base.LIVER.only("No", "Yes")
_SUBSETS = [
    *(_GENDER, base.AGE_GROUP, base.RACE_GROUP, base.ECOG.only("0", "1")),
    *(base.TUMOUR_SITE.only("Right colon", "Transverse colon", "Left colon", "Rectum"), *MARKERS),
]
_MODEL = _table(
    "T39",
    "Cochran-Mantel-Haenszel test and logistic regression model for response",
    section="7.6.5",
    readings=[readings.ALPHA, readings.RATIO_DIRECTION, readings.DRUG_CLASSES],
    rows=[
        ResponseByFactor(
            RESPONDED, [_GENDER, base.AGE_GROUP, base.ORGAN_SITES, base.DRUG_CLASSES, _NO_LIVER], strata=base.STRATA
        )
    ],
)

ALL: list[Output] = [
    _table(
        "T38",
        "Treatment response",
        section="7.6.5",
        rows=[
            Count(
                "Patients with at least one target lesion",
                _MEASURABLE,
                show="N=n",
                rows=[
                    Count("Response-evaluable", EVALUABLE.where, [_best()], show="N=n"),
                    Count("Not response-evaluable", ~EVALUABLE.where, _NOT_EVALUABLE, show="N=n"),
                ],
            ),
            Count(
                "Patients with no target lesions",
                ~_MEASURABLE,
                show="N=n",
                rows=[_best(where=EVALUABLE.where, show="n"), *reversed(_NOT_EVALUABLE)],
            ),
            Rate("Objective response (CR or PR)", RESPONDED, limits=[0.10]),
        ],
        readings=[readings.EVALUABLE],
    ),
    _MODEL,
    _MODEL.repeat(
        "text",
        subset="without previous drug classes",
        rows=[ResponseByFactor(RESPONDED, [_GENDER, base.AGE_GROUP, base.ORGAN_SITES, _NO_LIVER], strata=base.STRATA)],
    ),
    _table(
        "T40",
        "Response according to pretreatment characteristics",
        section="7.6.6",
        rows=[Rate(factor.label, RESPONDED, by=factor) for factor in _SUBSETS],
        readings=[readings.RESPONSE_SUBSETS],
        footnotes=["Cells are the number of responses / the number of patients (%)."],
    ),
    _table(
        "T41",
        "Duration of response",
        section="7.6.7",
        where=RESPONDED,
        subset="patients with CR or PR",
        readings=[readings.RESPONSE_DURATION],
        rows=[
            Median(DURATION_OF_RESPONSE, strata=base.STRATA, alpha=0.10),
            Median(DURATION_OF_RESPONSE, alpha=0.05, test=False),
        ],
    ),
]
