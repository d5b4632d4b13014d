"""The HTML report in Chromium."""

import shutil

import pytest
from playwright.sync_api import expect, sync_playwright

from support import read_rows
from trials import default_run, shares_run

pytestmark = shares_run("co26")
QUIET = ["--disable-background-networking", "--disable-component-update", "--disable-sync", "--no-first-run"]


@pytest.fixture(scope="module")
def browser():
    path = next(filter(None, map(shutil.which, ["chromium", "chromium-browser", "google-chrome"])), None)
    if path is None:
        pytest.skip("Chromium is not on the PATH")
    with sync_playwright() as playwright:
        yield playwright.chromium.launch(executable_path=path, args=QUIET)


@pytest.fixture
def page(browser, tmp_path):
    (tmp_path / "report.html").write_bytes(default_run("co26").files["report.html"])
    opened, faults = browser.new_page(viewport={"width": 1200, "height": 600}), []
    opened.on("pageerror", faults.append)
    opened.on("request", lambda request: request.url.startswith(("file:", "data:")) or faults.append(request.url))
    opened.goto((tmp_path / "report.html").as_uri())
    yield opened
    opened.close()
    assert faults == []


def go_to(page, chapter, output):
    page.locator("nav summary", has_text=chapter).press("Enter")
    page.click(f'nav a[href="#{output}"]')


def test_the_sidebar_has_the_plans_chapters_with_the_repeats_folded(page):
    chapters = page.locator("nav li.chapter > a, nav li.chapter > details > summary").all_inner_texts()
    assert chapters[:4] == ["Title page", "Summary", "Design and flow", "7.3 Study conduct"]
    assert [it.split(".")[0] for it in chapters[-5:]] == [f"Appendix {it}" for it in "ABCDE"]
    expect(page.locator('nav a[href="#S2"]')).to_be_visible()
    expect(page.locator('nav a[href="#T36"]')).to_be_hidden()
    go_to(page, "7.6 Efficacy", "F2")
    expect(page.locator('nav a[href="#T36-censored"]')).to_be_hidden()
    page.locator("#F2 .see a").click()
    expect(page.locator("#_repeats-F2 h1")).to_be_in_viewport()
    page.fill("#_search", "T36-censored")
    expect(page.locator('nav a[href="#T36-censored"]')).to_be_visible()


def test_search_finds_titles_and_row_labels_and_enter_goes_there(page):
    links = page.locator("nav li:visible")
    everything = links.count()
    page.keyboard.press("/")
    page.keyboard.type("hypothyroidism")
    assert 0 < links.count() < 20
    expect(page.locator('nav a[href="#T45"]')).to_be_visible()
    page.fill("#_search", "t33")
    page.keyboard.press("Enter")
    expect(page.locator("#T33 h2")).to_be_in_viewport()
    page.fill("#_search", "no such words")
    expect(page.locator("#_found")).to_have_text("0 found")
    page.fill("#_search", "")
    assert links.count() == everything


def test_the_sidebar_navigates_and_a_tables_head_stays_in_view(page):
    go_to(page, "7.4 Study population", "T7")
    expect(page.locator("#T7 h2")).to_be_in_viewport()
    page.locator("#T7 tbody tr").last.scroll_into_view_if_needed()
    expect(page.locator("#T7 h2")).not_to_be_in_viewport()
    expect(page.locator("#T7 thead")).to_be_in_viewport()
    page.locator("#T7 .notes a").first.click()
    expect(page.locator("#_readings tr:target")).to_be_in_viewport()


def test_an_estimate_reveals_its_full_value_and_its_method(page):
    rows = read_rows(default_run("co26").files["results.csv"])
    (ratio,) = [row["value"] for row in rows if (row["output"], row["statistic"]) == ("T33", "hazard_ratio")]
    go_to(page, "7.6 Efficacy", "T33")
    page.locator("#T33 tbody tr").nth(1).locator("td").nth(3).click()
    expect(page.locator("#_details")).to_contain_text(f"hazard_ratio = {ratio}")
    expect(page.locator("#_details")).to_contain_text("Breslow ties")
