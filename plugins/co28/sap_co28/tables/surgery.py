"""Sections 7.5 and 7.6: surgery and radiotherapy."""

from collections.abc import Callable, Sequence
from functools import partial

from sap_co28 import readings
from sap_co28.populations import EXCISED, OPERATED, TREATED
from sap_co28.surgery import radiotherapy
from sap_co28.surgery.operations import is_after_second, of_operation, operation_number
from sap_co28.surgery_forms import LESION, NOSURG, PATH, PRE, SURG
from sap_co28.tables.rows import described, investigations, pathology
from sapkit.outputs import Block, Count, Counts, Listing, Section, Table
from sapkit.plan import Choice, Output, Population, Variable, case, first_known

_table = partial(Table, population=TREATED)
_SITES = LESION["SITE"].count_distinct()
_MILLIMETRES = LESION["DIAMETER"].max()
_LONGEST = first_known((_MILLIMETRES / 10).where(readings.DIAMETERS.is_set_to("cm")), _MILLIMETRES)
_SIZE = case({"< 2": _LONGEST < 2, "2–5": _LONGEST <= 5, "> 5–10": _LONGEST <= 10, "> 10": _LONGEST > 10})
_SIZE_KEY = "Longest diameter (mm, unless diameter-bands is set to cm)"
_SIZE_LABEL = Choice(readings.DIAMETERS, {unit: f"Longest diameter ({unit})" for unit in ("mm", "cm")})


def _how_many(count: Variable, label: str) -> Counts:
    return Counts(count.cut(2, 3, 4, 5, labels=["1", "2", "3", "4", "≥ 5"]), label)


def for_both_operations(
    name: str, title: str, section: str, population: Population, rows: Callable[[int], Sequence[Block]]
) -> list[Table]:
    first = Table(name, title, section=section, population=population, rows=rows(1), readings=[readings.OPERATIONS])
    second = first.repeat("second", where=operation_number(2).is_known(), subset="second operations", rows=rows(2))
    return [first, second]


def for_each_operation(
    name: str,
    title: str,
    section: str,
    population: Population,
    rows: Callable[[int], Sequence[Block]],
    columns: Sequence[Variable],
) -> list[Output]:
    """Few patients have a third operation, so it and any later ones are listed, with these `columns`."""
    table = PATH if columns[0].table is PATH else SURG
    number = table["OPNUM"].named("OPNUM", "Operation")
    later = Listing(
        f"{name}-later",
        title,
        section=section,
        population=population,
        where=is_after_second(table),
        subset="third and later operations",
        columns=[number, *columns],
        readings=[readings.OPERATIONS],
    )
    return [*for_both_operations(name, title, section, population, rows), later]


def _surgery(number: int) -> list[Block]:
    item = partial(of_operation, number)
    details = [described(item(SURG[name])) for name in ("PROC", "MINUTES", "RESECT")]
    details += [described(item(SURG["MESO"]), where=item(SURG["PROC"]) == "TME"), described(item(SURG["NEXT"]))]
    declined = Count(
        "Patients with a definitive decision not to have tumour excision", NOSURG.exists(), [Counts(NOSURG["REASON"])]
    )
    return [
        Count("Patients who received tumour excision", operation_number(number).is_known(), details),
        *[declined] * (number == 1),
    ]


_SURGERY_ITEMS = [SURG[name] for name in ("SURGDTC", "PROC", "MINUTES", "RESECT", "MESO", "NEXT")]
_PATHOLOGY_ITEMS = [
    PATH[name]
    for name in ("PT", "GRADE", "LYMPH", "VASC", "DEEP", "DEEPMM", "MUCOSAL", "MUCOSALMM", "NODES", "NPOS", "DEPOSITS")
]

_RADIOTHERAPY = Table(
    "T29",
    "Radiotherapy",
    section="7.6",
    population=EXCISED,
    rows=[
        Count(
            "Patients with radiation treatment",
            radiotherapy.IRRADIATED,
            [
                Counts(radiotherapy.SITE, where=radiotherapy.BEFORE_TME),
                described(radiotherapy.DURATION),
                described(radiotherapy.TOTAL_DOSE),
            ],
        )
    ],
)

ALL: list[Output] = [
    _table(
        "T23",
        "Pre-excision characteristics and MRI results",
        section="7.5.1",
        rows=[
            described(PRE["WEIGHT"], 1),
            described(PRE["BSA"], 2),
            *(described(PRE[name]) for name in ("ECOG", "CT", "NODEPOS", "CRM", "PD")),
        ],
    ),
    _table(
        "T24",
        "Pre-excision endoscopy and other radiology investigations",
        section="7.5.2",
        rows=investigations("PRE-EXCISION"),
    ),
    _table(
        "T25",
        "Pre-excision extent of disease",
        section="7.5.3",
        rows=[
            Count("Patients with disease assessment", PRE.exists() | LESION.exists()),
            Count("Patients with disease progression", PRE["PD"] == "Y"),
            Count(
                "Patients with a lesion",
                LESION.exists(),
                [
                    _how_many(_SITES.where(_SITES > 0), "Number of disease sites"),
                    Section(_SIZE_LABEL, [Counts(_SIZE.named(_SIZE_KEY), "")], key=_SIZE_KEY),
                    Counts(LESION["SITE"]),
                ],
            ),
            Count(
                "Patients with new lesions",
                LESION["NEW"] == "Y",
                [_how_many((LESION["NEW"] == "Y").count(), "Number of new lesions"), Counts(LESION["SITE"])],
            ),
        ],
        footnotes=["Patients may have disease at more than one site."],
    ),
    _table("T26", "Plan of surgical treatment", section="7.5.4", rows=[Counts(PRE["PLAN"], "")]),
    *for_each_operation("T27", "Surgery summary", "7.5.5", TREATED, _surgery, _SURGERY_ITEMS),
    *for_each_operation(
        "T28", "Pathology results after surgical treatment", "7.5.6", OPERATED, pathology, _PATHOLOGY_ITEMS
    ),
    _RADIOTHERAPY,
    _RADIOTHERAPY.repeat("chemotherapy", population=TREATED),
]
