"""The tables of sections 2 to 9."""

from sap_altair.tables import baseline, conduct, design, exposure

ALL = [*design.ALL, *conduct.ALL, *baseline.ALL, *exposure.ALL]
