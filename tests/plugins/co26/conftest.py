import pytest

from plugins.co26.histories import ACTIVE, Patient


@pytest.fixture
def patient(derive):
    """The run of one patient, randomized on 2017-01-01, whose history is given as (table, row) pairs."""

    def with_history(*history, arm=ACTIVE, died="", age=60, toml=""):
        tables = {
            "DM": [{"ARM": arm, "DTHDTC": died, "AGE": age, "SEX": "F"}],
            "RAND": [{"RANDDTC": "2017-01-01", "ECOG": "0", "TUMSITE": "Rectum"}],
        }
        for table, row in history:
            tables.setdefault(table, []).append(row)
        return Patient(derive(toml=toml, **tables))

    return with_history
