"""The plan has no shells. An output's id is the section that asks for it."""

from sap_force.tables import adverse_events, baseline, conduct, efficacy, exposure
from sapkit.plan import Output

ALL: list[Output] = [*conduct.ALL, *baseline.ALL, *exposure.ALL, *adverse_events.ALL, *efficacy.ALL]
