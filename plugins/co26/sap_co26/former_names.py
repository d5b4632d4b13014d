"""Where to find the names of an earlier release: for each module, the modules to look in, in order."""

from sap_co26.tables import adverse_events, disposition, laboratory, other_safety, other_therapy

# That of tables.safety
ALL = [*adverse_events.ALL, *laboratory.ALL, *other_safety.ALL, *disposition.ALL, *other_therapy.ALL]

FORMER_NAMES = {
    "checks": ["inputs", "derivations", "endpoints", "populations", "lesions", "exposure.doses", "time_points"],
    "derivations": ["inputs", "exposure.doses"],
    "endpoints": ["inputs", "lesions"],
    "exposure": ["exposure.doses", "exposure.modifications"],
    "populations": ["inputs", "lesions", "exposure.doses"],
    "safety": ["adverse_events", "laboratory", "time_points"],
    "simulate.safety": ["simulate.reports", "inputs", "laboratory"],
    "simulate.treatment": ["simulate.exposure"],
    "tables.baseline": ["inputs"],
    "tables.exposure": ["inputs", "populations"],
    "tables.response": ["inputs"],
    "tables.safety": [
        "former_names",
        "inputs",
        "populations",
        "tables.adverse_events",
        "tables.laboratory",
        "tables.disposition",
    ],
    "tables.survival": ["inputs", "disposition"],
    "trial": ["inputs"],
}
