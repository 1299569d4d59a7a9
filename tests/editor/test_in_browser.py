"""The main ways through the editor, in headless Chromium. `.ci/run` runs them."""

import json
import shutil
from contextlib import contextmanager

import pytest
from playwright.sync_api import expect

import flowsheet
from tests.cli.commands import ROOT
from tests.editor.running import running_editor
from tests.samples import full_only
from tests.studies.years import synthetic_weather
from units import Heater, SludgeFeed

pytestmark = full_only

LINE = "contact_backmix.toml"
PATIENCE = 120_000  # ms; the first solve may compile a model


class User:
    """What a person does, by the names that a screen reader gives."""

    def __init__(self, page):
        self.page = page

    def field(self, label):
        return self.page.get_by_label(label, exact=True)

    def press(self, name, role="button"):
        self.page.get_by_role(role, name=name, exact=True).last.click()

    def type(self, label, text):
        self.field(label).fill(text)
        self.field(label).press("Enter")

    def pick(self, label, option):
        self.field(label).fill(option)
        self.press(option, "option")

    def select(self, unit):
        self.field(f"unit {unit}").locator(".hit").click()
        self.sees(unit, ".inspector .heading")

    def unfold(self, title):
        self.page.locator(".folded").get_by_text(title, exact=True).click()

    def drag(self, start, end):
        start.hover()
        self.page.mouse.down()
        self.page.mouse.move(300, 120, steps=3)  # the inlets light up only once it has moved
        end.hover()
        self.page.mouse.up()

    def sees(self, text, where="body"):
        expect(self.page.locator(where).first).to_contain_text(text)

    def balanced(self, figure=""):
        self.sees(figure, ".strip:not(.stale)")
        self.sees("Balanced", ".stage")

    def download(self, form):
        with self.page.expect_download() as download:
            self.press("Download")
            self.page.get_by_text(form, exact=True).click()
        return download.value.path().read_bytes()

    def report(self):
        return self.page.locator("iframe:visible").content_frame.locator("body")


@contextmanager
def in_browser(browser, editor, path=None):
    """No page may log an error, or ask anything of another host."""
    context, troubles = browser.new_context(viewport={"width": 1366, "height": 700}), []
    context.set_default_timeout(PATIENCE)
    expect.set_options(timeout=PATIENCE)
    own = (f"http://{editor.host}/", f"blob:http://{editor.host}/", "data:")
    context.on("request", lambda r: r.url.startswith(own) or troubles.append(r.url))
    context.on("console", lambda m: m.type != "error" or troubles.append(m.text))
    context.on("weberror", lambda e: troubles.append(str(e.error)))
    context.on("dialog", lambda d: (troubles.append(d.message), d.dismiss()))
    try:
        user = User(context.new_page())
        user.page.goto(editor.url(path) if path else editor.address)
        user.page.wait_for_function("window.did_handshake")
        yield user
        assert troubles == []
    finally:
        context.close()


@pytest.fixture
def folder(tmp_path):
    shutil.copy(ROOT / "examples" / LINE, tmp_path)
    return tmp_path


def test_a_plant_is_drawn_with_the_mouse_from_an_empty_sheet(browser, folder):
    with running_editor(folder) as editor, in_browser(browser, editor) as user:
        page = user.page
        page.get_by_text("Draw a plant").click()
        user.sees("no units", ".strip")
        user.press("Sludge feed")
        user.type("sludge_feed.flow", "2 t/h")
        user.type("sludge_feed.dryness", "25 parsec")
        user.sees("'parsec' is not a known unit", ".inspector")
        user.type("sludge_feed.dryness", "25 %DS")
        user.press("Paddle dryer")
        expect(page.locator('.faulty[data-unit="paddle_dryer"]')).to_be_visible()
        user.field("unit sludge_feed").locator(".hit").hover()
        user.drag(page.locator(".port[data-outlet]"), page.locator(".port[data-inlet]"))
        expect(page.locator(".paper [data-inlet]")).to_have_count(0)
        user.type("paddle_dryer.steam_pressure", "6 barg")
        user.type("paddle_dryer.speed", "10 rpm")
        user.press("Find a value to meet a target")
        user.pick("Vary", "paddle_dryer.area")
        user.pick("until", "paddle_dryer.product.dryness")
        user.type("this value", "90 %DS")
        user.balanced("1,444 kg/h")  # 2,000 × (1 − 25/90)

        stream = page.locator('[data-stream="sludge_feed.out"] text').first
        user.drag(page.get_by_role("button", name="Heater"), stream)
        user.type("heater.outlet_temperature", "5 °C")
        user.sees("No solution", ".stage")
        expect(page.locator('.faulty[data-unit="heater"]')).to_be_visible()
        expect(page.locator(".paper")).not_to_contain_text("kg/h")
        user.type("heater.outlet_temperature", "60 °C")
        user.press("Rename")
        user.type("New name", "preheater")
        user.select("preheater")
        user.press("Save")
        user.type("File name", "mine")
        user.sees("mine.toml", ".file")
        saved = flowsheet.load(folder / "mine.toml")
        user.balanced(f"{saved.solve().si('paddle_dryer.area'):.2f} m²")
        assert str(saved.sources("paddle_dryer.feed")[0]) == "preheater.out"


def test_a_plant_is_drawn_with_the_keyboard_alone(browser, folder):
    with running_editor(folder, LINE) as editor, in_browser(browser, editor) as user:
        page, keys = user.page, user.page.keyboard

        def tab_to(label):
            for _ in range(150):
                keys.press("Tab")
                name = "e => e.getAttribute('aria-label') ?? e.textContent"
                if label in page.evaluate_handle("document.activeElement").evaluate(name):
                    return
            pytest.fail(f"Tab never reaches {label}.")

        user.balanced()
        keys.press("Escape")
        tab_to("stream cake.out")
        keys.press("Enter")
        user.sees("cake.out", ".inspector .heading")
        keys.press("/")
        keys.type("silo\n")
        user.sees("silo", ".inspector .heading")
        keys.press("Escape")
        keys.press("Delete")
        user.sees("mixer.wet needs", ".strip")
        keys.press("Escape")
        tab_to("unit mixer")
        keys.press("Enter")
        user.sees("mixer", ".inspector .heading")
        keys.press("e")
        tab_to("mixer.wet")
        keys.type("cake")
        expect(page.get_by_role("option")).to_have_count(1)
        keys.press("ArrowDown")
        keys.press("Enter")
        user.balanced()
        expect(user.field("mixer.wet")).to_be_focused()
        keys.press("Escape")
        keys.press("Control+z")
        user.sees("Unfinished", ".stage")
        keys.press("Control+y")
        user.balanced()
        keys.press("Control+s")
        expect(page.locator(".file")).to_have_text(LINE)


def test_values_follow_and_the_picture_stays(browser, folder):
    with running_editor(folder, LINE) as editor, in_browser(browser, editor) as user:
        user.balanced("1,889 kg/h")
        assert "token" not in user.page.url

        def places():
            return [hit.bounding_box() for hit in user.page.locator(".paper .hit").all()]

        before = places()
        user.select("cake")
        user.field("cake.flow").fill("250 t/h")
        user.balanced("188,889 kg/h")
        user.sees("250,000 kg/h", ".paper")
        expect(user.field("cake.flow")).to_be_focused()
        user.press("US units", "switch")
        user.sees("551,156 lb/h", ".paper")
        assert places() == before
        for tab, text in (("Streams", "lb/h"), ("Energy", "Where the energy goes")):
            user.press(tab, "tab")
            user.sees(text, ".page:visible:not(.stale)")
        values = json.loads(user.download("All numbers (JSON)"))["values"]
        assert values["cake.flow"] == {"value": pytest.approx(551_155.66), "unit": "lb/h"}
        assert user.download("Workbook (xlsx)").startswith(b"PK")
        user.press("Undo")
        expect(user.field("cake.flow")).to_have_value("2500 kg/h")


def test_a_value_is_corrected_and_each_one_tried_is_a_step_back(browser, folder):
    plant = flowsheet.load(folder / LINE)
    plant.add_scenario("peak", {"cake.flow": "3 t/h"})
    plant.save(folder / LINE)
    with running_editor(folder, LINE) as editor, in_browser(browser, editor) as user:
        user.unfold("Scenarios")
        user.field("peak: cake.flow").fill("")
        user.sees("it is still 3 t/h", ".inspector")
        expect(user.field("peak: cake.flow")).to_be_focused()
        user.press("Drop cake.flow from peak")
        expect(user.field("peak: cake.flow")).to_have_count(0)
        user.type("title", "007")
        user.pick("or find a unit", "cake")
        for tonnes in (4, 5):
            user.type("cake.flow", f"{tonnes} t/h")
            user.balanced(f"{tonnes},000 kg/h")
        user.press("Undo")
        expect(user.field("cake.flow")).to_have_value("4 t/h")
        user.press("Back to the plant")
        expect(user.field("title")).to_have_value("007")
        expect(user.field("Inspector")).to_be_focused()
        user.select("split")
        user.press("Delete")
        user.sees("1 specification went with it")

        user.page.evaluate("socket.disconnect()")
        expect(user.page.locator("#popup")).to_be_visible()
        assert user.page.evaluate("document.elementFromPoint(1300, 100).id") == "popup"


def test_the_plants_forms_and_its_studies(browser, folder, tmp_path_factory):
    weather = synthetic_weather(tmp_path_factory.mktemp("elsewhere"), 48)
    with running_editor(folder, LINE) as editor, in_browser(browser, editor) as user:
        page = user.page
        user.unfold("Trains")
        user.press("Add a train")
        user.pick("Its units", "fan")
        page.get_by_text("Train", exact=True).click()
        user.press("OK")
        user.type("line.running", "3")
        user.balanced("Trains running")
        user.unfold("Scenarios")
        user.press("Add a scenario")
        user.field("Name").fill("peak")
        user.pick("It changes", "cake.flow")
        user.type("to", "3 t/h")
        expect(user.field("peak: cake.flow")).to_have_value("3 t/h")
        user.unfold("Prices")
        user.type("economics.heat_price", "50 EUR/MWh")
        user.type("economics.electricity_price", "0.2 EUR/kWh")
        user.balanced("EUR/h")
        user.unfold("Weather")
        page.locator("input[type=file]").set_input_files(weather)
        expect(user.field("weather.file")).to_have_value(weather.name)
        user.press("Save")
        expect(page.locator(".file")).to_have_text(LINE)
        saved = flowsheet.load(folder / LINE)
        assert (saved.trains["line"].installed, saved.files) == (3, (folder / weather.name,))

        user.press("Studies", "tab")
        for study, text in (("Scenarios", "peak"), ("Year", "48"), ("Equipment", "Equipment list")):
            user.press(study)
            user.press("Run")
            expect(user.report()).to_contain_text(text)
        assert user.download("Workbook (xlsx)").startswith(b"PK")
        user.type("line.running", "2")
        user.sees("has been edited since", ".study:visible")
        user.press("Sweep")
        user.pick("Vary", "cake.flow")
        user.field("over").fill("2..3 t/h:900000")
        user.press("Run")
        user.sees("of 900,000", ".running")
        user.press("Stop")
        user.sees("It was stopped", ".study:visible")
        user.press("Year")
        expect(user.field("over")).to_have_count(0)
        user.press("Sweep")
        expect(user.field("over")).to_have_value("2..3 t/h:900000")
        user.press("Error bands", "tab")
        expect(user.report()).to_contain_text("P90")


def test_edits_survive_tabs_reloads_restarts_and_a_change_on_disk(browser, folder):
    with running_editor(folder, LINE) as editor:
        with in_browser(browser, editor) as one, in_browser(browser, editor) as other:
            one.select("cake")
            other.select("cake")
            one.type("cake.flow", "3 t/h")
            expect(other.field("cake.flow")).to_have_value("3 t/h")
            other.type("cake.dryness", "18 %DS")
            one.page.reload()
            one.balanced("2,400 kg/h")  # 3,000 × (1 − 18/90)
            unsaved = folder / f".{LINE}.unsaved"
            while not (unsaved.exists() and b"18 %DS" in unsaved.read_bytes()):
                one.page.wait_for_timeout(50)
        editor.process.kill()
        editor.process.wait()
        old_token = editor.token
    with running_editor(folder) as editor, in_browser(browser, editor) as user:
        assert editor.token != old_token
        user.page.get_by_text("has unsaved edits").click()
        user.balanced("2,400 kg/h")
        theirs = (folder / LINE).read_text(encoding="utf-8") + "# theirs\n"
        (folder / LINE).write_text(theirs, encoding="utf-8")
        user.sees("has changed on disk", ".banner")
        user.press("Save")
        user.sees("Overwrite the file?")
        assert (folder / LINE).read_text(encoding="utf-8") == theirs
        user.press("Overwrite")
        expect(user.page.locator(".file")).to_have_text(LINE)
        assert 'dryness = "18 %DS"' in (folder / LINE).read_text(encoding="utf-8")


def test_a_brief_gives_lines_that_open_in_the_editor(browser, folder):
    with running_editor(folder) as editor, in_browser(browser, editor) as user:
        user.page.get_by_text("Choose a line for a cake").click()
        user.type("cake.solids_flow", "900 tDS/a")
        user.type("cake.dryness", "24 %DS")
        user.press("Design")
        user.sees("'dryness' is missing", ".brief")
        user.type("product.dryness", "90 %DS")
        user.press("Fill in an example")
        user.sees("is then lost", ".dialog")
        user.press("Cancel")
        user.unfold("Site")
        user.pick("site.fuel", "none")
        user.press("Design")
        expect(user.report()).to_contain_text("2 of 9 options meet the brief")
        user.press("2. heat_pump_belt")
        user.balanced("belt.area")
        user.press("Profiles", "tab")
        user.sees("Along belt", ".page:visible")


PLUGIN = '''
from properties import dimensions
from units import Heater, Parameter

class Warmer(Heater):
    """A heater of my own."""
    fouling = Parameter(dimensions.FRACTION, "How dirty it is", default="5 %", source="our log")
'''


def test_names_stay_text_and_a_plugin_has_its_form(browser, folder):
    names = ["<img src=x onerror=alert(1)>", "</script>{{ 7*7 }}`${1}`", "\"'&amp;"]
    plant = flowsheet.Flowsheet(names[1])
    feed, heater = (
        SludgeFeed(names[0], flow="1 t/h", dryness="45 %DS"),
        Heater(names[2], duty="1 kW"),
    )
    plant.connect(feed.out, heater.inlet)
    plant.add_scenario(names[0], {f"{names[0]}.flow": "2 t/h"})
    plant.save(folder / "<b>.toml")
    (folder / "mine.py").write_text(PLUGIN, encoding="utf-8")
    with (
        running_editor(folder, "--plugin", "mine.py") as editor,
        in_browser(browser, editor) as user,
    ):
        user.page.get_by_text("<b>.toml").click()
        user.balanced(names[0])
        expect(user.field("title")).to_have_value(names[1])
        user.unfold("Scenarios")
        user.sees(names[0], ".inspector")
        user.select(names[2])
        user.press("Replace")
        user.pick("New type", "Warmer")
        user.press("Replace")
        user.sees("A heater of my own", ".inspector")
        user.page.get_by_text(" more").click()
        user.sees("Default: 5 % (our log)", ".inspector")
        user.press("Streams", "tab")
        user.sees(f"{names[0]}.out", ".page:visible")
        user.press("Studies", "tab")
        user.press("Scenarios")
        user.press("Run")
        expect(user.report()).to_contain_text(names[1])
        assert user.page.locator("img").count() == 0
