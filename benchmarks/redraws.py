"""How fast the dashboard follows a filter, beside a bare page: python -m benchmarks.redraws FOLDER

FOLDER is a copy of the public databases, as `rcdrift fetch --from` takes. The bare page draws the charts and
tables (on the landing page, the cards) that the dashboard drew, from ready frames. Each time runs in Chromium
from Enter in a filter to the frame after the script has ended and its charts are drawn.
A second round has ten times the tests.
"""

import copy
import os
import pickle
import socket
import statistics
import subprocess
import sys
import time
from collections.abc import Iterator
from contextlib import ExitStack, contextmanager, suppress
from itertools import chain
from pathlib import Path
from typing import Any
from unittest import mock
from urllib.parse import urlencode

import streamlit as st
from playwright.sync_api import Browser, Page
from streamlit.delta_generator import DeltaGenerator
from streamlit.testing.v1 import AppTest

import rcdrift
from benchmarks.measuring import scratch_home, verdict
from benchmarks.startup import command
from tests.dashboard.browser import chromium, served

HERE = Path(__file__).parent
PAGES = {
    "Landing page": ("verdict", {"families": "all"}),
    "A family's verdict": ("verdict", {"family": "Rectangular columns, flexure"}),
    "Formula page": ("formula", {"formula": "ec8_total"}),
}
# A short run may never show as running, and a chart may be drawn after its end, so all three are watched.
_CLOCK = """
const mark = () => requestAnimationFrame(() => setTimeout(() => (window.drawn = performance.now())));
window.WebSocket = class extends WebSocket {
    constructor(...given) { super(...given); this.addEventListener("message", mark); }
};
new MutationObserver(mark).observe(document, {subtree: true, attributeFilter: ["data-test-script-state"]});
new MutationObserver((changes) => changes.some(({target}) => target.closest?.(".stVegaLiteChart")) && mark())
    .observe(document, {subtree: true, childList: true});
addEventListener("keydown", () => (window.start = performance.now()), true);
"""
_SECONDS = """drawn > start && performance.now() > drawn + 400
    && document.querySelector("[data-test-script-state=notRunning]") && (drawn - start) / 1000"""


def recorded(page: str, query: dict[str, str], most: int) -> list[tuple[str, Any, Any]]:
    """What the real page draws for that limit."""
    calls = []

    def recorder(element: str) -> Any:
        def record(*arguments: Any, **options: Any) -> Any:
            arguments = arguments[isinstance(arguments[0], DeltaGenerator) :]
            kept = {name: options[name] for name in options.keys() - {"on_click", "on_select", "args", "key"}}
            calls.append((element, *copy.deepcopy((arguments, kept))))
            return {"selection": {}}

        return record

    app = AppTest.from_file(str(HERE.parent / "dashboard" / "app.py"), default_timeout=600)
    app.query_params.update(query | {"fc_mpa_max": str(most)})
    # Only the cards are written through their containers.
    owner, elements = (
        (DeltaGenerator, ["button", "markdown"])
        if "families" in query
        else (st, ["dataframe", "vega_lite_chart"])
    )
    with ExitStack() as stack:
        for element in elements:
            stack.enter_context(mock.patch.object(owner, element, recorder(element)))
        app.switch_page(f"views/{page}.py").run()
    assert calls
    return calls


@contextmanager
def bare_pages(home: Path, limits: list[int]) -> Iterator[str]:
    ready = {name: {most: recorded(*where, most) for most in limits} for name, where in PAGES.items()}
    st.cache_resource.clear()
    (home / "ready.pickle").write_bytes(pickle.dumps(ready))
    with socket.create_server(("127.0.0.1", 0)) as free:
        port = free.getsockname()[1]
    options = [f"--server.port={port}", "--server.address=127.0.0.1", "--server.headless=true"]
    options += [
        "--browser.gatherUsageStats=false",
        "--server.fileWatcherType=none",
        "--runner.postScriptGC=false",
    ]
    script = [str(HERE / "bare_page.py"), *options, "--", str(home / "ready.pickle")]
    with subprocess.Popen(
        [sys.executable, "-m", "streamlit", "run", *script], stdout=subprocess.DEVNULL
    ) as server:
        try:
            while server.poll() is None:
                with suppress(OSError), socket.create_connection(("127.0.0.1", port)):
                    break
                time.sleep(0.2)
            yield f"http://127.0.0.1:{port}"
        finally:
            server.terminate()


def opened(browser: Browser, address: str) -> Page:
    page = browser.new_context(viewport={"width": 1280, "height": 900}).new_page()
    page.set_default_timeout(60_000)
    page.add_init_script(_CLOCK)
    page.goto(address)
    return page


def redraw_seconds(page: Page, most: int) -> float:
    page.locator("[data-test-script-state=notRunning]").wait_for()
    page.get_by_label("fc [MPa] max").fill(str(most))
    page.wait_for_timeout(200)
    page.keyboard.press("Enter")
    return float(page.wait_for_function(_SECONDS, polling=200).json_value())


def compare(catalogue: rcdrift.Catalogue, times: int) -> list[bool]:
    home, met = catalogue.database.home, []
    warm_up, limits = [118, 114], range(110, 110 - 4 * times, -4)
    print(f"\n{len(rcdrift.list_tests(catalogue)):,} records")
    with (
        bare_pages(home, [*warm_up, *limits]) as bare,
        served(catalogue.database.url) as real,
        chromium() as browser,
    ):
        for shift, (name, (path, query)) in enumerate(PAGES.items()):
            listed = urlencode(query | {"fc_mpa_max": "200"})
            ours = opened(browser, f"{real}/{path.removeprefix('verdict')}?{listed}")
            theirs = opened(browser, f"{bare}/?page={name}")
            # In turns, as the machine's speed drifts. Each page has its own limits, so that none finds the
            # answers of another. The first round is not counted: the browser is still compiling Streamlit.
            _, first, *later = (
                [(redraw_seconds(ours, most + shift), redraw_seconds(theirs, most)) for most in round_]
                for round_ in (warm_up * 5, limits, limits, limits)
            )
            ours.context.close()
            theirs.context.close()
            unseen, _ = map(statistics.median, zip(*first, strict=True))
            seen, least = map(statistics.median, zip(*chain(*later), strict=True))
            print(f"{name}: bare {least:.3f} s, seen {seen:.3f} s, not seen before {unseen:.3f} s")
            met += [
                verdict("  Seen", seen / least, 1.5, "times"),
                verdict("  Not seen", unseen / least, 2.5, "times"),
            ]
    scored, judged = (command(home, name, 5) for name in ("score", "verdict"))
    print(f"rcdrift score: {scored}\nrcdrift verdict: {judged}")
    return [*met, verdict("verdict over score", judged.seconds / scored.seconds, 2, "times")]


def multiply(catalogue: rcdrift.Catalogue, times: int) -> None:
    """Add made-up copies of every record, each copy under other authors and with other strengths."""
    with catalogue.writing() as connection:
        for copy_number in range(1, times):
            connection.execute(
                """WITH studies AS (
                    INSERT INTO study (id, collection_id, name, year)
                    SELECT id + %(shift)s, collection_id, 'Madeup' || md5(name || %(shift)s), year
                    FROM study WHERE id < 100000
                ), specimens AS (
                    INSERT INTO specimen SELECT (jsonb_populate_record(s, jsonb_build_object(
                        'id', id + %(shift)s, 'study_id', study_id + %(shift)s,
                        'fc_mpa', fc_mpa * %(scale)s))).*
                    FROM specimen s WHERE id < 100000
                )
                INSERT INTO observation SELECT (jsonb_populate_record(o, jsonb_build_object(
                    'specimen_id', specimen_id + %(shift)s, 'value', value * %(scale)s,
                    'origin', 'reported'))).*
                FROM observation o WHERE specimen_id < 100000 AND is_preferred""",
                {"shift": 100_000 * copy_number, "scale": 1 + 0.025 * copy_number},
            )


def main(folder: str) -> bool:
    os.environ["RCDRIFT_EDITING"] = "never"
    with scratch_home(), rcdrift.connect() as catalogue:
        rcdrift.fetch(catalogue, origin=folder)
        met = all(compare(catalogue, 11))
        multiply(catalogue, 10)
        # The targets are for the public data; this round only shows how the times grow.
        compare(catalogue, 5)
    return met


if __name__ == "__main__":
    if not sys.argv[1:]:
        print("Skipped: give the folder of the public databases.")
    else:
        sys.exit(not main(sys.argv[1]))
