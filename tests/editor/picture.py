"""`python -m tests.editor.picture` takes the screenshot for the manual."""

import shutil
import tempfile

from playwright.sync_api import sync_playwright

from tests.cli.commands import ROOT
from tests.editor.running import running_editor

if __name__ == "__main__":
    with tempfile.TemporaryDirectory() as folder, sync_playwright() as playwright:
        shutil.copy(ROOT / "examples/paddle_line.toml", folder)
        browser = playwright.chromium.launch(executable_path=shutil.which("chromium"))
        page = browser.new_page(viewport={"width": 1280, "height": 720})
        with running_editor(folder, "paddle_line.toml") as editor:
            page.goto(editor.address)
            page.wait_for_selector(".stage.solved", timeout=120_000)
            page.get_by_label("unit dryer").locator(".hit").click()
            page.get_by_label("dryer.area").wait_for()
            page.mouse.move(0, 0)
            page.screenshot(path=ROOT / "docs/editor.png")
