"""Section 11.1: adverse events."""

from functools import partial

from sap_altair import derivations as base
from sap_altair import readings
from sap_altair.adverse_events import ADAE
from sap_altair.background import GALAXY
from sap_altair.endpoints import OS
from sap_altair.inputs import DD, DM, RISK, RISKS
from sap_altair.laboratory.organ_function import LIVER_FUNCTION, RENAL_FUNCTION
from sap_altair.populations import SP
from sap_altair.vital_signs import ECOG
from sapkit.derive import is_listed
from sapkit.outputs import ARMS, ByArmAnd, Count, Counts, Table, WorstGrade
from sapkit.plan import Output, Variable

_table = partial(Table, population=SP, columns=ARMS)
_by_term = partial(
    WorstGrade,
    "Any event",
    ADAE["AETOXGR"],
    [ADAE["AEBODSYS"], ADAE["AEDECOD"]],
    order=ADAE["AEPTCD"],
    grades=(1, 2, 3, 4, 5, (3, 4, 5)),
    total="All grades",
)

_RELATED = ADAE["AEREL"] == "Y"
# Each kind of event: its suffix, its words around "adverse events", and its condition.
_KINDS = {
    "": ("Adverse events{}", ADAE.records),
    "severe": ("Adverse events of grade 3 or more{}", ADAE["AETOXGR"] >= 3),
    "serious": ("Serious adverse events{}", ADAE["AESER"] == "Y"),
    "discontinuation": ("Adverse events{} leading to study discontinuation", ADAE["AEDISC"] == "Y"),
    "death": ("Adverse events{} leading to death", ADAE["DTHFL"]),
    "skipping": ("Adverse events{} leading to skipping", ADAE["AESKIP"] == "Y"),
    "reduction": ("Adverse events{} leading to dose reduction", ADAE["AEREDUCE"] == "Y"),
}


def _events(*kinds: str) -> dict[str, tuple[str, Variable]]:
    """These kinds of event, and then the same kinds where related, by suffix."""
    any_cause = {kind: (_KINDS[kind][0].format(""), _KINDS[kind][1]) for kind in kinds}
    return any_cause | {
        f"related-{kind}".rstrip("-"): (_KINDS[kind][0].format(" related to the drug"), _KINDS[kind][1] & _RELATED)
        for kind in kinds
    }


def _summary(section: str, name: str) -> Table:
    kinds = _events("", "severe", "serious", "discontinuation", "death")
    return _table(name, "Summary of adverse events", section=section, rows=[Count(*kind) for kind in kinds.values()])


def _tabulations(section: str, name: str, among: Variable = ADAE.records, subset: str = "") -> list[Table]:
    return [
        _table(
            f"{name}-{suffix}".rstrip("-"),
            f"{title}, by SOC and PT",
            section=section,
            subset=subset,
            rows=[_by_term(where=where & among)],
        )
        for suffix, (title, where) in _events(
            "", "serious", "discontinuation", "death", "skipping", "reduction"
        ).items()
    ]


def _in_risk_group(risk: str) -> list[Table]:
    listed = is_listed(ADAE["AEPTCD"], RISK["AEPTCD"].where(RISK["RISK"] == risk).named("AEPTCD", risk))
    return _tabulations(
        "11.1.3", f"T11.1.3-{risk.split()[0].lower()}", listed, f"events of the risk group {risk.lower()}"
    )


_SUBGROUPS = [
    *(base.age_group(65), base.age_group(75), DM["COUNTRY"], base.SEX, ECOG.only("0", "1")),
    *(LIVER_FUNCTION, RENAL_FUNCTION, GALAXY["PRECHEMO"], GALAXY["ADJCHEMO"]),
]
_FREQUENT = _table(
    "T11.1.6", "Adverse events in 10% or more of either group", section="11.1.6", rows=[_by_term(at_least=10)]
)

ALL: list[Output] = [
    _summary("11.1.1", "T11.1.1"),
    *_tabulations("11.1.2", "T11.1.2"),
    *(table for risk in RISKS for table in _in_risk_group(risk)),
    _table(
        "T11.1.4",
        "Causes of death",
        section="11.1.4",
        rows=[Count("Deaths", OS.had_event, [Counts(DD["DDORRES"], "")])],
    ),
    *(
        repeat
        for table in [_summary("11.1.5", "T11.1.5-summary"), *_tabulations("11.1.5", "T11.1.5")]
        for repeat in table.for_each(*_SUBGROUPS)
    ),
    _FREQUENT,
    _FREQUENT.repeat("related", subset="events related to the drug", rows=[_by_term(where=_RELATED, at_least=10)]),
    *(
        _table(
            f"T11.1.7-{item.name.lower()}",
            f"Adverse events that differ by 5 points or more: {item.label}",
            section="11.1.7",
            columns=ByArmAnd(item),
            rows=[_by_term(grades=(), differ_by=5)],
            readings=[readings.DIFFERENCES],
        )
        for item in _SUBGROUPS
    ),
]
