"""The training log."""

from sap_force.inputs import DM, RT, TRAIN
from sap_force.training import ADHERENCE
from sapkit.plan import query, uncut

ALL = [
    query(TRAIN["DONE"], "belongs to usual care in DM, so was not used", TRAIN.exists() & (DM["ARM"] != RT)),
    query(TRAIN["DONE"], "exceeds the sessions prescribed; it was used", TRAIN["DONE"] > TRAIN["PLANNED"]),
    query(
        DM["ARM"],
        "has no row in TRAIN, so is in no adherence group",
        (DM["ARM"] == RT) & ~uncut(TRAIN.exists()),
        primary=False,
    ),
    query(
        DM["ARM"],
        "was still in training at the cut-off, so is in no adherence group",
        (DM["ARM"] == RT) & uncut(TRAIN.exists()) & ~TRAIN.exists(),
        primary=False,
    ),
    query(
        TRAIN["PLANNED"],
        "and the sessions completed give no share, so this participant is in no adherence group",
        (DM["ARM"] == RT) & TRAIN.exists() & ADHERENCE.is_missing(),
    ),
]
