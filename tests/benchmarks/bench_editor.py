"""The editor, in headless Chromium"""

import shutil
import tempfile
import time
from pathlib import Path
from statistics import median

from playwright.sync_api import sync_playwright

import flowsheet
from tests.benchmarks.clock import ROOT, best_time
from tests.editor.running import running_editor

HEADER = (
    "Plant",
    "To a page with its diagram",
    "To its first numbers",
    "An edit to the new picture",
    "Over one cold solve",
    "A unit added",
)
# The clock runs in the page, from the key Enter until the diagram shows the text.
EDIT = """([address, value, text]) => new Promise((done) => {
    const field = document.querySelector(`[aria-label="${address}"]`), start = performance.now();
    const sheet = document.querySelector(".sheet");
    const watch = new MutationObserver(() => {
        if (!sheet.textContent.includes(text) || sheet.matches(".solving")) return;
        watch.disconnect();
        requestAnimationFrame(() => done((performance.now() - start) / 1000));
    });
    watch.observe(sheet, {childList: true, subtree: true, attributes: true});
    field.value = value;
    field.dispatchEvent(new Event("input"));
    field.dispatchEvent(new Event("change"));
})"""


def side_by_side(lines):
    """So many copies of `paddle_line`, each typed out."""
    line, plant = flowsheet.load(ROOT / "examples/paddle_line.toml"), flowsheet.Flowsheet()
    for number in ("", *range(2, lines + 1)):

        def own(address, number=number):
            return str(address).replace(".", f"{number}.", 1)

        plant.add(*(unit.renamed(f"{name}{number}") for name, unit in line.units.items()))
        for outlet, inlet in line.connections.items():
            plant.connect(own(outlet), own(inlet))
        for spec in line.specifications:
            plant.specify(own(spec.address), spec.to, vary=own(spec.vary))
    return plant


def measured(page, folder):
    start = time.perf_counter()
    with running_editor(folder, "plant.toml") as editor:
        page.goto(editor.address)
        page.wait_for_selector('[data-unit="cake"]')
        drawn = time.perf_counter() - start
        page.wait_for_selector(".stage.solved")
        solved = time.perf_counter() - start
        page.get_by_label("unit cake", exact=True).press("Enter")
        page.get_by_label("cake.flow", exact=True).wait_for()
        edits = []
        for flow in range(2600, 3300, 100):
            edits.append(page.evaluate(EDIT, ["cake.flow", f"{flow} kg/h", f"{flow:,} kg/h"]))
            page.wait_for_timeout(700)
        start = time.perf_counter()
        page.get_by_role("button", name="Silo").click()
        page.wait_for_selector('[data-unit="silo"]')
        return drawn, solved, median(edits), time.perf_counter() - start


def rows(options):
    with sync_playwright() as playwright:
        browser = playwright.chromium.launch(executable_path=shutil.which("chromium"))
        for name, plant in (
            ("`paddle_line`", side_by_side(1)),
            ("12 of them, 96 units", side_by_side(12)),
        ):
            solve = best_time(plant.solve)
            with tempfile.TemporaryDirectory() as folder:
                plant.save(Path(folder, "plant.toml"))
                page = browser.new_page(viewport={"width": 1366, "height": 700})
                drawn, solved, edit, added = measured(page, folder)
            times = (f"{seconds:.2f} s" for seconds in (drawn, solved, edit))
            yield name, *times, f"{edit / solve:.1f}", f"{added:.2f} s"
