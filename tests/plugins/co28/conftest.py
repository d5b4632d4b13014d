from functools import partial

import pytest

from plugins.co28.patient import Patient


@pytest.fixture
def patient(derive):
    return partial(Patient, derive)
