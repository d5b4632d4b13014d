from contextlib import closing

import pytest

from sapkit.draw import worker
from sapkit.draw.pictures import draw
from sapkit.exhibit.charts import Box, FlowChart

ORDERS = {name: (FlowChart(Box((name,))), False) for name in "abc"}


@pytest.mark.parametrize("command", [worker._COMMAND, "raise SystemExit(1)"], ids=["working", "dead"])
def test_figures_are_the_same_whatever_becomes_of_the_helper_and_one_fault_spoils_no_other(monkeypatch, command):
    monkeypatch.setattr(worker, "_COMMAND", command)
    with closing(worker.DrawingQueue(len(ORDERS))) as own:
        for name, arguments in (ORDERS | {"faulty": (None, False)}).items():
            own.order(name, *arguments)
        own.finish()
        assert [own.collect(name) for name in ORDERS] == [draw(*arguments) for arguments in ORDERS.values()]
        with pytest.raises(KeyError):
            own.collect("faulty")
