"""Fails unless the dashboard at a URL draws each view of each page in its menu without an error."""

import sys

from playwright.sync_api import expect

from tests.dashboard.browser import chromium, settle


def look(page, place):
    # Streamlit takes a moment to say that it has begun.
    page.wait_for_timeout(500)
    settle(page)
    errors = page.get_by_test_id("stException").or_(page.get_by_test_id("stAlertContentError"))
    if errors.count():
        sys.exit(f"{place}: {errors.first.inner_text()}")


with chromium() as browser:
    page = browser.new_page(viewport={"width": 2000, "height": 1200})
    page.set_default_timeout(120_000)
    page.goto(sys.argv[1])
    look(page, "The first page")
    page.get_by_text("Monotonic columns").first.wait_for()
    menu = page.get_by_test_id("stTopNavLink")
    titles = list(dict.fromkeys(title.strip() for title in menu.all_inner_texts() if title.strip()))
    if len(titles) < 2:
        sys.exit("The menu of pages was not found.")
    for title in titles:
        page.get_by_role("link", name=title, exact=True).first.click()
        expect(page).to_have_title(f"{title} · rcdrift", timeout=120_000)
        look(page, title)
        choices = page.get_by_role("radiogroup", name="View", exact=True).get_by_role("radio")
        views = choices.all_inner_texts()
        if title == "Formula" and not views:
            sys.exit("The views of a page were not found.")
        for position, view in enumerate(views[1:], 1):
            choices.nth(position).click()
            look(page, f"{title}, {view}")
        print(f"{title}: {', '.join(views) or 'drawn'}")
