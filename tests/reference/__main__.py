"""Write docs/unit-reference.md and docs/api.md from the declarations and the docstrings."""

from tests.reference import api, page

if __name__ == "__main__":
    for module in (page, api):
        module.PAGE.write_text(module.page(), encoding="utf-8")
