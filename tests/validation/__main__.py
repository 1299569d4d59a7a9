"""Write the validation page; or, given section names such as `check_poos`, print only those."""

import sys

from tests.validation.page import INTRODUCTION, PAGE, SECTIONS, section

if __name__ == "__main__":
    if sys.argv[1:]:
        print(*map(section, sys.argv[1:]), sep="\n")
    else:
        PAGE.write_text("\n".join([INTRODUCTION, *map(section, SECTIONS)]), encoding="utf-8")
