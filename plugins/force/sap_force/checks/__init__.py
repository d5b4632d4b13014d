"""Records that the plan's rules would pass over without a word."""

from sap_force.checks import doses, participants, regimens, symptoms

ALL = [*participants.ALL, *regimens.ALL, *doses.ALL, *symptoms.ALL]
