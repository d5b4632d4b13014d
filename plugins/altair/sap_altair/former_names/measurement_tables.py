"""The outputs of section 11.2."""

from sap_altair.tables import laboratory, vital_signs

ALL = [*vital_signs.ALL, *laboratory.ALL]
