"""Where to find the names that a release had in other modules."""

from sap_co21.derivations import GROUPS

ALL = GROUPS  # of `factors`

_RULES = ["inputs", "columns", "disposition", "exposure", "time_points", "endpoints"]
FORMER_NAMES = {
    "activity": ["activity.lteq", "activity.tpaq", "activity.fitness", *_RULES],
    "checks": [*_RULES, "quality_of_life"],
    "derivations": _RULES,
    "factors": ["former_names", "derivations"],
    "outcomes": ["quality_of_life"],
    "safety": ["adverse_events", "laboratory"],
    "simulate.assessments": ["simulate.activity"],
    "simulate.follow_up": ["inputs", "laboratory"],
    "simulate.intervention": ["simulate.exposure"],
    "simulate.questionnaires": ["simulate.quality_of_life"],
    "tables.intervention": ["tables.exposure"],
    "tables.outcomes": ["tables.quality_of_life"],
    "tables.safety": ["inputs", "populations", "adverse_events", "laboratory"],
    "tables.survival": ["tables.efficacy", "inputs"],
    "trial": ["inputs"],
}
