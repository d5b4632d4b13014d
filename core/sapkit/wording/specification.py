"""The derivation specification: the rule of every population, endpoint source and dataset column."""

from __future__ import annotations

import calendar
from collections.abc import Iterable, Iterator, Sequence
from dataclasses import dataclass

from sapkit.derive import TimeToEvent
from sapkit.derive.adtte import adtte_columns
from sapkit.plan import EVERYONE, Check, Dataset, Endpoint, Input, Population, Reading, Variable
from sapkit.plan import operations as op
from sapkit.plan.expression import Expression, Phrase
from sapkit.plan.node import Node
from sapkit.plan.plan import Plan
from sapkit.wording import conditions  # noqa: F401  (it registers its words)
from sapkit.wording.glossary import Definition, Glossary, cite
from sapkit.wording.text import Text
from sapkit.wording.values import phrased

_CONVENTIONS = {
    "Names": "DM.AGE is a column of an input or a dataset. A bare name is a column of adsl.csv or of the dataset in "
    "hand, or else is defined below the rule, as is each step in [square brackets].",
    "Records": "A rule looks only at one subject's records. Conditions on one table must hold on the same record. "
    "Repeated and empty records are settled first: see the data dictionary.",
    "Missing values": 'A comparison with a missing value is false, unless the rule adds "or is missing". "X if C" is '
    "missing where C does not hold, as is arithmetic on a missing value, and a category for which no level applies. "
    "The earliest, the highest and the like are of the known values.",
    "Dates and text": 'A date less a date is a number of days. "From A to B" counts both ends. '
    "Free text is compared in any letter case.",
    "Times to events": "The earliest event, competing event or interruption ends follow-up; a tie goes by the order "
    "shown. Failing those, the latest date that censors does. AVAL is that date - the origin + 1, and a date before "
    "the origin is put at day 1.",
}
_ROLES = {
    "event": "Event",
    "competing": "Competing event",
    "interruption": "Interruption, which censors",
    "censor": "Censoring",
}


@dataclass(frozen=True)
class Rule:
    """`summary` is the plugin's own account, and `columns` labels each input column that the definitions cite."""

    name: str
    label: str
    definitions: Sequence[Definition]
    section: str = ""
    summary: str = ""
    columns: Sequence[str] = ()
    readings: Sequence[str] = ()

    @property
    def about(self) -> str:
        return f"{self.label * (self.label != self.name)} {self.section and f'({cite(self.section)})'}".strip()

    @property
    def notes(self) -> dict[str, str]:
        notes = {"In short": self.summary, "Reads": "; ".join(self.columns), "Readings": ", ".join(self.readings)}
        return {name: text for name, text in notes.items() if text}

    @property
    def lines(self) -> list[tuple[int, str]]:
        """Each with its depth."""
        lines = []
        for it in self.definitions:
            lines += [(0, f"{it.heading}: {it.text}"), *((depth + 1, f"- {item}") for depth, item in it.items)]
        return [*lines, *((0, f"{name}: {text}") for name, text in self.notes.items())]


def specification(plan: Plan) -> dict[str, list[Rule]]:
    """The rules, under the title of each part."""
    author, flags = _Author(plan), {f"{it.name}FL" for it in plan.populations}
    used = [
        it for it in plan.closure(it for it in plan.everything if not isinstance(it, Check)) if isinstance(it, Dataset)
    ]
    unwritten = [it for it in used if not isinstance(it, Input) and it not in plan.datasets]
    outcomes = {it.name for it in plan.endpoints if isinstance(it, Variable)}
    parts = {
        "Conventions": [Rule("How to read the rules", "", list(_conventions(plan)))],
        "Populations": [author.population(it) for it in plan.populations],
        "Endpoints": [
            author.endpoint(it) if isinstance(it, Endpoint) else author.column(it.name) for it in plan.endpoints
        ],
        "Other columns of adsl.csv": [
            author.column(name) for name in plan.subject_columns if name not in flags | outcomes
        ],
        "Datasets": [*_adtte(plan), *map(author.dataset, plan.datasets)],
        "Datasets that are not written out": [author.dataset(it) for it in unwritten],
    }
    return {title: rules for title, rules in parts.items() if rules}


def _conventions(plan: Plan) -> Iterator[Definition]:
    yield from (Definition(term, text) for term, text in _CONVENTIONS.items())
    rule = plan.trial.partial_dates
    if rule is None:
        yield Definition("Partial dates", "They are refused.")
        return
    day = f"is put at day {rule.day}" if rule.day else "is missing"
    year = (
        f"is put at {rule.month_and_day[1]} {calendar.month_name[rule.month_and_day[0]]}"
        if rule.month_and_day
        else "is missing"
    )
    limits = " None is put after death, the end of its own record, or the end of the data." * bool(rule.day)
    yield Definition("Partial dates", f"A date with no day {day}, and one with no month {year}.{limits}")


def _adtte(plan: Plan) -> list[Rule]:
    rows = Definition("Rows", "one for each subject and time-to-event endpoint that has an origin")
    columns = [Definition(name, label) for name, (label, _) in adtte_columns(plan.endpoints).items()]
    return [Rule("ADTTE", "Times to events", [rows, *columns])] * any(isinstance(it, Endpoint) for it in plan.endpoints)


def _at_cutoff(endpoint: TimeToEvent, death: Variable | None) -> str:
    names = ", ".join(dict.fromkeys(f'"{it.description}"' for it in endpoint.continuous_sources(death)))
    if not names:
        return "censored at the last such date before it"
    return f"censored on that day if there is a later event, death or date of {names}"


def _section_of(variable: Expression) -> str:
    it = variable.operation
    return it.section or _section_of(it.value) if isinstance(it, op.Named | op.Called) else ""


class _Author:
    def __init__(self, plan: Plan) -> None:
        self._plan = plan
        # A plain column is clearer under its own name. One that adsl has twice goes by the name that it was given.
        told = {
            name: it
            for name, it in plan.subject_columns.items()
            if not isinstance(it.operation, op.ColumnOf | op.Constant)
        }
        self._names: dict[Expression, str] = {it: name for name, it in reversed(told.items())}
        self._names |= {it: name for name, it in told.items() if it.name == name}

    def _rule(
        self, owner: Node, name: str, label: str, glossary: Glossary, definitions: Iterable[Definition], **more: str
    ) -> Rule:
        listed = list(definitions)
        seen = {*glossary.seen, *_own_readings(owner)}
        columns = [
            f"{table.name}.{name} ({it.label})"
            for table in self._plan.inputs
            for name, it in table.each.items()
            if it in seen
        ]
        readings = [it.name for it in self._plan.trial.readings if it in seen]
        return Rule(name, label, listed, columns=columns, readings=readings, **more)

    def _text(self, name: str, variable: Expression, glossary: Glossary) -> Text:
        return glossary.own_text(variable) if glossary.names.get(variable, name) == name else glossary.text(variable)

    def population(self, it: Population) -> Rule:
        # The arm received often follows from the same records, and would hide the rule behind its name.
        glossary = Glossary({known: name for known, name in self._names.items() if name != "TRT01A"})
        flag, subjects = f"{it.name}FL", self._plan.trial.subjects.name
        text = Text(f"every subject in {subjects}") if it.where is EVERYONE else glossary.own_text(it.where)
        definitions = [
            *glossary.define(flag, text),
            Definition("Arm", "TRT01A, as received" if it.as_treated else "TRT01P, as planned"),
        ]
        return self._rule(it, it.name, it.label, glossary, definitions, section=it.section, summary=it.rule)

    def column(self, name: str) -> Rule:
        glossary, variable = Glossary(self._names), self._plan.subject_columns[name]
        definitions = glossary.define(name, self._text(name, variable, glossary))
        return self._rule(
            variable, name, self._plan.label_of(name), glossary, definitions, section=_section_of(variable)
        )

    def endpoint(self, it: Endpoint) -> Rule:
        glossary, definitions = Glossary(self._names), list[Definition]()
        if isinstance(it, TimeToEvent) and it.where is not EVERYONE:
            definitions += glossary.define("Only where", glossary.text(it.where))
        for role, description, date in it.candidates():
            term = "Origin" if role == "origin" else f'{_ROLES.get(role, role)} "{description}"'
            definitions += glossary.define(term, glossary.text(date))
        if not isinstance(it, TimeToEvent):
            definitions.append(Definition("Rule", it.rule()))
        else:
            definitions.append(
                Definition(f'Censoring "{it.at_origin}"', "the origin, if there is no such date on or after it")
            )
            definitions += [Definition("Days", "the one date less the other, with no day added")] * (not it.add_day)
            definitions.append(Definition("At a cut-off", _at_cutoff(it, self._plan.trial.death)))
        return self._rule(it, it.name, it.label, glossary, definitions, section=it.section)

    def dataset(self, it: Dataset) -> Rule:
        rows, made = it.derived_as()
        own: dict[Expression, str] = {
            rule: name
            for name, rule in made.items()
            if isinstance(rule, Variable) and isinstance(rule.operation, op.Named)
        }
        glossary = Glossary({**own, **self._names})
        definitions = list(glossary.define("Rows", phrased(rows, glossary)))
        for name, column in it.variables.items():
            rule = made.get(name, Phrase("as that code computes it"))
            text = phrased(rule, glossary) if isinstance(rule, Phrase) else self._column_text(name, rule, glossary)
            note = [column.label * (column.label != name), "" if isinstance(rule, Phrase) else cite(_section_of(rule))]
            definitions += glossary.define(name, text, "; ".join(filter(None, note)))
        return self._rule(it, it.name, it.label, glossary, definitions)

    def _column_text(self, name: str, variable: Variable, glossary: Glossary) -> Text:
        return Text(f"adsl's {self._names[variable]}") if variable in self._names else glossary.own_text(variable)


def _own_readings(node: Node) -> Iterator[Reading]:
    """Those of a declaration and of its sources, which are no variables."""
    for need in node.needs():
        if isinstance(need, Reading):
            yield need
        elif isinstance(need, Node) and not isinstance(need, Expression | Dataset | Endpoint):
            yield from _own_readings(need)
