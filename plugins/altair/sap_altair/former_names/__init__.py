"""Where the names of a release now are. The modules here hold those, such as `ALL`, that no other has in that sense."""

_LABORATORY = ["laboratory.results", "laboratory.organ_function", "laboratory.worst_values"]

FORMER_NAMES = {
    "checks": ["inputs", "derivations", "courses", "endpoints", "exposure", "populations"],
    "derivations": ["courses"],
    "exposure": ["inputs"],
    "safety": [
        "former_names.safety",
        "adverse_events",
        "vital_signs",
        *_LABORATORY,
        "time_points",
        "courses",
        "inputs",
    ],
    "simulate.safety": ["former_names.simulated_safety", "simulate.visits", "simulate.adverse_events"],
    "tables.efficacy": ["inputs"],
    "tables.measurements": ["former_names.measurement_tables", "tables.laboratory", "tables.vital_signs"],
    "tables.subjects": ["former_names.subject_tables", "tables.common", "tables.design", "tables.conduct", "inputs"],
}
