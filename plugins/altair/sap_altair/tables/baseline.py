"""Section 9.1: the patients' background."""

from collections.abc import Mapping

from sap_altair import background
from sap_altair import derivations as base
from sap_altair.background import GALAXY, ORGAN, SCREEN
from sap_altair.derivations import PATHOLOGY, SURGERY
from sap_altair.inputs import DM, ENRL, MH
from sap_altair.laboratory.organ_function import LIVER_FUNCTION, RENAL_FUNCTION
from sap_altair.laboratory.results import MARKERS, baseline_value
from sap_altair.populations import ITT
from sap_altair.tables.common import in_all_three, item
from sap_altair.vital_signs import ECOG
from sapkit.outputs import Block, Section, Table
from sapkit.plan import EVERYONE, Variable


def _items(form: Mapping[str, Variable], first: str, last: str) -> list[Block]:
    names = list(form)
    return [item(form[name]) for name in names[names.index(first) : names.index(last) + 1]]


def _detail(name: str, parent: str, level: str, within: Variable = EVERYONE) -> Variable:
    """Who has the finding that `name` details. The detail itself shows it, if `parent` was left blank."""
    return (within & (PATHOLOGY[parent] == level)) | (PATHOLOGY[parent].is_missing() & PATHOLOGY[name].is_known())


_MALIGNANT = _detail("MALIG", "TUMOR", background.MALIGNANT)
_ADENOCARCINOMA = _detail("ADENO", "MALIG", background.ADENOCARCINOMA, _MALIGNANT)
_NODES_12 = SURGERY["NODES"].cut(12, labels=["Less than 12", "12 or more"]).named("NODES12", "Dissected lymph nodes")
_BACKGROUND = [
    *map(item, [DM["COUNTRY"], base.SEX, DM["AGE"], base.AGE_70, base.age_group(65), base.age_group(75)]),
    *map(
        item, [ENRL["STAGE"], base.STAGE, ENRL["LOCATION"], base.LOCATION, base.SIDE, ENRL["CTDNA"], base.CTDNA_STATUS]
    ),
    *(item(SCREEN[name], digits=1) for name in ("HEIGHT", "WEIGHT")),
    item(MH.exists().named("MH", "Medical history or complications")),
    *_items(SCREEN.variables, "PREG", "HBVDNA"),
    item(SCREEN["HBVDNAN"], ~(SCREEN["HBVDNA"] == "Not detected"), 1),
    *_items(SCREEN.variables, "HCVAB", "HCVRNA"),
    item(SCREEN["HCVRNAN"], ~(SCREEN["HCVRNA"] == "Not detected"), 1),
    item(SCREEN["HIVAB"]),
    *(item(baseline_value(marker), digits=1) for marker in MARKERS),
    *map(item, [ECOG, LIVER_FUNCTION, RENAL_FUNCTION]),
    Section(
        "GALAXY study information",
        [*_items(GALAXY.variables, "PRECHEMO", "APPROACH"), item(ORGAN["ORGAN"]), item(GALAXY["MRD"])],
    ),
    Section(
        "Pathological findings of the primary lesion",
        [
            *_items(PATHOLOGY, "LOCATION", "TUMOR"),
            item(PATHOLOGY["MALIG"], _MALIGNANT),
            item(PATHOLOGY["ADENO"], _ADENOCARCINOMA),
            item(PATHOLOGY["TUB"], _detail("TUB", "ADENO", background.TUBULAR, _ADENOCARCINOMA)),
            item(PATHOLOGY["POR"], _detail("POR", "ADENO", background.POORLY_DIFFERENTIATED, _ADENOCARCINOMA)),
            *_items(PATHOLOGY, "MACRO", "JM"),
        ],
    ),
    Section(
        "Surgical findings",
        [*_items(SURGERY, "DISSECT", "NODES"), item(_NODES_12), *_items(SURGERY, "DIAMETER", "DEPOSIT")],
    ),
]

ALL = in_all_three(
    Table(
        "T9.1",
        "Patient background",
        section="9.1",
        population=ITT,
        rows=_BACKGROUND,
        footnotes=["Missing includes tests that were not done. A subject may have had several organs resected."],
    )
)
