"""Records that the plan's rules would pass over without a word."""

from sap_force.checks import adverse_events, baseline, conduct, exposure, regimens, training

ALL = [*baseline.ALL, *training.ALL, *conduct.ALL, *regimens.ALL, *exposure.ALL, *adverse_events.ALL]
