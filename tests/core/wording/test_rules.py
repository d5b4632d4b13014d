"""Rules in words. Each expected sentence was written from the rule beside it."""

import pytest

from sapkit.derive import Source, TimeToEvent, is_baseline, matching, visit_windows
from sapkit.plan import (
    Derivation,
    Extract,
    Input,
    Number,
    Population,
    Reading,
    Text,
    Variable,
    case,
    first_known,
    how_many,
    latest,
)
from sapkit.review.describe import describe_rules
from sapkit.wording.specification import specification
from support import DM, EV, toy_plan, toy_study, values

AGE, SEX, START, VALUE, TERM = DM["AGE"], DM["SEX"], EV["EVSTDTC"], EV["VALUE"], EV["TERM"]
OTHER = Input("OT", "Other", [Text("NAME", "Name"), Number("SIZE", "Size")])


def rule_of(name, **declared):
    parts = specification(toy_plan(inputs=[OTHER], **declared))
    return next(rule for rules in parts.values() for rule in rules if rule.name == name)


def lines(rule):
    return [
        line
        for it in rule.definitions
        for line in [f"{it.term}: {it.text}", *("-" * (depth + 1) + f" {item}" for depth, item in it.items)]
    ]


@pytest.mark.parametrize(
    ("variable", "words"),
    [
        (START.where(VALUE > 0).min(), "the earliest EV.EVSTDTC among records where EV.VALUE > 0"),
        (VALUE.max(), "the highest EV.VALUE"),
        (VALUE.last(START), "the known EV.VALUE that has the latest EV.EVSTDTC (on a tie, the highest)"),
        (VALUE.total(), "the sum (missing if any value is) of EV.VALUE"),
        (START.count(), "the number of EV records where EV.EVSTDTC is known"),
        (EV.exists(), "there is a record in EV"),
        (~(TERM == "Rash").any(), 'there is no record in EV where EV.TERM is "Rash"'),
        (AGE != 65, "DM.AGE ≠ 65"),
        (~(AGE == 65), "DM.AGE ≠ 65 (or is missing)"),
        (~(DM["DTHDTC"] > DM["RANDDTC"]), "DM.DTHDTC is on or before DM.RANDDTC (or one of the two is missing)"),
        (SEX != "F", 'DM.SEX is known and not "F"'),
        (~((AGE > 1) | SEX.is_missing()), "DM.AGE ≤ 1 (or is missing) and DM.SEX is known"),
        (~((AGE > 1) & (AGE < 9)), "not (DM.AGE > 1 and DM.AGE < 9)"),
        (((AGE > 1) | (AGE < 0)) & SEX.is_known(), "(DM.AGE > 1 or DM.AGE < 0) and DM.SEX is known"),
        (AGE.between(18, 65), "DM.AGE is from 18 to 65"),
        (how_many(AGE > 1, SEX.is_known()) == 0, "DM.AGE ≤ 1 (or is missing) and DM.SEX is missing"),
        ((AGE - (AGE - 1)) / (2 * AGE), "(DM.AGE - (DM.AGE - 1)) / (DM.AGE × 2)"),
        (latest(DM["DTHDTC"], DM["RANDDTC"] + 30), "the latest of DM.DTHDTC and DM.RANDDTC + 30 days"),
        (first_known(AGE.where(SEX == "F"), 0), '(DM.AGE if DM.SEX is "F"), or else 0'),
        (case({"Old": AGE >= 65}, "Young"), '"Old" if DM.AGE ≥ 65; else "Young"'),
        (AGE.cut(65, right=True, labels=["Young", "Old"]), 'DM.AGE in the bands "Young" (≤ 65), "Old" (> 65)'),
        (SEX.lookup({"F": 0.85}), 'by DM.SEX: 0.85 for "F"'),
    ],
)
def test_an_operation_in_words(variable, words):
    assert lines(rule_of("X", derivations=[variable.named("X")])) == [f"X: {words}"]


def test_a_rule_stops_at_named_variables_and_defines_its_steps_once():
    reading = Reading("dosed", "5", "open", plan="Silent.", done="A dose is above 0.", why="Usual.")
    given = (VALUE > 0).called("given", section="5.1")
    first = START.where(given).min().named("FIRST", "First dose")
    late = ((given & (START > first + 7)).any() & given.any()).named("LATE", "Late", readings=[reading], section="5.2")
    rule = rule_of("LATE", derivations=[first, late], readings=[reading])
    assert lines(rule) == [
        "LATE: all of these hold:",
        "- there is a record in EV where [given] and EV.EVSTDTC is after FIRST + 7 days",
        "- there is a record in EV where [given]",
        "[given]: EV.VALUE > 0",
    ]
    assert (rule.section, rule.definitions[1].note, rule.readings) == ("5.2", "plan 5.1", ["dosed"])
    assert rule.columns == ["EV.VALUE (Value)", "EV.EVSTDTC (Start)"]


def test_two_steps_of_one_name_are_told_apart():
    both = (AGE > 1).called("old") & (AGE > 2).called("old")
    assert lines(rule_of("X", derivations=[both.named("X")])) == [
        "X: [old] and [old 2]",
        "[old]: DM.AGE > 1",
        "[old 2]: DM.AGE > 2",
    ]


def test_a_rule_that_doubles_at_each_step_stays_short():
    value = AGE
    for step in range(40):
        value = latest(value + step, value - step)
    assert len("".join(lines(rule_of("X", derivations=[value.named("X")])))) < 10_000


def test_a_shared_derivation_is_one_step():
    columns = [
        is_baseline(START, DM["RANDDTC"], per=[TERM]).named("BASE"),
        visit_windows(VALUE, {"Week 1": (1, 7)}),
        matching(OTHER["SIZE"], (TERM, OTHER["NAME"])),
    ]
    assert lines(rule_of("ADEV", derivations=[Extract("ADEV", "Events", columns, where=VALUE > 0)])) == [
        "Rows: the EV records where EV.VALUE > 0",
        "BASE: it is the last record with the same EV.TERM that has EV.EVSTDTC on or before DM.RANDDTC",
        'AVISIT: the window that holds EV.VALUE, counting both ends: "Week 1" from 1 to 7',
        "SIZE: OT.SIZE on the record in OT where OT.NAME is this record's EV.TERM",
    ]


def test_an_endpoint_gives_each_source_and_a_population_its_condition():
    seen = Source("Seen", START.where(TERM.is_in("Visit", "Call")))
    survival = TimeToEvent(
        "OS", "Survival", origin=DM["RANDDTC"], events=[Source("Death", DM["DTHDTC"])], censors=[seen]
    )
    assert lines(rule_of("OS", endpoints=[survival]))[:3] == [
        "Origin: DM.RANDDTC",
        'Event "Death": DM.DTHDTC',
        'Censoring "Seen": EV.EVSTDTC if EV.TERM is one of "Visit", "Call"',
    ]
    died = Population("DEAD", "Died", survival.had_event)
    assert lines(rule_of("DEAD", endpoints=[survival], populations=[died]))[0] == "DEADFL: OS ended in an event"


def test_a_plugins_own_code_is_one_opaque_step_that_still_computes(tmp_path):
    from sapkit.plan.values import Values

    def heaviest(events):
        """The {greatest} value."""

    doubled = Variable(
        "number", None, [AGE], lambda study: Values(2 * study[AGE].data), name="TWICE", label="Twice the age"
    )
    made = Derivation("ADMAX", "Greatest", [Number("MAX", "Greatest value")], heaviest, needs=[EV])
    text = " ".join(describe_rules(toy_plan(derivations=[doubled, made])).split())
    assert "TWICE: Twice the age, which the plugin's own code computes from DM.AGE" in text
    assert "the plugin's function heaviest makes from EV. It says: The {greatest} value" in text
    assert values(toy_study(tmp_path, dm="USUBJID,ARM,AGE|1,A,30"), doubled) == ["60"]
