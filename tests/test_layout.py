"""The shape that docs/architecture.md describes. import-linter holds the layers."""

from collections import Counter
from graphlib import TopologicalSorter

import grimp

from support import REPOSITORY
from trials import TRIALS


def test_no_modules_import_each_other_in_a_circle():
    graph = grimp.build_graph("sapkit", *(f"sap_{trial}" for trial in TRIALS), cache_dir=None)
    order = TopologicalSorter({module: graph.find_modules_directly_imported_by(module) for module in graph.modules})
    assert set(order.static_order()) == graph.modules


def test_a_folder_can_be_taken_in_at_a_glance():
    files = [it for root in ("core", "plugins") for it in (REPOSITORY / root).rglob("*.py") if it.name != "__init__.py"]
    assert {str(folder) for folder, size in Counter(it.parent for it in files).items() if size > 16} == set()
