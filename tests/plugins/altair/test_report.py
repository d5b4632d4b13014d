from itertools import product

import pytest

from support import result
from trials import filled_outputs

THREE_POPULATIONS, SENSITIVITY = ["", "-fas", "-sp"], ["", "-itt", "-sp"]
KINDS = ["", "-serious", "-discontinuation", "-death", "-skipping", "-reduction"]


def named(stems, *suffixes):
    return ["".join(parts) for parts in product(stems.split(), *suffixes)]


# Each section's outputs by id, or by how many begin with its id.
SECTIONS = {
    "7": ["T7"],
    "8.1": ["T8.1"],
    "8.2": ["T8.2"],
    **{section: named(f"T{section}", THREE_POPULATIONS) for section in ("9.1", "9.2", "9.3")},
    "10.1": [
        *named("T10.1 F10.1", [*SENSITIVITY, "-registration", "-no-baseline-relapse", "-no-ctdna-change"]),
        *named("T10.1-events", ["", "-no-ctdna-change"]),
    ],
    "10.2.1": named("T10.2.1", ["", "-no-ctdna-change"]),
    **{it: [*named(f"T{it} F{it}", SENSITIVITY), f"T{it}-events"] for it in ("10.2.2", "10.2.3")},
    "10.2.4": ["T10.2.4"],
    "10.2.5": 17 * 2 + 2,
    "10.2.6": named("T10.2.6 F10.2.6", ["", "-no-ctdna-change"]),
    "10.3.1": named("F10.3.1", ["", "-sites", "-dfs2", "-os", "-ctdna"]),
    "10.3.2": 9 * 2,
    "10.3.3": 9,
    "10.3.4": 9 * 2,
    "10.3.5": 9 * 2,
    "11.1.1": ["T11.1.1"],
    "11.1.2": named("T11.1.2", ["", "-related"], KINDS),
    "11.1.3": 5 * 12,
    "11.1.4": ["T11.1.4"],
    "11.1.5": 22 * 13,
    "11.1.6": named("T11.1.6", ["", "-related"]),
    "11.1.7": 9,
    **{it: [f"T{it}"] for it in ["11.2.1", "11.2.2", *named("11.2.3 11.2.4 11.2.5", [".1", ".2", ".3"])]},
    "11.2.3.4": 6,
    "11.2.4.4": 13,
    "12": [
        *(f"L{number}" for number in range(1, 15)),
        *named("L4", ["-screen", "-galaxy", "-organ", "-path", "-surg"]),
        *named("L12", ["-relapse", "-cancers", "-imaging", "-ctdna", "-markers"]),
    ],
}


@pytest.mark.parametrize("section", SECTIONS)
def test_each_section_of_the_plan_has_its_outputs(full_run, section):
    made, wanted = {it.output.name for it in full_run.exhibits if it.output.section == section}, SECTIONS[section]
    if isinstance(wanted, int):
        assert (len(made), bool(made & filled_outputs(full_run))) == (wanted, True)
    else:
        assert made == set(wanted)
        assert made - filled_outputs(full_run) == set()
    assert not full_run.failures


def test_the_design_check_sets_192_events_beside_the_plans_190(full_run):
    assert [result(full_run.exhibits[0], name).value for name in ("events", "planned_events")] == [192, 190]


def test_the_blinded_review_names_no_arm(full_run):
    assert not {key[3] for key in full_run.exhibits[1].results} & {"FTD/TPI", "Placebo"}
