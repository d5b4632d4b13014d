"""Where to find the names that a release had in other modules."""

FORMER_NAMES = {
    "checks": ["inputs", "derivations", "exposure.dose_intensity", "adverse_events.symptoms"],
    "dose_intensity": ["exposure.dose_intensity", "endpoints", "derivations"],
    "participants": ["derivations", "populations", "inputs"],
    "simulate": ["inputs"],
    "tables": ["inputs", "derivations", "populations", "endpoints", "adverse_events.symptoms"],
    "toxicity": ["adverse_events.symptoms", "endpoints"],
}
