import pytest

from plugins.co26.histories import ACTIVE, Patient, records_of


@pytest.fixture
def patient(derive):
    """The run of one patient, randomized on 2017-01-01, whose history is given as (table, row) pairs."""

    def with_history(*history, arm=ACTIVE, died="", age=60, toml=""):
        return Patient(derive(toml=toml, **records_of(history, arm, died, age)))

    return with_history
