"""Sections 2, 7, 8 and 9: the design, the blinded review, the subjects and their treatment."""

from sap_altair import background, exposure, safety
from sap_altair import derivations as base
from sap_altair.background import GALAXY, ORGAN, PATH, SCREEN, SURG
from sap_altair.endpoints import DFS1, DFS2, OS
from sap_altair.inputs import CM, DISCONTINUATIONS, DM, ENRL, EOT, EX, MH
from sap_altair.populations import EXCLUSIONS, FAS, ITT, REGISTERED, SP, WAS_TREATED
from sapkit.outputs import Block, Count, Counts, LogRankDesign, Pooled, PooledFactors, Section, Summary, Table
from sapkit.plan import EVERYONE, Input, Output, Variable

STATISTICS = ("n", "mean (sd)", "quartiles", "median", "range")  # 5.1


def _item(variable: Variable, where: Variable = EVERYONE, digits: int = 0) -> Block:
    if variable.kind == "number":
        return Summary(variable, *STATISTICS, where=where, digits=digits)
    return Counts(variable.yes_no() if variable.kind == "condition" else variable, variable.label, where=where)


def _items(table: Input, first: str, last: str) -> list[Block]:
    names = list(table.variables)
    return [_item(table[name]) for name in names[names.index(first) : names.index(last) + 1]]


def _in_all_three(table: Table) -> list[Table]:
    return [table, table.repeat("fas", population=FAS), table.repeat("sp", population=SP)]


def _reduction(milligrams: int) -> Block:
    reduced, label = exposure.REDUCTION >= milligrams, f"Dose reduced by {milligrams} mg/day or more"
    course = exposure.COURSE.where(reduced).min().named(f"FIRST{milligrams}", "First dose reduction course")
    return Counts(reduced.any().yes_no(), label, where=WAS_TREATED, rows={"Y": [Summary(course, "median (range)")]})


_ADENOCARCINOMA = (PATH["TUMOR"] == background.MALIGNANT) & (PATH["MALIG"] == background.ADENOCARCINOMA)
_BACKGROUND = [
    *map(_item, [DM["COUNTRY"], base.SEX, DM["AGE"], base.AGE_70, base.age_group(65), base.age_group(75)]),
    *map(
        _item, [ENRL["STAGE"], base.STAGE, ENRL["LOCATION"], base.LOCATION, base.SIDE, ENRL["CTDNA"], base.CTDNA_STATUS]
    ),
    *(_item(SCREEN[name], digits=1) for name in ("HEIGHT", "WEIGHT")),
    _item(MH.exists().named("MH", "Medical history or complications")),
    *_items(SCREEN, "PREG", "HBVDNA"),
    _item(SCREEN["HBVDNAN"], SCREEN["HBVDNA"] == "Detected", 1),
    *_items(SCREEN, "HCVAB", "HCVRNA"),
    _item(SCREEN["HCVRNAN"], SCREEN["HCVRNA"] == "Detected", 1),
    _item(SCREEN["HIVAB"]),
    *(_item(safety.baseline_value(marker), digits=1) for marker in safety.MARKERS),
    *map(_item, [safety.ECOG, safety.LIVER_FUNCTION, safety.RENAL_FUNCTION]),
    Section(
        "GALAXY study information",
        [*_items(GALAXY, "PRECHEMO", "APPROACH"), _item(ORGAN["ORGAN"]), _item(GALAXY["MRD"])]
    ),
    Section("Pathological findings of the primary lesion", [
        *_items(PATH, "LOCATION", "TUMOR"),
        _item(PATH["MALIG"], PATH["TUMOR"] == background.MALIGNANT),
        _item(PATH["ADENO"], _ADENOCARCINOMA),
        _item(PATH["TUB"], _ADENOCARCINOMA & (PATH["ADENO"] == background.TUBULAR)),
        _item(PATH["POR"], _ADENOCARCINOMA & (PATH["ADENO"] == background.POORLY_DIFFERENTIATED)),
        *_items(PATH, "MACRO", "JM"),
    ]),
    Section("Surgical findings", [
        *_items(SURG, "DISSECT", "NODES"),
        _item(SURG["NODES"].cut(12, labels=["Less than 12", "12 or more"]).named("NODES12", "Dissected lymph nodes")),
        *_items(SURG, "DIAMETER", "DEPOSIT"),
    ]),
]  # fmt: skip
_DISCONTINUED = EOT["REASON"].only(*DISCONTINUATIONS)

ALL: list[Output] = [
    Table("DESIGN", "Design check", section="2", population=FAS, rows=[
        LogRankDesign(DFS1, hazard_ratio=0.667, power=0.8, events=190),
    ], footnotes=["The plan gives its number of events as approximate."]),
    Table("T7", "Blinded review: the allocation factors, with the arms pooled", section="7", population=FAS,
          columns=Pooled(), rows=[
        Section(
            endpoint.label, [PooledFactors(endpoint, base.ALLOCATION_FACTORS, ties="exact")]
        ) for endpoint in (DFS1, DFS2, OS)
    ]),
    Table("T8.1", "Subject composition", section="8.1", population=ITT, rows=[
        Count("Enrolled subjects", show="n"),
        Count("Untreated subjects", ~WAS_TREATED),
        Count("Treated subjects", WAS_TREATED, [
            Count("Discontinued subjects", _DISCONTINUED.is_known(), [Counts(_DISCONTINUED, "")]),
            Count("Completed subjects", EOT["REASON"] == "COMPLETED"),
            Count("Still on treatment", ~EOT.exists()),
        ]),
    ]),
    Table("T8.2", "Analysis populations", section="8.2", population=REGISTERED, rows=[
        Section(
            population.label,
            [Count("Included", population.where), Count("Excluded", ~population.where, [Counts(reason, "")])]
        )
        for population, reason in EXCLUSIONS.items()
    ]),
    *_in_all_three(Table(
        "T9.1", "Patient background", section="9.1", population=ITT, rows=_BACKGROUND,
        footnotes=["Missing includes tests that were not done. A subject may have had several organs resected."],
    )),
    *_in_all_three(Table("T9.2", "Treatment compliance", section="9.2", population=ITT, rows=[
        Counts(exposure.COURSES.cut(*range(1, 7), labels=[str(number) for number in range(7)])),
        _item((CM["CMCAT"] == "Drug").any().named("DRUGS", "Concomitant drugs")),
        _item((CM["CMCAT"] == "Therapy").any().named("THERAPIES", "Concomitant therapies")),
    ])),
    *_in_all_three(Table("T9.3", "Treatment summary", section="9.3", population=ITT, rows=[
        Count("Untreated; in the denominators, but in no count below", ~WAS_TREATED),
        _item((EX["SKIPPED"] == "Y").any().named("SKIPPED", "Skipped dose"), WAS_TREATED),
        _item((exposure.REDUCTION > 0).any().named("REDUCED", "Dose reduced"), WAS_TREATED),
        *map(_reduction, (10, 20, 30)),
        *(_item((EX[name] == "Y").any().named(name, EX[name].label), WAS_TREATED) for name in ("DELAYED", "MISSED")),
        _item(exposure.DAYS),
        *(_item(variable, digits=1) for variable in [exposure.CUMULATIVE_DOSE, *exposure.INTENSITIES]),
    ])),
]  # fmt: skip
