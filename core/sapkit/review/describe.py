"""A plan in words, with no data."""

from __future__ import annotations

import textwrap

from sapkit.plan import Column, Date, Endpoint, Input, Number, Output, Reading
from sapkit.plan.columns import range_text
from sapkit.plan.plan import Plan
from sapkit.review.wrapping import rule_lines
from sapkit.wording.specification import Rule, specification


def describe_plan(plan: Plan) -> str:
    trial = plan.trial
    arms = [f"{label}{' (control)' * (code == trial.control)}" for code, label in (trial.arm.levels or {}).items()]
    facts = {
        "Arms": "; ".join(arms),
        "Strata": "; ".join(factor.label for factor in trial.strata) or "none",
        "Alpha": f"{trial.alpha:g}, two-sided",
        "Primary output": trial.primary or "none",
    }
    sections = {
        f"{trial.id}: {trial.title}": [_item(f"{name}: {value}") for name, value in facts.items()],
        "Populations": [_item(f"{it.name}: {it.label}{_cite(it.section)}", it.rule) for it in plan.populations],
        "Endpoints": [
            _item(f"{it.name}: {it.label}{_cite(it.section)}", it.rule())
            if isinstance(it, Endpoint)
            else _item(f"{it.name}: {it.label}")
            for it in plan.endpoints
        ],
        "Outputs": [_output(plan, output) for output in plan.outputs],
        "Readings": [_reading(reading) for reading in trial.readings],
        "Data dictionary": [_input(table) for table in plan.inputs],
    }
    return "\n\n".join("\n".join([title, *(items or ["  none"])]) for title, items in sections.items())


def describe_rules(plan: Plan) -> str:
    parts = {title: [_rule(it) for it in rules] for title, rules in specification(plan).items()}
    parts["Readings"] = [_reading(reading) for reading in plan.trial.readings]
    title = f"{plan.trial.id}: {plan.trial.title}\nThe rules, as the plugin states them"
    return "\n\n".join([title, *(it for title, items in parts.items() if items for it in [title, *items])])


def _rule(rule: Rule) -> str:
    return "\n".join([_item(f"{rule.name}: {rule.about}" if rule.about else rule.name), *rule_lines(rule.lines, 6)])


def _item(heading: str, *details: str) -> str:
    lines = [textwrap.fill(heading, 110, initial_indent="  ", subsequent_indent="    ")]
    lines += [textwrap.fill(text, 110, initial_indent=" " * 6, subsequent_indent=" " * 8) for text in details if text]
    return "\n".join(lines)


def _cite(section: str) -> str:
    return f" (plan {section})" if section else ""


def _output(plan: Plan, output: Output) -> str:
    subset = f"; {output.subset}" if output.subset else ""
    return _item(f"{output.name}: {output.title} [{plan.resolve(output.population).name}{subset}]")


def _reading(reading: Reading) -> str:
    options = [
        f'Setting: {reading.name} = "{option}"{" (the default)" * (number == 0)}. {meaning}'
        for number, (option, meaning) in enumerate(reading.options.items())
    ]
    details = [f"Plan: {reading.plan}", f"Done: {reading.done}", f"Why: {reading.why}", *options]
    return _item(f"{reading.name}: {reading.kind}{_cite(reading.section)}", *details)


def _input(table: Input) -> str:
    traits = {
        "one row for each subject": table.one_per_subject and not table.several,
        f"of two entries, that with the latest {table.latest} is used": table.latest,
        f"of two entries, that with the earliest {table.earliest} is used": table.earliest,
        f"one row for each subject and {' and '.join(table.key)}": table.key,
        "every subject must appear": table.every_subject,
        "the file may be absent": table.optional,
    }
    heading = "; ".join([f"{table.name}: {table.label}", *(text for text, holds in traits.items() if holds)])
    return _item(
        heading, *[f"{table.subject}: The subject's id [required]"] * bool(table.subject), *map(_column, table.columns)
    )


def _column(column: Column) -> str:
    days = column.as_study_day if isinstance(column, Date) else None
    alternative = f", or study days in {days.name}" if days else ""
    need = "; required" if column.required else "; the column may be absent" if column.optional else ""
    has_range = isinstance(column, Number) and column.plausible != (None, None)
    likely = f"; plausible: {range_text(*column.plausible)}" if isinstance(column, Number) and has_range else ""
    blank = f"; a blank means: {column.blank_means}" if column.blank_means else ""
    return f"{column.name}: {column.label} [{column.expected}{alternative}{likely}{need}{blank}]"
