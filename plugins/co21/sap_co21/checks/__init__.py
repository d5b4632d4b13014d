"""Records that the plan's rules would pass over without a word. Each query says what was done."""

from sap_co21.checks import assessments, baseline, intervention, safety, survival

ALL = [*survival.ALL, *baseline.ALL, *intervention.ALL, *assessments.ALL, *safety.ALL]
