"""The real program in a real browser. The tests that are added are made up."""

import io
import re
from urllib.parse import parse_qs, urlsplit

import openpyxl
import pandas as pd
import psycopg
import pytest
from playwright.sync_api import expect

import rcdrift
from tests.dashboard.browser import chromium, served, settle
from tests.made_up import load, number_of, record, rows

expect.set_options(timeout=60_000)

MESSY = """Table 3. Made-up columns

ESTUDIO|Label |Element|b|h|Lv|cc|n tension|n compression|n web|db|tie size|s|legs|f'c|fy|fyt|P|Carga|θu
|||in|in|ft|in||||||in||psi|ksi|ksi|kip||%
Made-up study|W1|Columna|16|16|5|1.5|3|3|2|#6|#3|4|3|4500|60|60|200|cíclica|>4.5
|W2|column|16|16|5|1.5|3|3|2|#6|#3|6|3|5000|60|60|400|C|3.1

Note: none of these is a real test."""


@pytest.fixture(scope="module")
def site(new_database, seeded_url):
    with new_database(seeded_url) as url, rcdrift.connect(url) as catalogue, served(url) as address:
        yield catalogue, address


@pytest.fixture
def page(site):
    with chromium() as browser:
        opened = browser.new_context(base_url=site[1], viewport={"width": 1280, "height": 1400}).new_page()
        opened.set_default_timeout(60_000)
        asked = []
        opened.on("request", lambda request: asked.append(request.url))
        yield opened
        assert [url for url in asked if url.startswith("http") and not url.startswith(site[1])] == []


def go(page, title):
    page.get_by_role("link", name=title, exact=True).click()
    expect(page).to_have_title(f"{title} · rcdrift")
    settle(page)


def download(page, place, menu, format_):
    page.locator(f".st-key-{place}").get_by_role("button", name=menu).click()
    with page.expect_download() as started:
        page.get_by_role("button", name=format_, exact=True).click()
    page.keyboard.press("Escape")
    return started.value.path().read_bytes()


def test_a_link_with_ids_stays_in_the_address(page):
    page.goto("/?quantity=theta_y&failure=Flexure&failure=instability&collection=nope")
    expect(page.get_by_text("The link's collection nope is not in this catalogue")).to_be_visible()
    settle(page)
    go(page, "Catalogue")
    assert parse_qs(urlsplit(page.url).query) == {
        "quantity": ["Yield drift θy"],
        "failure": ["Flexure", "Instability"],
    }


def test_the_view_of_one_page_stays_out_of_the_address_of_another(page):
    page.goto("/formula?view=Trends")
    settle(page)
    go(page, "Scoreboard")
    go(page, "Catalogue")
    expect(page.get_by_text("records in")).to_be_visible()
    assert "view" not in parse_qs(urlsplit(page.url).query)


def test_the_page_and_its_address_follow_each_filter_and_each_button(site, page):
    def shows(condition):
        query = f"SELECT count(*) FROM tests WHERE collection = 'barrera2012' AND theta_u > 0 AND {condition}"
        expect(page.get_by_text(f"; {rows(site[0], query)[0][0]} tests with a measured")).to_be_visible()
        settle(page)

    page.goto("/?family=Monotonic+columns&fc_mpa_max=200")
    shows("true")
    page.get_by_label("fc [MPa] max").fill("50")
    page.keyboard.press("Enter")
    shows("fc_mpa <= 50")
    expect(page).to_have_url(re.compile("fc_mpa_max=50"))
    assert b"up to 50" in download(page, "table_unranked", "Download table", "Markdown")
    page.get_by_role("button", name="All families").click()
    expect(page.get_by_test_id("stSidebar").get_by_text("Monotonic columns")).to_have_count(0)
    settle(page)
    page.get_by_role("button", name="Clear filters").click()
    expect(page.get_by_text("Selection: all tests")).to_be_visible()
    expect(page.get_by_label("fc [MPa] max")).to_have_value("")


def test_outdated_figures_are_dimmed_while_a_redraw_waits(site, page):
    page.goto("/formula?fc_mpa_max=200")
    settle(page)
    figure = page.get_by_test_id("stElementContainer").filter(has=page.get_by_test_id("stMetric")).first
    with psycopg.connect(site[0].database.url) as other:
        other.execute("LOCK specimen")
        page.get_by_label("fc [MPa] max").fill("61")
        page.keyboard.press("Enter")
        expect(figure).to_have_css("opacity", "0.4")
    expect(figure).to_have_css("opacity", "1")


def test_every_panel_fits_a_narrow_window(page):
    page.set_viewport_size({"width": 390, "height": 800})
    page.goto("/?family=Monotonic+columns&view=Calculated+against+measured")
    panels = page.locator(".st-key-chart_panels svg.marks")
    expect(panels).to_have_count(6)
    boxes = [panel.bounding_box() for panel in panels.all()]
    assert all(box["width"] > 250 and box["x"] + box["width"] <= 390 for box in boxes)


def test_filter_then_open_a_formula_and_a_test(site, page):
    page.goto("/scoreboard?others=true")
    settle(page)
    page.get_by_role("combobox", name="Failure mode").click()
    page.get_by_role("option", name="Instability").click()
    page.keyboard.press("Escape")
    unstable = dict(
        rows(site[0], "SELECT test_id, label FROM tests WHERE failure = 'instability' AND theta_u > 0")
    )
    expect(page.get_by_text(f"{len(unstable)} tests with a measured")).to_be_visible()

    page.locator(
        ".st-key-chart_scoreboard [aria-label*='8-3 (2005), total rotation'][aria-roledescription=point]"
    ).click()
    expect(page).to_have_url(re.compile(r"/formula\?(?=.*formula=ec8_total)(?=.*failure=Instability)"))
    # A link to this view shows the same tests.
    page.goto(page.url)
    points = page.locator(".st-key-chart_calculated_against_measured [aria-roledescription=point]")
    expect(points).to_have_count(len(unstable))
    settle(page)
    chart = download(page, "chart_calculated_against_measured", "Download chart", "SVG").decode()
    assert "Measured θu [%]" in chart

    label = re.search("Specimen: (.*?);", points.last.get_attribute("aria-label"))[1]
    points.last.click()
    expect(page).to_have_url(
        re.compile(rf"/test\?(?=.*test={number_of(site[0], label)}\b)(?=.*failure=Instability)")
    )
    expect(page.locator(".st-key-chart_section svg.marks")).to_be_visible()
    page.go_back()
    expect(points).to_have_count(len(unstable))

    go(page, "Catalogue")
    page.get_by_role("textbox", name="Search").fill(label)
    page.keyboard.press("Enter")
    expect(page.get_by_text("1 record in 1 collection")).to_be_visible()
    settle(page)
    page.locator(".st-key-table_tests .dvn-scroller").click(position={"x": 18, "y": 50}, delay=100)
    expect(page).to_have_url(re.compile(rf"/test\?.*test={number_of(site[0], label)}\b"))


def test_upload_a_messy_workbook_and_see_the_scoreboard_change(site, page, tmp_path):
    book = openpyxl.Workbook()
    for line in MESSY.splitlines():
        book.active.append([float(cell) if cell.isdigit() else cell or None for cell in line.split("|")])
    book.save(tmp_path / "messy.xlsx")

    def scored():
        go(page, "Scoreboard")
        table = download(page, "table_scoreboard", "Download table", "Excel, in full")
        cells = pd.read_excel(io.BytesIO(table), header=None, engine="calamine")
        heading = cells.index[cells[0] == "Formula"][0]
        return cells.set_axis(cells.loc[heading], axis=1).set_index("Id").loc["ec8_total", "n"]

    page.goto("/")
    before = scored()
    go(page, "Add tests")
    page.locator("input[type=file]").set_input_files(tmp_path / "messy.xlsx")
    page.get_by_role("button", name="Import 2 tests").click()
    expect(page.get_by_test_id("stAlertContentSuccess")).to_be_visible()
    assert rows(
        site[0],
        "SELECT label, ls_mm, theta_u, theta_u_is_lower_bound FROM tests WHERE label LIKE 'W_' ORDER BY 1",
    ) == [
        ("W1", 1524, 0.045, True),
        ("W2", 1524, 0.031, False),
    ]
    assert scored() == before + 2


def test_run_a_query_and_have_a_write_refused(site, page):
    def run(query):
        page.get_by_role("textbox", name="Query").fill(query)
        page.get_by_role("button", name="Run").click()

    page.goto("/sql")
    settle(page)
    run("SELECT count(*) AS columns_held FROM tests WHERE collection = 'barrera2012'")
    expect(page.get_by_test_id("glide-cell-0-0")).to_have_text("44")
    settle(page)
    assert b"44" in download(page, "table_query", "Download table", "CSV")
    before = rows(site[0], "SELECT count(*) FROM specimen")
    for write in ("DELETE FROM specimen", "WITH gone AS (DELETE FROM specimen RETURNING id) TABLE gone"):
        run(write)
        refusal = "not DELETE" if write.startswith("DELETE") else "changes nothing"
        expect(page.get_by_test_id("stAlertContentError")).to_contain_text(refusal)
    assert rows(site[0], "SELECT count(*) FROM specimen") == before


def test_what_users_wrote_stays_text(site, page):
    marked_up = "**b** <i>x</i> ![p](p) [l](/x) $a$ :red[r] :smile: :material/home: www.a.test a@b.test -> z"
    load(site[0], record("marked up", study=marked_up), collection="marked-up")
    page.goto(f"/test?test={number_of(site[0], 'marked up')}&view=Properties")
    shown = page.locator(".st-key-table_properties td").filter(has_text="smile")
    assert shown.inner_text().replace("\u2060", "") == marked_up
    assert shown.locator("a, img, strong, i, .katex").count() == 0


def test_tests_added_elsewhere_appear_by_themselves(site, page):
    page.goto("/catalogue?search=elsewhere")
    expect(page.get_by_text("No test matches")).to_be_visible()
    load(site[0], record("added elsewhere"))
    expect(page.get_by_text("1 record in 1 collection")).to_be_visible()


def test_an_old_link_opens_the_scoreboard_and_its_filters_outlast_a_page_without_them(page):
    page.goto("/?loading=Monotonic&fc_mpa_max=50&group=Failure")
    expect(page).to_have_title("Scoreboard · rcdrift")
    stated = page.get_by_text("Selection: monotonic loading; fc up to 50 MPa")
    expect(stated).to_be_visible()
    expect(page.locator(".st-key-table_scoreboard_by_group")).to_be_attached()
    page.get_by_role("link", name="SQL", exact=True).click()
    expect(page.get_by_role("textbox", name="Query")).to_be_visible()
    expect(page.get_by_role("combobox", name="Loading")).to_have_count(0)
    go(page, "Verdict")
    expect(stated).to_be_visible()
    page.goto(page.url)
    expect(stated).to_be_visible()
    expect(page).to_have_title("Verdict · rcdrift")


def test_on_a_phone_the_plot_has_width_and_no_label_has_a_backslash(page):
    page.set_viewport_size({"width": 390, "height": 800})
    page.goto("/?family=monotonic_columns")
    points = page.locator(".st-key-chart_verdict [aria-roledescription=point]")
    expect(points.first).to_be_visible()
    places = points.evaluate_all("marks => marks.map(mark => mark.getBoundingClientRect().x)")
    assert max(places) - min(places) > 80
    page.goto("/add?view=One+test")
    expect(page.get_by_label("Width b [mm]").first).to_be_attached()
    assert page.locator("[aria-label*='\\\\']").count() == 0
