"""The manual's code runs, and its links lead somewhere."""

import os
import re
import shutil
import subprocess
import sys

import pytest

import make_reference
from support import REPOSITORY, read_rows, reference, write_files

PAGES = [
    path for pattern in ("*.md", "docs/*.md", "plugins/*/*.md", "examples/*/*.md") for path in REPOSITORY.glob(pattern)
]


def blocks(page, language):
    return re.findall(rf"```{language}\n(.*?)```", (REPOSITORY / page).read_text("utf-8"), re.DOTALL)


@pytest.fixture
def python(sap, tmp_path):
    """Runs Python in an empty folder, with the package of `sap new mytrial` installed by pip."""

    def run(*arguments):
        environment = os.environ | {"PYTHONPATH": str(tmp_path / "site")}
        done = subprocess.run([sys.executable, "-m", *arguments], cwd=tmp_path, env=environment, capture_output=True)
        assert done.returncode == 0, done.stdout + done.stderr
        return done.stdout.decode(errors="replace")

    assert sap("new", "mytrial").exit_code == 0
    run("pip", "install", "--no-index", "--no-deps", "--no-build-isolation", "--target", "site", "./mytrial")
    return run


def test_a_new_trial_runs_and_passes_its_own_test(python, sap, tmp_path):
    assert "Primary result (T2): Overall survival" in python("sapkit", "run", "mytrial")
    assert (tmp_path / "out/mytrial/report.html").exists()
    assert "6 passed" in python("pytest", "mytrial")
    assert [sap("new", name).exit_code for name in ("mytrial", "co26", "../up", "My Trial")] == [2] * 4


def test_the_tutorial_gives_the_hazard_ratios_of_r(python, tmp_path):
    with (tmp_path / "site/sap_mytrial/plan.py").open("a", encoding="utf-8") as plan:
        plan.write(blocks("docs/plugins.md", "python")[0])
    assert "Outputs made: 5 of 5" in python("sapkit", "shells", "mytrial")
    shutil.copy(
        reference("moertel-colon", "colon.csv"),
        write_files(tmp_path / "export", toml=blocks("docs/plugins.md", "toml")[0]),
    )
    printed = [python("sapkit", *line.split()[1:]) for line in blocks("docs/plugins.md", "sh")[1].splitlines()]
    assert "Recurrence: colon.csv, row 3, column time" in printed[-1]
    ratios = {
        it["output"]: it["value"] for it in read_rows("out/mytrial/results.csv") if it["statistic"] == "hazard_ratio"
    }
    # coxph with Breslow ties. We stop where SAS does, a little short of R.
    assert [float(ratios[name]) for name in ("T2", "T3")] == pytest.approx([0.68879974, 0.62094293], abs=1e-4)


def test_the_recipes(sap, install):
    source = "\n".join(blocks("docs/plugins.md", "python")[1:7])
    install("skin", source)
    data = shutil.copytree(reference("cdisc-pilot", "adam"), "adam", copy_function=shutil.copyfile)
    assert "Outputs made: 6 of 6" in sap("run", "skin", "--data", data).output
    results = {(it["output"], it["group"], it["statistic"]): it["value"] for it in read_rows("out/skin/results.csv")}
    high = "Xanomeline High Dose vs Placebo"
    # The study's report has 61 of 84 with an event on the high dose, and 29 of 86 on placebo.
    assert float(results["T2", high, "difference"]) == pytest.approx(61 / 84 - 29 / 86)
    assert [results["T3", high, it] for it in ("events", "crossed")] == ["90", "1"]
    exec(source, names := {})
    names["test_on_an_export"]()


def test_the_reference_is_current():
    assert make_reference.PAGE.read_text("utf-8") == make_reference.page(), "Run: python docs/make_reference.py"


def test_the_extra_plugin_and_the_python_entry(sap, tmp_path):
    extra, entry = blocks("docs/commands.md", "python")
    (tmp_path / "extra.py").write_text(extra)
    assert sap("run", "force", "--plugin", "extra.py", "--only", "X1").exit_code == 0
    exec(entry, names := {})
    assert list(names["analysis"].outputs) == ["F1", "T33"]


@pytest.mark.parametrize("page", PAGES, ids=lambda path: path.relative_to(REPOSITORY).as_posix())
def test_links(page):
    for file, anchor in re.findall(r"\]\((?!https:)([^)#]*)#?([^)]*)\)", page.read_text("utf-8")):
        target = page.parent / file if file else page
        assert target.exists(), file
        if anchor:
            headings = re.findall(r"^#+ (.*)", target.read_text("utf-8"), re.MULTILINE)
            assert anchor in [re.sub(r"[^\w -]", "", it).replace(" ", "-").lower() for it in headings], anchor
