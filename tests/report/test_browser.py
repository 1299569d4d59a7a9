"""The page in headless Chromium, opened from a local file."""

from pathlib import Path

import pytest

import flowsheet
from flowsheet.report.content import content_of
from flowsheet.report.html.page import html_page
from flowsheet.studies import sweep, year
from tests.cli.commands import ROOT
from tests.studies.years import in_weather, line
from units import ContactDryer, Heater, SludgeFeed

EXAMPLES = sorted((ROOT / "examples").glob("*.toml"))
NAMES = ["<b>A&B</b>", "</script>", "=1+1", "$x$", "Trockner Süd", "\"q\" 'r' {{ 1 }}"]
PRINTED_WIDTH = 688  # px: A4 less the margins
SIDEWAYS_WIDTH = 950  # Letter on its side, which is the shorter of the two papers

CUT_OFF = """sideways => [...document.querySelectorAll("table, svg, pre")]
    .filter(e => !!e.closest(".sideways") == sideways)
    .filter(e => e.getBoundingClientRect().right > 1 + e.parentNode.getBoundingClientRect().right
        || e.getBoundingClientRect().right > 1 + document.documentElement.clientWidth)
    .map(e => e.textContent.slice(0, 80))"""

SANKEY_LABELS_THAT_MEET = """() => [...document.querySelectorAll("svg.sankey")].flatMap(svg => {
    const texts = [...svg.querySelectorAll("text")];
    const boxes = texts.map(t => t.getBoundingClientRect()), all = svg.getBoundingClientRect();
    return texts.filter((_, i) => boxes[i].left < all.left || boxes[i].right > all.right
        || boxes.slice(0, i).some(b => b.left < boxes[i].right && boxes[i].left < b.right
            && b.top + 1 < boxes[i].bottom && boxes[i].top + 1 < b.bottom)).map(t => t.textContent);
})"""

MIDDLE_OF_LINE = """line => {
    line.scrollIntoView({block: "center"});
    const {x, y} = line.getPointAtLength(line.getTotalLength() / 2)
        .matrixTransform(line.getScreenCTM());
    return [x, y];
}"""


@pytest.fixture(scope="module")
def tab(browser):
    """One for all tests, as a new one takes longer to start than a report takes to load."""
    page = browser.new_page(offline=True)
    page.set_default_timeout(10_000)
    return page


@pytest.fixture
def show(tab, tmp_path):
    """Opens a report. The test fails if the page logs anything or asks for anything else."""
    complaints, requests, paths = [], [], []
    listeners = {
        "console": lambda message: complaints.append(message.text),
        "pageerror": lambda error: complaints.append(str(error)),
        "request": lambda request: requests.append(request.url),
    }
    for event, listener in listeners.items():
        tab.on(event, listener)

    def opened(subject):
        path = subject
        if not isinstance(subject, Path):
            path = tmp_path / "report.html"
            path.write_text(html_page(content_of(subject, "metric")), encoding="utf-8")
        paths.append(path.as_uri())
        tab.goto(path.as_uri())
        return tab

    screen = tab.viewport_size
    yield opened
    tab.goto("about:blank")
    tab.mouse.move(0, 0)
    tab.emulate_media(media="screen")
    tab.set_viewport_size(screen)
    for event, listener in listeners.items():
        tab.remove_listener(event, listener)
    assert complaints == []
    assert [url for url in requests if not url.startswith("data:")] == paths


def shown(page):
    return [" ".join(text.split()) for text in page.locator(".card:visible").all_inner_texts()]


def assert_prints_whole(page):
    page.emulate_media(media="print")
    for sideways, width in ((True, SIDEWAYS_WIDTH), (False, PRINTED_WIDTH)):
        page.set_viewport_size({"width": width, "height": 1000})
        assert page.evaluate(CUT_OFF, sideways) == []


@pytest.mark.parametrize("path", EXAMPLES, ids=lambda path: path.stem)
def test_an_example_opens_cleanly_and_fits_the_paper(show, example_reports, path):
    stem, _ = example_reports(path.stem)
    page = show(stem.with_suffix(".html"))
    assert page.locator("[data-unit]").count() > 0
    assert page.locator(":is([data-unit], [data-stream]):not([tabindex])").count() == 0
    assert page.evaluate(SANKEY_LABELS_THAT_MEET) == []
    assert_prints_whole(page)


@pytest.mark.parametrize("kind", ["year", "sweep", "plant"])
def test_a_study_or_a_plant_opens_cleanly_and_fits_the_paper(show, tmp_path, kind):
    subjects = {
        "year": lambda: year(in_weather(line(), tmp_path)),
        "sweep": lambda: sweep(line(), {"cake.flow": "1..2 t/h:3"}, workers=1),
        "plant": line,
    }
    page = show(subjects[kind]())
    page.locator('[data-unit="dryer"]').focus()
    assert shown(page)[0].startswith("dryer ContactDryer")
    assert_prints_whole(page)


def test_pointing_shows_the_values(show):
    page = show(line().solve())
    assert shown(page) == []
    page.locator('[data-unit="dryer"] .hit').hover()
    [card] = shown(page)
    assert card.startswith("dryer ") and "evaporation 687.5 kg/h" in card and "loss 30 kW" in card
    page.mouse.move(*page.locator('[data-stream="cake.out"] .hit').evaluate(MIDDLE_OF_LINE))
    [card] = shown(page)
    assert card.startswith("cake.out ") and "solids flow 250 kg/h" in card and "25 %DS" in card
    page.mouse.move(1, 1)
    assert shown(page) == []


def test_the_tab_key_reaches_every_unit_and_stream(show):
    page, reached = show(line().solve()), set()
    page.locator("#warnings a").focus()
    for _ in range(page.locator("[data-unit], [data-stream]").count()):
        page.keyboard.press("Tab")
        [card] = shown(page)
        reached.add(card.split()[0])
    assert reached >= {"cake", "dryer", "cake.out", "dryer.product", "dryer.exhaust"}
    page.keyboard.press("Escape")
    assert shown(page) == []


def test_names_stay_text(show, tmp_path):
    plant = flowsheet.Flowsheet("</title></script><b>A&B</b>")
    source = SludgeFeed(NAMES[0], flow="1 t/h", dryness="25 %DS").out
    for step, name in enumerate(NAMES[1:-1]):
        heater = Heater(name, outlet_temperature=f"{30 + 10 * step} degC")
        plant.connect(source, heater.inlet)
        source = heater.out
    plant.connect(source, ContactDryer(NAMES[-1], outlet_dryness="80 %DS").feed)
    page = show(plant.solve())

    assert page.locator("h1").inner_text() == plant.name
    assert page.title().startswith(plant.name)
    assert page.locator("script").count() == 1
    assert page.locator("b:text-is('A&B')").count() == 0
    for section in ("diagram", "streams", "units", "sankeys", "closure", "inputs"):
        text = page.locator(f"#{section}").text_content()
        assert all(name in text for name in NAMES), section
    pointed = set()
    for unit in page.locator("[data-unit]").all():
        unit.focus()
        pointed.add(page.locator(".card:visible b").inner_text())
    assert pointed == set(NAMES)
    case = tmp_path / "case.toml"
    case.write_text(page.locator("#case-text").text_content(), encoding="utf-8")
    assert set(flowsheet.load(case).units) == set(NAMES)
