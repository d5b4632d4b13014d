"""Section 7.8.2: laboratory evaluations."""

from functools import partial

from sap_co28 import readings
from sap_co28.laboratory import ADLB, CEA_CHANGE, CHEMISTRY, COAGULATION, HEMATOLOGY, IS_CEA
from sap_co28.populations import TREATED
from sap_co28.time_points import CEA_VISITS, VISIT_MONTHS
from sapkit.outputs import Section, Summary, Table, WorstLabs
from sapkit.plan import Output, first_known

_table = partial(Table, population=TREATED)
_DURING_TREATMENT = ADLB["FORM"].is_in("CHEMO", "PRE-EXCISION")
_VISIT, _MONTH = ADLB["AVISIT"], ADLB["AVISIT"].lookup(VISIT_MONTHS)
_cea_change = partial(
    Summary,
    first_known(CEA_CHANGE.last(ADLB["ADT"], per=[_VISIT]), CEA_CHANGE.max(per=[_VISIT])).named("CEACHG"),
    "n",
    "mean",
    "sd",
    where=CEA_CHANGE.is_known().first_record(per=[_VISIT]),
    digits=1,
)


ALL: list[Output] = [
    _table(
        "T36", "Hematology: worst grade", section="7.8.2.1", rows=[WorstLabs(ADLB, HEMATOLOGY, where=_DURING_TREATMENT)]
    ),
    _table(
        "T37",
        "Biochemistry: worst grade",
        section="7.8.2.2",
        rows=[WorstLabs(ADLB, CHEMISTRY, where=_DURING_TREATMENT)],
    ),
    _table(
        "T38",
        "Other laboratory investigations",
        section="7.8.2.3",
        rows=[
            Section("Pre-excision coagulation", [WorstLabs(ADLB, COAGULATION, where=ADLB["FORM"] == "PRE-EXCISION")]),
            Summary(
                ADLB["AVAL"].where(IS_CEA & (ADLB["ABLFL"] == "Y")).max(),
                "n",
                "mean",
                "sd",
                label="Serum CEA at baseline (µg/L)",
                digits=1,
            ),
            Section(
                "Change in CEA from baseline",
                [
                    _cea_change(by=_VISIT.only(*CEA_VISITS)),
                    _cea_change(
                        by=_MONTH.where(~_VISIT.is_in(*CEA_VISITS)).as_category("Month ")
                    ),  # only those that occur
                ],
            ),
        ],
        readings=[readings.BASELINE],
        footnotes=["Of several results at one visit, the latest is used."],
    ),
]
