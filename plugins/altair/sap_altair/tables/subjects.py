"""Sections 2, 7, 8 and 9: the design, the blinded review, the subjects and their treatment."""

from collections.abc import Mapping

from sap_altair import background, disposition, exposure, readings, safety
from sap_altair import derivations as base
from sap_altair.background import GALAXY, ORGAN, SCREEN
from sap_altair.baseline import PATHOLOGY, SURGERY
from sap_altair.courses import COURSE, is_unanswered
from sap_altair.endpoints import DFS1, DFS2, OS
from sap_altair.inputs import CM, DISCONTINUATIONS, DM, ENRL, EOT, EX, MH
from sap_altair.populations import EXCLUSIONS, FAS, ITT, REGISTERED, SP, WAS_TREATED
from sapkit.outputs import Block, Count, Counts, LogRankDesign, Pooled, PooledFactors, Section, Summary, Table
from sapkit.plan import EVERYONE, Output, Variable

STATISTICS = ("n", "mean (sd)", "quartiles", "median", "range")  # 5.1


def _item(variable: Variable, where: Variable = EVERYONE, digits: int = 0) -> Block:
    if variable.kind == "number":
        return Summary(variable, *STATISTICS, where=where, digits=digits)
    return Counts(variable.yes_no() if variable.kind == "condition" else variable, variable.label, where=where)


def _items(form: Mapping[str, Variable], first: str, last: str) -> list[Block]:
    names = list(form)
    return [_item(form[name]) for name in names[names.index(first) : names.index(last) + 1]]


def _in_all_three(table: Table) -> list[Table]:
    return [table, table.repeat("fas", population=FAS), table.repeat("sp", population=SP)]


def _ever(holds: Variable, unknown: Variable, label: str) -> Variable:
    """Yes if it holds on any record. No needs every record to be known."""
    return holds.any().yes_no().where(holds.any() | ~unknown.any()).named("", label)


def _in_any_course(question: str) -> Block:
    return _item(_ever(EX[question] == "Y", is_unanswered(question), EX[question].label), WAS_TREATED)


def _reduction(milligrams: int) -> Block:
    reduced = exposure.REDUCTION >= milligrams
    first = COURSE.where(reduced).min()
    course = first.where(~(_UNKNOWN_DOSE & (COURSE < first)).any())
    summary = Summary(course.named(f"FIRST{milligrams}", "First dose reduction course"), "median (range)")
    label = f"Dose reduced by {milligrams} mg/day or more"
    return Counts(_ever(reduced, _UNKNOWN_DOSE, label), label, where=WAS_TREATED, rows={"Y": [summary]})


def _detail(name: str, parent: str, level: str, within: Variable = EVERYONE) -> Variable:
    """Who has the finding that `name` details. The detail itself shows it, if `parent` was left blank."""
    return (within & (PATHOLOGY[parent] == level)) | (PATHOLOGY[parent].is_missing() & PATHOLOGY[name].is_known())


_MALIGNANT = _detail("MALIG", "TUMOR", background.MALIGNANT)
_ADENOCARCINOMA = _detail("ADENO", "MALIG", background.ADENOCARCINOMA, _MALIGNANT)
_NODES_12 = SURGERY["NODES"].cut(12, labels=["Less than 12", "12 or more"]).named("NODES12", "Dissected lymph nodes")
_BACKGROUND = [
    *map(_item, [DM["COUNTRY"], base.SEX, DM["AGE"], base.AGE_70, base.age_group(65), base.age_group(75)]),
    *map(
        _item, [ENRL["STAGE"], base.STAGE, ENRL["LOCATION"], base.LOCATION, base.SIDE, ENRL["CTDNA"], base.CTDNA_STATUS]
    ),
    *(_item(SCREEN[name], digits=1) for name in ("HEIGHT", "WEIGHT")),
    _item(MH.exists().named("MH", "Medical history or complications")),
    *_items(SCREEN.variables, "PREG", "HBVDNA"),
    _item(SCREEN["HBVDNAN"], ~(SCREEN["HBVDNA"] == "Not detected"), 1),
    *_items(SCREEN.variables, "HCVAB", "HCVRNA"),
    _item(SCREEN["HCVRNAN"], ~(SCREEN["HCVRNA"] == "Not detected"), 1),
    _item(SCREEN["HIVAB"]),
    *(_item(safety.baseline_value(marker), digits=1) for marker in safety.MARKERS),
    *map(_item, [safety.ECOG, safety.LIVER_FUNCTION, safety.RENAL_FUNCTION]),
    Section(
        "GALAXY study information",
        [*_items(GALAXY.variables, "PRECHEMO", "APPROACH"), _item(ORGAN["ORGAN"]), _item(GALAXY["MRD"])]
    ),
    Section("Pathological findings of the primary lesion", [
        *_items(PATHOLOGY, "LOCATION", "TUMOR"),
        _item(PATHOLOGY["MALIG"], _MALIGNANT),
        _item(PATHOLOGY["ADENO"], _ADENOCARCINOMA),
        _item(PATHOLOGY["TUB"], _detail("TUB", "ADENO", background.TUBULAR, _ADENOCARCINOMA)),
        _item(PATHOLOGY["POR"], _detail("POR", "ADENO", background.POORLY_DIFFERENTIATED, _ADENOCARCINOMA)),
        *_items(PATHOLOGY, "MACRO", "JM"),
    ]),
    Section("Surgical findings", [
        *_items(SURGERY, "DISSECT", "NODES"),
        _item(_NODES_12),
        *_items(SURGERY, "DIAMETER", "DEPOSIT"),
    ]),
]  # fmt: skip
_COURSES = exposure.COURSES.cut(*range(1, 8), labels=[*"0123456", "7 or more"]).rare("7 or more")
_REASON = EOT["REASON"].only(*DISCONTINUATIONS)
_UNKNOWN_DOSE = base.TAKEN & exposure.REDUCTION.is_missing()

ALL: list[Output] = [
    Table("DESIGN", "Design check", section="2", population=FAS, rows=[
        LogRankDesign(DFS1, hazard_ratio=0.667, power=0.8, events=190),
    ], footnotes=["The plan gives its number of events as approximate."]),
    Table("T7", "Blinded review: the allocation factors, with the arms pooled", section="7", population=FAS,
          columns=Pooled(), rows=[
        Section(
            endpoint.label, [PooledFactors(endpoint, [*base.ALLOCATION_FACTORS, base.STRATUM], ties="exact")]
        ) for endpoint in (DFS1, DFS2, OS)
    ]),
    Table("T8.1", "Subject composition", section="8.1", population=ITT, readings=[readings.END_OF_TREATMENT], rows=[
        Count("Enrolled subjects", show="n"),
        Count("Untreated subjects", ~WAS_TREATED),
        Count("Treated subjects", WAS_TREATED, [
            Count("Discontinued subjects", disposition.DISCONTINUED, [Counts(_REASON, "")]),
            Count("Completed subjects", disposition.COMPLETED),
            Count("Still on treatment", disposition.ON_TREATMENT),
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
        Counts(_COURSES),
        _item(_ever(CM["CMCAT"] == "Drug", CM["CMCAT"].is_missing(), "Concomitant drugs")),
        _item(_ever(CM["CMCAT"] == "Therapy", CM["CMCAT"].is_missing(), "Concomitant therapies")),
    ])),
    *_in_all_three(Table("T9.3", "Treatment summary", section="9.3", population=ITT, rows=[
        Count("Untreated; in the denominators, but in no count below", ~WAS_TREATED),
        _in_any_course("SKIPPED"),
        _item(_ever(exposure.REDUCTION > 0, _UNKNOWN_DOSE, "Dose reduced"), WAS_TREATED),
        *map(_reduction, (10, 20, 30)),
        *map(_in_any_course, ("DELAYED", "MISSED")),
        _item(exposure.DAYS),
        *(_item(variable, digits=1) for variable in [exposure.CUMULATIVE_DOSE, *exposure.INTENSITIES]),
    ])),
]  # fmt: skip
