import re

import pytest

from tests.validation.page import PAGE, SECTIONS, section

NUMBER = re.compile(r"\d+(?:,\d{3})*(?:\.\d+)?")


@pytest.mark.parametrize("name", SECTIONS)
def test_the_page_shows_what_the_models_give_today(name):
    fresh, page = section(name), PAGE.read_text(encoding="utf-8")
    title = fresh.partition("\n")[0]
    shown = title + page.partition(f"\n{title}")[2].partition("\n## ")[0]
    advice = "Run 'python -m tests.validation'."
    assert NUMBER.sub("#", shown).strip() == NUMBER.sub("#", fresh).strip(), advice
    for old, new in zip(NUMBER.findall(shown), NUMBER.findall(fresh), strict=True):
        last_digit = 10.0 ** -len(old.partition(".")[2])  # rounding may differ between machines
        difference = float(old.replace(",", "")) - float(new.replace(",", ""))
        assert abs(difference) < 1.5 * last_digit, advice
