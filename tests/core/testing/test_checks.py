import pytest

from sapkit import testing


def test_the_check_of_the_outputs_also_writes_the_report(monkeypatch):
    def fail(*_):
        raise RuntimeError("no page")

    monkeypatch.setattr("sapkit.render.html.fit", fail)
    with pytest.raises(RuntimeError, match="no page"):
        testing.check_outputs("co28", subjects=4, draw=True)
