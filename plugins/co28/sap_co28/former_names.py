"""Where the names of earlier releases are now."""

from sap_co28 import tables

FORMER_NAMES = {
    "checks": ["inputs", "surgery_forms", "derivations", "exposure", "endpoints"],
    "derivations": ["inputs", "surgery_forms", "exposure", "surgery.operations", "surgery.pathology"],
    "inputs": ["time_points"],
    "populations": ["inputs"],
    "safety": ["adverse_events", "laboratory"],
    "simulate.chemotherapy": ["simulate.exposure"],
    "tables.baseline": ["inputs", "derivations", "tables.conduct", "tables.rows"],
    "tables.chemotherapy": ["tables.exposure", "exposure"],
    "tables.efficacy": ["inputs"],
    "tables.quality_of_life": ["inputs"],
    "tables.safety": [
        "former_names",
        "inputs",
        "time_points",
        "populations",
        "adverse_events",
        "laboratory",
        "tables.complications",
        "tables.surgery",
    ],
    "tables.surgery": ["inputs", "tables.complications"],
    "trial": ["inputs"],
}

# That of tables.safety.
ALL = [
    *tables.adverse_events.ALL,
    *tables.laboratory.ALL,
    *tables.complications.ALL,
    *tables.deaths.ALL,
    *tables.other_safety.ALL,
    *tables.other_treatments.ALL,
]
