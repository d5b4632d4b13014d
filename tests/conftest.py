import sys
import textwrap

import pytest
from click.testing import CliRunner
from hypothesis import settings

from sapkit.cli import main, tune

tune()
settings.register_profile("seeded", derandomize=True, deadline=None, max_examples=30, database=None)
settings.load_profile("seeded")


@pytest.fixture
def sap(tmp_path, monkeypatch):
    """Runs the command in an empty folder."""
    monkeypatch.chdir(tmp_path)
    return lambda *arguments: CliRunner().invoke(main, list(map(str, arguments)), catch_exceptions=False)


@pytest.fixture
def install(tmp_path_factory, monkeypatch):
    """Makes a plugin's source findable by entry point, as pip would."""
    modules = []

    def install_plugin(trial_id, source):
        site = tmp_path_factory.mktemp("site")
        module = f"plugin_{site.name}"
        (site / f"{module}.py").write_text(textwrap.dedent(source), encoding="utf-8")
        info = site / f"{module}-1.0.dist-info"
        info.mkdir()
        (info / "METADATA").write_text(f"Metadata-Version: 2.1\nName: {module}\nVersion: 1.0\n")
        (info / "entry_points.txt").write_text(f"[sap.trials]\n{trial_id} = {module}\n")
        monkeypatch.syspath_prepend(site)
        modules.append(module)

    yield install_plugin
    for module in modules:
        sys.modules.pop(module, None)
