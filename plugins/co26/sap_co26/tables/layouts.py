"""The two frames of the tables on treated patients."""

from functools import partial

from sap_co26 import readings
from sap_co26.inputs import DURVA_TREME
from sap_co26.populations import ARM_RECEIVED, TREATED
from sapkit.outputs import ARMS, ByArm, Table

on_durva_treme = partial(
    Table,
    population=TREATED,
    where=ARM_RECEIVED == DURVA_TREME,
    subset="DURVA+TREME arm",
    columns=ByArm(only=[DURVA_TREME]),
    readings=[readings.CROSSOVER],
)
on_both_arms = partial(Table, population=TREATED, columns=ARMS)
