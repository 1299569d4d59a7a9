"""Write docs/unit-reference.md from the declarations."""

from tests.reference.page import PAGE, page

if __name__ == "__main__":
    PAGE.write_text(page(), encoding="utf-8")
