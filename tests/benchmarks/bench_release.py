"""Cold solves beside the release; pairs are the release's and then the working tree's"""

from tests.benchmarks.beside_release import both, measure, release_folder
from tests.benchmarks.clock import milliseconds

HEADER = ("Plant", "Release", "Working tree", "Ratio", "Target", "Passes", "Peak memory, MB")
HEADER += ("Sizes differ by",)

# The case, its changes, the ratio that is aimed at, and the turns.
CASES = {
    "paddle_line": ("examples/paddle_line.toml", {}, 0.5, 5),
    "belt_line": ("examples/belt_line.toml", {}, 0.3, 5),
    "heat_pump_belt": ("examples/heat_pump_belt.toml", {}, 0.3, 5),
    "direct_fired_drum": ("examples/direct_fired_drum.toml", {}, 0.4, 5),
    "fired_drum": ("tests/cases/solving/fired_drum.toml", {}, 0.05, 2),
    "three-zone belt at 24 %DS": (
        "tests/cases/solving/belt_dry_cake.toml",
        {"cake.dryness": "24 %DS"},
        0.15,
        2,
    ),
}


def rows(options):
    with release_folder(options) as release:
        for name, (case, changes, target, turns) in CASES.items():
            old, new = sides = measure(release, case, changes, "solve", turns)
            apart = max(abs(b / a - 1) for a, b in zip(old["sizes"], new["sizes"], strict=True))
            yield (
                name,
                *(milliseconds(side["seconds"]) for side in sides),
                f"{new['seconds'] / old['seconds']:.3f}",
                str(target),
                both(sides, "passes"),
                both(sides, "megabytes"),
                f"{apart:.0e}",
            )
