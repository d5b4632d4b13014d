import json

import numpy as np
import pytest
from hypothesis import given, settings
from hypothesis import strategies as st

from sapkit.evaluate import squeezing
from sapkit.store.trace_format import compact


def written(content):
    return b"".join(compact(content))


def test_whole_numbers_have_no_decimals_and_missing_ones_are_null():
    content = {
        "y": np.array([10.0, 1.05, np.nan, 100.0]),
        "rows": np.arange(6)[::2],
        "texts": np.array(["1.0,"], object),
    }
    assert written(content) == b'{"y":[10,1.05,null,100],"rows":[0,2,4],"texts":["1.0,"]}\n'


@settings(max_examples=200, derandomize=True, deadline=None, database=None)
@given(st.lists(st.floats() | st.integers(-20, 20).map(float), max_size=8))
def test_every_number_is_read_back_as_it_was(numbers):
    with pytest.MonkeyPatch.context() as patch:
        patch.setattr(squeezing, "_BLOCK", 3)
        np.testing.assert_array_equal(np.array(json.loads(written(np.array(numbers))), float), numbers)
