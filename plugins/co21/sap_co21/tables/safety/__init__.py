"""Sections 7.6 and 7.7."""

from sap_co21.tables.safety import adverse_events, follow_up, laboratory
from sapkit.plan import Output

ALL: list[Output] = [*adverse_events.ALL, *laboratory.ALL, *follow_up.ALL]
