"""Section 12: the listings."""

from functools import partial

from sap_altair import derivations as base
from sap_altair import exposure
from sap_altair.adverse_events import ADAE
from sap_altair.background import GALAXY, ORGAN, PATH, SCREEN, SURG
from sap_altair.courses import DOSED_UNTIL, FIRST_DOSE, LAST_DOSE
from sap_altair.disposition import DISCONTINUED
from sap_altair.endpoints import CONVERTED, DFS1, DFS2, DIAGNOSED, ENDED_BY, OS, TIME_TO_CONVERSION
from sap_altair.inputs import CANCER, CM, CTDNA, DD, DM, ENRL, EOT, EX, EXAM, MH, PRIOR, REL, REVIEW, TX
from sap_altair.laboratory.organ_function import CLEARANCE, LIVER_FUNCTION
from sap_altair.laboratory.results import ADLB, LABELS, MARKERS, TEST
from sap_altair.populations import EXCLUSIONS, ITT, REGISTERED, SP
from sap_altair.vital_signs import ECOG
from sapkit.outputs import Listing
from sapkit.plan import Input, Output, Variable

_listing = partial(Listing, section="12", population=ITT)


def _all(table: Input, *first: Variable) -> list[Variable]:
    """Every column, and of a table that may have several rows for a subject, every row."""
    columns = [table.each[name] if table.several else table[name] for name in table.variables]
    return [*first, *(it for it in columns if it.name not in [own.name for own in first])]


_EVENTS = [variable for name, variable in ADAE.variables.items() if name != "DTHFL"]
_SINCE_LAST_DOSE = (OS.date - LAST_DOSE).named("DAYS", "Days since the last dose")
# Where the last dose is undated, a death is listed if it could be that close to it.
_SOON_AFTER = (_SINCE_LAST_DOSE <= 30) | (LAST_DOSE.is_missing() & ~(OS.date - DOSED_UNTIL > 30 + 28))
_DEATHS = [base.ENROLLMENT, LAST_DOSE, OS.date.named("DATE", "Date of death"), _SINCE_LAST_DOSE, *_all(DD)]
_OUTCOMES = [
    column
    for it in (DFS1, DFS2, OS, TIME_TO_CONVERSION)
    for column in (
        it.days.named("DAYS", f"{it.name}, days"),
        it.censored.named("CNSR", f"{it.name} censored"),
        it.outcome.named("SOURCE", f"{it.name} ended by"),
    )
]
# A sample is drawn when treatment ends, so its date shows delayed courses. With this column a blind run withholds it.
_AFTER_TREATMENT = (CTDNA["CTDTC"].earliest_possible() > ENDED_BY).named("AFTERFL", "After the end of treatment")
_MARKER = TEST.only(*(LABELS[test] for test in MARKERS))

ALL: list[Output] = [
    _listing(
        "L1",
        "Inclusion in the analysis populations, and deviations",
        population=REGISTERED,
        columns=[
            *(
                it
                for population, reason in EXCLUSIONS.items()
                for it in (population.where.named("FL", population.label), reason)
            ),
            REVIEW["BLRELAPSE"],
            REVIEW["CTDNACHG"],
            REVIEW["DEVIATION"],
        ],
    ),
    _listing(
        "L2",
        "Discontinued subjects",
        where=DISCONTINUED,
        footnotes=["It includes the untreated, whom T8.1 counts apart."],
        columns=[base.ENROLLMENT, FIRST_DOSE, LAST_DOSE, exposure.COURSES, EOT["EOTDTC"], EOT["REASON"]],
    ),
    _listing("L3", "Medical history and complications", columns=_all(MH, MH["MHCAT"])),
    _listing(
        "L4",
        "Patient background",
        columns=[DM["COUNTRY"], DM["SITEID"], base.SEX, DM["AGE"], *_all(ENRL), ECOG, LIVER_FUNCTION, CLEARANCE],
    ),
    *(
        _listing(f"L4-{it.name.lower()}", f"Patient background: {it.label}", columns=_all(it))
        for it in (SCREEN, GALAXY, ORGAN, PATH, SURG)
    ),
    _listing("L5", "Previous treatment", columns=_all(PRIOR), order=[PRIOR["PRSTDTC"]]),
    _listing("L6", "Concomitant medications and therapies", columns=_all(CM, CM["CMCAT"]), order=[CM["CMSTDTC"]]),
    _listing("L7", "Adverse events", population=SP, columns=_EVENTS),
    _listing("L8", "Deaths", where=OS.had_event, columns=_DEATHS),
    _listing(
        "L9",
        "Deaths within 30 days after the last dose",
        population=SP,
        where=OS.had_event & _SOON_AFTER,
        columns=_DEATHS,
    ),
    _listing("L10", "Adverse events leading to death", population=SP, where=ADAE["DTHFL"], columns=_EVENTS),
    _listing("L11", "Serious adverse events", population=SP, where=ADAE["AESER"] == "Y", columns=_EVENTS),
    _listing("L12", "Efficacy endpoints", columns=[*_OUTCOMES, CONVERTED, exposure.COMPLETION]),
    _listing("L12-relapse", "Relapses", columns=_all(REL), order=[DIAGNOSED]),
    _listing("L12-cancers", "Cancers other than a relapse", columns=_all(CANCER)),
    _listing("L12-imaging", "Imaging tests and colonoscopies", columns=_all(EXAM, EXAM["EXAMDTC"])),
    _listing("L12-ctdna", "ctDNA tests", columns=[*_all(CTDNA), _AFTER_TREATMENT]),
    _listing("L12-markers", "Tumor markers", where=_MARKER.is_known(), columns=[ADLB["ADT"], _MARKER, ADLB["AVAL"]]),
    _listing("L13", "Follow-up treatment", columns=_all(TX, TX["TXSTDTC"])),
    _listing("L14", "Exposure to study medication", population=SP, columns=_all(EX)),
]
