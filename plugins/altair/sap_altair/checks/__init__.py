"""Records that the plan's rules would pass over without a word."""

from sap_altair.checks import adverse_events, measurements, outcomes, subjects, treatment

ALL = [*subjects.ALL, *outcomes.ALL, *treatment.ALL, *adverse_events.ALL, *measurements.ALL]
