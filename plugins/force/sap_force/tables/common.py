"""What the outputs share."""

from functools import partial

from sap_force.populations import ITT
from sapkit.outputs import Figure, Table

table, figure = partial(Table, population=ITT), partial(Figure, population=ITT)
STATISTICS = ("n", "mean (sd)", "median", "quartiles", "range")
